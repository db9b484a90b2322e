#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# "make sensitivity", with two calls at each ratio.

# shellcheck source=selftests/lib/tap.sh
. "$SELFTESTS/lib/tap.sh"

# heard SIGNAL DB: each receiver, with the calls that it heard and got wrong.
heard()
{
	awk -F, -v signal="$1" -v db="$2" '$1 == signal && $3 == db { print $2, $5, $6 + 0 }' \
		out/sensitivity.csv | xargs
}

check "it runs" python3 -B "$TOP/tools/sensitivity/measure.py" out --calls 2 \
	--signals selcall ctcss mpt1327
check_equal "all hear Selcall at 10 dB" \
	'fx828 2 0 fx803 2 0 cmx823 2 0 cmx880 2 0 multimon-ng 2 0' "$(heard 'ZVEI-1 Selcall' 10)"
check_match "noise in the audio reaches the models" '^fx828 0 0 .* cmx823 2 0 cmx880 0 0' \
	"$(heard 'ZVEI-1 Selcall' 0)"
check_equal "and so it does under CTCSS" 'fx828 2 0 cmx880 2 0 fx828 0 0 cmx880 0 0' \
	"$(heard CTCSS -2) $(heard CTCSS -14)"
check_equal "both modems hear MPT1327 at 10 dB" 'fx429a 2 0 cmx880 2 0' "$(heard MPT1327 10)"
check_equal "the plot has a panel for each signal" 3 "$(grep -c '^<g ' out/sensitivity.svg)"

finish

#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# cml-lab listen and cml-lab record.

# shellcheck source=selftests/lib/tap.sh
. "$SELFTESTS/lib/tap.sh"

run "$CML_LAB" record --minimal fx828 'a call.wav' \
	'cmlctl -d fx828 send selcall zvei1 13579 >/dev/null; echo sent; exit 3'
check_equal "record passes on the command's output and status" 'sent 3' "$out $status"

printf '#!/bin/sh\necho "the hook ran" >&2\n' >hook
chmod +x hook
run "$CML_LAB" listen fx828 'a call.wav' --selcall zvei1 --exec ./hook
check_equal "listen prints what was recorded, as nothing but JSON" '0 ["13579"]' \
	"$status $(jq -c 'select(.type == "selcall").codes' <<<"$out" 2>&1)"
check_match "listen copies in a file that an option names" 'the hook ran' "$err"

check_fails "listen passes on the monitor's refusal" 'zvei1' \
	"$CML_LAB" listen fx828 'a call.wav' --selcall none

finish

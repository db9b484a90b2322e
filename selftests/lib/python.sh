# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
#
# What the host's tests of the Python binding share.

# shellcheck source=selftests/lib/tap.sh
. "$SELFTESTS/lib/tap.sh"

# Debian's own, whatever else is on the path.
PYTHON=/usr/bin/python3
export PYTHONDONTWRITEBYTECODE=1 LD_LIBRARY_PATH=$BUILD/host/lib

# with_headers COMPILER ARGUMENT...: runs it with every public header included.
with_headers()
{
	local header includes=()

	for header in "$TOP"/tools/lib/include/*.h "$TOP"/include/uapi/linux/*.h; do
		includes+=(-include "$header")
	done
	"$@" -I"$TOP/include/uapi" -I"$TOP/tools/lib/include" "${includes[@]}"
}

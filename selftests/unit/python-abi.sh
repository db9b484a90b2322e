#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The Python binding's structs, constants and prototypes are those of the headers.
# host/python-armhf does the same for 32 bits.

# shellcheck source=selftests/lib/python.sh
. "$SELFTESTS/lib/python.sh"

# agrees FILE SED_SCRIPT: it does so after that change to the binding or the headers.
agrees()
{
	rm -rf cmlradio
	cp -r "$TOP/tools/python/cmlradio" .
	with_headers cc -E -P -xc /dev/null >headers.i
	[ $# = 0 ] || sed -i "$2" "$1"
	PYTHONPATH=. "$PYTHON" "$SELFTESTS/python/abi.py" headers.i >abi.c &&
		with_headers cc -fsyntax-only abi.c
}

check 'the binding agrees with the headers' agrees

check_fails 'a member in the wrong place is noticed' 'offsetof.*cmlradio_dcs, code' \
	agrees cmlradio/_structs.py 's/"code flags word"/"flags code word"/'
check_fails 'so is a parameter of the wrong size' 'cmlradio_monitor_add_fast differs' \
	agrees cmlradio/_library.py '/"monitor_add_fast"/s/32/16/'
check_fails 'so is a new type of report' 'lacks REPORT_NEW' \
	agrees headers.i 's/CMLRADIO_REPORT_EVENT\b/CMLRADIO_REPORT_NEW = 99, &/'
check_fails 'and a new thing to decode' 'Monitor lacks add_new' \
	agrees headers.i '1i int cmlradio_monitor_add_new(struct cmlradio_monitor *mon);'

finish

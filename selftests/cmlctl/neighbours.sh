#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# A CTCSS tone is told from its neighbours, wherever the chip's band ends.

# shellcheck source=selftests/lib/cmlctl.sh
. "$SELFTESTS/lib/cmlctl.sh"

# The tones that have a neighbour within 2.7 %, with the one beyond at each end.
CLOSE='151.4 156.7 159.8 162.2 165.5 167.9 171.3 173.8 177.3 179.9 183.5 186.2 189.9 192.8 196.6
	199.5 203.5 206.5 210.7 218.1 225.7 229.1 233.6 241.8 250.3 254.1'
PANEL=100,162.2,167.9,173.8,179.9,186.2,192.8,203.5,210.7,225.7,233.6

# hears HZ...: of these tones, a second each and apart, prints what the monitor reports.
hears()
{
	echo "$@" | xargs |
		awk '{ for (i = 1; i <= NF; i++) print 2 * i - 2, 1, "tone", $i, -20 }' | play
	stop_monitor
	sed -nE 's/.*"hz":([0-9.]+),"present":true.*/\1/p; s/.*"present":true.*/other/p' heard | xargs
}

# reports_as NAME EXPECTED HZ...
reports_as()
{
	hears "$3" >got
	check_equal "$CHIP: $1" "$2" "$(cat got)"
}

warning()
{
	ctl set "$@" 2>&1 >/dev/null | grep -oE '[0-9.]+ Hz from [0-9.]+ Hz' | tr -d 'Hz' | xargs
}

for chip in fx828 cmx880; do
	use_chip $chip

	start_monitor --json --only ctcss --ctcss 183.5 --unlisted
	reports_as 'a neighbour is an unlisted tone' 'other 183.5 other' '186.2 183.5 179.9'
	check_equal "$CHIP: and needs no warning" '' "$(cat complaints)"

	start_monitor --json --only ctcss --ctcss $PANEL
	reports_as 'a panel names its own tones and no others' \
		'100.0 162.2 167.9 173.8 179.9 186.2 192.8 203.5 210.7 225.7 233.6' "97.4 100 $CLOSE"

	ctl set rx-ctcss=162.2 squelch=tone >/dev/null
	start_monitor --json --only squelch
	reports_as 'only the wanted tone opens the squelch' other '159.8 162.2 165.5'
	ctl set squelch=open >/dev/null

	check_equal "$CHIP: a panel needs no warning" '' "$(warning rx-ctcss=$PANEL)"
	check_equal "$CHIP: two listed neighbours are named" '183.5 from 186.2' \
		"$(warning rx-ctcss=183.5,186.2)"
	check_equal "$CHIP: so is a standard tone too near to an odd one" '150.0 from 151.4' \
		"$(warning rx-ctcss=150)"
	check_equal "$CHIP: and those that a wider band takes" '97.4 from 100.0' \
		"$(warning rx-ctcss=100 rx-ctcss-bandwidth=1.6%)"
	ctl set rx-ctcss-bandwidth=auto >/dev/null
done

start_monitor --json --only ctcss --ctcss 162.2,167.9 --selcall zvei1
check_match 'beside Selcall, the monitor warns of a list that needs new tables' \
	'162.2 Hz from 165.5 Hz' "$(cat complaints)"
reports_as 'and its tones are still heard' '167.9 162.2' '167.9 162.2'

use_chip fx828
full=67,71.9,77,82.5,88.5,94.8,103.5,110.9,118.8,127.3,136.5,146.2,151.4,218.1,250.3
check_equal 'a full list has no room for guards' '250.3 from 254.1' "$(warning rx-ctcss=$full)"
ctl save >saved
ctl set rx-ctcss=off >/dev/null
check_match 'load says so too' '250.3 Hz from 254.1 Hz' "$(ctl load saved 2>&1)"
check_equal 'and loads all of it' "$(cat saved)" "$(ctl save)"

finish

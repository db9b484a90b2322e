#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# What people type works, and what is wrong is refused with its cause.

# shellcheck source=selftests/lib/cmlctl.sh
. "$SELFTESTS/lib/cmlctl.sh"

# reads SETTING EXPECTED TYPED...
reads()
{
	setting=$1
	expected=$2
	shift 2
	for typed; do
		check_equal "$setting takes '$typed'" "$setting=$expected" \
			"$(ctl set "$setting" "$typed" 2>&1)"
	done
}

reads tx-ctcss '100.0 Hz' 100 100.0 100,0 '100 Hz'
reads rx-ctcss '67.0 Hz, 88.5 Hz, 100.0 Hz' 67,88.5,100 67,88,5,100,0
reads rx-dcs 023N 23 023 D023N
reads rx-dcs 023I d023i
reads lead-in '70 ms' 70ms
reads lead-in '2 s' 2s
ctl set tx-ctcss=off rx-ctcss=off rx-dcs=off lead-in=100ms >/dev/null
for typed in ZVEI-1 zvei1 ZVEI; do
	check_match "'$typed' names a set" '^zvei1, 70 ms: 0=2400 1=1060' "$(ctl sets "$typed")"
done

before=$(fingerprint)
refused 'DCS 089 is not octal' 2 "'089'.*octal.*000 to 777" key --dcs 089
refused 'nor is it for a monitor' 2 "'089'.*octal" monitor --dcs 089
refused 'a 40 Hz tone cannot be sent' 2 '40.0 Hz is out of range.* to ' key --ctcss 40
refused 'a 40 Hz tone cannot be heard' 2 '40.0 Hz is out of range.* to ' monitor --ctcss 100,40
refused 'an unknown set gets the list' 2 "'zvei9'.*ccir1.*zvei1" send selcall zvei9 12345
refused 'a set out of range gets the reason' 2 'cannot receive eia.*600.0 Hz.*zvei1' \
	monitor --selcall eia
refused 'tones too short to hear get the reason' 2 '10 ms.*needs 14 ms' \
	monitor --selcall ccir1 --tone-length 10ms
refused 'a code of other letters is refused' 2 "no tone 'X'" send selcall zvei1 12X45
refused 'a period needs a unit' 2 "--for: '2'.*ms" key --for 2
refused 'a tone needs a length' 2 'HZ:PERIOD' send tone 1750
refused 'the FX828 sends no DTMF' 2 'fx828.*DTMF' send dtmf 123
refused 'it sends no MPT1327' 2 'fx828.*MPT1327' send mpt1327 510905D1AAAA
refused 'it receives no P25' 2 'fx828.*P25' monitor --p25
refused 'it has one tone decoder' 3 'cannot run' monitor --ctcss 100 --selcall zvei1
refused 'CTCSS and DCS do not go together' 2 'only one of' key --ctcss 100 --dcs 023
refused 'an unknown setting gets the list' 2 "'colour'.*lead-in" set lead-in=1s colour=red
refused 'one bad value stops the good ones' 2 'tx-ctcss.*out of range' \
	set lead-in=1s rx-dcs=023 tx-ctcss=40
refused 'an unknown register gets the list' 2 "'nothing'.*choose from" regs nothing
refused 'an unknown command gets the list' 2 "'transmit'.*monitor" transmit
refused 'an unknown option gets the list' 2 "'--loud'.*--ctcss" key --loud
refused 'an option without its decoder is refused' 2 '--digits needs' monitor --digits 5
refused 'a missing program is refused at the start' 2 'no program' monitor --exec nothing
check_fails 'a missing device gets the list' "'fx999'.*fx828" cmlctl -d fx999 key
check_fails 'so does a missing path' '/dev/cmlradio99 does not exist.*fx828' \
	cmlctl -d /dev/cmlradio99 key
check_fails 'another kind of device is refused' 'not a radio device' cmlctl -d /dev/null info
check_fails 'an empty name picks no device' '-d is empty' cmlctl -d '' key

path=$(cmlctl list | awk '$2 == "fx828" { print $1 }')
chmod 600 "$path"
check_fails 'a missing permission says how to get it' "no permission.*$path.*root" \
	su user -c 'cmlctl -d fx828 info'
check 'list needs no permission' su user -c 'cmlctl list | grep fx828'
chmod 644 "$path"
check 'a reader may monitor' su user -c 'cmlctl -d fx828 monitor --for 10ms'
check_fails 'a reader may not key' 'no permission' su user -c 'cmlctl -d fx828 key --for 1s'
check_equal 'none of that has changed anything' "$before" "$(fingerprint)"

for name in "$path" "${path#/dev/}" FX828; do
	check_match "the device is found as $name" '^chip +fx828$' "$(cmlctl -d "$name" info)"
done
check_match 'info gives the limits' '"decoder":"tone".*"slots":15.*\[625.0,3000.0\]' \
	"$(ctl info --json)"
check_match "and the FX803's bands" 'mid: 313.0 Hz to 1500.0 Hz' "$(cmlctl -d fx803 info)"
check_match 'and that the CMX823 only receives' '"sends":\[\],"receives":.*"page"' \
	"$(cmlctl -d cmx823 info --json)"
check_match 'and a modem with its counters' '"decoder":"ffsk".*"rx_overruns":0' \
	"$(cmlctl -d fx429a info --json)"
check_match 'and P25' '^c4fm decoder' "$(cmlctl -d cmx880 info)"
check_fails 'a reading cannot be set' 'rssi is read-only' cmlctl -d cmx880 set rssi=1V
check_fails 'a chip that only receives is not keyed' 'cmx823' cmlctl -d cmx823 key
check_match 'sets tells what the chip cannot receive' 'receives: no' "$(ctl sets modat)"
check_match 'regs shows each register' '^[a-z_0-9]+=0x[0-9a-f]+$' "$(ctl regs)"

lab-modules unload
check_fails 'with no device at all, it points at the overlay' 'overlay' cmlctl info
lab-modules load

finish

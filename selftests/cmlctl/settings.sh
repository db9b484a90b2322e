#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# cmlctl save and load.

# shellcheck source=selftests/lib/cmlctl.sh
. "$SELFTESTS/lib/cmlctl.sh"

# loads NAME: the file "variant" gives the settings that "short.ini" does.
loads()
{
	ctl load initial.ini
	check_equal "$1" '70 ms|-3.2 dB|88.5 Hz' \
		"$(ctl load variant 2>&1 && ctl get lead-in mod1-gain tx-ctcss | cut -d= -f2 |
			tr '\n' '|' | sed 's/|$//')"
}

# rejects NAME PATTERN LINE...: a file with these lines after a good one.
rejects()
{
	name=$1
	pattern=$2
	shift 2
	printf '%s\n' 'tail = 1s' "$@" >bad.ini
	refused "$name" 2 "$pattern" load bad.ini
}

ctl save initial.ini
ctl set lead-in=250ms tx-dcs=023I rx-ctcss=67,100 rx-ctcss-unlisted=on squelch=tone \
	mod1-gain=-6 >/dev/null
ctl save >station.ini
lab-modules reload
check_equal 'a fresh driver has the initial settings' "$(cat initial.ini)" "$(ctl save)"
check 'saved settings load' ctl load station.ini
check_equal 'and are the same' "$(cat station.ini)" "$(ctl save)"
check_equal 'and have reached the chip' ctcss "$(sim decoder)"
ctl load - <initial.ini
check_equal 'standard input takes them back' "$(cat initial.ini)" "$(ctl save)"

# Never edit these files: users have ones like them.
for chip in cmx880 fx429a cmx823 fx803 fx828; do
	use_chip "$chip"
	fixture=$SELFTESTS/cmlctl/$chip-format-1.ini
	check "the $chip's file of format 1 loads" ctl load "$fixture"
	check_equal 'with every value in it' '' "$(ctl save | grep -vxFf - "$fixture" | grep -v '^#')"
done

printf '[settings]\nlead-in = 70ms\nmod1-gain = -3.2\ntx-ctcss = 88.5\n' >short.ini
cp short.ini variant
loads 'a file may name only some settings'
{ printf '\357\273\277' && sed 's/$/\r/' short.ini; } >variant
loads 'a byte-order mark and CRLF are fine'
{ printf '\377\376' && sed 's/./&~/g' short.ini | sed 's/^\(.\)/~\1/; 1s/~//' | tr '~' '\0' &&
	printf '\0'; } >variant
loads 'so is UTF-16'
printf '  Lead-In="70 ms" # slow\n\tMOD1_GAIN: \342\210\2223,2\302\240dB\n tx-ctcss=88,5 ; \351' \
	>variant
loads 'so are indents, quotes, comments and pasted characters'

ctl load initial.ini
before=$(fingerprint)
rejects 'a bad value names its line' 'bad.ini:3: tx-ctcss.*out of range' 'rx-dcs = 23' \
	'tx-ctcss = 40'
rejects 'an unknown setting names its line' "bad.ini:2: .*'colour'.*lead-in" 'colour = red'
rejects 'a setting given twice is refused' 'bad.ini:2: tail is given twice' 'tail = 2s'
rejects 'a line of junk is refused' 'bad.ini:2: expected NAME = VALUE' 'lead-in 70ms'
rejects 'an unknown section is refused' 'bad.ini:3: \[other\]' '[other]' 'lead-in = 1s'
rejects "another chip's file is refused" "'fx803'.*fx828" '[device]' 'chip = fx803'
rejects 'a later format is refused' "format is '2'" '[device]' 'format = 2'
refused 'an empty file is refused' 2 'holds no settings' load /dev/null
refused 'a program is refused' 2 'not text|no settings file' load /bin/cmlctl
refused 'a missing file is refused' 2 'cannot read nothing.ini' load nothing.ini
refused 'a full disk is reported' 1 'No space' save /dev/full
check_equal 'none of that has changed anything' "$before" "$(fingerprint)"

start_monitor --dcs 047
printf 'tail = 1s\nrx-ctcss = 100\nrx-dcs = 023\n' >clash.ini
refused 'a decoder in use stops the whole file' 3 'in use' load clash.ini
stop_monitor
check_equal 'which has changed nothing' "$(cat initial.ini)" "$(ctl save)"

check 'at boot, a device may have no file' ctl load --boot
ctl load station.ini
check_match 'save --boot names the file' '^/etc/cml-radio/.*\.ini$' "$(ctl save --boot)"
lab-modules reload
ctl load --boot
check_equal 'which load --boot finds' "$(cat station.ini)" "$(ctl save)"
rm -r /etc/cml-radio

finish

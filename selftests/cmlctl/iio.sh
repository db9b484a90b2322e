#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# Debian's iio_info and iio_attr see the state that cmlctl does.

# shellcheck source=selftests/lib/cmlctl.sh
. "$SELFTESTS/lib/cmlctl.sh"

# attribute CHANNEL NAME [VALUE]: of an output channel.
attribute()
{
	iio_attr -o -c fx828 "$@"
}

# near EXPECTED ACTUAL TOLERANCE
near()
{
	awk -v a="$1" -v b="${2%% *}" -v limit="$3" \
		'BEGIN { print b; exit !(b != "" && a - b <= limit && b - a <= limit) }'
}

# Prints the frequency of the latest tone that the chip has made.
last_tone()
{
	awk '$3 == "tone" { hz = $4 } END { print hz }' "$SIM/capture"
}

info=$(iio_info 2>&1)
check_match 'iio_info finds the chip' 'iio:device[0-9]+: fx828' "$info"
check_match 'and its generators' 'altvoltage1: .*output' "$info"
check_equal 'it reads every attribute' '' "$(echo "$info" | grep 'attr .*ERROR')"

attribute altvoltage0 frequency 100 >/dev/null
usleep 100000
check 'iio_attr starts the CTCSS generator' near 100 "$(last_tone)" 0.3
check 'cmlctl sees that' near 100 "$(ctl get subtone)" 0.3
attribute altvoltage0 frequency 0 >/dev/null
check_equal '0 Hz stops it' off "$(sim subaudio_tx)"

ctl set tone1=1750 >/dev/null
check 'iio_attr sees the tone that cmlctl sets' near 1750 "$(attribute altvoltage1 frequency)" 5
attribute altvoltage1 frequency 0 >/dev/null
check_equal 'none of this keys PTT' 0 "$(sim ptt_keyups)"

attribute -- voltage0 hardwaregain -6 >/dev/null
check 'a gain is set' near -6 "$(attribute voltage0 hardwaregain)" 0.4
check_match 'cmlctl sees the gain' 'gain=-6' "$(ctl get)"

before=$(fingerprint)
attribute altvoltage0 frequency 40 >/dev/null 2>&1
check_equal 'a 40 Hz tone is refused' "1 $before" "$(($? != 0)) $(fingerprint)"
cmlctl -d fx828 key &
eventually ptt_is 1
attribute altvoltage1 frequency 1000 >/dev/null 2>&1
check_equal 'a transmission cannot be disturbed' '1 off' "$(($? != 0)) $(sim selcall_tx)"
kill $!
wait $!

finish

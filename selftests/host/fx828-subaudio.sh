#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# CTCSS and DCS that sox has made, through the FX828's driver.

# shellcheck source=selftests/lib/tap.sh
. "$SELFTESTS/lib/tap.sh"

RATE=44100

# tone FILE HZ: two seconds of it under a voice-like sweep, and a pause.
tone()
{
	sox -R -n -r "$RATE" -b 16 "$1" synth 2 sine "$2" sine 400-2500 remix 1v0.1,2v0.4 pad 0 1
}

# code FILE WORD: the 23 bits, twelve times over at 134.4 baud, filtered as a radio does.
code()
{
	local i

	for ((i = 0; i < 12 * 23; i++)); do
		if (($2 >> i % 23 & 1)); then
			printf '\220%.0s' {1..50}
		else
			printf '\160%.0s' {1..50}
		fi
	done | sox -R -t u8 -r 6720 -c 1 - -r "$RATE" -b 16 "$1" lowpass 250 pad 0 1
}

# listen FILE OPTION...
listen()
{
	"$CML_LAB" listen --kernel "$CML_LAB_KERNEL" fx828 "$@" |
		jq -r '"\(.hz // .code // .type):\(.present)"' | xargs
}

tone listed.wav 100
tone neighbour.wav 103.5
tone lowest.wav 67
tone highest.wav 254.1
code 023N.wav 0x763813
code 025N.wav 0x6B7815
code 023I.wav $((~0x763813))

sox listed.wav neighbour.wav lowest.wav highest.wav 025N.wav 023N.wav 023I.wav all.wav
check_equal 'listed tones and the code are heard, and no others' \
	'100:true 100:false 67:true 67:false 254.1:true 254.1:false 023N:true 023N:false' \
	"$(listen all.wav --ctcss 67,100,0,254.1 --dcs D023N)"

sox -R listed.wav 023I.wav -r 8000 -c 2 quiet.flac vol -30dB
check_equal 'so they are in quiet stereo at 8 kHz, with the code inverted' \
	'100:true 100:false 023I:true 023I:false' "$(listen quiet.flac --ctcss '100 Hz' --dcs d023i)"

finish

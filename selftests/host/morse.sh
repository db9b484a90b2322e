#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# multimon-ng reads the Morse that each chip sends.

# shellcheck source=selftests/lib/tap.sh
. "$SELFTESTS/lib/tap.sh"

TEXT='THE QUICK BROWN FOX JUMPS OVER LAZY DOG 1234567890 DE N0CALL/R ?.,=+-'

# shellcheck disable=SC2016
check 'each chip sends it, after refusing a character before keying' \
	"$CML_LAB" run --kernel "$CML_LAB_KERNEL" --minimal --share "$PWD" '
	for chip in fx828 fx803 cmx880; do
		sim=/sys/kernel/debug/cml-sim/$chip
		cmlctl -d $chip send morse "DE #" 2>/dev/null
		[ $? = 2 ] && grep -qx ptt_keyups=0 $sim/status || exit 1
		echo clear >$sim/control
		cmlctl -d $chip send morse '"'$TEXT'"' --wpm 20 || exit
		cat $sim/capture >/share/$chip.scene
	done'

for chip in fx828 fx803 cmx880; do
	cmlsim render "$chip.scene" "$chip.wav"
	check_equal "multimon-ng reads the $chip" "$TEXT" \
		"$(sox "$chip.wav" -t raw -r 22050 -e signed -b 16 -c 1 - pad 0.5 2 |
			multimon-ng -q -t raw -a MORSE_CW -d 60 -g 60 - | xargs)"
done

finish

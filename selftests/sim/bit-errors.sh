#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# The modems' models lose codewords at the rates that their datasheets' bit error rates give.

# shellcheck source=selftests/lib/cmlctl.sh
. "$SELFTESTS/lib/cmlctl.sh"

# A preamble, the sync word and a codeword, of which the last 80 bits must be right.
FRAME=1010101010101010101010101010101011000100110101110001001000110100010000100010000110101010
FRAME=${FRAME}101010101100010011010111

# hears NOISE_DB LEAST MOST: of a hundred frames, so many come through.
hears()
{
	start_monitor --json --mpt1327
	awk -v noise="$1" -v bits="$FRAME" 'BEGIN {
		print 0, 20, "noise", noise
		for (i = 0; i < 100; i++)
			print i / 5, length(bits) / 1200, "ffsk 1200 0", bits
	}' | play
	stop_monitor
	count=$(grep 12344221AAAAC4D7 heard | grep -vc '"corrected":true')
	echo "$count frames"
	[ "$count" -ge "$2" ] && [ "$count" -le "$3" ]
}

# Noise at -5.8 dB in 5 kHz is 12 dB under the signal in 1200 Hz.
use_chip fx429a
check 'the FX429A loses one frame in twenty at 12 dB' hears -5.8 88 99
check 'and three in four at 9 dB' hears -2.8 10 36
use_chip cmx880
check 'the CMX880 loses none at 20 dB' hears -13.8 100 100
check 'and six in ten at 9 dB' hears -2.8 27 55

finish

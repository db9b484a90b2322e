#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# multimon-ng decodes what the FX828 sends.

# shellcheck source=selftests/lib/tap.sh
. "$SELFTESTS/lib/tap.sh"

# SET DECODER CODE TONES. The codes avoid the tones on which multimon-ng's tables differ
# from ours: ZVEI2's B, and PZVEI's repeat tone, which it cannot tell from that set's 0.
CASES='ccir1 CCIR 12345678900ABCD 1234567890EABCD
ccir2 CCIR 12345678900ABCD 1234567890EABCD
eea EEA 12345678900ABCD 1234567890EABCD
eia EIA 12345678900ABCD 1234567890EABCD
zvei1 ZVEI1 12345678900ABCD 1234567890EABCD
zvei2 ZVEI2 12345678900ACD 1234567890EACD
zvei3-multimon ZVEI3 12345678900ABCD 1234567890EABCD
dzvei DZVEI 12345678900ABCD 1234567890EABCD
pzvei PZVEI 123456789ABCD 123456789ABCD'

script=$(awk '{ printf "cmlctl -d fx828 send selcall %s %s && sleep 1 && ", $1, $3 }' <<<"$CASES")
check 'every set is recorded' \
	"$CML_LAB" record --kernel "$CML_LAB_KERNEL" --minimal fx828 sent.wav "$script true"

# One file a call: call001.wav and so on.
sox sent.wav call.wav silence 1 0.005 1% 1 0.5 1% : newfile : restart

count=0
while read -r set decoder _ tones; do
	printf -v file 'call%03d.wav' $((count += 1))
	# It prints a tone again when its detector flutters; no call has a tone twice in a row.
	check_equal "multimon-ng reads $set" "$decoder: $tones" \
		"$(sox "$file" -t raw -r 22050 -e signed -b 16 -c 1 - pad 0.2 1 |
			multimon-ng -q -t raw -a "$decoder" - | sed -E ':a; s/(: .*)(.)\2/\1\2/; ta')"
done <<<"$CASES"

finish

#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Pages from audio, real recordings among it, and DTMF as another decoder reads it.

# shellcheck source=selftests/lib/tap.sh
. "$SELFTESTS/lib/tap.sh"

KEYS='0123456789ABCD*#'

check "the FX803 sends every DTMF key" \
	"$CML_LAB" record --minimal fx803 dtmf.wav "cmlctl -d fx803 send dtmf '${KEYS}11'"
check_equal "multimon-ng reads them all" "${KEYS}11" \
	"$(sox dtmf.wav -r 22050 -t raw - | multimon-ng -q -a DTMF -t raw - | cut -c7 | tr -d '\n')"

sox -R -n -r 16000 -b 16 page.wav synth 1 sine 584.8 vol 0.2 : synth 3 sine 1687.2 vol 0.2
sox -R -n -r 16000 -b 16 hiss.wav synth 6 whitenoise vol 0.05
sox -R -m '|sox page.wav -p pad 1' hiss.wav -b 16 noisy.wav
cmlsim scene noisy.wav -o noisy.scene
printf '[1]\r\nDescription=M\xfchle "\\\x1b[0m\r\nAtone=584,8\r\nBtone=1687,2\r\n' >odd.cfg

cat >tones.cfg <<'END'
[High]
Atone = 2575
Btone = 2260
Atonelength = .6
Btonelength = 2
[Low]
Atone = 1287
Btone = 1180
[Long]
Longtone = 1004
Longtonelength = 2.5
END

# Each pager has one tone 2.5 % from the recording's, or has the two in reverse.
awk 'function pair(a, b) { printf "[%d]\nAtone=%.1f\nBtone=%.1f\n", NR * 10 + n++, a, b }
	NF == 2 { pair($1 * 1.025, $2); pair($1 * .975, $2); pair($2, $1) }
	NF == 2 { printf "[%d]\nAtone=%s\nBtone=%.1f\n", NR, $1, $2 * 1.025 >"second.cfg" }
	NF == 2 { printf "[%d]\nAtone=%s\nBtone=%.1f\n", NR, $1, $2 * .975 >"second.cfg" }
	NF == 1 { printf "[up]\nLongtone=%.1f\n[down]\nLongtone=%.1f\n", $1 * 1.025, $1 * .975 }' \
	>others.cfg <<<$'2575 2260\n1287 1180\n1004'

{
	echo 'cd /share'
	echo 'lab-listen fx803 noisy.scene --pages=odd.cfg >noisy.fx803'
	for name in ${RECORDINGS:+two_tone long_tone mdc}; do
		cmlsim scene "$RECORDINGS/paging/${name}_example.wav" -o "$name.scene"
		echo "lab-listen fx803 $name.scene --pages >$name.fx803"
		for list in tones others second; do
			echo "lab-listen cmx823 $name.scene --pages=$list.cfg >$name.$list"
		done
	done
} >steps
check "the chips hear the audio" "$CML_LAB" run --minimal --share . 'sh -e /share/steps'

# has_pages FILE PAGES: PAGES lists each page's tones as [HZ, MS].
has_pages()
{
	cat "$1"
	jq -es --argjson sent "$2" 'map(select(.type == "page").tones) as $heard |
		($heard | map(length)) == ($sent | map(length)) and
		all([($heard | add // []), ($sent | add // [])] | transpose[];
		    (.[0].hz / .[1][0] - 1 | fabs) <= 0.005 and (.[0].ms - .[1][1] | fabs) <= 150)' "$1"
}

names()
{
	jq -r 'select(.type == "page").name' "$@" 2>&1 | tr '\n' ';'
}

check "the FX803 measures a page in noise" has_pages noisy.fx803 '[[[584.8,1000],[1687.2,3000]]]'
check_equal "an odd name is valid JSON and harmless" $'M\xc3\xbchle "\\?[0m;' "$(names noisy.fx803)"

if [ -z "${RECORDINGS:-}" ]; then
	skip "the real recordings" "there are none"
	finish
fi

check "the FX803 finds exactly the two pages" has_pages two_tone.fx803 \
	'[[[2575,1000],[2260,3000]],[[1287,1000],[1180,3000]]]'
check "the FX803 finds exactly the long tone" has_pages long_tone.fx803 '[[[1004,3100]]]'
check "the FX803 finds no page in data bursts" has_pages mdc.fx803 '[]'
check_equal "the CMX823 names the two pages" 'High;Low;' "$(names two_tone.tones)"
check_equal "the CMX823 names the long tone" 'Long;' "$(names long_tone.tones)"
check_equal "the CMX823 names nothing in data bursts" '' "$(names mdc.tones)"
check_equal "the CMX823 names no neighbour or reversed pager" '' "$(names ./*.others ./*.second)"

finish

#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# How cmlsim reads scenes, and what other programs make of "cmlsim render".

# shellcheck source=selftests/lib/tap.sh
. "$SELFTESTS/lib/tap.sh"

# multimon DECODER: what multimon-ng hears in the scene on standard input.
multimon()
{
	cmlsim render --rate 22050 - heard.wav &&
		sox heard.wav -t raw - | multimon-ng -q -a "$1" -t raw -
}

# same_audio SCENE: it renders as plain.scene does.
same_audio()
{
	cmlsim render "$1" other.wav && cmp plain.wav other.wav
}

# refuses NAME PATTERN LINE
refuses()
{
	printf '# first\n%s\n' "$3" >bad.scene
	check_fails "$1" "bad.scene:2: .*$2" cmlsim render bad.scene bad.wav
}

printf '%s 0.1 tone %s 0\n' 0 1124 0.1 1197 0.2 1275 0.3 1358 0.4 1446 >plain.scene
check_match "multimon-ng reads a sequence of tones" '^CCIR: 12345$' "$(multimon CCIR <plain.scene)"
check_equal "multimon-ng reads pairs of tones" "DTMF: 1 DTMF: D" \
	"$(printf '%s 0.1 tone %s -6\n' 0 697 0 1209 0.2 941 0.2 1633 | multimon DTMF | xargs)"

bits=$(awk 'BEGIN { for (x = 1; n++ < 256; x = x * 75 % 65537) printf "%d", x / 7 % 2 }')
idle=$(printf '10%.0s' {1..32})
for baud in 1200 2400; do
	echo "0 0.$((384000 / baud)) ffsk $baud 0 $idle$bits$idle" | cmlsim render - modem.wav
	check_match "minimodem reads FFSK at $baud baud" "$bits" "$(minimodem --rx -q -f modem.wav \
		-M 1200 -S $((1200 + baud / 2)) --binary-raw 32 -c 1 $baud | tr -d '\n')"
done

echo '0 1 tone 1000 -6' | cmlsim render - level.wav
check_match "-6 dB is an eighth of full scale, rms" '^RMS +amplitude: +0\.125' \
	"$(sox level.wav -n trim 0.25 1 stat 2>&1)"

echo '0 5 rumble -6' | cmlsim render - rumble.wav
check_match "rumble lies under 300 Hz" '^RMS +amplitude: +0\.12' \
	"$(sox rumble.wav -n sinc -t 20 -300 trim 0.25 5 stat 2>&1)"

cmlsim render plain.scene plain.wav
{
	printf '\357\273\277# r\303\251sum\303\251\n\n'
	tac plain.scene | tr 'a-z .' 'A-Z\t,'
} | sed 's/$/\r/' >edited.scene
check "order, case, tabs, decimal commas, CRLF and a BOM change nothing" same_audio edited.scene
iconv -t UTF-16 plain.scene >wide.scene
check "UTF-16 is read" same_audio wide.scene

refuses "an unknown kind gets the choices" 'one of: tone noise' '0 1 beep 1000 0'
refuses "a missing field is named" 'level is missing' '0 1 tone 1000'
refuses "an ambiguous comma is refused" "'1,000' is not" '0 1 tone 1,000 0'
refuses "a negative time is refused" 'start -1 is outside' '-1 1 tone 1000 0'
refuses "a bad bit is named" "'2' in the nrz data" '0 1 nrz 0 0120'
refuses "an unknown baud rate gets the choices" '1200 or 2400' '0 1 ffsk 1800 0 01'
check "a refused scene leaves no file" test ! -e bad.wav
check_fails "audio is not taken for a scene" 'not a scene' cmlsim render plain.wav out.wav
check_fails "without the simulator, the message says where to find one" 'cml-lab run' \
	env CMLSIM_DIR="$PWD/none" cmlsim status fx828

finish

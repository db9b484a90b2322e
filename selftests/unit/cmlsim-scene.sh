#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# What "cmlsim scene" finds in audio that other programs made.

# shellcheck source=selftests/lib/tap.sh
. "$SELFTESTS/lib/tap.sh"

# synth FILE EFFECTS...: the same audio on every run.
synth()
{
	sox -R -V1 -n -r 16000 -b 16 "$@"
}

# sequence FILE SECONDS HZ...: tones without gaps, from 0.2 s.
sequence()
{
	local file=$1 length=$2 hz parts=()

	shift 2
	for hz; do
		parts+=(synth "$length" sine "$hz" vol 0.3 :)
	done
	synth bare.wav "${parts[@]::${#parts[@]}-1}"
	sox -R bare.wav "$file" pad 0.2 0.2
}

# holds_tones FILE SECONDS HZ...: just that sequence, to 0.5 % and 5 ms.
holds_tones()
{
	cmlsim scene "$1" | awk -v each="$2" -v list="${*:3}" '
		function off(a, b) { return a > b ? a - b : b - a }
		BEGIN { wanted = split(list, hz) }
		$3 == "noise" { next }
		{ print; n++ }
		$3 != "tone" || off($4, hz[n]) > 0.005 * hz[n] || off($2, each) > 0.005 ||
			off($1, 0.2 + (n - 1) * each) > 0.005 { bad = 1 }
		END { exit bad || n != wanted }'
}

# data KIND: the digits of all such items of the scene on standard input.
data()
{
	awk -v kind="$1" '$3 == kind { printf "%s", $NF }'
}

# The bytes of a text as minimodem frames them: start bit, low bit first, stop bit.
framed()
{
	local byte bit

	for byte in $(printf %s "$1" | od -An -tu1); do
		printf 0
		for bit in 0 1 2 3 4 5 6 7; do
			printf %d $((byte >> bit & 1))
		done
		printf 1
	done
}

call=(1124 1197 1981 2110 1197)
sequence call.wav 0.1 "${call[@]}"
check "tones keep their frequencies and edges" holds_tones call.wav 0.1 "${call[@]}"

sequence short.wav 0.02 "${call[@]}"
check "tones of 20 ms are told apart" holds_tones short.wav 0.02 "${call[@]}"

synth hiss.wav synth 0.9 whitenoise vol 0.4
sox -R -m call.wav hiss.wav noisy.wav
check "tones are found in hiss" holds_tones noisy.wav 0.1 "${call[@]}"

# ratio_is DB KIND NOISE: the scene on standard input has that signal-to-noise ratio, to 1 dB.
ratio_is()
{
	awk -v wanted="$1" -v kind="$2" -v noise="$3" '
		$3 == kind { level = $5; end = $1 + $2; time += $2 }
		$3 == noise && $1 < end - 0.001 { sum += $2 * 10 ^ (($4 - level) / 10) }
		END { print db = 10 * log(time / sum) / log(10); exit (db - wanted) ^ 2 > 1 }'
}

# in_hiss FILE LEVEL: the scene of that file under sox's white noise, whose rms is 0.577 LEVEL.
in_hiss()
{
	sox -R -V1 "$1" -r 16000 signal.wav && sox -R signal.wav white.wav synth whitenoise vol "$2" &&
		sox -R -m signal.wav white.wav mixed.wav && cmlsim scene mixed.wav
}

# The tones have 0.212 rms. Of the noise's 8000 Hz, the speech band has 5750 and the sub-audio 215.
check "the noise under tones is measured" ratio_is 6.7 tone noise < <(in_hiss call.wav 0.2)
check "so is weaker noise" ratio_is 20.7 tone noise < <(in_hiss call.wav 0.04)
synth low.wav synth 6 sine 100 vol 0.03
check "noise under a sub-audio tone is rumble" ratio_is 9 tone rumble < <(in_hiss low.wav 0.08)
synth square.wav synth 0.5 sine 700 vol 0.9 overdrive 10
check_equal "a tone's own harmonics are no noise" tone \
	"$(cmlsim scene square.wav | awk '$3 == "tone" || $4 > -20 { print $3 }')"
check_equal "hiss alone is only noise" noise "$(cmlsim scene hiss.wav | cut -d' ' -f3 | sort -u)"

sox -R call.wav -r 8000 -e u-law phone.wav
check "8 kHz mu-law is read" holds_tones phone.wav 0.1 "${call[@]}"
sox -R call.wav -r 44100 -b 24 faint.flac vol 0.005 remix 0 1
check "a faint signal in one channel of two is read" holds_tones faint.flac 0.1 "${call[@]}"
sox -R call.wav -r 96000 opposed.wav remix 1 1i
check "channels in antiphase do not cancel" holds_tones opposed.wav 0.1 "${call[@]}"
check_equal "signalling is brought to 0 dB" 0 \
	"$(cmlsim scene - <faint.flac | awk '$3 == "tone" { printf "%d", $5; exit }')"

synth key.wav synth 0.1 sine 852 sine 1477 remix - vol 0.5 pad 0.1 0.1
check_equal "two tones at once are neither data nor one tone" "tone 1477 tone 852" \
	"$(cmlsim scene key.wav | awk '{ printf "%s %.0f\n", $3, $4 }' | sort | xargs)"

# A gliding buzz through two resonances, in syllables.
synth voice.wav synth 3 sawtooth 105-190 vol 0.2 tremolo 4 90 equalizer 600 2q 15 \
	equalizer 1700 3q 12 highpass 300 norm -6
check_equal "a voice is only noise" noise "$(cmlsim scene voice.wav | cut -d' ' -f3 | sort -u)"

for hz in 67.0 159.8 254.1; do
	synth low.wav synth 3 sine "$hz" vol 0.05
	sox -R -m low.wav voice.wav mixed.wav
	check_equal "a tone of $hz Hz is unbroken under a voice" "$hz 3.0" "$(cmlsim scene mixed.wav |
		awk '$3 == "tone" && $4 < 270 { printf "%.1f %.1f\n", $4, $2 }')"
done

word=11001000000111000110111
awk -v word=$word 'BEGIN {
	print "; Sample Rate 16000"
	for (n = 0; n < 48000; n++)
		print n / 16000, substr(word, int(n * 134.4 / 16000) % 23 + 1, 1) / 5 - 0.1
}' >nrz.dat
sox -R nrz.dat -b 16 nrz.wav lowpass 300 highpass 10
sox -R -m nrz.wav voice.wav mixed.wav
check_match "AC-coupled NRZ is read under a voice" "($word){16}" \
	"$(cmlsim scene mixed.wav | data nrz)"
check_match "--invert turns NRZ over" "($(tr 01 10 <<<$word)){16}" \
	"$(cmlsim scene --invert nrz.wav | data nrz)"

text='Pack my box with five dozen liquor jugs'
for baud in 1200 2400; do
	printf %s "$text" | minimodem --tx -f modem.wav -M 1200 -S $((1200 + baud / 2)) $baud
	check_match "minimodem's FFSK at $baud baud is read" "$(framed "$text")" \
		"$(cmlsim scene modem.wav | grep " ffsk $baud " | data ffsk)"
	sox -R -V1 modem.wav pre-emphasised.wav highpass -1 8000 lowpass 3000 norm -6
	sox -R -V1 modem.wav de-emphasised.wav vol 0.5 lowpass -1 212 highpass 300 norm -6
	for form in pre-emphasised de-emphasised; do
		check_match "and so it is when $form" "^ffsk $baud [01]*$(framed "$text")[01]*\$" \
			"$(cmlsim scene $form.wav | awk '$3 == "ffsk" { rates[$4]; bits = bits $6 }
				END { for (rate in rates) print "ffsk", rate, bits }' | xargs)"
	done
	sox -R -V1 modem.wav weak.wav repeat 4 norm -10.46
	check "the noise under it is measured in 5 kHz" ratio_is 10.4 ffsk noise \
		< <(in_hiss weak.wav 0.14)
done

telegram=11111111111100011010100111001010010011101000001010001100111111000010
for i in {1..40}; do
	echo "$((i / 2)).$((i % 2 * 5)) 0.056667 ffsk 1200 0 $telegram"
done >short.scene
cmlsim render short.scene short.wav --rate 16000
synth faint.wav synth 21 whitenoise vol 0.02
sox -R -V1 -m short.wav faint.wav mixed.wav
check_equal "bursts of 57 ms are read whole in faint hiss" 40 \
	"$(cmlsim scene mixed.wav --signals ffsk | grep -c "${telegram:1}")"

symbols=$(awk 'BEGIN {
	for (x = 1; n++ < 960; x = x * 75 % 65537)
		printf "%s", substr("2060a0e0", int(x / 7) % 4 * 2 + 1, 2)
}')

# The nearest of the four levels to each symbol, from its first hex digit.
levels()
{
	sed -E 's/(.)./\1/g; y/0123456789abcdef/aaaabbbbccccdddd/'
}
echo "0 0.2 c4fm -6 $symbols" | cmlsim render - c4fm.wav
sox -R c4fm.wav -r 22050 heard.wav vol 0.2 dcshift 0.01
check_match "C4FM survives another rate, level and offset" "$(levels <<<"$symbols")" \
	"$(cmlsim scene heard.wav | data c4fm | levels)"

echo 'not audio' >text.wav
: >empty.wav
check_fails "a missing file is named" 'gone.wav: No such file' cmlsim scene gone.wav
check_fails "an empty file is refused" 'is empty' cmlsim scene empty.wav
check_fails "text is not taken for audio" 'not audio' cmlsim scene text.wav
check_fails "a missing channel is refused" 'it has 1' cmlsim scene --channel 2 call.wav
check_fails "an unknown signal gets the choices" 'tone,nrz' cmlsim scene --signals dcs call.wav
check_fails "the input is never overwritten" overwritten cmlsim scene call.wav -o ./call.wav

finish

#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Real Selcall recordings, from the audio file through the FX828's driver.

# shellcheck source=selftests/lib/tap.sh
. "$SELFTESTS/lib/tap.sh"
# shellcheck source=selftests/lib/recordings.sh
. "$SELFTESTS/lib/recordings.sh"

# NAME, and what sox does to make that copy.
COPIES='real.wav
quiet-8kHz.wav remix 1 rate 8000 gain -n -35
loud-stereo.flac remix 1 1 rate 44100 gain -n 3
one-of-four-channels.wav remix 0 0 1 0 rate 11025'

if [ ! -d "${RECORDINGS:-}/selcall" ]; then
	skip 'real calls are decoded' 'the recordings are not there'
	finish
fi

codes_in()
{
	jq -r '(.codes // [.type])[]' | xargs
}

# One boot hears them all, as "cml-lab listen" would each.
mkdir share
while read -r file set _; do
	while read -r copy effects; do
		# shellcheck disable=SC2086
		sox -V1 -R "$RECORDINGS/selcall/$file" "$copy" $effects
		cmlsim scene "$copy" -o "share/$file-$copy"
		echo "lab-listen fx828 $file-$copy --selcall $set >$file-$copy.json || exit"
	done <<<"$COPIES"
done <<<"$SELCALL_RECORDINGS" >share/script
check 'the chip is driven by its datasheet' \
	"$CML_LAB" run --kernel "$CML_LAB_KERNEL" --minimal --share share 'cd /share && sh script'

while read -r file _ codes; do
	while read -r copy _; do
		check_equal "$file (${copy%.*}) gives $codes and nothing else" "$codes" \
			"$(codes_in <"share/$file-$copy.json")"
	done <<<"$COPIES"
done <<<"$SELCALL_RECORDINGS"

read -r file set codes <<<"$SELCALL_RECORDINGS"
check_equal 'cml-lab listen gives the same' "$codes" \
	"$("$CML_LAB" listen --kernel "$CML_LAB_KERNEL" fx828 "$RECORDINGS/selcall/$file" \
		--selcall "$set" | codes_in)"

finish

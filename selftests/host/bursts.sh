#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Bursts as audio: Debian's multimon-ng reads our FMS, and we read a real radio's MDC1200.

# shellcheck source=selftests/lib/tap.sh
. "$SELFTESTS/lib/tap.sh"

REAL=${RECORDINGS:-}/paging/mdc_example.wav

mkdir share
if [ -f "$REAL" ]; then
	cmlsim scene "$REAL" --signals ffsk -o share/real
	sox -R "$REAL" other.wav vol -0.3 rate 8000
	cmlsim scene other.wav --signals ffsk -o share/inverted
fi

# shellcheck disable=SC2016
check 'the guest runs' "$CML_LAB" run --kernel "$CML_LAB_KERNEL" --minimal --share share '
	cd /share
	for chip in fx429a cmx880; do
		cmlsim capture $chip start
		cmlctl -d $chip send fms 935271413F || exit
		cmlsim capture $chip stop >$chip
	done
	for scene in real inverted; do
		[ ! -f $scene ] || lab-listen cmx880 $scene --mdc1200 --fms >$scene.json || exit
	done'

# multimon-ng's clock starts at any phase of a bit, which has 18 samples.
for chip in fx429a cmx880; do
	cmlsim render "share/$chip" sent.wav --rate 22050
	check_equal "multimon-ng reads the $chip's FMS at each phase" 19 "$(
		for pad in {0..18}; do
			sox sent.wav -t raw - pad "${pad}s" 0.5 | multimon-ng -q -a FMSFSK -t raw -
		done | grep -c '^FMS: 43f31417.*Rotkreuz.*7141.*CRC correct$')"
done

for scene in real inverted; do
	if [ -f "$REAL" ]; then
		check_equal "the $scene recording has its three MDC1200 bursts" '3 mdc1200 01 00 1828' \
			"$(jq -r '"\(.type) \(.op) \(.arg) \(.unit)"' "share/$scene.json" | uniq -c | xargs)"
	else
		skip "the $scene recording is decoded" 'the recordings are not there'
	fi
done

finish

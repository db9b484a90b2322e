#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Real MPT1327 and P25 recordings, from the audio file through the modems' drivers.

# shellcheck source=selftests/lib/tap.sh
. "$SELFTESTS/lib/tap.sh"

if [[ ! -d ${RECORDINGS:-}/mpt1327 || ! -d $RECORDINGS/p25 ]]; then
	skip 'real MPT1327 and P25 are decoded' 'the recordings are not there'
	finish
fi

CONTROL=$RECORDINGS/mpt1327/MPT1327_Sound
TRAFFIC=$RECORDINGS/mpt1327/MPT1327_423.6_1
P25=$RECORDINGS/p25/p25_raw_unencrypted_edf.wav
P25_CONTROL=$RECORDINGS/p25/p25p1_c4fm_cc.wav

lab()
{
	"$CML_LAB" "$1" --kernel "$CML_LAB_KERNEL" --minimal "${@:2}"
}

# finds NAME PERCENT RECORDING JSON: so much of the list is there, in order.
finds()
{
	local total missing

	awk '{ print $3 }' "$3.codewords.txt" >listed
	jq -r 'select(.type == "mpt1327" and .ok).codeword' "$4" >found
	total=$(wc -l <listed)
	missing=$(diff --minimal listed found | grep -c '^<')
	note "$1: $((total - missing)) of $total, and $(diff --minimal listed found | grep -c '^>') more"
	check "$1 gives $2 % of the codewords" test $((100 * (total - missing))) -ge $(($2 * total))
}

# Prints how often each kind of P25 record comes.
frames_in()
{
	jq -r '"\(.nac)/\(.duid // .type)"' | sort | uniq -c | xargs
}

# values FILE FILTER: prints how often jq's FILTER gives each value.
values()
{
	jq -r "$2" "$1" | sort | uniq -c | xargs
}

mkdir share
cmlsim scene "$CONTROL.mp3" -o share/control
cmlsim scene "$TRAFFIC.mp3" -o share/traffic

# The start of the call, up to its second voice frame, as other recorders would have it.
copies=0
for effects in 'rate 8000' 'vol 0.1 rate 22050' 'pad 150s rate 11025' 'pad 21s dcshift 0.1' \
	'pad 63s vol 0.02 rate 44100' 'speed 1.0005 rate 32000'; do
	# shellcheck disable=SC2086
	sox -V1 -R "$P25" copy.wav trim 0.9 0.4 $effects
	sox -V1 -R copy.wav -r 48000 "copy$((copies += 1)).wav" gain -n -6 pad 0 0.5
done
sox copy?.wav copies.wav
cmlsim scene copies.wav -o share/copies
cmlsim scene "$P25_CONTROL" -o share/site
cmlsim scene --invert "$P25_CONTROL" -o share/inverted

# listens CHIP NAME: the guest's commands that do what "cml-lab listen" would for each.
listens()
{
	echo "lab-listen $1 /share/control --mpt1327 >/share/$2-control.json &&
		lab-listen $1 /share/traffic --mpt1327 >/share/$2-traffic.json"
}

check 'the FX429A on SPI and the CMX880 are driven by their datasheets' lab run --share share \
	"$(listens fx429a fx429a-spi) && $(listens cmx880 cmx880) &&
	lab-listen cmx880 /share/copies --p25 >/share/copies.json &&
	lab-listen cmx880 /share/site --p25 >/share/site.json &&
	lab-listen cmx880 /share/inverted --p25 --polarity auto >/share/inverted.json"
check 'so is the FX429A on GPIO lines' \
	lab run --board fx429a-gpio --share share "$(listens fx429a fx429a-gpio)"

for name in fx429a-spi fx429a-gpio cmx880; do
	finds "the control channel on the $name" 99 "$CONTROL" "share/$name-control.json"
	check_equal "it has one system, 0x5109" 5109 \
		"$(jq -r '.system // empty' "share/$name-control.json" | sort -u)"
	finds "the traffic channel on the $name" 90 "$TRAFFIC" "share/$name-traffic.json"
	check_equal "it has only call maintenance and clear-downs" 'CLEAR MAINT' \
		"$(jq -r '.message // empty' "share/$name-traffic.json" | sort -u | xargs)"
done

lab listen cmx880 "$P25" --p25 >call.json
check_equal 'the P25 call has every frame, and nothing else' \
	'1 293/HDU 20 293/LDU1 20 293/LDU2 1 293/TDU 1 293/p25-call' "$(frames_in <call.json)"
check_equal 'they name the talkgroup and the source' '21 1/1 1 1/null' \
	"$(values call.json 'select(.talkgroup) | "\(.talkgroup)/\(.source)"')"
check_equal 'and say that it is in clear' '22 80/false' \
	"$(values call.json 'select(.algorithm) | "\(.algorithm)/\(.encrypted)"')"
check_equal 'it lasts 7.3 s' '1 73' "$(values call.json '.ms // empty | . / 100 | round')"
check_equal 'its first frames survive other rates, levels and offsets' \
	"$copies 293/HDU $copies 293/LDU1 $copies 293/LDU2 $copies 293/p25-call" \
	"$(frames_in <share/copies.json)"

check_equal 'the P25 control channel has every frame and whole block' \
	'27 140/TSDU 78 140/p25-tsbk' "$(frames_in <share/site.json)"
check_equal 'it names its network' '5 BEE00/14C' \
	"$(values share/site.json 'select(.wacn) | "\(.wacn)/\(.system)"')"
check_equal 'and its site' '5 5/9/381725000' "$(values share/site.json \
	'select(.message == "RFSS_STS_BCST") | "\(.rfss)/\(.site)/\(.hz)"')"
blocks=$(grep -c p25-tsbk share/inverted.json)
note "inverted, it gives $blocks blocks"
check 'upside down, most of it is still read' test "$blocks" -ge 60

finish

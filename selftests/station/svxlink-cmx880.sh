#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# The manual's recipe for Debian's SvxLink with the CMX880 as its sound card. A station
# starts the parrot by DTMF and sends a tone, and SvxLink must send the tone back.
# Voice is dear to emulate, and each program that starts beside it may make a sample
# late. So all is played as one scene, and judged afterwards.
#
# lab: --with svxlink-server,socat,ncurses-base,mosquitto,mosquitto-clients,jq --mount recipes=../Documentation/setup/recipes

# shellcheck source=selftests/lib/cmlctl.sh
. "$SELFTESTS/lib/cmlctl.sh"

use_chip cmx880
if [ -n "${CML_LAB_SLOW:-}" ]; then
	skip 'SvxLink uses the sound card' 'voice on C-BUS needs a fast guest'
	finish
fi

# over START: a second of carrier and CTCSS, with the tones on standard input as samples.
over()
{
	cmlsim render - over.wav --rate 8000
	{ printf '%s\n' '0 0 pin cos 1' '0 1 tone 88.5 -15' '1 0 pin cos 0' &&
		cmlsim scene over.wav --signals pcm --gain 0; } | awk -v start="$1" '/^[0-9]/ {
		$1 += start
		print
	}'
}

{
	printf '%s 0.1 tone %s -6\n' 0.1 697 0.1 1209 0.3 941 0.3 1477 | over 0.2
	echo '0.1 0.4 tone 1000 -6' | over 2.2
	echo '4.7 0 pin cos 0'
} | sort -n >"$SIM/scene"

cp /recipes/svxlink-cmx880.conf svxlink.conf
mkdir svxlink.d
sed 's/^REPEAT_DELAY=.*/REPEAT_DELAY=100/' /etc/svxlink/svxlink.d/ModuleParrot.conf \
	>svxlink.d/ModuleParrot.conf

ctl set rx-ctcss=88.5 tx-ctcss=88.5 tx-rest=10s deemphasis=on preemphasis=on >/dev/null
cmlctl -d cmx880 svxlink /dev/shm/svxlink-cmx880 2>bridge.log &
bridge=$!
svxlink --config=svxlink.conf --logfile=svxlink.log </dev/null &
svxlink=$!
eventually grep -qs 'Event handler script successfully loaded' svxlink.log
control play
sleep 4.8
after="$(sim ptt) $(sim rx_data)"
kill "$svxlink" "$bridge"
wait

check_equal "the chip's CTCSS decoder opens the squelch for each over" 2 \
	"$(grep -c 'squelch is OPEN' svxlink.log)"
check 'SvxLink hears DTMF through the chip' grep 'Activating module Parrot' svxlink.log

cmlsim render "$SIM/capture" sent.wav --rate 8000
cmlsim scene sent.wav --signals tone >sent
check_match 'it sends the tone of 400 ms back, at its pitch' '^(3[0-9]|4[01])[0-9]$' \
	"$(awk '$3 == "tone" && $4 > 995 && $4 < 1005 { s += $2 } END { print int(s * 1000) }' sent)"
check_match 'with CTCSS' ' tone 88\.[2-8]' "$(cat sent)"
check_equal 'and then unkeys, and records again' '0 voice' "$after"
check_equal 'no key-up was refused' '' "$(grep 'cannot key' bridge.log)"
[ "$tap_failed" = 0 ] ||
	note "$(grep -hv 'audio clip' bridge.log svxlink.log)" "$(ctl info | grep late; cat sent)"

finish

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# The commands and scripts of Documentation/setup/recipes.rst.
#
# lab: --with svxlink-server,socat,ncurses-base,mosquitto,mosquitto-clients,jq --mount recipes=../Documentation/setup/recipes

# shellcheck source=selftests/lib/cmlctl.sh
. "$SELFTESTS/lib/cmlctl.sh"

PATH=/recipes:$PATH

# Ends a script by ending the monitor that feeds it.
stop_script()
{
	# shellcheck disable=SC2013
	for child in $(grep -l "^PPid:.$1\$" /proc/[0-9]*/status | cut -d/ -f3); do
		[ "$(cat "/proc/$child/comm")" != cmlctl ] || kill "$child"
	done
	wait "$1"
}

ifconfig lo up
printf '%s\n' 'user root' 'listener 1883 127.0.0.1' 'allow_anonymous true' \
	'log_type subscribe' 'log_dest stderr' >broker.conf
mosquitto -c broker.conf 2>broker.log &
broker=$!
printf '%s\n' '[Tone1]' 'Description = Station 4' 'Atone = 1287' 'Btone = 1180' >tones.cfg
for chip in fx803 cmx823; do
	use_chip "$chip"
	eventually mosquitto_pub -h 127.0.0.1 -t up -n 2>/dev/null
	mosquitto_sub -h 127.0.0.1 -i "$chip" -t 'cmlradio/+/event/page' -C 1 -W 30 >published &
	subscriber=$!
	eventually grep -q "$chip" broker.log
	start_monitor --pages=tones.cfg --only page --mqtt mqtt://127.0.0.1
	printf '%s\n' '0.5 1 tone 1287 0' '1.5 3 tone 1180 0' | play
	wait "$subscriber"
	stop_monitor
	check_equal "a page that the $chip hears reaches the broker" 'Station 4 2' \
		"$(jq -r '"\(.name) \(.tones | length)"' published)"
done
kill "$broker"
wait "$broker"

# Two calls to 345 on channel 42, the first of them repeated.
use_chip fx429a
control 'clear capture'
ctl send mpt1327 8C0AC8151348 8C0AC8151348 8C0AC8150134
cp "$SIM/capture" channel
if keep_deadlines; then
	for chip in fx429a cmx880; do
		use_chip "$chip"
		trunk-calls.sh "$chip" >calls &
		sleep 2
		cmlsim play "$chip" channel --wait
		sleep 1
		stop_script $!
		check_equal "each call that the $chip hears is listed once" \
			'12-1234 calls 345 on channel 42|12-77 calls 345 on channel 42|' \
			"$(cut -d' ' -f2- calls | tr '\n' '|')"
	done
fi

finish

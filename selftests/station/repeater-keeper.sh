#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# cmlctl repeater for its keeper: refusals, the settings file, disabling it, and its status.
#
# lab: --with svxlink-server,socat,ncurses-base,mosquitto,mosquitto-clients,jq --mount recipes=../Documentation/setup/recipes

# shellcheck source=selftests/lib/cmlctl.sh
. "$SELFTESTS/lib/cmlctl.sh"

STATE=/var/lib/cml-radio/fx828-spi0.0.state
CODES='--selcall zvei1 --disable-code 12340 --enable-code 12341'
mkdir -p /var/lib

start_repeater()
{
	: >heard
	cmlctl -d "$CHIP" repeater --json "$@" >heard 2>complaints &
	repeater=$!
	eventually grep -q abled heard || note "the repeater did not start:" "$(cat complaints)"
}

stop_repeater()
{
	kill "$repeater"
	wait "$repeater"
}

# Prints the repeater's own events.
events()
{
	jq -r 'select(.type == "repeater") | .event' heard | xargs
}

# over HZ SECONDS
over()
{
	printf '%s\n' '0 0 pin cos 1' "0 $2 tone $1 -15" "$2 0 pin cos 0" | start_scene
}

# call LAST_TONE: 1234 and one more tone, after which the carrier stays on for a second.
call()
{
	{
		echo '0 0 pin cos 1'
		selcall_scene 0.5 0.07 1060 1160 1270 1400 "$1"
		echo '2 0 pin cos 0'
	} | play
}

# cannot NAME PATTERN OPTION...
cannot()
{
	cannot_name=$1
	cannot_pattern=$2
	shift 2
	refused "$cannot_name" 2 "$cannot_pattern" repeater --callsign E --for 1s "$@"
}

before=$(fingerprint)
refused 'it needs a callsign' 2 'give --callsign' repeater
cannot 'it takes one kind of access' 'only one of' --ctcss 88.5 --burst
cannot 'a list must fit the chip' 'holds 1[0-9]' --ctcss "$(seq -s, 100 5 180)"
cannot 'so must a tone to send' 'out of range' --ctcss 88.5:40
cannot 'and the pitch' 'pitch: .*out of range' --pitch 5000
cannot 'an over must fit into tx-timeout' 'set it to 300 s or more' --over-timeout 5min
cannot 'a modem cannot identify' 'fx429a .*Morse.*FX828' --tx fx429a
cannot 'an FX803 sends no CTCSS' 'cannot send CTCSS; an FX828' --tx fx803 --ctcss 88.5
# shellcheck disable=SC2086
{
	cannot 'an FX828 hears no Selcall beside CTCSS' 'a CMX880 can' --ctcss 88.5 $CODES
	cannot 'or beside a burst' 'selcall-device' --burst $CODES
	use_chip cmx880
	cannot 'a CMX880 cannot hear the keeper through itself' 'an FX828 can' $CODES
}
use_chip cmx823
cannot 'a CMX823 hears no CTCSS' 'cannot receive CTCSS; an FX828' --tx fx828 --ctcss 88.5
cannot 'carrier access needs COS' 'give its overlay cos_pin' --tx fx828
use_chip fx828
cannot 'a code must be one that can be received' "'12' would not" --selcall zvei1 \
	--disable-code 12 --enable-code 12341
cannot 'both codes are needed' 'all of --selcall, --disable-code and' --disable-code 12340
check_equal 'the refusals have changed no setting' "$(echo "$before" | grep -v 0x)" \
	"$(fingerprint | grep -v 0x)"

printf '%s\n' 'callsign = E' '' 'Hang = 3' >bad.ini
refused 'a bad value in a file is given with its line' 2 'bad.ini:3: hang: ' repeater --config bad.ini
echo 'hung = 3s' >bad.ini
refused 'so is an unknown option' 2 "bad.ini:1: there is no option 'hung'" repeater --config bad.ini
printf '%s\n' 'format = 2' 'callsign = E' >bad.ini
refused 'a later format is refused' 2 'none above 1' repeater --config bad.ini

check "the manual's file is accepted" ctl repeater --config /recipes/repeater.ini --for 10ms
start_repeater --config "$SELFTESTS/station/repeater-format-1.ini" --callsign E --hang 1s
refused 'a second repeater is refused' 3 'another repeater' repeater --callsign E
control 'clear capture'
over 123 1
sleep 3
check_equal 'a file of format 1 runs, under the command line' \
	'enabled over over-end courtesy id 0' "$(events) $(sim ptt)"
check_equal 'with its tones' '72 660 880 800' \
	"$(awk '$3 == "tone" { printf "%.0f\n", $4 }' "$SIM/capture" | xargs)"

over 88.5 30
eventually ptt_is 1
ctl repeater disable >/dev/null
usleep 50000
check_equal 'the keeper disables it during an over' 0 "$(sim ptt)"
check_equal 'the state is stored in format 1' \
	"$(sed 1d "$SELFTESTS/station/repeater-format-1.state")" "$(cat "$STATE")"
stop_repeater

start_repeater --callsign E
sleep 1
check_equal 'it stays disabled after a restart' 'disabled 0 repeater disabled' \
	"$(events) $(sim ptt) $(ctl repeater status)"
ctl repeater enable >/dev/null
check 'until the keeper enables it' eventually ptt_is 1
echo junk >"$STATE"
check 'a damaged state takes it off the air' eventually ptt_is 0
check_match 'and says so' 'state:1: .*is disabled until' "$(cat complaints)"
stop_repeater
rm -r /var/lib/cml-radio
control stop
control 'pin cos 0'

start_repeater --callsign E
ctl repeater disable >/dev/null
check 'a state is noticed whose directory came later' eventually grep -q disabled heard
stop_repeater
rm "$STATE"

# shellcheck disable=SC2086
start_repeater --callsign E $CODES
call 2800
check_equal 'a group call does not disable it' 1 "$(sim ptt)"
call 2400
check_equal "the keeper's code does, and is stored" '0 repeater disabled' \
	"$(sim ptt) $(ctl repeater status)"
call 1060
check_equal 'the other code enables it' '1 repeater enabled' "$(sim ptt) $(ctl repeater status)"
check_equal 'no code or tone of it is printed' 0 "$(grep -c '"tone"\|"selcall"' heard)"
stop_repeater

# shellcheck disable=SC2086
start_repeater --callsign E --ctcss 88.5 --selcall-device fx803 $CODES --tone-length 60ms-80ms
over 88.5 30
eventually ptt_is 1
use_chip fx803
call 2400
use_chip fx828
check_equal 'a further chip can hear the codes' 0 "$(sim ptt)"
stop_repeater
rm "$STATE"
control stop
control 'pin cos 0'

use_chip fx803
start_repeater --callsign E --hang 1s
over 100 1
usleep 700000
during="$(sim ptt) $(sim audio_switch)"
usleep 700000
check_equal 'an FX803 repeats through its audio switch' '1 1, 1 0' \
	"$during, $(sim ptt) $(sim audio_switch)"
stop_repeater
use_chip fx828

socat -u unix-recv:notify - >notified &
listener=$!
eventually test -S notify
NOTIFY_SOCKET=$PWD/notify WATCHDOG_USEC=2000000 ctl repeater --callsign E --for 3500ms >/dev/null
kill "$listener"
wait "$listener"
check_match 'systemd hears that it is ready, and alive twice in each period' \
	'^READY=1STATUS=idle[^W]*(WATCHDOG=1){4}$' "$(cat notified)"

over 88.5 30
TERM=vt100 socat -t 5 - system:'cmlctl -d fx828 repeater --callsign E --for 2s',pty,stderr \
	</dev/null >screen
check_match 'a terminal has a status line' 'over 0:01, ID within 9:5.; overs: 1' "$(cat screen)"

finish

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# --mqtt against Mosquitto, on the guest's loopback. See Documentation/tool/mqtt.rst.
#
# lab: --board network/labels.board --with mosquitto,mosquitto-clients,jq,socat,openssl,libhamlib-utils,direwolf

# shellcheck source=selftests/lib/cmlctl.sh
. "$SELFTESTS/lib/cmlctl.sh"

URL=mqtt://127.0.0.1
ROOT=cmlradio/fx828

broker_runs()
{
	grep -q running broker.log
}

# start_broker [LINE...]: its session "watcher" keeps all that is published, across restarts.
start_broker()
{
	printf '%s\n' 'user root' 'persistence true' "persistence_location $PWD/" \
		'per_listener_settings true' 'listener 1883 127.0.0.1' 'allow_anonymous true' \
		"$@" >broker.conf
	: >broker.log
	mosquitto -c broker.conf 2>broker.log &
	broker=$!
	eventually broker_runs || note "$(cat broker.log)"
}

stop_broker()
{
	kill "$broker"
	wait "$broker"
}

# Puts "TOPIC QOS PAYLOAD" into the file "got", for each message since the last call.
collect()
{
	mosquitto_sub -h 127.0.0.1 -c -i watcher -q 1 -t '#' -R -F '%t %q %p' -W 1 >got 2>/dev/null
}

# got TOPIC: the payloads, of those that came at QoS 1.
got()
{
	sed -n "s|^$1 1 ||p" got
}

retained()
{
	mosquitto_sub -h 127.0.0.1 -t "$1" --retained-only -W 1 2>/dev/null
}

# The last digit of each Selcall in the JSON on standard input.
digits()
{
	sed -n 's/.*"codes":\["1234\(.\)"\].*/\1/p' | xargs
}

# call DIGIT...: a ZVEI1 call to 1234DIGIT for each.
call()
{
	for digit; do
		selcall_scene 0.2 0.07 1060 1160 1270 1400 \
			"$(echo 1530 1670 1830 2000 2200 | cut -d' ' -f$((digit - 4)))" | play
		sleep 1
	done
}

complained()
{
	grep -qE -- "$1" complaints
}

ifconfig lo up
start_broker
collect

refused 'an option needs --mqtt' 2 'needs --mqtt' monitor --mqtt-queue 5
refused 'a missing password file is named' 2 'nowhere.*No such' \
	monitor --mqtt mqtt://pi@127.0.0.1 --mqtt-password-file nowhere

ctl set squelch=carrier >/dev/null
start_monitor --json --selcall zvei1 --mqtt "$URL"
call 5
printf '%s\n' '0 0 pin cos 1' | play
sleep 1
collect
check_equal 'each record is published as it is printed, at QoS 1' "$(cat heard)" \
	"$(got "$ROOT/event/[a-z-]*")"
check_equal 'under its type' 5 "$(got "$ROOT/event/selcall" | digits)"
check_equal 'events are not retained' '' "$(retained "$ROOT/event/#")"
check_equal 'the status is' online "$(retained "$ROOT/status")"
check_equal 'and so are the states and the last call' \
	'carrier=true health=true ptt=false selcall=12345 squelch=true' \
	"$(retained "$ROOT/state/+" | jq -r 'select(.type != "ctcss" and .type != "dcs") |
		"\(.type)=\(.codes[0] // .ok // .present)"' | sort | xargs)"

retained 'homeassistant/#' >configs
check_equal 'Home Assistant is told of each entity' \
	'CTCSS,Call,Carrier,DCS,Health,Last call,PTT,Squelch' \
	"$(jq -rs 'map(.name) | sort | join(",")' configs)"
check_equal 'all of one device, with ids of their own, and none with a command' \
	'[8,["cmlradio-fx828"],["cmlradio/fx828/status"],[]]' \
	"$(jq -cs '[(map(.unique_id) | unique | length), (map(.device.identifiers[]) | unique),
		(map(.availability_topic) | unique), map(keys[] | select(test("command")))]' configs)"
check_match 'at a topic of the form that it reads' \
	'^homeassistant/binary_sensor/cmlradio-fx828-squelch/config 1 .*"state_topic":"cmlradio/fx828/state/squelch"' \
	"$(cat got)"

control 'spi-error 1 3'
ctl reset 2>/dev/null
control 'clear faults'
sleep 3
collect
check_match 'a fault and its end show in the health' '"ok":false,"fault":"bus".*"ok":true,"fault":null' \
	"$(got "$ROOT/state/health" | tr -d '\n')"

stop_broker
call 6 7 8
check_equal 'calls are decoded while the broker is away' '5 6 7 8' "$(digits <heard)"
sleep 100
start_broker
sleep 11
collect
check_equal 'and arrive in order once it is back' '6 7 8' "$(got "$ROOT/event/selcall" | digits)"
check_equal 'the monitor says so, once' 'disconnected cannot connected' \
	"$(cut -d' ' -f3 complaints | xargs)"

kill -STOP "$broker"
call 9 5
check_equal 'a stalled broker delays no call' '5 6 7 8 9 5' "$(digits <heard)"
sleep 60
check 'it is noticed' complained 'no answer'
kill -CONT "$broker"
sleep 21
collect
check_match 'and gets each call at least once' '9 5$' "$(got "$ROOT/event/selcall" | digits)"
check_equal 'the last will of the old connection does not stay' online "$(retained "$ROOT/status")"

kill -KILL "$monitor"
wait "$monitor" 2>/dev/null
check_equal 'a monitor that is killed goes offline' offline "$(retained "$ROOT/status")"

stop_broker
start_monitor --json --selcall zvei1 --mqtt "$URL/site/a" --mqtt-queue 2 --mqtt-discovery off
call 5 6 7
printf '%s\n' '0 0 pin cos 0' | play
sleep 1
start_broker
sleep 11
stop_monitor
collect
check_equal 'a full queue drops other events first, and then the oldest calls' '6 7' \
	"$(got 'site/a/fx828/event/[a-z-]*' | digits)"
check_match 'which is said, and counted' 'queue of 2 records is full.*dropped 3 records' \
	"$(tr -d '\n' <complaints)"
check_match 'in the health too' '"dropped":3' "$(retained site/a/fx828/state/health)"
check_equal 'a monitor that ends goes offline' 'online offline' "$(got site/a/fx828/status | xargs)"
check_equal 'discovery can be off' 0 "$(grep -c ^homeassistant got)"

printf '%s\n' '[Tone1]' 'Description = Löschzug "4" {{ 1 }} #/+' 'Atone = 1287' 'Btone = 1180' >tones.cfg
use_chip fx803
start_monitor --pages=tones.cfg --only page-start,page --mqtt "$URL" -d cmx823 -n 2
echo spi0.2 >/sys/bus/spi/drivers/cmx823/unbind
sleep 1
check_equal 'a device that has gone is offline; its bus tells it from its twin' offline \
	"$(retained cmlradio/twin-spi0.2/status)"
printf '%s\n' '0.5 1 tone 1287 0' '1.5 3 tone 1180 0' | play
wait "$monitor"
collect
check_equal 'labels and names stay text, and the last record is delivered' \
	'Süd/#1+" Löschzug "4" {{ 1 }} #/+' \
	"$(got 'cmlradio/Süd%2F%231%2B"/event/page' | jq -r '"\(.label) \(.name)"')"
check_match '--only does not hold back the state' '"present":false' \
	"$(got 'cmlradio/Süd%2F%231%2B"/state/ptt')"
check_equal 'the start of a page is a call too' 'page-start page' \
	"$(got 'cmlradio/Süd[^/]*/state/last-call' | jq -r .type | xargs)"

use_chip cmx880
for burst in 'mdc1200 01 80 1234' 'fleetsync 107-1772' 'fms 9352714135'; do
	control 'clear capture'
	# shellcheck disable=SC2086
	ctl send $burst
	cp "$SIM/capture" scene
	start_monitor --json "--${burst%% *}" --only "${burst%% *}" --mqtt "$URL"
	cmlsim play cmx880 scene --wait
	stop_monitor
	check_equal "${burst%% *} is a call" "$(sed 's/}$/,"text"/' heard)" \
		"$(retained cmlradio/cmx880/state/last-call | sed 's/\("text"\):.*/\1/' | grep . || echo none)"
done
use_chip fx828
check_equal 'nothing has keyed the monitored device' 0 "$(sim ptt_keyups)"

over()
{
	printf '%s\n' '0 0 pin cos 1' '0 2 tone 88.5 -15' '2 0 pin cos 0' | start_scene
}

collect
cmlctl -d fx828 repeater --json --callsign E --ctcss 88.5 --hang 1s --mqtt "$URL" >heard &
repeater=$!
sleep 2
kill -STOP "$broker"
over
sleep 1
check_equal 'a repeater keys while the broker is stalled' 1 "$(sim ptt)"
kill -CONT "$broker"
eventually ptt_is 0
kill "$repeater"
wait "$repeater"
collect
check_equal 'it publishes all that it prints' "$(cat heard)" "$(got "$ROOT/event/[a-z-]*")"
check_equal 'and retains its last over, PTT and its status' 'over 88.5 false offline' \
	"$(retained "$ROOT/state/last-call" | jq -j '"\(.event) \(.hz) "')$(retained "$ROOT/state/ptt" |
		jq .present) $(retained "$ROOT/status")"

for name in broker stranger; do
	openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj "/CN=$name" \
		-addext subjectAltName=IP:127.0.0.1 -keyout $name.key -out $name.pem 2>/dev/null
done
mosquitto_passwd -b -c passwords pi 'se cret'
stop_broker
start_broker 'listener 8883 127.0.0.1' "certfile $PWD/broker.pem" "keyfile $PWD/broker.key" \
	"password_file $PWD/passwords"
printf 'se cret\r\n' >mqtt-password
echo 'wrong secret' >wrong
echo '127.0.0.1 other-name' >>/etc/hosts

# secure HOST OPTION...
secure()
{
	host=$1
	shift
	ctl monitor --for 1s --state --only ptt --mqtt "mqtts://pi@$host/tls" "$@" 2>&1 >/dev/null |
		tee -a said
}

check_match "the system's certificates do not vouch for this broker" 'certificate verify failed' \
	"$(secure 127.0.0.1 --mqtt-password-file mqtt-password)"
check_match 'nor does another authority' 'certificate verify failed' \
	"$(secure 127.0.0.1 --mqtt-password-file mqtt-password --mqtt-ca stranger.pem)"
check_match "the broker's name is checked" 'host name verification failed' \
	"$(secure other-name --mqtt-password-file mqtt-password --mqtt-ca broker.pem)"
check_match 'a wrong password is reported, with what was lost' 'not authorised.*could not deliver 1 record$' \
	"$(secure 127.0.0.1 --mqtt-password-file wrong --mqtt-ca broker.pem | tr -d '\n')"
check_equal 'none of these published anything' '' "$(retained 'tls/#')"
check_equal "a systemd credential and the right authority work" '' \
	"$(export CREDENTIALS_DIRECTORY="$PWD" && secure 127.0.0.1 --mqtt-ca broker.pem)"
check_match 'and publish' '"type":"ptt"' "$(retained tls/fx828/state/ptt)"
check_equal 'no password was printed' 0 "$(grep -c cret said)"
stop_broker

# A name server that never answers.
printf '%s\n' 'nameserver 127.0.0.1' 'options timeout:30 attempts:5' >/etc/resolv.conf
socat -u UDP4-RECV:53,bind=127.0.0.1 CREATE:queries &
dns=$!
sleep 1
start_monitor --json --selcall zvei1 --mqtt mqtt://broker.test
call 5
check_equal 'a look-up that hangs delays no call' 5 "$([ -s queries ] && digits <heard)"
started=$(date +%s)
stop_monitor
check 'and the exit by only a few seconds' test $(($(date +%s) - started)) -le 7
kill "$dns"
wait "$dns"

# A listener whose backlog is full is as silent as a host that is switched off.
socat -u TCP4-LISTEN:1883,bind=127.0.0.1,reuseaddr,backlog=0 /dev/null &
silent=$!
sleep 1
kill -STOP "$silent"
socat -u /dev/null TCP4:127.0.0.1:1883
start_monitor --json --selcall zvei1 --mqtt "$URL"
call 9
sleep 70
check 'a connection that is not answered is given up' complained 'cannot connect .no answer'
kill -KILL "$silent"
wait "$silent" 2>/dev/null
start_broker
sleep 21
collect
check_equal 'and made when the broker is there' 9 "$(got "$ROOT/event/selcall" | digits)"
stop_monitor
stop_broker
rm /etc/resolv.conf /etc/hosts

finish

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# rigctld with Hamlib's rigctl and Direwolf, on the guest's loopback. See
# Documentation/tool/rigctld.rst.
#
# lab: --board network/labels.board --with mosquitto,mosquitto-clients,jq,socat,openssl,libhamlib-utils,direwolf

# shellcheck source=selftests/lib/cmlctl.sh
. "$SELFTESTS/lib/cmlctl.sh"

SERVER=127.0.0.1:4532

start_server()
{
	: >log
	cmlctl -d "$CHIP" rigctld "$@" 2>log &
	server=$!
	eventually grep -q listening log || note "$(cat log)"
}

stop_server()
{
	kill "$server"
	wait "$server"
}

rig()
{
	rigctl -m 2 -r "$SERVER" "$@"
}

# ask LINE...: prints the answers of one connection, with | for each newline.
ask()
{
	printf '%s\n' "$@" | socat -t 5 - "TCP4:$SERVER" 2>/dev/null | tr '\n' '|'
}

# Connects a client that stays, and takes its lines from descriptor 4.
connect()
{
	rm -f lines && mkfifo lines
	socat - "TCP4:$SERVER" <lines >answers 2>/dev/null &
	client=$!
	exec 4>lines
}

disconnect()
{
	exec 4>&-
	wait "$client" 2>/dev/null
}

say()
{
	echo "$1" >&4
	sleep 1
}

ifconfig lo up
refused 'a bad address is refused' 2 'port must be' rigctld --listen 127.0.0.1:70000
start_server
check_match 'it warns that there is no login' 'no login' "$(cat log)"
check_equal 'it listens on the loopback alone' "$SERVER" "$(netstat -tln | awk '/LISTEN/ { print $4 }')"
refused 'a second server says that the port is taken' 1 'in use' rigctld

check_equal 'rigctl sets and reads tones and codes' '885 1000 23 0 754 0 FM 15000' \
	"$(rig C 885 c set_ctcss_sql 1000 get_ctcss_sql D 23 d c set_dcs_sql 754 get_dcs_sql \
		get_ctcss_sql m M FM 0 | xargs)"
check_equal "they are the device's settings" 'tx-dcs=023N rx-dcs=754N' "$(ctl get tx-dcs rx-dcs | xargs)"
echo '0 0 pin cos 1' | play
sleep 1
check_equal 'rigctl reads the carrier' 1 "$(rig get_dcd)"
echo '0 0 pin cos 0' | play
rig C 885 T 1 pause 2 T 0 pause 1 get_dcd >printed &
eventually ptt_is 1
check_equal 'rigctl keys, with the tone' '1 ctcss' "$(sim ptt) $(sim subaudio_tx)"
wait $!
check_equal 'and unkeys, and reads that the carrier has gone' '0 0' "$(sim ptt) $(cat printed)"
check_equal 'none of that is an error' 1 "$(wc -l <log)"

check_equal 'a tone can be turned off, and on again' 'RPRT 0|0|0|RPRT 0|885|' \
	"$(ask 'U TONE 0' 'u TONE' c 'U TONE 1' c)"
ctl set tx-dcs=023I >/dev/null
check_equal 'an inverted code reads as the normal one that sounds the same' '47|' "$(ask d)"
before=$(fingerprint)
check_equal 'an unknown command is not available' 'RPRT -11|RPRT -11|RPRT -11|RPRT -11|0|' \
	"$(ask '\send_morse CQ' 'L RFPOWER 1' + 'F 145500000' t)"
check_equal 'a bad argument is invalid' 'RPRT -1|RPRT -1|RPRT -1|RPRT -1|RPRT -1|RPRT -1|RPRT -1|' \
	"$(ask T 'T 4' 'T 1x' 'T 1 1' 'C 88.5' 'C 9000' 'D 89')"
check_equal 'extended responses, VFO mode and CRLF work, and q ends the connection' \
	'get_ptt:|PTT: 0|RPRT 0|set_ptt: 0;RPRT 0|0|RPRT 0|' \
	"$(ask '+\get_ptt' ';T 0' "$(printf 't VFOA\r')" q 'T 1')"
check_equal "a web page's request gets no answer" '' \
	"$(ask 'POST / HTTP/1.1' "Host: $SERVER" '' 'T 1'
	ask "POST /$(seq -s / 200) HTTP/1.1" '' 'T 1'
	ask "$(printf '\026\003\001')" 'T 1')"
check_equal 'and none of these changed or keyed anything' "$before" "$(fingerprint)"

connect
say 'T 1'
check_equal "another client sees PTT, but cannot take it, drop it or change its tone" \
	'1|RPRT -9|RPRT -9|RPRT -9|1' "$(ask t 'T 1' 'T 0' 'C 1000')$(sim ptt)"
kill -KILL "$client"
disconnect
usleep 20000
check_equal 'PTT drops at once when its client is killed' 0 "$(sim ptt)"

connect
say 'T 1'
sleep 20
check_equal 'a client that is silent keeps PTT' 1 "$(sim ptt)"
ifconfig lo down
sleep 7
check_equal 'one that cannot be reached loses it' 0 "$(sim ptt)"
ifconfig lo up
disconnect

ctl set tx-timeout=2s tx-rest=5s >/dev/null
connect
say 'T 1'
sleep 2
say t
say 'T 1'
sleep 4
say 'T 1'
check_equal 'the time-out and the rest apply, and the next key-up works' 'RPRT 0|0|RPRT -9|RPRT 0|1' \
	"$(tr '\n' '|' <answers)$(sim ptt)"
disconnect
ctl set tx-timeout=180s tx-rest=off >/dev/null

{ echo 'T 1' && sleep 2 && yes '\dump_state' | head -n 600 && sleep 5; } |
	socat -u - "TCP4:$SERVER,rcvbuf=4096" 2>/dev/null &
eventually ptt_is 1
sleep 3
check_equal 'a client that does not read loses PTT, and stalls no other' '0|' "$(ask t)"
check_match 'which is logged' 'does not read' "$(cat log)"
wait $!

idlers=
for _ in $(seq 15); do
	nc 127.0.0.1 4532 -e sleep 8 &
	idlers="$idlers $!"
done
connect
say t
check_equal 'sixteen clients are served, and no more' '0 ' "$(cat answers) $(ask t)"
disconnect
# shellcheck disable=SC2086
wait $idlers

# The manual's recipe. Direwolf ends with its input.
cat >direwolf.conf <<END
ADEVICE stdin null
ARATE 11025
MYCALL Q0TEST
PTT RIG 2 $SERVER
AGWPORT 0
KISSPORT 0
CBEACON delay=0:01 every=10 info="cml-radio"
END
keyups=$(sim ptt_keyups)
sleep 8 | direwolf -t 0 -c direwolf.conf >direwolf.log 2>&1 &
eventually ptt_is 1
eventually ptt_is 0
check_match 'Direwolf keys for a packet, and unkeys after it' "^$((keyups + 1)) 0 .*Q0TEST.*cml-radio" \
	"$(sim ptt_keyups) $(sim ptt) $(kill -0 $! && sleep 8 && tr -d '\n' <direwolf.log)"
wait $!

connect
say 'T 1'
stop_server
check_equal 'a server that is stopped unkeys, and exits with 0' '0 0' "$? $(sim ptt)"
disconnect

use_chip cmx823
SERVER=127.0.0.1:4534
start_server --listen "$SERVER" --frequency 144800000
check_equal 'a chip that lacks a function says so' 'RPRT -11|RPRT -11|RPRT -11|' \
	"$(ask 'T 1' 'C 885' '\get_dcd')"
check_equal 'the frequency that is given is the only one' '144800000|RPRT 0|RPRT -9|' \
	"$(ask f 'F 144800000.000000' 'F 145500000')"
echo spi0.2 >/sys/bus/spi/drivers/cmx823/unbind
wait "$server"
check_equal 'the server fails when its device goes away' 1 $?

use_chip fx828
ctl set squelch=open >/dev/null
start_server --listen 4534 --dcd squelch
check_equal 'DCD can follow the squelch' '1|' "$(ask '\get_dcd')"
stop_server

finish

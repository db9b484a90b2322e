#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# P25 from cmlctl send, through the chip and back into cmlctl monitor and top.

# shellcheck source=selftests/lib/cmlctl.sh
. "$SELFTESTS/lib/cmlctl.sh"

USER=GRP_V_CH_USR,talkgroup=101,source=7,emergency
BAND=IDEN_UP,identifier=1,base_hz=851006250,spacing_hz=6250
GRANT=GRP_V_CH_GRANT,talkgroup=101,source=7,channel=1-9
NETWORK=NET_STS_BCST,wacn=BEE00,system=14C

# record SCENE ARGUMENT...: what "cmlctl send p25" makes the chip send.
record()
{
	file=$1
	shift
	cmlsim capture "$CHIP" start
	ctl send p25 "$@"
	check_equal "send p25 $1 succeeds" 0 $?
	cmlsim capture "$CHIP" stop | grep -v ' pin ' >"$file"
}

invert()
{
	awk '{ gsub(/../, "&,", $NF); gsub(/20,/, "E0", $NF); gsub(/e0,/, "20", $NF)
		gsub(/60,/, "A0", $NF); gsub(/a0,/, "60", $NF); gsub(/,/, "", $NF); print }'
}

# hear SCENE OPTION...
hear()
{
	file=$1
	shift
	start_monitor --json --p25 "$@"
	play <"$file"
	stop_monitor
}

use_chip fx429a
refused 'the FX429A sends no P25' 2 'cannot send P25' send p25 tsbk "$GRANT"
use_chip cmx880
before=$(fingerprint)
refused 'an unknown field is refused' 2 "no field 'group'" send p25 call GRP_V_CH_USR,group=1
refused 'so is a bad NAC' 2 'three hex digits' send p25 call "$USER" --nac 1000
refused 'so is too long a call' 2 'at most 5.76' send p25 call "$USER" --call-length 6s
refused 'so are too many blocks' 2 'nearly 6 s' send p25 tsbk "$GRANT" --times 200
refused 'so is an unknown polarity' 2 'normal, inverted' monitor --p25 --polarity up
printf '1,Van\n2O,Car\n' >bad.csv
refused 'so is a bad list' 2 'bad.csv, line 2.*--skip-bad' monitor --p25 --names bad.csv
check_equal 'the refusals changed nothing' "$before" "$(fingerprint)"

if [ -n "${CML_LAB_SLOW:-}" ]; then
	skip 'P25 is carried' 'the guest is too slow'
	finish
fi

printf 'Decimal,Hex,Alpha Tag,Mode\n101,065,Fire,D\n' >talkgroups.csv
printf '7,Engine 7\n101,Wrong\n' >radios.csv

record call call "$USER" --nac 5A7 --call-length 300ms
hear call --names talkgroups.csv --names radios.csv --voice-frames
check_equal 'a call has all its frames' 'HDU LDU1 LDU2 TDULC' \
	"$(sed -n 's/.*"nac":"5A7","duid":"\([^"]*\)".*/\1/p' heard | xargs)"
check_equal 'and one record, with names' \
	'{"type":"p25-call","nac":"5A7","talkgroup":101,"talkgroup_name":"Fire","source":7,'\
'"source_name":"Engine 7","emergency":true,"encrypted":false,"algorithm":"80","key_id":"0000",'\
'"frames":4,"failed":0,"terminated":true}' "$(heard | grep p25-call)"
check_match 'which has its length' '"ms":48[45],' "$(grep p25-call heard)"
check_equal 'its voice frames are the test tone' 18 \
	"$(grep -o '"38928490D433C0BE1B91844FF058A589D83[9B]"' heard | wc -l)"
check_equal 'nothing is said about polarity' '' "$(cat complaints)"

record control tsbk "$BAND" "$GRANT" "$NETWORK" 0B901122334455667788 --times 2
cmlctl top --once --for 2s --names talkgroups.csv >view &
viewer=$!
hear control --only p25-tsbk
wait "$viewer"
check_equal 'a grant has its frequency' \
	'{"type":"p25-tsbk","nac":"293","message":"GRP_V_CH_GRANT","talkgroup":101,"source":7,'\
'"channel":"1-9","hz":851062500,"emergency":false,"encrypted":false,"priority":0,"errors":0}' \
	"$(heard | sed -n 2p)"
check_equal 'every block is heard' 8 "$(wc -l <heard)"
check_equal "top shows another program's grants, each once" 1 \
	"$(grep -c 'GRP_V_CH_GRANT talkgroup=101 (Fire)' view)"

ctl send p25 tsbk "$GRANT" --cqpsk
check_equal 'CQPSK is sent' 0 $?

record long call "$USER" --call-length 5s
invert <long >inverted
hear inverted
check_equal 'an inverted signal is named, and nothing else' \
	'{"type":"p25-polarity","nac":"293","inverted":true,"decoded":false}' "$(heard)"
hear inverted --polarity auto
check_match '--polarity auto decodes it' '"p25-call".*"talkgroup":101,"source":7' "$(heard)"
hear call --polarity auto
check_equal 'and a normal one' '"frames":4' "$(grep -o '"frames":[0-9]*' heard)"

start_monitor --json --p25
sleep 3
play <call
stop_monitor
check_equal 'a call that comes while the monitor looks for an inverted one is whole' \
	'"frames":4,"failed":0' "$(grep -o '"frames":.*"failed":[0-9]*' heard)"

start_monitor --p25
sleep 4
check 'a second monitor can start during that look' ctl monitor --p25 --for 100ms
stop_monitor

run ctl monitor --p25 --for 100ms
check_match 'a monitor that hears nothing says what to try' '--polarity auto' "$err"

finish

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# MDC1200, FleetSync and FMS: what either modem sends, the CMX880 receives.

# shellcheck source=selftests/lib/cmlctl.sh
. "$SELFTESTS/lib/cmlctl.sh"

# Prints the bits that the chip sends for a command.
sent_by()
{
	control 'clear capture'
	ctl "$@" && awk '$3 == "ffsk" { printf "%s", $NF }' "$SIM/capture"
}

# burst START BITS [BAUD]: a scene's line.
burst()
{
	echo "$2" | awk -v start="$1" -v baud="${3:-1200}" \
		'{ printf "%s %.6f ffsk %d 0 %s\n", start, length / baud, baud, $0 }'
}

# Prints the records that the scene in "scene" gives.
listen()
{
	start_monitor --json "$@"
	play <scene
	stop_monitor
	heard
	grep -v 'damaged bursts' complaints
}

before=$(fingerprint)
refused 'the FX828 sends no burst' 2 'cannot send FFSK' send fms 935271413F
refused 'and hears none' 2 'cannot receive FleetSync' monitor --fleetsync
check_equal 'and nothing has changed' "$before" "$(fingerprint)"
use_chip fx429a
refused 'the FX429A hears none' 2 'cannot receive FMS.*fixed.*CMX880' monitor --fms
use_chip cmx880
refused 'three protocols are too many' 2 'two sync words' monitor --mdc1200 --fleetsync --fms
refused 'MPT1327 needs the same receiver' 2 '--fms and --mpt1327' monitor --fms --mpt1327
refused 'so does --sync' 2 '--mdc1200 and --sync' monitor --mdc1200 --sync 23EB
refused 'a bad unit is refused' 2 "'12345'.*unit" send mdc1200 01 80 12345
refused 'and a bad fleet' 2 '100 to 349, not 99' send fleetsync 99-1772
refused 'and a bad checksum' 2 'checksum' send fms 43f314172538
ctl set baud=2400 >/dev/null
refused 'MDC1200 is not sent at 2400 baud' 2 'set baud=1200' send mdc1200 01 80 1234
refused 'nor FMS awaited' 2 'set baud=1200' monitor --fms
ctl set baud=1200 >/dev/null
check_equal 'no refusal has keyed' 0 "$(sim ptt_keyups)"

if ! keep_deadlines; then
	skip 'bursts are carried' 'no deadline holds on the wall clock'
	finish
fi

MDC='{"type":"mdc1200","op":"01","arg":"80","unit":"1234","operation":"ptt-id","errors":0}'
CALL='{"type":"mdc1200","op":"35","arg":"89","unit":"5678","extra":"830D1234","from":"1234",'\
'"operation":"call-alert","errors":0}'
FLEET='{"type":"fleetsync","fleet":107,"unit":1772,"command":"FC80","version":1,'\
'"operation":"ptt-id-end","errors":0}'
FMS='{"type":"fms","id":"93527141","service":"9","state":"3","place":"52","vehicle":"7141",'\
'"status":"3","direction":"from-vehicle","info":2,"telegram":"9352714135",'\
'"operation":"responding","errors":0}'

for sender in fx429a cmx880; do
	use_chip "$sender"
	mdc=$(sent_by send mdc1200 01 80 1234)
	call=$(sent_by send mdc1200 35 89 5678 830D1234)
	fleet=$(sent_by send fleetsync 107-1772 --end)
	fms=$(sent_by send fms 9352714135)
	use_chip cmx880
	{ burst 0.5 "$mdc"; burst 1.5 "$call"; burst 2.5 "$fleet"; burst 3.5 "$fms"; } >scene
	check_equal "the $sender's MDC1200 and FleetSync are heard" \
		"$(printf '%s\n' "$MDC" "$CALL" "$FLEET")" "$(listen --mdc1200 --fleetsync)"
	check_equal "the $sender's FMS is heard" "$FMS" "$(listen --fms)"
done

burst 0.5 "$mdc$fms$mdc$call$fms$fms$mdc$mdc$fms$call" >scene
for reading in 0 1; do
	for name in ffsk-search-once ffsk-needs-preamble slow-restart; do
		control "reading $name $reading"
	done
	check_equal "ten bursts back to back are heard, under reading $reading" 10 \
		"$(listen --mdc1200 --fms | grep -c '"errors":0')"
done
for name in ffsk-search-once ffsk-needs-preamble slow-restart; do
	control "reading $name seed"
done

burst 0.5 "$(echo "$mdc" | sed 's/1001100110100111/1001100010100111/')" >scene
check_equal 'MDC1200 alone has a second sync word' "$MDC" "$(listen --mdc1200)"

{ burst 0.5 "$fleet" 2400; burst 1.5 "$fleet"; } >scene
check_equal '--auto-baud hears FleetSync at both rates' 2 \
	"$(listen --fleetsync --auto-baud | grep -cF "$FLEET")"

{ burst 0.5 "$(echo "$fms" | cut -c -90)0000111100001111"; burst 1.5 "$fms"; } >scene
check_equal 'a damaged burst gives no record' "$FMS" "$(listen --fms)"
check_match 'and is counted' 'damaged bursts.*: 1$' "$(cat complaints)"
start_scene <scene
check_match 'the live view counts it too' 'damaged bursts 1' "$(ctl top --once --for 3s --fms)"

printf '%s\n' '1234,Engine 5' '107-1772,Tow truck' '93527141,Ambulance' >names.csv
{ burst 0.5 "$call"; burst 1.5 "$fleet"; burst 2.5 "$fms"; } >scene
check_equal 'units have names' '"from_name":"Engine 5" "name":"Ambulance"' \
	"$(listen --mdc1200 --fms --names names.csv | grep -o '"[a-z_]*name":"[^"]*"' | paste -sd ' ')"
start_monitor --fleetsync
start_scene <scene
check_equal "the live view overhears another program's burst, and takes it for nothing else" \
	'fleetsync 107-1772 (Tow truck): ptt-id-end' \
	"$(cmlctl top --once --for 3s --names names.csv | sed '1,/^Recent/d; s/.*cmlradio[0-9] //')"
stop_monitor

use_chip fx429a
check_match 'the FX429A sends raw bytes after any sync word' \
	'10101010001000111110101101000001' "$(printf A | sent_by data --raw --sync 23EB 2>complaints)"
check_match 'and says that it only sends' 'fixed to C4D7.*only send' "$(cat complaints)"
check_match 'packets too' 1011010000110011 "$(printf A | sent_by data --sync B433 2>/dev/null)"
refused 'with nothing to send, that is an error' 2 'nothing to send' data --raw --sync 23EB </dev/null

finish

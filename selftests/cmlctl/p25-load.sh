#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# What a busy P25 control channel costs the monitor, in CPU time and memory.

# shellcheck source=selftests/lib/cmlctl.sh
. "$SELFTESTS/lib/cmlctl.sh"

# Each round is 3 s of 40 blocks a second, which is all that the channel can carry.
TIMES=20
ROUNDS=1
[ -z "${SOAK:-}" ] || ROUNDS=40

if [ -n "${CML_LAB_SLOW:-}" ]; then
	skip 'the load is measured' 'the guest is too slow'
	finish
fi

cpu_us()
{
	awk '{ printf "%d", $1 / 1000 }' "/proc/$monitor/schedstat"
}

own_memory_kib()
{
	awk '/^RssAnon/ { print $2 }' "/proc/$monitor/status"
}

use_chip cmx880
seq 1000 | awk 'BEGIN { print "Decimal,Hex,Alpha Tag,Mode" } { print $1 ",,Group " $1 ",D" }' >groups.csv
seq 1000 | awk '{ print $1 ",Radio " $1 }' >radios.csv

cmlsim capture "$CHIP" start
ctl send p25 tsbk --times "$TIMES" IDEN_UP,identifier=1,base_hz=851006250,spacing_hz=6250 \
	GRP_V_CH_GRANT,talkgroup=500,source=900,channel=1-9 0200100901F4100A02BC \
	GRP_AFF_RSP,talkgroup=500,destination=901 ADJ_STS_BCST,system=14C,site=9,channel=1-20 \
	0B901122334455667788
cmlsim capture "$CHIP" stop | grep -v ' pin ' >scene

start_monitor --json --p25 --names groups.csv --names radios.csv
play <scene
start_us=$(cpu_us)
start_kib=$(own_memory_kib)
for _ in $(seq "$ROUNDS"); do
	play <scene
done
# In hundredths of a percent, of the time for which there was a signal.
share=$((($(cpu_us) - start_us) / (300 * ROUNDS)))
end_kib=$(own_memory_kib)
stop_monitor

note "$((share / 100)).$((share / 10 % 10))$((share % 10)) % of a core, and $end_kib KiB"
check_equal 'every talkgroup is reported' $((4 * TIMES * (ROUNDS + 1))) \
	"$(grep -c talkgroup_name heard)"
check 'the monitor takes under 2 % of a core' test "$share" -gt 0 -a "$share" -lt 200
check_equal 'and its memory does not grow' "$start_kib" "$end_kib"

finish

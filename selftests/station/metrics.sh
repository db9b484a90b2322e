#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# The counters in sysfs, and cmlctl metrics with Debian's promtool and node_exporter.
#
# lab: --with prometheus,prometheus-node-exporter --mount units=../tools/cmlctl/systemd

# shellcheck source=selftests/lib/cmlctl.sh
. "$SELFTESTS/lib/cmlctl.sh"

COLLECTED=/var/lib/prometheus/node-exporter

# metric NAME
metric()
{
	ctl metrics | sed -n "s/^cmlradio_$1_total{.*} //p"
}

# within NAME LOW HIGH
within()
{
	awk -v value="$(metric "$1")" -v low="$2" -v high="$3" \
		'BEGIN { print value; exit !(value >= low && value <= high) }'
}

check_equal 'a new device has counted nothing' '0 0 0 0 0' \
	"$(for name in tx_keyups tx_seconds late_words bus_errors resets; do metric $name; done | xargs)"

ctl set tail=0 >/dev/null
ctl key --for 2s
ctl send tone 1000:1s --no-ptt
check_equal 'a key-up is counted, and a tone without PTT is not' 1 "$(metric tx_keyups)"
check 'and so is its time on the air' within tx_seconds 2 2.1

ctl set tx-timeout=6s >/dev/null
ctl key 2>/dev/null &
sleep 3
check 'the time of a transmission under way is included' within tx_seconds 4.5 5.5
wait
check_equal 'a time-out is counted' '2 1' "$(metric tx_keyups) $(metric tx_timeouts)"
check 'and ends the time on the air' within tx_seconds 8 8.1

ctl set squelch=carrier >/dev/null
before=$(metric squelch_openings)
printf '%s 0 pin cos %s\n' 0.5 1 1 0 2 1 3 0 4 0 | play
check_equal 'each opening of the squelch is counted' $((before + 2)) "$(metric squelch_openings)"

ctl reset >/dev/null
check_equal 'a reset is counted' '1 0' "$(metric resets) $(metric bus_errors)"
control 'spi-error 1'
ctl set squelch=open >/dev/null 2>&1
sleep 1
check_equal 'a bus error is counted, with the reset that follows' '1 1 2' \
	"$(metric bus_errors) $(metric faults) $(metric resets)"

node=$(ctl info --json | sed 's/.*"device":"\([^"]*\)".*/\1/')
statistics=/sys/class/cmlradio/$node/statistics
check_match 'the ioctl and sysfs agree' "\"tx_time_ns\":$(cat "$statistics/tx_time_ns")," \
	"$(ctl info --json)"
check_equal 'each file in sysfs is a metric' "$(find "$statistics" -type f | wc -l)" \
	"$(ctl metrics | grep -c ^cmlradio)"
check_equal 'any user gets every device' 5 \
	"$(su user -c 'cmlctl metrics' | grep -c ^cmlradio_resets_total)"

# A device tree's label may hold any bytes. This one is in Latin-1.
printf 'a"b\\c\351\n' >label
mount --bind label "/sys/class/cmlradio/$node/label"
cmlctl metrics >all.prom
check 'promtool finds no fault' promtool check metrics <all.prom

refused 'it has no JSON form' 2 'info --json' metrics --json
refused 'it replaces only a regular file' 2 'regular file' metrics --output .
refused 'it says why it cannot write' 1 'cannot write none/x.prom: No such' metrics -o none/x.prom

mkdir full
mount -t tmpfs -o size=4k tmpfs full
echo old >full/x.prom
refused 'a full disk is reported' 1 'No space' metrics --output full/x.prom
check_equal 'and leaves only the old file' old "$(cat full/*)"
umount full

mkdir -p "$COLLECTED"
(umask 077 && sed -n 's,^ExecStart=/usr/bin/,,p' /units/cmlradio-metrics.service | sh)
ifconfig lo up
su user -c 'exec prometheus-node-exporter --web.listen-address=127.0.0.1:9100 \
	--collector.disable-defaults --collector.textfile' 2>exporter.log &
exporter=$!
eventually wget -q -O scraped http://127.0.0.1:9100/metrics 2>/dev/null
kill "$exporter"
check "node_exporter reads what the unit's command writes" \
	grep -x 'node_textfile_scrape_error 0' scraped
check 'and serves the counters' \
	grep -x "cmlradio_tx_keyups_total{chip=\"fx828\",device=\"$node\",label=\".*\"} 2" scraped
check 'with a label that needs escapes' grep -F 'label="a\"b\\cé"' scraped

umount "/sys/class/cmlradio/$node/label"
lab-modules unload
run cmlctl metrics
check_equal 'with no device there is no sample, and no error' '0 ' \
	"$status $(echo "$out" | grep -v '^#')"

finish

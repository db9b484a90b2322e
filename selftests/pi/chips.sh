#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# lab: --pi 4 --overlay cmx880-fsb,cs=4,irq_pin=16,ptt_pin=26,cos_pin=13
# lab: --pi 5 --overlay cmx880-fsb,cs=4,irq_pin=16,ptt_pin=26,cos_pin=13
#
# Every chip through a Raspberry Pi's own SPI driver, and voice through its I2S port.

# shellcheck source=selftests/lib/cmlctl.sh
. "$SELFTESTS/lib/cmlctl.sh"

WORDS='1234 8001 7ffe abcd 0f0f f0f0 5555 aaaa'
ASLEEP=/sys/class/spi_master/spi0/device/power/runtime_suspended_time

case $CML_LAB_PI in
4)	driver=spi-bcm2835 input_at_start=1 slow_reads=0 ;;
5)	driver=dw_spi_mmio input_at_start=0 slow_reads=1 ;;
esac

check_equal "the Pi's driver has the bus" "$driver" \
	"$(basename "$(readlink /sys/class/spi_master/spi0/device/driver)")"

for chip in fx828 fx803 cmx823 fx429a cmx880; do
	use_chip "$chip"
	reports "the $CHIP passes, with its interrupt" 0 '^ok +bus .*ok +interrupt ' ctl check
	check_equal "and is driven by its datasheet" 0 "$(sim violations)"
done

# spi-dw reads 17 registers for a command of three bytes.
name="only a Pi 5's register reads take 1.6 us"
if [ -n "${CML_LAB_SLOW:-}" ]; then
	skip "$name" 'this guest is slower than that'
else
	check_equal "$name" "$slow_reads" "$(awk '
		length($7) == 4 && (!least || $2 - $1 < least) { least = $2 - $1 }
		END { print (least > 17 * 1600) }' "$SIM/log")"
fi

# The two share a line, which the first to probe has made an input.
echo spi0.1 >/sys/bus/spi/drivers/fx803/unbind
use_chip cmx823
reports "a chip keeps the interrupt when its neighbour goes" 0 'ok +interrupt ' ctl check

use_chip cmx880
ctl set audio-gain=0 >/dev/null
arecord -q -D hw:cmx880fsb -f S16_LE -c 2 -t raw -s 4000 heard.raw &
eventually grep -qs RUNNING /proc/asound/cmx880fsb/pcm0c/sub0/status
echo "0.01 0.001 pcm $(echo "$WORDS" | tr -d ' ')" | play
wait $!
check_match "the I2S port captures each word" "$WORDS" \
	"$(od -An -v -tx2 -w4 heard.raw | awk '{ printf "%s ", $1 }')"
control 'clear capture'
aplay -q -D hw:cmx880fsb -f S16_LE -c 2 -t raw heard.raw
check_match "and plays it" "$(echo "$WORDS" | tr -d ' ')" \
	"$(awk '$3 == "pcm" { printf "%s", $4 }' "$SIM/capture")"

if [ -z "${CML_LAB_SLOW:-}" ]; then
	arecord -q -D hw:cmx880 -f S16_LE -t raw -s 4000 heard.raw &
	eventually grep -qs RUNNING /proc/asound/cmx880/pcm0c/sub0/status
	sleep 0.1
	asleep=$(cat "$ASLEEP")
	control clear
	sleep 0.1
	check_equal "C-BUS carries voice with no word late" 0 "$(sim rx_late)"
	check_equal "and the controller is not suspended between words" "$asleep" "$(cat "$ASLEEP")"
	if [ "$CML_LAB_PI" = 4 ]; then
		check "and both ways at once" aplay -q -D hw:cmx880 -f S16_LE -s 800 /dev/zero
	else
		check_fails "but not both ways at once" '.' aplay -q -D hw:cmx880 -f S16_LE /dev/zero
		check_match "and the log says what to do" 'too slow.*Fast Serial Bus' "$(dmesg)"
	fi
	wait $!
fi

use_chip fx828
control 'spi-error 1'
check_fails "a transfer that times out is an error" 'cannot reset' ctl reset
eventually ctl reset
reports "after which the controller works again" 0 '^ok +bus .*ok +interrupt ' ctl check

lab-modules unload && lab-modules board
check_equal "before the drivers load, only a Pi 5 has IRQN's input off" "$input_at_start" \
	"$(sim irq_input)"

finish

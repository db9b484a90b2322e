#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The quick benchmark runs, and prints what scripts rely on. Its times are not judged.

# shellcheck source=selftests/lib/tap.sh
. "$SELFTESTS/lib/tap.sh"

# Only the debug kernel has no counter of instructions, and its times would mean nothing.
kernel=${CML_LAB_KERNEL/debug/stock}

run "$CML_LAB" bench --kernel "$kernel" --quick --json --plot plot.svg
check_equal "the quick benchmark runs" "0 " "$status $err"
lines=$out

for case in voice-rx voice-tx c4fm-rx c4fm-tx ffsk tone-event selcall-tx five-chips idle readers \
	memory; do
	case $case in
	voice-* | c4fm-* | tone-event | selcall-tx) spidev='[1-9][0-9]*' ;;
	*) spidev=null ;;
	esac
	check_match "$case has its keys" \
		"\"words\":[0-9]+,\"lost\":[0-9]+,\"overhead_ns\":.*\"spidev_overhead_ns\":${spidev}[,}]" \
		"$(grep "^{\"case\":\"$case\"," <<<"$lines")"
done
check_equal "nothing else is printed" "" "$(grep -v '^{"case":.*}$' <<<"$lines")"
check_equal "the plot has two curves for each stream" 8 "$(grep -c 'stroke-width' plot.svg)"

check_fails "an unknown case is refused" 'choose from: voice-rx' \
	"$CML_LAB" bench --kernel "$kernel" voice
check_fails "two CPUs are refused" 'virtual time' "$CML_LAB" bench --cpus 2
check_fails "--quick is refused elsewhere" 'only bench' "$CML_LAB" run --quick true

finish

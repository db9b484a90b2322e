#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The quick benchmark runs, and prints what scripts rely on. Its times are not judged.

# shellcheck source=selftests/lib/tap.sh
. "$SELFTESTS/lib/tap.sh"

# Only the debug kernel has no counter of instructions, and its times would mean nothing.
kernel=${CML_LAB_KERNEL/debug/stock}

run "$CML_LAB" bench --kernel "$kernel" --quick --json --plot plot.svg --save-json saved
check_equal "the quick benchmark runs" "0 " "$status $err"
lines=$out

for case in voice-rx voice-tx voice-duplex voice-shared voice-stall c4fm-rx c4fm-tx ffsk \
	tone-event selcall-tx five-chips idle readers memory; do
	case $case in
	voice-?x | c4fm-* | tone-event | selcall-tx) spidev='[1-9][0-9]*' ;;
	*) spidev=null ;;
	esac
	check_match "$case has its keys" \
		"\"words\":[0-9]+,\"lost\":[0-9]+,\"overhead_ns\":.*\"spidev_overhead_ns\":${spidev}[,}]" \
		"$(grep "^{\"case\":\"$case\"," <<<"$lines")"
done
for case in voice-rx voice-tx voice-duplex c4fm-rx c4fm-tx tone-event selcall-tx; do
	check_match "$case has a second baseline, which loses nothing" \
		'"unloaded":.*"cpu_ns":[1-9].*"spidev2_lost":0,.*"spidev2_cpu_ns":[1-9]' \
		"$(grep "^{\"case\":\"$case\"," <<<"$lines")"
done
check_match "a tone without stalls is clean both ways" \
	'"capture_clean_snr_db":[89][0-9]\..*"playback_clean_snr_db":[89][0-9]\.' "$lines"
check_equal "the same lines are saved" "$lines" "$(<saved)"
check_equal "nothing else is printed" "" "$(grep -v '^{"case":.*}$' <<<"$lines")"
check_equal "the plot has two curves for each stream" 8 "$(grep -c 'stroke-width' plot.svg)"

check_fails "an unknown case is refused" 'choose from: voice-rx' \
	"$CML_LAB" bench --kernel "$kernel" voice
check_fails "a profile is of one case" 'one case' "$CML_LAB" bench --profile
check_fails "a stall needs its interval" 'US,EVERY_US' "$CML_LAB" bench --stall 300
check_fails "stalls leave time between them" 'four times' "$CML_LAB" run --stall 300,1000 true
check_fails "two CPUs are refused" 'virtual time' "$CML_LAB" bench --cpus 2
check_fails "--quick is refused elsewhere" 'only bench' "$CML_LAB" run --quick true

finish

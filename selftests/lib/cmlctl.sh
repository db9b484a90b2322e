# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2154
#
# What the guest's tests of cmlctl share. They work the chip that $CHIP names.

# shellcheck source=selftests/lib/tap.sh
. "$SELFTESTS/lib/tap.sh"

use_chip()
{
	CHIP=$1
	SIM=/sys/kernel/debug/cml-sim/$CHIP
}

use_chip fx828

ctl()
{
	cmlctl -d "$CHIP" "$@"
}

# Prints one value of the simulated chip's status.
sim()
{
	sed -n "s/^$1=//p" "$SIM/status"
}

# Gives the simulated chip a command.
control()
{
	echo "$1" >"$SIM/control"
}

# Starts the scene on standard input.
start_scene()
{
	cat >"$SIM/scene" && control play
}

# Plays the scene on standard input, and waits for its end.
play()
{
	sort -n | cmlsim play "$CHIP" - --wait
}

# selcall_scene START SECONDS_A_TONE HZ...
selcall_scene()
{
	echo "$@" | awk '{ for (i = 3; i <= NF; i++) print $1 + (i - 3) * $2, $2, "tone", $i, 0 }'
}

# dcs_scene START WORDS WORD: a 23-bit word, bit 0 first, at 134.4 baud; 170 times at most.
dcs_scene()
{
	awk -v start="$1" -v words="$2" -v word=$(($3 & 0x7fffff)) 'BEGIN {
		for (i = 0; i < 23; i++) {
			bits = bits word % 2
			word = int(word / 2)
		}
		for (i = 0; i < words; i++)
			run = run bits
		printf "%s %.6f nrz -10 %s\n", start, words * 23 / 134.4, run
	}'
}

# Starts a monitor, whose output goes to the file "heard", and waits until it listens.
start_monitor()
{
	[ -p ready ] || mkfifo ready
	cmlctl -d "$CHIP" monitor --ready-fd 3 "$@" 3>ready >heard 2>complaints &
	monitor=$!
	read -r _ <ready || note "the monitor did not start:" "$(cat complaints)"
}

stop_monitor()
{
	sleep 1
	kill "$monitor"
	wait "$monitor"
}

# Prints the JSON in the file "heard" without the keys that differ from run to run.
heard()
{
	sed -E 's/,"device":"[^"]*","time":[0-9.]+//; s/,"ms":[0-9]+//' heard
}

# eventually COMMAND...: it succeeds within ten seconds.
eventually()
{
	tries=100
	until "$@"; do
		[ $((tries -= 1)) -gt 0 ] || return 1
		usleep 100000
	done
}

ptt_is()
{
	[ "$(sim ptt)" = "$1" ]
}

# Prints all that a refused command must leave as it was.
fingerprint()
{
	ctl save
	cat "$SIM/registers"
	sim ptt_keyups
}

# refused NAME STATUS PATTERN ARGUMENT...: cmlctl says why, and prints nothing else.
refused()
{
	refused_name=$1
	refused_status=$2
	refused_pattern=$3
	shift 3
	run ctl "$@"
	if [ "$status" = "$refused_status" ] && [ -z "$out" ]; then
		check_match "$refused_name" "$refused_pattern" "$err"
	else
		fail "$refused_name" "status $status from: cmlctl $*" "$out" "$err"
	fi
}

# reports NAME STATUS PATTERN COMMAND...: the pattern may span the lines after the first.
reports()
{
	reports_name=$1
	reports_status=$2
	reports_pattern=$3
	shift 3
	run "$@"
	if [ "$status" = "$reports_status" ] &&
		echo "$out" | sed 1d | tr '\n' ' ' | grep -qE -- "$reports_pattern"; then
		pass "$reports_name"
	else
		fail "$reports_name" "status $status, and no match for: $reports_pattern" "$out" "$err"
	fi
}

# faulty FAULT PATTERN COMMAND...: a check fails, and its report names the cause.
faulty()
{
	faulty_name="'$1' is found on the $CHIP"
	control "$1"
	shift
	reports "$faulty_name" 1 "$@"
	control 'clear faults'
}

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# cmlctl key -- COMMAND...

# shellcheck source=selftests/lib/cmlctl.sh
. "$SELFTESTS/lib/cmlctl.sh"

# Keys for a command that waits, and whose process is in the file "pid".
start_keyed()
{
	rm -f pid
	# shellcheck disable=SC2016
	cmlctl -d "$CHIP" key -- sh -c "$1"'; echo $$ >pid; exec sleep 100' 2>complaints &
	keyer=$!
	eventually test -s pid
}

command_is_gone()
{
	! grep -qs '^State:.[^Z]' "/proc/$(cat pid)/status"
}

ctl set tx-ctcss=88.5 >/dev/null
run ctl key -- grep -E '^(ptt|subaudio_tx)=' "$SIM/status"
check_equal "the command runs keyed, with the station's sub-audio" \
	"0 ptt=1 subaudio_tx=ctcss 0" "$status $(echo "$out" | sort | xargs) $(sim ptt)"
check_equal 'the command has the standard streams, and its own options' '--json' \
	"$(echo --json | ctl key --dcs 023 -- grep -- --json)"
run ctl key -- sh -c 'exit 42'
check_equal 'its status is returned' 42 "$status"
# shellcheck disable=SC2016
run ctl key -- sh -c 'kill -9 $$'
check_equal 'as a shell would, if a signal ends it' '137 0' "$status $(sim ptt)"
check_equal 'it does not inherit the device' '' "$(ctl key -- ls -l /proc/self/fd | grep cmlradio)"

for chip in fx828 fx803 fx429a cmx880; do
	use_chip "$chip"
	ctl set lead-in=500ms >/dev/null
	keyups=$(sim ptt_keyups)
	ctl key -- sleep 3
	keyed_ms=$((($(sim ptt_off_ns) - $(sim ptt_on_ns)) / 1000000))
	check "the $chip keys once, for the lead-in and the command" test \
		"$(sim ptt_keyups)" = $((keyups + 1)) -a "$keyed_ms" -ge 3500 -a "$keyed_ms" -lt 4900
done

use_chip fx828
keyups=$(sim ptt_keyups)
: >plain-file
refused 'a missing program is refused' 127 "cannot run 'no-such'" key -- no-such
refused 'so is a file that is no program' 126 'Permission denied' key -- ./plain-file
refused 'and an empty command' 2 'no command follows' key --
refused 'and a word before the dashes' 2 "unexpected argument '5s'" key 5s
refused 'and a command with a length' 2 'either --for or' key --for 1s -- true
check_equal 'and none of them keys' "$keyups" "$(sim ptt_keyups)"

for signal in TERM HUP TSTP; do
	start_keyed :
	kill -s "$signal" "$keyer"
	wait "$keyer"
	check_equal "SIG$signal unkeys, and says so" '5 0' "$? $(sim ptt)"
	check 'and ends the command' command_is_gone
done

start_keyed :
run ctl key -- touch ran
check 'a command does not run if the transmitter is in use' test "$status" = 3 -a ! -e ran
kill -s KILL "$keyer"
wait "$keyer" 2>/dev/null
check_equal 'SIGKILL unkeys' 0 "$(sim ptt)"
check 'and ends the command' eventually command_is_gone

start_keyed 'trap "" TERM'
kill -s STOP "$keyer"
sleep 2
check_equal 'SIGSTOP unkeys' 0 "$(sim ptt)"
keyups=$(sim ptt_keyups)
kill -s CONT "$keyer"
wait "$keyer"
check_equal 'and it does not key again' "5 $keyups" "$? $(sim ptt_keyups)"
check 'a command that ignores SIGTERM is killed' command_is_gone

ctl set tx-timeout=2s >/dev/null
refused 'the time-out ends the command' 4 'tx-timeout is 2 s' key -- sleep 100
check_equal 'after one key-up' "0 $((keyups + 1))" "$(sim ptt) $(sim ptt_keyups)"

finish

#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# cmlctl align, on a terminal.
#
# lab: --with svxlink-server,socat,ncurses-base,mosquitto,mosquitto-clients,jq --mount recipes=../Documentation/setup/recipes

# shellcheck source=selftests/lib/cmlctl.sh
. "$SELFTESTS/lib/cmlctl.sh"

# What runs on the terminal. The shell outlives each signal, to record the status.
cat >session <<'END'
trap : INT QUIT TSTP HUP
stty -g >modes-before
sh -c 'echo $$ >pid; exec cmlctl $(cat arguments)'
echo $? >result
stty -g >modes-after
mv result status
END
mkfifo keys

# start ARGUMENT...: the screen goes to the file "screen".
start()
{
	rm -f status
	echo "-d $CHIP align $*" >arguments
	socat - exec:'sh session',pty,setsid,ctty,stderr <keys >screen 2>/dev/null &
	terminal=$!
	exec 3>keys
	eventually ptt_is 1
	sleep 1
}

press()
{
	printf '%b' "$1" >&3
	sleep 1
}

# Sets $result to the exit status and PTT.
await_end()
{
	eventually test -s status
	result="$(cat status) $(sim ptt)"
	exec 3>&-
	wait "$terminal"
}

# Prints the tones that the chip sends, to the nearest 10 Hz.
on_air()
{
	control 'clear capture'
	sleep 1
	awk '$3 == "tone" { printf "%.0f0\n", $4 / 10 }' "$SIM/capture" | sort -nu | xargs
}

for chip in cmx880 fx828; do
	use_chip "$chip"
	ctl set tx-ctcss=100 mod1-gain=-4 >/dev/null
	keyups=$(sim ptt_keyups)
	start --file saved.ini
	check_equal "the $chip starts with the test tone alone" 1000 "$(on_air)"
	press '\r'
	check_equal 'then sends the sub-audio alone' 100 "$(on_air)"
	press '+\r'
	check_equal 'and then both' '100 1000' "$(on_air)"
	press b
	check_equal 'b goes back' 100 "$(on_air)"
	press '\r-\r'
	check_equal 'it unkeys before it offers to save, after one key-up' \
		"0 $((keyups + 1)) 1" "$(sim ptt) $(sim ptt_keyups) $(grep -c 'Save the' screen)"
	press y
	await_end
	check_equal 'y ends it, in silence' '0 0 ' "$result $(on_air)"
	check_equal 'with the settings saved' "$(ctl save)" "$(cat saved.ini)"
	check "and the terminal's modes restored" cmp modes-before modes-after
done

use_chip cmx880
check_equal "each step had moved that signal's level" \
	'subaudio-level=0.147839 V mod1-gain=-6.0 dB' "$(ctl get subaudio-level mod1-gain | xargs)"
ctl set tone-level=0 >/dev/null
start
press '\033[A\033[C\033[C\033[C\033[B\033[5~5+qn'
await_end
check_equal 'arrows and digits choose and step, and n keeps the levels' \
	'0 0 tone-level=0.006445 V mod1-fine-gain=-0.1 dB' \
	"$result $(ctl get tone-level mod1-fine-gain | xargs)"
check_match 'the end of a range is shown' 'mod2-gain=0.0 dB \(its limit\)' "$(cat screen)"

use_chip fx828
ctl set mod1-gain=-4 >/dev/null
start --tone 1750 --dcs 023
press '--\r\r'
check_equal 'the options choose the signals' '1750 dcs' "$(on_air) $(sim subaudio_tx)"
press ' '
check_equal 'Space unkeys' '0 ' "$(sim ptt) $(on_air)"
press ' '
check_equal 'and keys again' '1 1750' "$(sim ptt) $(on_air)"
press qu
await_end
check_equal 'u undoes the levels' '0 0 -4.0 dB' "$result $(ctl get mod1-gain)"

# gives_up NAME COMMAND...
gives_up()
{
	name=$1
	shift
	start
	press -
	"$@"
	await_end
	check_equal "$name unkeys, and puts the levels back" '5 0 -4.0 dB ' \
		"$result $(ctl get mod1-gain) $(on_air)"
}

send_signal()
{
	kill -s "$1" "$(cat pid)"
}

gives_up Ctrl-C press '\003'
check_match 'and says how to get the new ones' "set 'mod1-gain=-4.4 dB'" "$(cat screen)"
check "and restores the terminal's modes" cmp modes-before modes-after
gives_up Ctrl-D press '\004'
gives_up Ctrl-Z press '\032'
gives_up Ctrl-Backslash press '\034'
gives_up SIGTERM send_signal TERM
hang_up()
{
	kill -s KILL "$terminal"
}
gives_up 'a hang-up' hang_up 2>/dev/null

start
send_signal STOP
sleep 2
check_equal 'SIGSTOP unkeys' 0 "$(sim ptt)"
send_signal CONT
sleep 1
check_equal 'and SIGCONT does not key' 0 "$(sim ptt)"
press ' \023-'
sleep 2
check_equal 'a terminal that takes no output unkeys' 0 "$(sim ptt)"
press '\021'
press ' '
check_equal 'Space keys after that' 1 "$(sim ptt)"
send_signal KILL
await_end
check_equal 'SIGKILL unkeys, and silences the tone' '137 0 ' "$result $(on_air)"

ctl set tx-timeout=3s >/dev/null
start
sleep 3
check_match 'the time-out unkeys, and says so' '^0 .*tx-timeout is 3 s' "$(sim ptt) $(xargs <screen)"
press ' '
check_equal 'Space keys after that too' 1 "$(sim ptt)"
press qn
await_end

sleep 1 | ctl align >/dev/null 2>&1
check_equal 'the end of a pipe unkeys' '5 0' "$? $(sim ptt)"

keyups=$(sim ptt_keyups)
refused 'no input is refused' 2 'standard input is empty' align </dev/null
refused 'so is a tone out of range' 2 'out of range' align --tone 50kHz
refused 'and such a CTCSS tone' 2 'range' align --ctcss 20
check_equal 'before anything is keyed' "$keyups" "$(sim ptt_keyups)"

use_chip fx803
start
check_equal 'the fx803 sends its test tone' 1000 "$(on_air)"
press '+\r'
await_end
check_equal 'and has nothing to save' '0 0' "$result"

use_chip fx429a
refused 'a chip without tones is refused' 2 'cannot send a test tone' align

finish

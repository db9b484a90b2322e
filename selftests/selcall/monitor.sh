# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh disable=SC2086
#
# cmlctl monitor on a poor channel, and what a fire station needs of it.
# lab: --minimal --cpus 1

# shellcheck source=selftests/lib/cmlctl.sh
. "$SELFTESTS/lib/cmlctl.sh"

CHIPS='fx828 fx803 cmx823 cmx880'
ZVEI='1060 1160 1270 1400 1530'
CCIR='1124 1197 1275 1358 1446'

# hear OPTION...: plays the scene on standard input, and leaves the records in "heard".
hear()
{
	start_monitor --json "$@" </dev/null
	play
	stop_monitor
}

# values KEY: of each record that has it.
values()
{
	sed -nE "s/.*\"$1\":(\[[^]]*\]|\"[^\"]*\").*/\1/p" heard | tr -d '[]"' | xargs
}

copies()
{
	yes "$2" | head -n "$1" | xargs
}

# Ten calls, each with a fade of 25 ms at another place in its third tone.
fades()
{
	for i in 0 1 2 3 4 5 6 7 8 9; do
		selcall_scene "$i.3" 0.07 1060 1160
		awk -v at="$i.44" -v i="$i" 'BEGIN {
			part = 0.005 + i * 0.0039
			print at, part, "tone 1270 0"
			print at + 0.025 + part, 0.045 - part, "tone 1270 0"
		}'
		selcall_scene "$i.51" 0.07 1400 1530
	done
}

for chip in $CHIPS; do
	use_chip "$chip"
	fades | hear --selcall zvei1
	case $chip in
	fx828 | cmx880) check_equal "the $chip bridges each fade" "$(copies 10 12345)" "$(values codes)" ;;
	*) check_match "the $chip gives no wrong code for a fade" '^(12345 ?)+$' "$(values codes)" ;;
	esac

	{ selcall_scene 0.5 0.07 $ZVEI && echo '0.85 0.07 tone 398 -24'; } | hear --selcall zvei1
	check_equal "a faint sound after a call does not spoil it on the $chip" 12345 "$(values codes)"

	# 1153.4 Hz is too near to the digit 2 for a chip to tell them apart.
	{
		selcall_scene 0.5 0.07 $ZVEI
		printf '%s\n' '0.85 1 tone 1153.4 0' '1.85 3 tone 688.3 0'
		selcall_scene 6 0.07 1160 2600 1060 2400 2200
	} | hear --selcall zvei1 --pages --pager 1153.4/688.3
	check_equal "the $chip hears calls and pages at once" '12345 22109, 1153.4/688.3' \
		"$(values codes), $(values name)"
done

use_chip fx803
for i in $(seq 0 29); do
	echo "$i 0.49 noise -3"
	selcall_scene "$i.5" 0.07 $ZVEI
	echo "$i.86 0.14 noise -3"
done | hear --selcall zvei1
check_match "hiss between calls adds no digit" '^(12345 ?){29,30}$' "$(values codes)"

# A German alarm: the call twice, and then a siren's two tones.
alarm()
{
	selcall_scene "$1" 0.07 $ZVEI
	selcall_scene $(($1 + 1)) 0.07 $ZVEI
	printf '%s\n' "$(($1 + 2)) 5 tone 675 0" "$(($1 + 2)) 5 tone $2"
}

printf 'Code,Name\n12345,North station\n' >names.csv
{ alarm 1 '1240 0' && alarm 12 '1860 -8'; } |
	hear --selcall zvei1 --pages --ignore-repeats 10s --names names.csv
check_equal "an alarm is one record with a name, and its siren no page" \
	'selcall selcall, North station North station' "$(values type), $(values name)"
check_match "the pages that it cannot hear meanwhile are named" 'only pages from 625' "$(cat complaints)"

use_chip fx828
selcall_scene 0.5 0.07 1160 1060 1160 1060 1160 2600 $ZVEI | hear --selcall zvei1 --names names.csv
check_match "each code of a call has its name" '"names":\["","North station"\],"name":"North station"' \
	"$(heard)"

{ selcall_scene 0.5 0.05 $CCIR && selcall_scene 2 0.1 1540 1640 1747 1860 1981; } |
	hear --selcall ccir1 --tone-length 50ms-100ms
check_equal "the tone length may be a range" '12345 67890' "$(values codes)"
refused "but not to send" 2 'range of tone lengths' send selcall ccir1 12345 --tone-length 50-100ms

{ selcall_scene 0.5 0.02 $CCIR && echo '0.7 0.06 tone 1640 0'; } |
	hear --selcall ccir1 --tone-length 20ms
check_equal "a status tone is reported with its call" '12345 7' "$(values codes) $(values status)"

start_monitor --selcall ccir1 --digits 5 --only selcall
selcall_scene 0.5 0.1 $CCIR 1540 1640 | start_scene
sleep 1
kill "$monitor"
wait "$monitor"
check_equal "five of seven tones are no call when the monitor stops" '' "$(cat heard)"
sleep 1
selcall_scene 0.5 0.1 $CCIR 1540 1640 | start_scene
sleep 0.67
check_equal "nor when it starts" '' "$(ctl monitor --selcall ccir1 --digits 5 --only selcall --for 2s)"

refused "too many tones for both are refused with the count" 2 'need 17 tones, .* room for 15' \
	monitor --selcall zvei1 --pages --pager 700/750,800/850,900/950

finish

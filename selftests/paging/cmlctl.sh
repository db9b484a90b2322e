# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
#
# Pages through the real drivers. Lengths are deadlines, so this keeps to virtual time.
# lab: --minimal --cpus 1 --sanitize

# shellcheck source=selftests/lib/tap.sh
. "$SELFTESTS/lib/tap.sh"

# Turns HZ:SECONDS... into a scene. 0 Hz is silence, and a word is that kind of item.
scene()
{
	printf '%s\n' "$@" | awk -F: '
		$1 == "noise" { printf "%.3f %s noise 0\n", at + 0.3, $2 }
		$1 + 0 { printf "%.3f %s tone %s 0\n", at + 0.3, $2, $1 }
		{ at += $2 }' >scene
}

# pages CHIP OPTION...: the pages that it hears in the scene, as JSON.
pages()
{
	chip=$1
	shift
	lab-listen "$chip" scene --only page "$@" || echo "status $?"
}

names()
{
	pages "$@" | sed 's/.*"name":"\(.*\)"}$/\1/; s/^{.*/-/' | tr '\n' ';'
}

# is_near JSON HZ:SECONDS...: these are its tones, within 0.5 % and 150 ms.
is_near()
{
	heard=$(echo "$1" | grep -o '"hz":[0-9.]*,"ms":[0-9]*' | tr -c '0-9.\n' ' ')
	shift
	echo "$heard" | awk -v sent="$*" '
		function off(a, b) { return a > b ? a - b : b - a }
		BEGIN { count = split(sent, tones, " ") }
		{ split(tones[NR], tone, ":") }
		off($1, tone[1]) > tone[1] * 0.005 || off($2, tone[2] * 1000) > 150 { bad = 1; print }
		END { exit bad || NR != count }'
}

# sent CHIP ARGUMENT...: the tones of "cmlctl send", as START:HZ:SECONDS.
sent()
{
	chip=$1
	shift
	cmlsim capture "$chip" start && cmlctl -d "$chip" send "$@" &&
		cmlsim capture "$chip" stop | tee scene | awk '$3 == "tone" {
			if (!count++) first = $1
			printf "%.1f:%.0f:%.1f\n", $1 - first, $4, $2 }' | sort -n | xargs
}

# Both bands, in both orders, and the ends of the range.
for page in '321.7:1 2468.2:3' '2990:1 315:3' '433.7:1 669.9:3' '1598:3 1642:0.75' '539:8'; do
	# shellcheck disable=SC2086
	scene $page 0:1.013 $page 0:2.041 $page
	# shellcheck disable=SC2086
	check "the FX803 measures $page" is_near "$(pages fx803 --pages)" $page $page $page
done

scene noise:2 669.9:1 433.7:3 2575:1 2260:3 noise:3
json=$(pages fx803 --pages)
check "the FX803 parts two pages with no pause" is_near "$json" 669.9:1 433.7:3 2575:1 2260:3
check_match "a Quick Call II page gets its code" '"code":"635"' "$json"

scene 800:.25 1500:.25 800:.25 1500:.25 800:.25 1500:.25 800:.25 1500:.25 0:1 \
	1000:.5 0:.25 1000:.5 0:.25 1000:.5 0:.25 1000:.5 0:1 noise:20
check_equal "a warble, beeps and noise are no page" '' "$(pages fx803 --pages)"

printf '%s\r\n' '[Tone1]' 'Description = North' 'Atone = 1122,5' 'Btone = 1251.4' \
	'Atonelength = .6' 'Btonelength = 2' 'alert_command = touch ran' \
	'[Tone2]' 'Description = South' 'Atone = 1153.4' 'Btone = 1251.4' \
	'[Tone3]' 'Description = East' 'QuickCall = 256' \
	'[All]' 'Longtone = 2000' 'Longtonelength = 5' >tones.cfg

for chip in fx803 cmx823 fx828; do
	scene 1122.5:1 1251.4:3 0:1 1153.4:1 1251.4:3 746.8:1 788.5:3 2000:8 1122.5:1 1251.4:3
	check_equal "the $chip names listed pages, however closely stacked" \
		'North;South;East;All;North;' "$(names "$chip" --pages=tones.cfg)"

	scene 1094.4:1 1251.4:3 0:1 1182.2:1 1251.4:3 0:1 1122.5:1 1282.7:3 0:1 1122.5:1 1220.1:3 \
		0:1 1251.4:1 1122.5:3 0:1 1122.5:1 1251.4:1 0:1 2000:3 0:1 2050:8 0:1 1950:8
	check_equal "the $chip names no neighbour, reversed page or short tone" '' \
		"$(names "$chip" --pages=tones.cfg | tr -d ';-')"
done
check "no command of the list was run" test ! -e ran

scene 1122.5:1 1251.4:3 0:1 1251.4:1 1122.5:3
check_equal "a tone may be one pager's first and another's second" '1122.5/1251.4;1251.4/1122.5;' \
	"$(names cmx823 --pages --pager 1122.5/1251.4 --pager 1251.4/1122.5)"

printf '%s\n' '[1]' Description=first Atone=1153.4 Btone=688.3 \
	'[2]' Description=second Atone=688.3 Btone=1321.2 >stacked.cfg
scene 1153.4:1 688.3:4 1321.2:3
for chip in fx803 cmx823 cmx880; do
	check_equal "the $chip gives both pages that share a tone" 'first;second;' \
		"$(names "$chip" --pages=stacked.cfg)"
done

scene 398.1:1.25 0:.2 489.8:1
printf '%s\n' '0.3 1.25 tone 912 0' '1.75 1 tone 1011.6 0' '4 5 tone 675 0' '4 5 tone 1860 0' |
	sort -n - scene -o scene
check_equal "2+2 tones and a siren's are no page" '' "$(pages fx803 --pages)"

# Tone B begins 1.3 s into the scene, and must hold for 1 s.
scene 1153.4:1 688.3:3 0:1 1153.4:1 688.3:3
cmlctl -d cmx823 monitor --pages=stacked.cfg --ignore-repeats 10s --json -n 2 --for 11s \
	--exec "sh -c 'echo \$CMLRADIO_TYPE'" >early 2>ran-for &
sleep 1
cmlsim play cmx823 scene
sleep 2.1
check_equal "a pager is not announced too soon" '' "$(cat early)"
sleep 0.4
check_match "it is announced while its second tone sounds" '"page-start".*"pager":"first"' "$(cat early)"
wait
check_equal "a page that is sent twice has one record of each type, and one run" 'page-start page page' \
	"$(cut -d'"' -f4 early ran-for | xargs)"

printf '%s\n' '[1]' Description=good Atone=1153.4 Btone=688.3 '[2]' Description=typo Atone=24650 \
	Btone=643 '[3]' A_tone=700 B_tone=600 '[4]' Description=low Longtone=246.5 >typos.cfg
scene 1153.4:1 688.3:3
check_equal "--skip-bad uses the rest of a list" 'good;' \
	"$(names fx803 --pages=typos.cfg --skip-bad 2>warnings)"
check_equal "and names each line that it did not use" '7 10 11 9 12' "$(cut -d: -f4 warnings | xargs)"
check_fails "without it, the error offers it" 'typos.cfg:7: .*--skip-bad' \
	cmlctl -d fx803 monitor --pages=typos.cfg
sed -i 5,11d typos.cfg
check_fails "also for a tone that the chip cannot hear" "typos.cfg:5: 'low' .*--skip-bad" \
	cmlctl -d fx803 monitor --pages=typos.cfg

check_equal "a page is a second of A and three of B" '0.0:1287:1.0 1.0:1180:3.0' \
	"$(sent fx803 page 1287 1180)"
check_equal "pairs of tones are stacked" '0.0:600:0.5 0.7:900:0.3 3.0:700:0.5 3.7:800:0.3' \
	"$(sent fx828 page 600 900 '700 Hz' 800,0 --a-length 0.5s --gap 200ms --b-length 300ms \
		--pause 2s)"
check_equal "a siren call is two tones at once" '0.0:1240:5.0 0.0:675:5.0' \
	"$(sent fx803 page 675+1240)"
check_equal "codes are stacked, and one with equal tones is a group call" \
	'0.0:670:1.0 1.0:434:3.0 5.0:389:8.0' "$(sent fx803 page 635,133)"
check_equal "the CMX823 knows those codes" '635;133;' "$(names cmx823 --pages --pager 133,635)"

listen="cmlctl -d cmx823 monitor --for 1s"
cmlsim clear fx803
cmlsim clear fx828
# shellcheck disable=SC2086
{
	seq 17 | awk '{ print "[" $1 "]\nAtone=" 300 + 50 * $1 "\nBtone=" 1500 + 80 * $1 }' >long.cfg
	check_fails "a list that does not fit is refused with the count" '34 .* only 32' \
		$listen --pages=long.cfg
	check_fails "the CMX823 needs a list" 'needs a list' $listen --pages
	check_fails "a missing list is named" 'none.cfg: No such file' $listen --pages=none.cfg
	check_fails "pages and single tones exclude each other" 'one tone decoder' \
		$listen --pages=tones.cfg --tones=1750
	run $listen --pages --pager 1000/1500,1010/1600
	check_match "close tones get a warning" '^0 cmlctl: warning: .*too close' "$status $err"
}
check_fails "a tone with no partner is refused" 'no second tone' \
	cmlctl -d fx803 send page 600 900 700
check_fails "a list with spaces is refused" 'one list' cmlctl -d fx803 send page 600 900, 700 800
check_fails "a bad key is refused" 'A to D' cmlctl -d fx803 send dtmf 12E
check_fails "the FX828 sends no DTMF" 'cannot send DTMF' cmlctl -d fx828 send dtmf 1
check_fails "the FX828 sends no siren call" 'siren' cmlctl -d fx828 send page 635,675+1240
check_equal "what was refused keyed nothing" 'ptt_keyups=0 ptt_keyups=0' \
	"$({ cmlsim status fx803 && cmlsim status fx828; } | grep ^ptt_keyups= | xargs)"

finish

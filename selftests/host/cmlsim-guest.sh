#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The commands of cmlsim that work a simulated chip, in one boot.

# shellcheck source=selftests/lib/tap.sh
. "$SELFTESTS/lib/tap.sh"

sox -R -n -r 8000 -b 16 beep.wav synth 0.5 sine 1000 vol 0.1
cat >steps <<'END'
cd /share
cmlsim list >list
cmlsim regs FX828 >regs
printf '0.1 0 pin cos 1\n0 0.2 tone 100 -20\n' | cmlsim play fx828 - --wait
cmlsim status fx828 >played
cmlsim play fx828 beep.wav
cmlsim status fx828 >playing
cmlsim stop fx828
cmlsim set fx828 vdd 3300
cmlsim fault fx828 irq low
cmlsim status fx828 >changed
cmlsim fault fx828 clear
cmlsim capture fx828 start
cmlsim capture fx828 stop >capture
cmlsim clear fx828 log
cmlsim log fx828 >log
! cmlsim status fx999 2>no-chip
! cmlsim fault fx828 irq high 2>no-fault
END

# values FILE KEYS: the status lines of KEY|KEY..., sorted, on one line.
values()
{
	grep -E "^($2)=" "$1" | sort | xargs
}

check "every command succeeds" "$CML_LAB" run --minimal --board bare --share . 'sh -e /share/steps'
check_match "list names the chips" '^fx828$' "$(<list)"
check_match "regs prints the registers" '^80=0x[0-9a-f]{2}$' "$(<regs)"
check_equal "play --wait returns after an unsorted scene has ended" "cos=1 playing=0" \
	"$(values played 'cos|playing')"
check_equal "play takes audio" "playing=1" "$(values playing playing)"
check_equal "stop, set and fault take effect" "irq=1 playing=0 vdd_mv=3300" \
	"$(values changed 'irq|playing|vdd_mv')"
check_match "a capture starts with the level of PTT" ' pin ptt 0$' "$(<capture)"
check "a capture can be rendered" cmlsim render capture capture.wav
check_match "an unknown chip gets the choices" 'one of: .*fx828' "$(<no-chip)"
check_match "a bad fault gets the choices" 'low\|never\|ok' "$(<no-fault)"

finish

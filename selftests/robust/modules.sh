# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=sh
# Loading and unloading the modules, over and over.

# shellcheck source=selftests/lib/tap.sh
. "$SELFTESTS/lib/tap.sh"

DRIVERS='fx828 fx803 cmx823 fx429a cmx880'

reload_drivers()
{
	for _ in $(seq "$1"); do
		lab-modules reload || return
	done
}

chips()
{
	sort /sys/class/cmlradio/*/chip | xargs
}

rounds=3
[ -z "${SOAK:-}" ] || rounds=200
all=$(echo "$DRIVERS" | tr ' ' '\n' | sort | xargs)

check_equal "the device tree's aliases load every driver" "$all" "$(chips)"
check "$rounds rounds of unloading and loading work" reload_drivers "$rounds"
check_equal "every chip is back" "$all" "$(chips)"

exec 3<"$(cmlctl list | awk '$2 == "fx828" { print $1 }')"
check "a chip's driver unloads under an open file" rmmod fx828
check_fails "the core stays while the file is open" . rmmod cmlradio
exec 3<&-

finish

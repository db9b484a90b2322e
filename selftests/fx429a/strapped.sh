#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# An FX429A whose baud pin is strapped.
#
# lab: --board fx429a-2400

# shellcheck source=selftests/lib/tap.sh
. "$SELFTESTS/lib/tap.sh"

rate_is_2400()
{
	cmlctl -d fx429a get baud | grep -q 2400
}

pin_is_left_alone()
{
	grep -qx '41=0xf0' /sys/kernel/debug/cml-sim/fx429a/registers
}

check "the rate is the strap's" rate_is_2400
check "GPB4 is an input" pin_is_left_alone
check_fails "the other rate is refused" '2400' cmlctl -d fx429a set baud 1200
finish

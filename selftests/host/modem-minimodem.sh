#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Debian's minimodem reads the FFSK that the modems send.

# shellcheck source=selftests/lib/tap.sh
. "$SELFTESTS/lib/tap.sh"

bits_of()
{
	local i bit

	for ((i = 0; i < ${#1}; i++)); do
		for bit in 8 4 2 1; do
			printf %d $((!!(0x${1:i:1} & bit)))
		done
	done
}

# reads NAME FILE HEX
reads()
{
	check_match "minimodem reads $1" "$(bits_of "$3")" \
		"$(minimodem --rx -q -f "$2" -M 1200 -S 1800 --binary-raw 32 -c 1 1200 | tr -d '\n')"
}

# modem NAME CHIP BOARD
modem()
{
	check "the $1 is recorded" "$CML_LAB" record --kernel "$CML_LAB_KERNEL" --minimal \
		--board "$3" "$2" out.wav "
		cmlctl -d $2 send mpt1327 AA1F48269F48 0123456789AB && sleep 1 &&
		printf 'CML radio 12' | cmlctl -d $2 data --raw --sync SYNT"
	reads "codewords from the $1" out.wav AAC4D7AA1F48269F48729F0123456789ABC13D
	reads "raw bytes from the $1" out.wav AA3B28434D4C20726164696F203132
}

modem 'FX429A on SPI' fx429a default
modem 'FX429A on GPIO' fx429a fx429a-gpio
modem CMX880 cmx880 default

finish

#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The Python binding in a 32-bit Python, as on a 32-bit Raspberry Pi OS: its layouts,
# and with SOAK=1 all of its tests, not only those that receive.

# shellcheck source=selftests/lib/python.sh
. "$SELFTESTS/lib/python.sh"
# shellcheck source=tools/lab/common.sh
. "$TOP/tools/lab/common.sh"

library=${BUILD#"$TOP"/}/armhf/lib/libcmlradio.so.1

build()
{
	fetch_guest "$CML_LAB_KERNEL"
	lock_build
	guest_make ARMHF_SYSROOT="$armhf_sysroot" "$library" && (cd "$TOP" && cp "$library" "$OLDPWD")
}

fetch_armhf
root=$("$LAB/fetch" armhf-root python3 libinih1)
cc=(arm-linux-gnueabihf-gcc --sysroot="$armhf_sysroot")
check 'the library builds for armhf' build
with_headers "${cc[@]}" -E -P -xc /dev/null >headers.i

tests=test_receive
[ -z "${SOAK:-}" ] || tests=
run "$CML_LAB" run --minimal --share . --mount "armhf=$root" --mount "python=$TOP/tools/python" \
	--mount "selftests=$SELFTESTS" --mount "manual=$TOP/Documentation" "
	ln -s /armhf/lib/ld-linux-armhf.so.3 /armhf/lib/arm-linux-gnueabihf /lib
	cp /share/libcmlradio.so.1 /lib
	export PATH=/bin:/armhf/usr/bin PYTHONPATH=/python
	python3 -B /selftests/python/abi.py /share/headers.i >/share/abi.c &&
		python3 -B /selftests/python/run.py $tests"
if [ "$status" = 0 ]; then
	pass "$(grep -c '^ok' <<<"$out") tests of the binding pass in a 32-bit Python"
else
	fail 'the tests of the binding pass in a 32-bit Python' "$out" "$err"
fi
check 'whose pointers have 4 bytes' grep -q 'cmlradio_report \*)0)->name) == 4' abi.c
check 'its layouts are those of the headers' with_headers "${cc[@]}" -fsyntax-only abi.c

finish

# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
#
# Paths and helpers for every script of the lab.

LAB=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
TOP=${LAB%/tools/lab}
CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/cml-radio

# depmod lives in sbin, which an ordinary user's PATH lacks.
PATH=$PATH:/usr/sbin:/sbin

# The status for a failure of the lab itself, as env(1) and timeout(1) have it.
LAB_FAILED=125

if [ -z "${BUILD:-}" ]; then
	BUILD=$TOP/build
	if ! mkdir -p "$BUILD" 2>/dev/null || [ ! -w "$BUILD" ]; then
		BUILD=$CACHE/build-$(cksum <<<"$TOP" | cut -d' ' -f1)
	fi
fi
[[ $BUILD = /* ]] || BUILD=$TOP/$BUILD

say()
{
	printf '%s: %s\n' "${0##*/}" "$*" >&2
}

die()
{
	say "$@"
	exit "$LAB_FAILED"
}

as_root()
{
	if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# Copies the tree, without what was built, to the new directory $1.
copy_source()
{
	mkdir "$1"
	tar -C "$TOP" --anchored --exclude=./{.git,build,"${BUILD#"$TOP"/}"} -c . | tar -C "$1" -x
}

# Runs make in the checkout, whatever make may have started us.
top_make()
{
	env -u MAKEFLAGS -u MFLAGS -u MAKELEVEL \
		make -s -C "$TOP" -j"$(nproc)" BUILD="${BUILD#"$TOP"/}" "$@" >&2
}

# Holds off other builds in this checkout until descriptor 8 is closed.
lock_build()
{
	mkdir -p "$BUILD"
	exec 8>"$BUILD/.lock"
	flock 8
}

# Gets all that building for kernel $1 takes, and sets kernel_dir and sysroot.
fetch_guest()
{
	"$LAB/need" lab || exit
	kernel_name=$1
	kernel_dir=$("$LAB/fetch" kernel "$1") || die "cannot get the $1 kernel"
	sysroot=$("$LAB/fetch" root busybox-static libc6-dev libgpiod-dev libinih-dev libjson-c-dev \
		libmosquitto-dev libncurses-dev libsndfile1-dev libfftw3-dev) ||
		die "cannot get the guest's libraries"
}

# Gets all that building 32-bit programs takes, and sets armhf_sysroot.
fetch_armhf()
{
	"$LAB/need" armhf || exit
	armhf_sysroot=$("$LAB/fetch" armhf-root libc6-dev libgpiod-dev libinih-dev libjson-c-dev \
		libmosquitto-dev libncurses-dev) || die "cannot get the 32-bit libraries"
}

# top_make with the rules of mk/lab.mk, after fetch_guest.
guest_make()
{
	top_make -o check-deps KERNEL="$kernel_name" LAB_KERNEL="$kernel_dir" SYSROOT="$sysroot" "$@"
}

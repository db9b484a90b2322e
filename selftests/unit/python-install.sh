#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# pip installs the Python binding from a git URL and from a wheel, with no network.

# shellcheck source=selftests/lib/python.sh
. "$SELFTESTS/lib/python.sh"

pip()
{
	"$PYTHON" -m pip --isolated --quiet --no-cache-dir "$@" --no-index --no-build-isolation
}

# The tree need not be a git checkout, and may have changes that are not committed.
make_repository()
{
	mkdir source
	(cd "$TOP" && cp -r --parents pyproject.toml LICENSES tools/python "$OLDPWD/source")
	git init -q source
	git -C source add .
	git -C source -c user.name=test -c user.email=test@example.org commit -qm test
}

# Prints the release of the binding in directory $1, and that of the library.
releases()
{
	PYTHONPATH=$1 "$PYTHON" -c 'import cmlradio, importlib.metadata as metadata
print(metadata.version("cmlradio"), cmlradio.library_version())'
}

unset "${!GIT_@}"
make_repository
version=$(sed -n 's/^VERSION := //p' "$TOP/Makefile")

check 'pip installs it from a git URL' pip install --target from-git "git+file://$PWD/source"
check_equal "it has the library's release" "$version $version" "$(releases from-git)"

check 'pip builds a wheel' pip wheel ./source
check 'which suits any architecture, and installs' \
	pip install --target from-wheel "cmlradio-$version-py3-none-any.whl"
check_equal 'that works too' "$version $version" "$(releases from-wheel)"
check 'it has every file, with the marker for type checkers' \
	diff -r -x __pycache__ "$TOP/tools/python/cmlradio" from-wheel/cmlradio

mkdir old
cc -shared -o old/libcmlradio.so.1 -xc /dev/null
LD_LIBRARY_PATH=old check_fails 'a library that is too old is named' \
	'ImportError: libcmlradio is older' releases from-wheel
: >old/libcmlradio.so.1
LD_LIBRARY_PATH=old check_fails 'and so is the package for one that cannot be loaded' \
	'ImportError: .*install libcmlradio1' releases from-wheel

finish

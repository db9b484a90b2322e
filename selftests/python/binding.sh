#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
#
# The Python binding, against the simulated chips. The tests are in test_*.py.
#
# lab: --minimal --with python3 --mount python=../tools/python --mount manual=../Documentation

PYTHONPATH=/python exec python3 -B "$SELFTESTS/python/run.py"

# SPDX-License-Identifier: GPL-2.0
"""Runs the modules named, or each test_*.py beside this one, as TAP."""

import pathlib
import sys
import unittest


def cases(suite):
    for test in suite:
        if isinstance(test, unittest.TestSuite):
            yield from cases(test)
        else:
            yield test


here = pathlib.Path(__file__).parent
names = sys.argv[1:] or sorted(path.stem for path in here.glob("test_*.py"))
tests = list(cases(unittest.defaultTestLoader.loadTestsFromNames(names)))
failed = False

print(f"TAP version 13\n1..{len(tests)}")
for number, test in enumerate(tests, 1):
    result = test.run(unittest.TestResult())
    name = test.id().rpartition(".test_")[2].replace("_", " ")
    print("ok" if result.wasSuccessful() else "not ok", number, name,
          *(f"# SKIP {reason}" for _, reason in result.skipped), flush=True)
    for _, trace in result.errors + result.failures:
        print("#", trace.replace("\n", "\n# "))
        failed = True

sys.exit(failed)

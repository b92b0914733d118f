#!/usr/bin/env python3
"""Runs cmocka binaries and unittest files side by side, and adds up their results."""

from __future__ import annotations

import argparse
import os
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

TIME_LIMIT = 300
# A sanitizer's usual status is 1, which a test may rightly expect of the program.
SANITIZER_OPTIONS = {"ASAN_OPTIONS": "exitcode=99", "UBSAN_OPTIONS": "exitcode=99:print_stacktrace=1"}


class Counts(NamedTuple):
    passed: int
    failed: int
    skipped: int


class Result(NamedTuple):
    suite: Path
    counts: Counts
    seconds: float
    output: str


def count_cmocka(output: str) -> Counts:
    started, passed = output.count("[ RUN      ]"), output.count("[       OK ]")
    skipped = sum(map(int, re.findall(r"\[  SKIPPED \] (?:\S+: )?(\d+) test", output)))
    return Counts(passed, started - passed - skipped, skipped)


def count_unittest(output: str) -> Counts:
    ran = sum(map(int, re.findall(r"^Ran (\d+) tests? in", output, re.M)[-1:]))
    skipped = sum(map(int, re.findall(r"^(?:OK|FAILED) \(.*skipped=(\d+)", output, re.M)[-1:]))
    # Each failed subtest has a heading of its own.
    failed = len(set(re.findall(r"^(?:FAIL|ERROR): (\w+ \(\S+\))", output, re.M)))
    return Counts(max(ran - failed - skipped, 0), failed, skipped)


def execute(command: list[str]) -> tuple[str, str]:
    """Returns the output, and what went wrong if anything did."""
    environment = {**SANITIZER_OPTIONS, **os.environ, "CMOCKA_MESSAGE_OUTPUT": "STDOUT"}
    try:
        done = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                              env=environment, timeout=TIME_LIMIT, check=False)
    except subprocess.TimeoutExpired as late:
        return (late.stdout or b"").decode(errors="replace"), f"stopped after {TIME_LIMIT} s"
    except OSError as error:
        return "", str(error)
    status = done.returncode
    trouble = f"killed by signal {-status}" if status < 0 else f"exit status {status}" if status else ""
    return done.stdout.decode(errors="replace"), trouble


def run(suite: Path) -> Result:
    if suite.suffix == ".py":
        command = [sys.executable, "-m", "unittest", "discover", "-s", str(suite.parent), "-p", suite.name]
        count = count_unittest
    else:
        command, count = [str(suite.absolute())], count_cmocka
    start = time.monotonic()
    output, trouble = execute(command)
    counts = count(output)
    if not trouble and not any(counts):
        trouble = "ran no tests"
    if trouble:
        # A leak or a crash outside any test is a failure too.
        counts = counts._replace(failed=max(counts.failed, 1))
        output += f"{suite}: {trouble}\n"
    return Result(suite, counts, time.monotonic() - start, output)


def show(result: Result) -> None:
    passed, failed, skipped = result.counts
    if failed:
        print(result.output, end="")
    notes = (f", {failed} failed" if failed else "") + (f", {skipped} skipped" if skipped else "")
    name = f"{result.suite.parent.name}/{result.suite.name}"
    print(f"  {'FAIL' if failed else 'ok':5} {name:36} {result.seconds:5.1f} s {passed:4} passed{notes}", flush=True)
    for reason in re.findall(r"^skipped: .*", result.output, re.M):
        print(f"        {reason}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("suites", type=Path, nargs="+")
    arguments = parser.parse_args()
    passed = failed = 0
    with ThreadPoolExecutor(arguments.jobs) as workers:
        for result in workers.map(run, arguments.suites):
            show(result)
            passed += result.counts.passed
            failed += result.counts.failed
    print(f"{passed} passed, {failed} failed")
    return int(failed > 0 or passed == 0)


if __name__ == "__main__":
    sys.exit(main())

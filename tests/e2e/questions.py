"""Command lines that between them use every command, for the runs on bad and awkward input."""

import re
from collections import namedtuple

from harness import run

# Two routers and an address beyond them; a second address serves as a source.
Subjects = namedtuple("Subjects", "a b address source")

# Beside the bare command, unless it is in NEEDS_OPTIONS. FILE is the capture, and comes last too.
OPTIONS = {
    "summary": ["--json"],
    "decode": ["--hex", "--json"],
    "lsdb": ["--verbose", "--json --at +20"],
    "neighbors": ["--verbose", "--json"],
    "topologies": ["--by-area --verbose", "--json --exclusion on --extended full"],
    "routes": ["--router {a} --topology all --fib", "--router all --topology all --json --rfc1583 off",
               "--router {a} --topology all --fail-router {b} --csv", "--router {b} --fail-link {a},{b}",
               "--router all --set-cost {a},{b}=7"],
    "path": ["--from {a} --to {address} --topology all --fallback", "--from {b} --to {a} --json",
             "--from {a} --to {address} --source {source} --no-dst-src {b}"],
    "why": ["--router {a} --to {address} --topology all", "--router {b} --to {address} --source {source} --json"],
    "check": ["--json"],
    "audit": ["--verbose --before FILE", "--json"],
    "timeline": ["--json", "--top", "--routes {a}"],
    "failures": ["--all --topology all --json"],
    "matrix": ["--stats --topology all", "--asymmetric --json"],
}
NEEDS_OPTIONS = {"routes", "path", "why"}
NEEDS_TERMINAL = {"browse"}


def commands():
    """From --help, so that a new one cannot be missed."""
    listing = run("--help").out.split("Commands")[1].split("\n\n")[0]
    return re.findall(r"^  ([a-z]+) ", listing, re.MULTILINE)


def templates():
    return [f"{name} {options} FILE" for name in commands() if name not in NEEDS_TERMINAL
            for options in ([] if name in NEEDS_OPTIONS else [""]) + OPTIONS.get(name, [])]


def words(template, subjects, capture):
    return [capture if word == "FILE" else word for word in template.format(**subjects._asdict()).split()]

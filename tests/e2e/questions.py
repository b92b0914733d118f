"""Command lines that between them use every command, for the runs on bad and awkward input."""

import json
import re
from collections import namedtuple

from harness import CAPTURES, DATA, run

# Two routers and an address beyond them; a second address serves as a source.
Subjects = namedtuple("Subjects", "a b address source")

# Beside the bare command, unless it is in NEEDS_OPTIONS. FILE is the capture, and comes last too.
OPTIONS = {
    "summary": ["--json"],
    "decode": ["--hex", "--json"],
    "lsdb": ["--verbose", "--json --at +20"],
    "neighbors": ["--verbose", "--json"],
    "links": ["--json", "--router {a} --topology 0 --csv", "--fail-router {b} --add-link {a},{b}=3"],
    "topologies": ["--by-area --verbose", "--json --exclusion on --extended full"],
    "routes": ["--router {a} --topology all --fib", "--router all --topology all --json --rfc1583 off",
               "--router {a} --topology all --fail-router {b} --csv", "--router {b} --fail-link {a},{b}",
               "--router all --set-cost {a},{b}=7 --drain {a} --add-link {a},{b}=3", "--router {b} --fail-link {source}/30"],
    "path": ["--from {a} --to {address} --topology all --fallback", "--from {b} --to {a} --json",
             "--from {a} --to {b} --metric igp --topology all", "--from {a} --to {b} --metric te --bandwidth 1M --json",
             "--from {a} --to {address} --source {source} --no-dst-src {b}"],
    "why": ["--router {a} --to {address} --topology all", "--router {b} --to {address} --source {source} --json"],
    "check": ["--json"],
    "audit": ["--verbose --before FILE", "--json"],
    "plan": ["--plan PLAN --verbose", "--plan PLAN --json", "--plan PLAN --html"],
    "timeline": ["--json", "--top", "--routes {a}"],
    "outages": ["--json", "--all --router {a}", "--since +8 --until +60 --topology 0 --prefix {address} --csv"],
    "diff": ["--since +8", "--before FILE --fail-router {b} --router {a} --json", "--since +8 --router all --topology all"],
    "compare": ["--table TABLE --router {a} --json", "--table TABLE --router {a} --all"],
    "failures": ["--all --topology all --json"],
    "matrix": ["--stats --topology all", "--asymmetric --json"],
    "load": ["--all --fail-router {b} --csv", "--worst --topology 0 --json"],
    "graph": ["--topology all", "--router {a}", "--from {a} --to {address}"],
    "export": ["--output /dev/null"],
}
NEEDS_OPTIONS = {"plan", "compare", "routes", "path", "why", "diff", "export"}
NEEDS_TERMINAL = {"browse"}
NO_GRAPHVIZ = {"PATH": "/nowhere"}  # its time is not ours


def jobs():
    """The commands by the title of their group. From --help, so that a new one cannot be missed."""
    groups = re.findall(r"^(\w.*):\n((?:  .*\n)+)", run("--help").out.split("\nExample")[0], re.MULTILINE)
    return {title: re.findall(r"^  ([a-z]+) ", listing, re.MULTILINE) for title, listing in groups}


def commands():
    return [name for names in jobs().values() for name in names]


def templates():
    return [f"{name} {options} FILE" for name in commands() if name not in NEEDS_TERMINAL
            for options in ([] if name in NEEDS_OPTIONS else [""]) + OPTIONS.get(name, [])]


def words(template, subjects, capture):
    files = {"FILE": capture, "TABLE": CAPTURES / "mt-v2-table.txt", "PLAN": DATA / "any-network.plan"}
    return [files.get(word, word) for word in template.format(**subjects._asdict()).split()]


def fault(line, result):
    """What is wrong with a run, whatever its input was; or None."""
    if result.status not in (0, 1, 2):
        return f"status {result.status}\n{result.err}"
    if re.search(r"Sanitizer|runtime error|out of memory", result.err):
        return result.err
    if result.status == 2 and not result.err:
        return "status 2, and no message"
    if control := re.search(r"[\0-\x09\x0b\x0c\x0e-\x1f]", result.out + result.err):
        return f"the control character {control[0]!r}"
    try:
        for row in result.out.split("\n")[:-1] if "--json" in line else []:
            json.loads(row)
    except ValueError as error:
        return f"not JSON: {error}"
    return None

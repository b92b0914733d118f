#!/usr/bin/env python3
"""Usage: checks_doc.py PROGRAM PAGE. Prints the page with its tables made from `check --list`."""

import itertools
import json
import subprocess
import sys
from pathlib import Path

MARK = "<!-- `make checks-doc` writes the rest from the tables of checks. -->\n"
HEAD = "| Code | Severity | Meaning | Remedy | Reference |\n|---|---|---|---|---|\n"
ROW = "| `{code}` | {severity} | {meaning} | {remedy} | {reference} |\n"


def tables(program: str) -> str:
    listing = subprocess.check_output([program, "check", "--list", "--json"], text=True)
    families = itertools.groupby(map(json.loads, listing.splitlines()), lambda row: row["family"])
    return "".join(f"\n## {family}\n\n{HEAD}" + "".join(map(ROW.format_map, rows))
                   for family, rows in families)


def main(program: str, page: str) -> None:
    introduction = Path(page).read_text(encoding="utf-8").partition(MARK)[0]
    print(introduction + MARK + tables(program), end="")


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) == 3 else __doc__)

"""Times every command on each awkward capture at two sizes, and lists what grows too fast.

    scale.py FOLDER [WORD...]    a word picks a shape or a command
"""

import os
import resource
import subprocess
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "e2e"))
import questions  # noqa: E402
from awkward import SHAPES  # noqa: E402
from harness import command, pcap  # noqa: E402
from loose_packets import RAW_IP  # noqa: E402

FACTOR = 4
TOO_FAST = 8  # linear is 4, and quadratic 16
NOISE = 0.1  # seconds
MOST_SECONDS, MOST_MEMORY = 3, 2 << 30
# Parts of the command lines that docs/limits.md allows more than linear work: anywhere, and on some shapes.
ALL_PAIRS = "--router all", "matrix", "failures", "audit --verbose --before", "--routes"
WHAT_IF = "--fail-", "--set-cost"
CHECKS = "summary", "check", "audit", "graph", "report"
ALLOWED = {
    "areas_of_one_router": WHAT_IF,
    "areas_with_own_borders": WHAT_IF + CHECKS,
    "virtual_links": WHAT_IF + CHECKS,
    "chain": ("--from",),
    "ladder": ("--from",),
    "sources_over_destinations": ("--fib", *CHECKS),
}


def confine():
    resource.setrlimit(resource.RLIMIT_CPU, (MOST_SECONDS, MOST_SECONDS))
    resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))


def measure(words):
    """Processor seconds, and how it ended if that was badly."""
    with subprocess.Popen(command(words), stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
                          preexec_fn=confine, env=questions.NO_GRAPHVIZ) as process:
        errors = process.stderr.read()
        _, status, usage = os.wait4(process.pid, 0)
    ending = f"signal {os.WTERMSIG(status)}" if os.WIFSIGNALED(status) else ""
    return usage.ru_utime + usage.ru_stime, "out of memory" if b"out of memory" in errors else ending


def capture(folder, name, size):
    path = folder / f"{name}-{size}.pcap"
    if not path.exists():
        path.write_bytes(pcap(SHAPES[name][0](size), RAW_IP))
    return path


def main(folder, *picked):
    Path(folder).mkdir(parents=True, exist_ok=True)
    names = [name for name in SHAPES if name in picked] or SHAPES
    templates = [line for line in questions.templates() if line.split()[0] in picked] or questions.templates()
    found = 0
    for name in names:
        _, size, subjects = SHAPES[name]
        small, large = (capture(Path(folder), name, n) for n in (size, FACTOR * size))
        print(f"{name}: {size} and {FACTOR * size}", flush=True)
        for template in templates:
            if any(part in template for part in ALL_PAIRS + ALLOWED.get(name, ())):
                continue
            after, ending = measure(questions.words(template, subjects, large))
            if after < NOISE and not ending:
                continue
            before, _ = measure(questions.words(template, subjects, small))
            if ending or after > TOO_FAST * before:
                found += 1
                print(f"  {before:5.2f} s {after:5.2f} s  {template} {ending}", flush=True)
    return 1 if found else 0


sys.exit(main(*sys.argv[1:]))

"""Times the program beside its peers, and prints ratios. docs/performance.md has the method.

usage: run.py PROGRAM FOLDER [WORD...]    only the rows whose job has one of the words
"""

import contextlib
import functools
import json
import os
import pty
import shlex
import signal
import statistics
import subprocess
import sys
import termios
import threading
import time
from collections.abc import Callable
from typing import NamedTuple

import browse

PROGRAM, FOLDER, *WORDS = os.path.abspath(sys.argv[1]), *sys.argv[2:]
LEAST_RUNS, MOST_RUNS, PATIENCE = 3, 15, 1.0  # a command is repeated until it has had that many seconds
MEGABYTE = 1e6

ROUTES = "ospfscope routes --router 10.0.0.1"
IGRAPH, FLAT_IGRAPH = "./all_pairs carrier.pcap.edges", "./all_pairs round.pcap.edges"
MATRIX = "ospfscope matrix --stats --topology 0 round.pcap"
FIELDS = "tshark -n -r load.pcap -T fields -e ospf.advrouter -e ospf.lsa.id -e ospf.lsa.seqnum"
FAIL_HUB = "ospfscope diff --fail-router 10.0.0.1"
FASTER, SLOWER = "faster", "the time"
# Ours, the peer and its name, the way that the ratio runs, what it must reach, and the aim.
RACES = [
    ("ospfscope summary carrier.pcap", IGRAPH, "igraph", SLOWER, 1, 0.3),
    ("ospfscope check carrier.pcap", IGRAPH, "igraph", SLOWER, 1, 0.3),
    ("ospfscope browse carrier.pcap", IGRAPH, "igraph", SLOWER, 1, 0.3),
    ("ospfscope audit carrier.pcap", IGRAPH, "igraph", SLOWER, 1.5, 0.5),
    ("ospfscope failures --topology 0 carrier.pcap", IGRAPH, "igraph", SLOWER, 5, 2),
    ("ospfscope failures --topology 0 asbrs.pcap", "ospfscope failures --topology 0 carrier.pcap", "carrier.pcap", SLOWER, 6, 2),
    ("ospfscope outages asbrs.pcap", "ospfscope outages carrier.pcap", "carrier.pcap", SLOWER, 3, 1.5),
    ("ospfscope timeline --routes 10.0.0.1 carrier.pcap", "ospfscope timeline carrier.pcap", "plain `timeline`", SLOWER, 10, 3),
    ("ospfscope outages carrier.pcap", IGRAPH, "igraph", SLOWER, 5, 1),
    ("ospfscope outages --since -400 carrier.pcap", "ospfscope outages carrier.pcap", "plain `outages`", SLOWER, 0.5, 0.2),
    ("ospfscope plan --plan carrier.plan carrier.pcap", IGRAPH, "igraph", SLOWER, 10, 5),
    ("ospfscope load --topology 0 carrier.pcap", IGRAPH, "igraph", SLOWER, 2, 1),
    ("ospfscope failures shapes/ring-900.pcap", "ospfscope failures shapes/ring-300.pcap", "a ring of 300", SLOWER, 12, 9),
    (f"{FAIL_HUB} shapes/areas-300.pcap", f"{FAIL_HUB} shapes/areas-100.pcap", "100 areas", SLOWER, 5, 3),
    ("ospfscope check shapes/lan-400.pcap", "./floor shapes/lan-400.pcap", "the bare read", SLOWER, 20, 5),
    (f"{ROUTES} load.pcap", "./floor load.pcap", "the bare read", SLOWER, 3, 1.5),
    (f"{ROUTES} load.pcap", FIELDS, "`tshark -T fields`", FASTER, 35, 70),
    ("ospfscope decode -v short.pcap", "tcpdump -nvvv -r short.pcap", "`tcpdump -nvvv`", FASTER, 8, 20),
    ("ospfscope decode --json short.pcap", "tshark -n -r short.pcap -T ek", "`tshark -T ek`", FASTER, 8, 20),
    (f"{MATRIX} --jobs 1", FLAT_IGRAPH, "igraph", FASTER, 4, 10),
    (f"{MATRIX} --jobs 2", FLAT_IGRAPH, "igraph", FASTER, 6, 10),
    ("ospfscope check load.pcap", FLAT_IGRAPH, "igraph", SLOWER, 3, 1),
    ("ospfscope load --topology 0 round.pcap", FLAT_IGRAPH, "igraph", SLOWER, 2, 1),
    ("ospfscope failures --topology 0 load.pcap", FLAT_IGRAPH, "igraph", SLOWER, 20, 5),
    (f"{ROUTES} large.pcap", f"{ROUTES} load.pcap", "load.pcap", SLOWER, 15, 10),
    (f"{ROUTES} round.txt", f"{ROUTES} round.pcap", "round.pcap", SLOWER, 5, 3),
    (f"{ROUTES} large.txt", f"{ROUTES} round.txt", "round.txt", SLOWER, 15, 10),
]
# In the order in which ./commit prints them, with how many times faster than the first commit each must be, and the aim.
COMMITS = [("one changed external", 100, 1000), ("one flushed or new external", 100, 300), ("one changed router-LSA", 3, 5)]
# These need no more memory for a capture that is ten times as long.
LEAN = [ROUTES, "ospfscope check", "ospfscope timeline", "ospfscope decode"]
MOST_MEMORY, AIMED_MEMORY = 64, 32
SAME_MEMORY = 2.5  # runs differ by about this many megabytes
# A command, and the megabytes that it must and should stay within.
PEAKS = [
    ("ospfscope check shapes/lan-1000.pcap", 100, 64),
    (f"{ROUTES} --fib shapes/sources-2000.pcap", 64, 32),
    ("ospfscope load round.pcap", 100, 64),
]
CARRIER_COMMANDS = [
    "summary", "decode -v", "lsdb", "neighbors", "topologies", "routes --router all --area 3", "path --from 10.0.64.5 --to 10.1.0.5",
    "check", "audit", "plan --plan carrier.plan", "timeline --routes 10.0.0.1", "outages", "diff --fail-router 10.0.0.1", "failures",
    "matrix", "load", "graph", "report -o report.html", "export -o export.pcap", "browse",
]
# Again with the plan, which adds a topology.
PLANNED_COMMANDS = ["check", "audit --since +3000", "failures --topology 40", "load --worst", "report --worst -o report.html"]
WORST_SECONDS = 10  # `--worst` takes minutes, and its later failures add only a few megabytes
MOST_CARRIER_MEMORY = 100


class Run(NamedTuple):
    seconds: float
    megabytes: float


class Result(NamedTuple):
    beside: str
    measured: str
    ratio: str
    reached: bool
    aimed: bool


class Row(NamedTuple):
    job: str
    must: float
    aim: float
    measure: Callable[[float, float], Result]


def words_of(command):
    return [PROGRAM if word == "ospfscope" else word for word in shlex.split(command)]


def start_browse(command: str) -> tuple[subprocess.Popen, int]:
    """Quits at the first screen. The terminal must stay open until the program has ended."""
    terminal, its_end = pty.openpty()
    termios.tcsetwinsize(its_end, (50, 200))
    child = subprocess.Popen(words_of(command), cwd=FOLDER, stdin=its_end, stdout=its_end, stderr=its_end,
                             env={**os.environ, "TERM": "xterm", "LC_ALL": "C.UTF-8"})
    os.close(its_end)
    seen = b""
    while b"quit" not in seen:
        seen += os.read(terminal, 1 << 16)
    os.write(terminal, b"q")
    with contextlib.suppress(OSError):  # how Linux tells that the other end is closed
        while os.read(terminal, 1 << 16):
            pass
    return child, terminal


def run(command: str) -> Run:
    start, terminal = time.perf_counter(), None
    if " browse " in command:
        child, terminal = start_browse(command)
    else:
        child = subprocess.Popen(words_of(command), cwd=FOLDER, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    stop = threading.Timer(WORST_SECONDS, os.kill, (child.pid, signal.SIGTERM))
    if "--worst" in command:
        stop.start()
    _, status, usage = os.wait4(child.pid, 0)
    stop.cancel()
    seconds = time.perf_counter() - start
    if terminal is not None:
        os.close(terminal)
    child.returncode = os.waitstatus_to_exitcode(status)
    was_stopped = "--worst" in command and child.returncode == -signal.SIGTERM
    if not was_stopped and child.returncode not in ((0, 1) if command.split()[1] in ("check", "audit", "diff", "plan", "outages") else (0,)):
        sys.exit(f"'{command}' ended with status {child.returncode}")
    return Run(seconds, usage.ru_maxrss * 1024 / MEGABYTE)


def wants_more(times):
    return not times or len(times) < MOST_RUNS and sum(times) < PATIENCE * (2 * LEAST_RUNS if len(times) < LEAST_RUNS else 1)


def race(*commands):
    """They take turns, so that a change in the machine's load meets both."""
    times = [[] for _ in commands]
    while any(map(wants_more, times)):
        for command, taken in zip(commands, times):
            if wants_more(taken):
                taken.append(run(command).seconds)
    return map(statistics.median, times)


def figure(value: float) -> str:
    """Two significant digits."""
    return f"{float(f'{value:.2g}'):,g}"


def race_row(ours: str, peer: str, name: str, way: str, must: float, aim: float) -> Result:
    if MATRIX in ours:
        check_distances()
    if ".txt" in ours:
        check_printout()
    our_time, their_time = race(ours, peer)
    ratio, sign = (their_time / our_time, 1) if way == FASTER else (our_time / their_time, -1)
    return Result(name, f"{figure(our_time)} s, {figure(their_time)} s", f"{figure(ratio)} times {way}",
                  sign * ratio >= sign * must, sign * ratio >= sign * aim)


def lean_row(command: str, must: float, aim: float) -> Result:
    short, long = (run(f"{command} {file}").megabytes for file in ("short.pcap", "long.pcap"))
    most = max(short, long)
    return Result("short.pcap", f"{long:.0f} MB, {short:.0f} MB", "", most <= must and long <= short + SAME_MEMORY, most <= aim)


def peak_row(command: str, must: float, aim: float) -> Result:
    peak = run(command).megabytes
    return Result("", f"{peak:.0f} MB", "", peak <= must, peak <= aim)


def carrier_memory_row(must: float, aim: float) -> Result:
    """With the most threads that are used by default."""
    commands = [*CARRIER_COMMANDS, *(f"{command} --plan carrier.plan" for command in PLANNED_COMMANDS)]
    commands = [f"{command} --jobs {3 if '--worst' in command else 8}" for command in commands]
    peaks = sorted(((run(f"ospfscope {command} carrier.pcap").megabytes, command.split()[0]) for command in commands), reverse=True)
    shown = peaks[:max(1, sum(peak > must for peak, _ in peaks))]
    return Result("", ", ".join(f"{peak:.0f} MB (`{name}`)" for peak, name in shown), "", peaks[0][0] <= must, peaks[0][0] <= aim)


@functools.cache
def browse_runs(script: Callable[[str, str], browse.Session]) -> list[browse.Session]:
    return [script(PROGRAM, os.path.join(FOLDER, "carrier.pcap")) for _ in range(LEAST_RUNS)]


def browse_row(script: Callable[[str, str], browse.Session], field: str, must: float, aim: float) -> Result:
    """Each step counts with the median of its runs, so that one pause of the machine does not decide."""
    runs = [session.slowest(field) for session in browse_runs(script)]
    slowest, label = max((statistics.median(run.get(label, 0) for run in runs) * 1e3, label) for label in runs[0])
    return Result("", f"{slowest:.0f} ms ({label})", "", slowest <= must, slowest <= aim)


def browse_memory_row(must: float, aim: float) -> Result:
    peak = max(session.megabytes for script in (browse.time_keys, browse.time_cancels) for session in browse_runs(script))
    return Result("", f"{peak:.0f} MB", "", peak <= must, peak <= aim)


def printout_memory_row(must: float, aim: float) -> Result:
    small, large = (run(f"{ROUTES} {file}").megabytes for file in ("round.txt", "large.txt"))
    ratio = large / small
    return Result("round.txt", f"{large:.0f} MB, {small:.0f} MB", f"{figure(ratio)} times the memory", ratio <= must, ratio <= aim)


def digest_of_routes(file: str) -> tuple[int, int]:
    """Row by row, since this process's memory is the least that a command can be seen to take."""
    count = digest = 0
    with subprocess.Popen(words_of(f"{ROUTES} --json {file}"), cwd=FOLDER, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as child:
        for line in child.stdout:
            row = json.loads(line) | {"uncertain": None, "partial_table": None}
            count, digest = count + 1, hash((digest, json.dumps(row, sort_keys=True)))
    return count, digest


@functools.cache
def check_printout() -> None:
    """Only the doubt may differ: the capture is too short to prove that it has every external."""
    printed = digest_of_routes("round.txt")
    if not printed[0] or printed != digest_of_routes("round.pcap"):
        sys.exit("the routes from round.txt differ from those from round.pcap")


@functools.cache
def commit_seconds() -> list[float]:
    runs = [subprocess.check_output(["./commit", "round.pcap"], cwd=FOLDER).split() for _ in range(LEAST_RUNS)]
    return [statistics.median(map(float, column)) for column in zip(*runs)]


def commit_row(column: int, must: float, aim: float) -> Result:
    first, ours = commit_seconds()[0], commit_seconds()[column]
    ratio = first / ours
    return Result("the first commit", f"{figure(ours * 1e3)} ms, {figure(first * 1e3)} ms", f"{figure(ratio)} times {FASTER}",
                  ratio > must, ratio >= aim)


@functools.cache
def check_distances():
    ours, theirs = (subprocess.check_output(words_of(command), cwd=FOLDER) for command in (f"{MATRIX} --json", FLAT_IGRAPH))
    totals = json.loads(ours)
    if round(totals["mean_cost"] * totals["pairs"]) != int(theirs):
        sys.exit(f"the sum of all distances is {int(theirs)} by igraph, and we give {totals}")


def quoted(command: str) -> str:
    return f"`{command.removeprefix('ospfscope ')}`"


def all_rows() -> list[Row]:
    given = functools.partial
    return [
        *(Row(quoted(ours), must, aim, given(race_row, ours, *rest)) for ours, *rest, must, aim in RACES),
        *(Row(f"a commit of {what}", must, aim, given(commit_row, column)) for column, (what, must, aim) in enumerate(COMMITS, 1)),
        Row("`browse carrier.pcap`: the slowest response to a key", 50, 30, given(browse_row, browse.time_keys, "first")),
        Row("`browse carrier.pcap`: the slowest cancel", 60, 40, given(browse_row, browse.time_cancels, "last")),
        Row("memory: `browse carrier.pcap` after all those keys", MOST_CARRIER_MEMORY, 80, browse_memory_row),
        Row("memory: the most of any command on carrier.pcap", MOST_CARRIER_MEMORY, MOST_MEMORY, carrier_memory_row),
        *(Row(f"memory: {quoted(command)}", must, aim, given(peak_row, command)) for command, must, aim in PEAKS),
        *(Row(f"memory: {quoted(f'{command} long.pcap')}", MOST_MEMORY, AIMED_MEMORY, given(lean_row, command)) for command in LEAN),
        Row(f"memory: {quoted(f'{ROUTES} large.txt')}", 12, 10, printout_memory_row),
    ]


def main() -> int:
    """The table is that of docs/performance.md, so the musts and aims come after it."""
    print("| Job | Beside | Measured | Ratio |\n|---|---|---|---|")
    results = []
    for row in all_rows():
        if not WORDS or any(word in row.job for word in WORDS):
            result = row.measure(row.must, row.aim)
            print(f"| {row.job} | {result.beside} | {result.measured} | {result.ratio} |", flush=True)
            results.append((row, result))
    if not results:
        sys.exit("no row has one of these words")
    print(f"\n{'':8}{'Must':>5}{'Aim':>6}")
    for row, result in results:
        verdict = "SHORT" if not result.reached else "aim met" if result.aimed else "met"
        print(f"{verdict:8}{row.must:5}{row.aim:6}  {row.job}: {result.ratio or result.measured}")
    return 0 if all(result.reached for _, result in results) else 1


if __name__ == "__main__":
    sys.exit(main())

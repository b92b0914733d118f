"""How soon `ospfscope browse` answers each key on the carrier network, and how soon Esc cancels a slow one.

usage: browse.py PROGRAM CAPTURE    prints the times of every step

run.py takes its rows from here. It reads /proc, so it runs on Linux alone.
"""

import fcntl
import os
import pty
import select
import struct
import sys
import tempfile
import termios
import time
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

ESCAPE, PAGE_UP = "\x1b", "\x02"
FAIL_LINK, FAIL_ROUTER = "2gj\tx\t", "2gjjx"
EVERY_VIEW = "123456789"
# A label, and keys that are timed one by one. Each step starts where the one before it ended.
STEPS = [
    ("overview: topology", "tt"), ("help", "?Gq!"),
    ("tree", f"2jjG{PAGE_UP}g  zz"), ("tree: topology", "tt"), ("tree: root", "jRjjRGR"),
    ("pickers", "r10.0.64.\rajj\ra\x15all\rmj\rmk\ri\r"),
    ("routes", f"3jG{PAGE_UP}g\rjj\x7f"), ("routes: topology", "tt"), ("routes: root", "r10.0.0.1\r"),
    ("routes: sort", "sssSss"), ("routes: why", "w10.1.0.5\r\x7f"),
    ("path", "4d10.1.0.5\rtt"),
    ("database", f"5jG{PAGE_UP}g\t\t\t"), ("database: topology", "tt"), ("database: sort", "ssss"),
    ("database: search", "/zzz\r"),
    ("packets", f"6jG{PAGE_UP}g\tjj\t\t"), ("packets: sort", "ssss"), ("packets: search", "/zzz\r"),
    ("packets: filter", "F10.0.0.4 !^ack\r\x7f"), ("database: filter", "5Frouter:10.0.0.1 sum.*y\rt\x7ft"),
    ("routes: filter", "3F10.0. cost:>100\r\x7f"),
    ("findings", "7jGtt"), ("audit", "8jGtt"),
    ("links: first", ":lin\r"), ("links", "jGgssssssS"), ("failures: first", ")"), ("failures", "jGgsssss"),
    ("outages: first", ")"), ("outages", "jGgsssss\tj\t"),
    ("fail a link", FAIL_LINK), ("change a cost", "2gj\tc999\r\t"), ("fail a router", FAIL_ROUTER),
    ("simulation: views", "X\r13456tt"), ("simulation: findings", "7"), ("simulation: audit", "8"), ("undo", "2uuu"),
    ("timeline: first", "9"), ("timeline", "jGgssS"), ("a step in time", "\r3]][["),
    ("a time, with edits", f"@+3000\r{FAIL_ROUTER}{EVERY_VIEW}"),
    ("many times and edits", "".join(f"@+{time}\r{FAIL_LINK}13578" for time in range(3100, 3900, 200))),
]
# The same with --plan, which starts in the Plan view.
PLAN_STEPS = [
    ("plan", "gjj\r \tj\t"), ("plan: steps", "3,,...bbC"), ("plan: edits", "2gjedrain\r"),
    ("plan: trying it again", ":plan\r"), ("plan: saving", "Wsaved.plan\r"), ("saving a pane", "5osaved.json\r"),
]
# A label, keys to press once, and keys whose last is slow, to be pressed again after each cancel.
SLOW_KEYS = [
    ("the first timeline", "", "19"),
    ("load", "", "1:lin\r"),
    ("failures", "", "1:fai\r"),
    ("outages", "", "1:out\r"),
    ("a step in time", "3", "@+3000\r"),
    ("failing a router", "", FAIL_ROUTER),
    ("findings", "", "27"),
    ("audit", "", "28"),
    ("a step in time, with edits", "3", "@+3500\r"),
    ("search", "6", "/zzz\r"),
]
SLOW_PLAN_KEYS = [("a step of a plan", "3", ","), ("trying a plan", "2gjedrain\r", "2:plan\r")]


class Timing(NamedTuple):
    """In seconds since the key."""

    label: str
    first: float  # output, be it the progress mark
    last: float


class Session(NamedTuple):
    timings: list[Timing]
    megabytes: float

    def slowest(self, field: str) -> dict[str, float]:
        """By label."""
        labels = dict.fromkeys(timing.label for timing in self.timings)
        return {label: max(getattr(timing, field) for timing in self.timings if timing.label == label) for label in labels}


class Browser:
    def __init__(self, program: str, *arguments: str) -> None:
        self.folder = tempfile.TemporaryDirectory()
        paths = [os.path.abspath(word) if os.path.exists(word) else word for word in (program, "browse", *arguments)]
        self.pid, self.terminal = pty.fork()
        if not self.pid:
            os.chdir(self.folder.name)
            fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("4H", 50, 200, 0, 0))
            os.execve(paths[0], paths, {**os.environ, "TERM": "xterm", "LC_ALL": "C.UTF-8"})
        seen = b""
        while b"quit" not in seen:
            seen += os.read(self.terminal, 1 << 16)

    def is_asleep(self) -> bool:
        try:
            return all((task / "stat").read_text().rsplit(") ")[-1][0] == "S" for task in Path(f"/proc/{self.pid}/task").iterdir())
        except OSError:  # a worker has just ended
            return False

    def output_times(self, key: str, patience: float = float("inf")) -> tuple[list[float], bool]:
        """Also whether the program is done with the key. It waits no longer than `patience` after the offer to cancel.

        An Esc before that offer counts as typed ahead, and means "go back".
        """
        start, times, idle, offered = time.monotonic(), [], 0, float("inf")
        os.write(self.terminal, key.encode())
        while idle < (8 if key == ESCAPE else 3):  # curses sleeps after Esc, for the rest of a sequence
            if select.select([self.terminal], [], [], 0.004)[0]:
                times.append(time.monotonic() - start)
                if b"cancels" in os.read(self.terminal, 1 << 16):
                    offered = min(offered, times[-1])
                idle = 0
            else:
                idle = idle + 1 if self.is_asleep() else 0
            if not idle and time.monotonic() - start > offered + patience:
                return times, False
        return times, True

    def press(self, label: str, keys: str) -> list[Timing]:
        """A key that changes nothing on the screen has no timing."""
        outputs = [self.output_times(key)[0] for key in keys]
        return [Timing(label, times[0], times[-1]) for times in outputs if times]

    def cancels(self, label: str, once: str, keys: str) -> Iterator[Timing]:
        """Presses Esc later each time, until the key is done before that."""
        self.press(label, once)
        patience = 0.015
        while True:
            self.press(label, keys[:-1])
            if self.output_times(keys[-1], patience)[1]:
                return
            yield from self.press(label, ESCAPE)
            patience *= 2

    def end(self) -> float:
        """Gives its peak memory in megabytes."""
        peak = int(Path(f"/proc/{self.pid}/status").read_text().split("VmHWM:")[1].split()[0])
        os.kill(self.pid, 15)
        os.close(self.terminal)
        os.waitpid(self.pid, 0)
        self.folder.cleanup()
        return peak * 1024 / 1e6


def in_two_runs(program: str, capture: str, plain: list, planned: list, perform: Callable[..., Iterable[Timing]]) -> Session:
    timings, megabytes = [], 0.0
    for options, steps in ([], plain), (["--plan", str(Path(__file__).with_name("carrier.plan"))], planned):
        browser = Browser(program, *options, capture)
        timings += [timing for step in steps for timing in perform(browser, *step)]
        megabytes = max(megabytes, browser.end())
    return Session(timings, megabytes)


def time_keys(program: str, capture: str) -> Session:
    return in_two_runs(program, capture, STEPS, PLAN_STEPS, Browser.press)


def time_cancels(program: str, capture: str) -> Session:
    return in_two_runs(program, capture, SLOW_KEYS, SLOW_PLAN_KEYS, Browser.cancels)


def show(heading: str, session: Session) -> None:
    print(f"{heading:32}{'first output':>14}{'done':>7}")
    for (label, first), last in zip(session.slowest("first").items(), session.slowest("last").values()):
        print(f"{label:32}{first * 1e3:14.0f}{last * 1e3:7.0f}")
    print(f"peak memory {session.megabytes:.0f} MB; load average {os.getloadavg()[0]:.1f} on {os.cpu_count()} cores\n")


if __name__ == "__main__":
    show("The slowest key, in ms", time_keys(*sys.argv[1:]))
    show("The slowest Esc, in ms", time_cancels(*sys.argv[1:]))

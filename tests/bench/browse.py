"""How long `ospfscope browse` takes to answer each kind of key, and the memory that it needs.

    python3 tests/bench/browse.py build/ospfscope CAPTURE

It reads /proc, so it runs on Linux alone.
"""

import fcntl
import os
import pty
import select
import struct
import sys
import termios
import time
from pathlib import Path

# A label, and keys that are timed one by one.
STEPS = [
    ("overview: topology", "tttt"),
    ("tree", "2jjG\x02g \x20"), ("tree: topology", "tttt"), ("tree: root", "jRjjRGR"),
    ("root picker", "r10.0.3.\r"),
    ("routes", "3jG\x02g\rjj\x7f"), ("routes: topology", "tttt"), ("routes: root", "r10.0.5.\r"),
    ("routes: sort", "sssSss"),
    ("path", "4"), ("path: topology", "tttt"), ("destination picker", "d10.0.6.1\r"),
    ("database", "5jG\x02g\t\t\t"), ("database: topology", "tttt"), ("database: sort", "ssss"),
    ("packets", "6jG\x02g\tjj\t\t"), ("packets: topology", "tttt"), ("packets: sort", "ssss"),
    ("findings", "7t"), ("audit", "8jGtttt"),
    ("fail a link", "2gj\tx"), ("simulation: routes", "3tttt"), ("simulation: checks", "7"), ("undo", "2u"),
    ("search every packet", "6/zzz\r"),
    ("timeline: first", "9"), ("timeline", "jGg"), ("a step in time: early", "G\r3["),
    ("a step in time: late", "@+28000\r"),
    ("all of it at once", "2gjx134578"),
    ("again at other times", "@+20000\r134578@+27000\r134578@+25000\r134578"),
]


def cpu_seconds(pid: int) -> float:
    return int(Path(f"/proc/{pid}/schedstat").read_text().split()[0]) / 1e9


def answer(pid: int, terminal: int, key: str) -> tuple[float, float]:
    """The wall and processor time up to the last output before the program waits for a key."""
    start, cpu_start = time.monotonic(), cpu_seconds(pid)
    os.write(terminal, key.encode())
    wall = cpu = 0.0
    idle = 0
    while idle < 3:
        if select.select([terminal], [], [], 0.01)[0]:
            wall, cpu, idle = time.monotonic() - start, cpu_seconds(pid) - cpu_start, 0
            os.read(terminal, 1 << 16)
        else:
            idle = idle + 1 if Path(f"/proc/{pid}/stat").read_text().rsplit(") ")[-1][0] == "S" else 0
    return wall, cpu


def main(program: str, capture: str) -> None:
    pid, terminal = pty.fork()
    if not pid:
        fcntl.ioctl(0, termios.TIOCSWINSZ, struct.pack("4H", 50, 200, 0, 0))
        os.execve(program, [program, "browse", capture], {**os.environ, "TERM": "xterm", "LC_ALL": "C.UTF-8"})
    start, seen = time.monotonic(), b""
    while b"quit" not in seen:
        seen += os.read(terminal, 1 << 16)
    print(f"{'the slowest key of':24}{'wall ms':>9}{'CPU ms':>9}")
    print(f"{'loading':24}{(time.monotonic() - start) * 1e3:9.0f}{cpu_seconds(pid) * 1e3:9.0f}")
    for label, keys in STEPS:
        walls, cpus = zip(*(answer(pid, terminal, key) for key in keys))
        print(f"{label:24}{max(walls) * 1e3:9.0f}{max(cpus) * 1e3:9.0f}")
    peak = int(Path(f"/proc/{pid}/status").read_text().split("VmHWM:")[1].split()[0])
    print(f"peak memory {peak / 1024:.0f} MB; load average {os.getloadavg()[0]:.1f} on {os.cpu_count()} cores")
    os.write(terminal, b"q")
    os.waitpid(pid, 0)


if __name__ == "__main__":
    main(*sys.argv[1:])

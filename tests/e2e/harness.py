"""What the end-to-end suites share: running the program, scratch files and small captures."""

import csv
import io
import json
import os
import pty
import struct
import subprocess
import tempfile
import unittest
from collections import namedtuple
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.path.abspath(os.environ.get("OSPFSCOPE", ROOT / "build" / "ospfscope"))
CAPTURES = ROOT / "captures"
DATA = ROOT / "tests" / "data"
V2 = CAPTURES / "multi-area-v2.pcapng"
V3 = CAPTURES / "multi-area-v3.pcapng"
ETHERNET = 1
TIMEOUT = 120
SANITIZED = os.path.exists(PROGRAM) and b"__asan_init" in Path(PROGRAM).read_bytes()

Result = namedtuple("Result", "status out err")
Frame = namedtuple("Frame", "time data")  # UNIX seconds, and the bytes


def command(arguments):
    return [PROGRAM, *map(str, arguments)]


def environment(extra=None):
    inherited = {name: value for name, value in os.environ.items() if name != "NO_COLOR"}
    return {**inherited, "TERM": "xterm", **(extra or {})}


def run(*arguments, stdin=b"", env=None, cwd=None):
    """Output that is not UTF-8 is an error."""
    done = subprocess.run(command(arguments), input=stdin, capture_output=True, cwd=cwd,
                          env=environment(env), timeout=TIMEOUT, check=False)
    return Result(done.returncode, done.stdout.decode(), done.stderr.decode())


def run_on_terminal(*arguments, env=None):
    """Both streams go to one pseudo-terminal, and come back in `out`."""
    ours, theirs = pty.openpty()
    with subprocess.Popen(command(arguments), stdin=subprocess.DEVNULL, stdout=theirs,
                          stderr=theirs, env=environment(env)) as process:
        os.close(theirs)
        screen = b""
        try:
            while piece := os.read(ours, 65536):
                screen += piece
        except OSError:  # how Linux says that the other side has closed
            pass
        os.close(ours)
    return Result(process.returncode, screen.decode().replace("\r\n", "\n"), "")


def pcap(frames, link_type=ETHERNET, snap_length=262144):
    """A pcap file's bytes. Frames longer than `snap_length` are cut."""
    pieces = [struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, snap_length, link_type)]
    for time, data in frames:
        seconds, microseconds = divmod(round(time * 1e6), 10**6)
        kept = data[:snap_length]
        pieces += [struct.pack("<IIII", seconds, microseconds, len(kept), len(data)), kept]
    return b"".join(pieces)


def read_frames(path):
    """The frames of a little-endian pcap or pcapng file."""
    data = Path(path).read_bytes()
    return list(_pcapng_frames(data) if data[:4] == b"\n\r\r\n" else _pcap_frames(data))


def _pcap_frames(data):
    ticks = {0xA1B2C3D4: 1e6, 0xA1B23C4D: 1e9}[struct.unpack_from("<I", data)[0]]
    at = 24
    while at < len(data):
        seconds, fraction, size = struct.unpack_from("<III", data, at)
        yield Frame(seconds + fraction / ticks, data[at + 16:at + 16 + size])
        at += 16 + size


def _ticks_per_second(options):
    while options:
        code, size = struct.unpack_from("<HH", options)
        if code == 9:  # if_tsresol
            return 2 ** (options[4] - 128) if options[4] >= 128 else 10 ** options[4]
        options = options[4 + (size + 3) // 4 * 4:]
    return 10**6


def _pcapng_frames(data):
    at, ticks = 0, []
    while at < len(data):
        kind, size = struct.unpack_from("<II", data, at)
        if kind == 0x0A0D0D0A:
            ticks = []
        elif kind == 1:
            ticks.append(_ticks_per_second(data[at + 16:at + size - 4]))
        elif kind == 6:
            interface, high, low, captured = struct.unpack_from("<IIII", data, at + 8)
            yield Frame((high << 32 | low) / ticks[interface], data[at + 28:at + 28 + captured])
        at += size


class Case(unittest.TestCase):
    """Each method that runs the program also checks its exit status."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def file(self, name, content):
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def capture(self, frames, name="capture.pcap", **options):
        return self.file(name, pcap(frames, **options))

    def result(self, *arguments, status=0, **options):
        result = run(*arguments, **options)
        self.assertEqual(result.status, status, result.err)
        return result

    def text(self, *arguments, **options):
        return self.result(*arguments, **options).out

    def rows(self, *arguments, **options):
        """The objects that --json gives."""
        return list(map(json.loads, self.text(*arguments, "--json", **options).splitlines()))

    def csv_rows(self, *arguments, **options):
        return list(csv.DictReader(io.StringIO(self.text(*arguments, "--csv", **options))))

    def refusal(self, *arguments, **options):
        """The message of a run that must end with status 2 and no results."""
        result = self.result(*arguments, status=2, **options)
        self.assertEqual(result.out, "")
        return result.err

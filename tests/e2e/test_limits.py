"""Past a limit of docs/limits.md comes a refusal, in bounded memory; at it, an answer."""

import os
import resource
import struct
import subprocess
import unittest

from awkward import V2, parallel_links
from awkward_wire import LAN, LINK_LOCAL, POINT_TO_POINT, hello, packet, router_lsa_v3, updates, wire
from harness import SANITIZED, TIMEOUT, Case, command, pcap
from loose_packets import RAW_IP

MEMORY = 1 << 30
large = unittest.skipUnless(os.environ.get("LARGE"), "make scale runs it")


def confine():
    """The sanitizers reserve more address space than any such limit."""
    if not SANITIZED:
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))


def counted(frame, count, up, down):
    """A file of copies in which the word at `up` counts up; that at `down` keeps the checksum right."""
    whole = pcap([frame], RAW_IP)
    head, record = whole[:24], bytearray(whole[24:])
    first, second = (int.from_bytes(frame.data[at:at + 4], "big") for at in (up, down))
    records = []
    for n in range(count):
        struct.pack_into("!I", record, 16 + up, first + n)
        struct.pack_into("!I", record, 16 + down, second - n)
        records.append(bytes(record))
    return head + b"".join(records)


def neighbors(count):
    """Two routers with so many links between them."""
    return pcap(updates([router_lsa_v3(end, [(POINT_TO_POINT, k, k, 1 - end) for k in range(first, count)[:4000]], first)
                         for end in (0, 1) for first in range(0, count, 4000)], source=LINK_LOCAL + 1), RAW_IP)


class Limits(Case):
    def confined(self, capture, *arguments):
        return subprocess.run(command([*arguments, "-"]), input=capture, capture_output=True, timeout=TIMEOUT,
                              preexec_fn=confine, check=False)

    def expect_refusal(self, capture, words, *arguments):
        done = self.confined(capture, *arguments)
        self.assertEqual((done.returncode, done.stdout), (2, b""))
        self.assertIn(words, done.stderr.decode())

    def test_areas(self):
        frames = [hello(0, LAN + 1, area=area) for area in range(4097)]
        self.assertEqual(self.confined(pcap(frames[:-1], RAW_IP), "lsdb").returncode, 0)
        self.expect_refusal(pcap(frames, RAW_IP), "more than 4096 areas", "lsdb")

    def test_next_hops(self):
        self.assertEqual(self.confined(neighbors(16384), "routes", "--router", V2.a).returncode, 0)
        self.expect_refusal(neighbors(16385), "11.0.0.1 has more than 16384 next hops", "routes", "--router", V2.a)

    def test_routers(self):
        capture = counted(packet(0, wire.ACK, b"\0\1\2\1" + b"\x7f" * 14 + b"\0\x24"), 200_001, up=24, down=56)
        self.expect_refusal(capture, "more than 200000 routers", "lsdb")

    @large
    def test_interfaces(self):
        capture = counted(hello(0, LAN + 1), 200_001, up=12, down=16)
        self.expect_refusal(capture, "more than 200000 interfaces", "neighbors")

    @large
    def test_lsas(self):
        headers = b"".join(struct.pack("!HHIIIHH", 1, 0x0205, n, 1, 0x80000001, 1, 36) for n in range(3000))
        capture = pcap([packet(0, wire.ACK, headers.replace(b"\0\0\0\1\x80", struct.pack("!IB", router, 0x80)))
                        for router in range(1, 1335)], RAW_IP)
        self.expect_refusal(capture, "more than 4000000 LSAs", "lsdb")


class BelowTheLimits(Case):
    """Work that is cubic in these sizes would outlast the harness's patience."""

    def test_failing_thousands_of_parallel_links(self):
        capture = self.capture(parallel_links(2600), link_type=RAW_IP)
        for edit in ("--fail-router", V2.b), ("--fail-link", f"{V2.a},{V2.b}"):
            rows = self.rows("routes", "--router", V2.a, *edit, capture)
            self.assertEqual([row["prefix"] for row in rows], ["11.0.0.1/32"])


if __name__ == "__main__":
    unittest.main()

"""What is said about frames and files that cannot be used, and how frames are picked."""

import io
import random
import struct
import tarfile
import unittest

import framings as wrap
from containers import COMPRESSORS, Section
from harness import V2, V3, Case, Frame, pcap, read_frames, run

FRAMES = read_frames(V2)
HELLO = FRAMES[0].data[14:]
V3_HELLO = read_frames(V3)[0].data[14:]


class Skips(Case):
    def raw(self, packets, seconds_apart=0):
        frames = (Frame(1000 + at * seconds_apart, data) for at, data in enumerate(packets))
        return self.capture(frames, link_type=101)

    def complaint(self, packets, **options):
        result = run("decode", self.raw(packets, **options))
        self.assertEqual(result.out, "")
        return result.err

    def test_ospf_quoted_by_icmp_is_not_traffic(self):
        quotes = [wrap.ipv4(1, wrap.u32(0x03020000, 0) + HELLO),
                  wrap.ipv6(58, wrap.u32(0x04010000, 6) + V3_HELLO)]
        self.assertIn("2 frames: 2 other traffic", self.complaint(quotes))

    def test_esp_is_encrypted_unless_the_checksum_is_right(self):
        altered = V3_HELLO[:47] + bytes([V3_HELLO[47] ^ 1]) + V3_HELLO[48:]
        noise = random.Random(1)
        packets = [wrap.ipv6(50, noise.randbytes(80)) for _ in range(900)]
        said = self.complaint([wrap.esp_transport(altered), *packets])
        self.assertIn("901 frames: 901 encrypted with ESP", said)
        self.assertNotIn("frame 1:", said)

    def test_a_missing_fragment_is_reported(self):
        for hello in HELLO, V3_HELLO:
            said = self.complaint(wrap.fragments(hello, 16)[::2])
            self.assertRegex(said, "frame 1: a fragmented OSPF packet from .* is lost")
            self.assertIn("2 lacking other IP fragments", said)

    def test_fragments_of_other_traffic_count_as_that(self):
        pieces = wrap.fragments(wrap.udp(53, bytes(80)))[::-1]
        self.assertIn("3 frames: 3 other traffic", self.complaint(pieces))

    def test_fragments_minutes_apart_are_not_joined(self):
        self.assertIn("is lost", self.complaint(wrap.fragments(HELLO), seconds_apart=61))

    def test_an_id_used_again_starts_a_new_packet(self):
        def halves(ip):
            return [wrap.ipv4(89, ip[20:44], HELLO[12:20], 7, 0x2000),
                    wrap.ipv4(89, ip[44:], HELLO[12:20], 7, 3)]
        other = next(data[14:] for _, data in FRAMES if data[38:42] != HELLO[24:28])
        rows = self.rows("decode", self.raw(halves(HELLO) + halves(other) + halves(other)))
        self.assertEqual([(row["frame"], row["checksum_status"]) for row in rows],
                         [(2, "good"), (4, "good"), (6, "good")])

    def test_pending_fragments_are_bounded(self):
        for others, joined in (1023, True), (1024, False):
            first, last = wrap.fragments(HELLO)
            crowd = [wrap.fragments(wrap.udp(53, bytes(40)))[0] for _ in range(others)]
            result = run("decode", self.raw([first, *crowd, last]))
            self.assertEqual(bool(result.out), joined)
            self.assertEqual("buffer filled up" in result.err, not joined)

    def test_nesting_has_a_limit(self):
        packet = HELLO
        for _ in range(62):  # with the link layer and the packet's own header, 64
            packet = wrap.ipv4(4, packet)
        self.assertEqual(len(self.rows("decode", self.raw([packet]))), 1)
        self.assertIn("more than 64 nested headers", self.complaint([wrap.ipv4(4, packet)]))

    def test_an_unknown_link_type_is_named_once(self):
        said = run("decode", self.capture(FRAMES[:3], link_type=147)).err
        self.assertEqual(said.count("link type 147 is not supported"), 1)

    def test_every_framing_cut_or_altered_anywhere(self):
        section = Section()
        for link_type, convert in wrap.FRAMINGS.values():
            interface, made = section.interface(link_type & 0xFFFF), convert(V3_HELLO)
            for frame in made if isinstance(made, list) else [made]:
                for at in range(len(frame)):
                    section.packet(interface, 1, frame[:at])
                    section.packet(interface, 1, frame[:at] + b"\xff" + frame[at + 1:])
        summary = self.rows("summary", self.file("x", bytes(section)))[0]
        self.assertEqual(summary["packets"] + sum(summary["skipped"].values()), summary["frames"])
        self.assertLessEqual({"malformed", "truncated", "encrypted", "incomplete"},
                             set(summary["skipped"]))

    def test_a_short_snap_length_says_what_was_lost(self):
        snap, cut, lost = 150, 0, 0
        for _, data in FRAMES:
            cut += len(data) > snap
            at = 14 + 20 + 28
            while data[35] == 4 and at < len(data):
                at += struct.unpack_from(">H", data, at + 18)[0]
                lost += at > snap
        path = self.capture(FRAMES, snap_length=snap)
        self.assertIn(f"a snap length of 150 bytes cut {cut} OSPF packets: the complete LSAs are used, "
                      f"but not the other {lost}; capture whole frames with tcpdump -s 0",
                      self.result("decode", path).err)
        self.assertTrue(self.rows("routes", "--router", "all", path))


class Files(Case):
    def test_other_formats_are_named_with_a_remedy(self):
        archive = io.BytesIO()
        with tarfile.open(fileobj=archive, mode="w:gz") as tar:
            tar.add(V2, "x.pcapng")
        for content, words in [
            (b"snoop\0\0\0" + bytes(8), "snoop.*editcap -F pcapng"),
            (COMPRESSORS["xz"](b"GMBU" + bytes(99)), "NetMon.*editcap -F pcapng"),
            (archive.getvalue(), "tar archive.*unpack"),
            ("0000  " + FRAMES[0].data[:16].hex(" ") + "\n", "text dump.*text2pcap"),
            ("12:00 IP a > b: OSPFv2\n\t0x0000:  " + HELLO[:16].hex(" ", 2), "text dump.*text2pcap"),
            ("Neighbor ID     Pri   State\n", "this is text.*tcpdump -w"),
            (bytes(range(256)), "neither pcap nor pcapng"),
        ]:
            with self.subTest(words):
                self.assertRegex(self.refusal("decode", self.file("x.pcap", content)), words)

    def test_compressed_files_that_are_cut_or_empty(self):
        whole = pcap(FRAMES * 4)
        for name, compress in COMPRESSORS.items():
            with self.subTest(name):
                result = self.result("decode", "-", stdin=compress(whole)[:-200])
                self.assertGreater(result.out.count("\n"), 100)
                self.assertIn(f"the {name} data is cut off", result.err)
                self.assertIn(name, self.refusal("decode", "-", stdin=compress(whole)[:24]))
        self.assertIn("empty", self.refusal("decode", "-", stdin=COMPRESSORS["gzip"](b"")))


class Picking(Case):
    def setUp(self):
        super().setUp()
        section = Section()
        for link_type, name in (1, "eth0"), (1, "eth1"), (101, ""):
            section.interface(link_type, name)
        for interface, data in [(0, wrap.vlan(HELLO, 10)), (0, wrap.vlan(HELLO, 20)),
                                (1, wrap.vlan(HELLO, 10)), (2, HELLO), (2, V3_HELLO)]:
            section.packet(interface, 1, data)
        self.path = self.file("x", bytes(section))

    def frames(self, *options):
        return [row["frame"] for row in self.rows("decode", self.path, *options)]

    def test_by_interface_name_or_number(self):
        self.assertEqual(self.frames("--interface", "eth0"), [1, 2])
        self.assertEqual(self.frames("--interface", "eth1,2"), [3, 4, 5])
        self.assertEqual(self.frames("--interface", "0", "--interface", "1"), [1, 2, 3])

    def test_by_expression_in_each_link_type(self):
        self.assertEqual(self.frames("--filter", "ip6"), [5])
        self.assertEqual(self.frames("--filter", "vlan 10"), [1, 3])
        self.assertEqual(self.frames("--filter", "vlan 10", "--interface", "eth1"), [3])

    def test_mistakes_are_explained(self):
        self.assertIn("syntax error", self.refusal("decode", self.path, "--filter", "vlan and and"))
        self.assertIn("leaves out all frames of link type 101",
                      run("decode", self.path, "--filter", "vlan").err)
        self.assertIn("'eth9'; the capture has 0 (eth0), 1 (eth1), 2",
                      run("decode", self.path, "--interface", "eth9").err)


if __name__ == "__main__":
    unittest.main()

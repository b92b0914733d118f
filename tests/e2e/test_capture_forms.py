"""The same traffic gives the same routes in every framing and in every form of file."""

import functools
import itertools
import random
import resource
import struct
import subprocess
import unittest
import zlib

import framings as wrap
from containers import COMPRESSORS, Section, pcap_as
from harness import CAPTURES, V2, V3, Case, Frame, command, pcap, read_frames, run

SAMPLES = CAPTURES / "mt-v2.pcap", CAPTURES / "mt-v3.pcap"
FRAMES = sorted(read_frames(SAMPLES[0]) + read_frames(SAMPLES[1]), key=lambda frame: frame.time)
ROUTES = ("routes", "--router", "all", "--json")


def reframed(convert):
    for time, data in FRAMES:
        made = convert(data[14:])
        yield from (Frame(time, piece) for piece in (made if isinstance(made, list) else [made]))


@functools.lru_cache(maxsize=None)
def plain_routes(samples=SAMPLES):
    return run(*ROUTES, *samples).out


class Forms(Case):
    def expect_same(self, *files, samples=SAMPLES, **options):
        result = self.result(*ROUTES, *files, **options)
        self.assertEqual(result.err, "")
        self.assertGreater(result.out.count("\n"), 100)
        self.assertTrue(result.out == plain_routes(samples), "the routes differ")

    def test_every_framing(self):
        for name, (link_type, convert) in wrap.FRAMINGS.items():
            with self.subTest(name):
                self.expect_same(self.capture(reframed(convert), link_type=link_type))

    def test_pcap_in_each_byte_order_and_precision(self):
        for order, nanoseconds in itertools.product("<>", (False, True)):
            with self.subTest(order=order, nanoseconds=nanoseconds):
                self.expect_same(self.file("x.txt", pcap_as(FRAMES, order, nanoseconds)))

    def test_pcap_records_of_other_versions(self):
        def file(magic, minor, lengths, padding=b""):
            return struct.pack("<IHH8xII", magic, 2, minor, 65535, 1) + b"".join(
                struct.pack("<4I", int(time), int(time % 1 * 1e6), *lengths(len(data))) + padding + data
                for time, data in FRAMES)

        self.expect_same("-", stdin=file(0xA1B2CD34, 4, lambda size: (size, size), bytes(8)))  # Kuznetzov's
        self.expect_same("-", stdin=file(0xA1B2C3D4, 2, lambda size: (size + 4, size)))  # the lengths are swapped
        for minor, size, cause in ((5, 60, "version 2.5 is unknown"), (4, 262145, "a frame claims 262145 bytes")):
            self.assertIn(cause, run(*ROUTES, "-", stdin=file(0xA1B2C3D4, minor, lambda _: (size, size))).err)

    def test_pcapng_with_sections_link_types_and_other_blocks(self):
        kinds = [wrap.FRAMINGS[name] for name in ("FCS", "raw IP", "cooked v2", "PPP")]
        sections = [Section("<"), Section(">"), Section("<")]
        for section in sections:
            for (link_type, _), resolution in zip(kinds, (6, 9, 3, 128 + 20)):
                section.interface(link_type, resolution=resolution)
            section.block(4, bytes(4))  # names
            section.block(0x7777, b"unknown")
        for number, (time, data) in enumerate(FRAMES):
            section = sections[number * len(sections) // len(FRAMES)]
            if number % 5 == 4:
                section.simple_packet(data)
            else:
                section.packet(number % 5, time, kinds[number % 5][1](data[14:]))
        self.expect_same(self.file("x.pcap", b"".join(map(bytes, sections))))

    def test_simple_packets_before_any_time_stamp_do_not_age_away(self):
        simple, timed = Section(), Section(">")
        simple.interface()
        timed.interface(resolution=9)
        for _, data in FRAMES:
            simple.simple_packet(data)
        for time, data in FRAMES[:1] + [frame for frame in FRAMES if frame.data[14] >> 4 == 6][:1]:
            timed.packet(0, time, data)
        self.expect_same(self.file("alone", bytes(simple)))
        self.expect_same("-", stdin=bytes(simple) + bytes(timed))
        self.expect_same(self.file("simple", bytes(simple)), self.file("timed", bytes(timed)))

    def test_compressed_files_and_pipes_with_no_outside_program(self):
        whole = pcap(FRAMES)
        for name, compress in COMPRESSORS.items():
            with self.subTest(name):
                self.expect_same(self.file("x.pcap", compress(whole)), env={"PATH": "/nowhere"})
                self.expect_same("-", stdin=compress(whole[:999]) + compress(whole[999:]))

    def test_zstd_with_the_longest_window(self):
        packed = COMPRESSORS["zstd"](pcap(FRAMES))
        self.expect_same("-", stdin=packed[:5] + bytes([31 - 10 << 3]) + packed[6:])

    def test_empty_and_skippable_frames(self):
        whole, skippable = pcap(FRAMES), struct.pack("<II", 0x184D2A5E, 300000) + bytes(300000)
        for name in "zstd", "lz4":
            compress = COMPRESSORS[name]
            for extra in compress(b""), skippable:
                with self.subTest(name, size=len(extra)):
                    self.expect_same("-", stdin=extra.join([b"", compress(whole[:999]), compress(whole[999:]), b""]))
            self.assertIn(f"the {name} data is cut off; read up to frame {len(FRAMES)}",
                          self.result(*ROUTES, "-", stdin=compress(whole)[:-2]).err)

    def test_a_filter_follows_the_byte_order(self):
        for order in "<>":
            frames = [Frame(time, struct.pack(order + "I", wrap.by_family(data[14:], 2, 30)) + data[14:])
                      for time, data in FRAMES]
            section = Section(order)
            section.interface(0)
            for time, data in frames:
                section.packet(0, time, data)
            for whole in pcap_as(frames, order, False, link_type=0), bytes(section):
                self.expect_same("--filter", "ip or ip6", "-", stdin=whole)

    def test_old_pcap_dialects_get_the_editcap_hint(self):
        dialects = {"Nokia": pcap_as(FRAMES, ">", False, record_tail=bytes(4)),
                    "Red Hat": pcap_as(FRAMES, "<", False, record_tail=bytes(8)),
                    "SuSE": b"\x34\xcd" + pcap_as(FRAMES, "<", False, record_tail=bytes(12))[2:],
                    "version 1": b"\xd4\xc3\xb2\xa1\1\0\0\0" + pcap_as(FRAMES, "<", False)[8:],
                    "AIX": b"\xa1\xb2\xc3\xd4\0\2\0\2" + pcap_as(FRAMES, ">", True, link_type=6)[8:]}
        for name, whole in dialects.items():
            with self.subTest(name):
                self.assertIn("old dialect of pcap; convert it with: editcap", run(self.file("x", whole)).err)

    def test_encrypted_macsec_is_counted(self):
        result = run("summary", self.capture(reframed(lambda ip: wrap.macsec(ip, 0x2C))))
        self.assertIn(f"{len(FRAMES)} encrypted with MACsec", result.out + result.err)

    def test_compressed_twice(self):
        for name, compress in COMPRESSORS.items():
            with self.subTest(name):
                self.expect_same("-", stdin=COMPRESSORS["gzip"](compress(pcap(FRAMES))))

    def test_pcap_files_joined_with_cat(self):
        raw = pcap((Frame(time, data[14:]) for time, data in FRAMES[9:]), link_type=101)
        self.expect_same("-", stdin=pcap(FRAMES[:9]) + pcap([]) + raw)
        self.expect_same("-", stdin=pcap_as(FRAMES[:9], ">", True) + pcap_as(FRAMES[9:], ">", True))
        result = self.result(*ROUTES, "-", stdin=pcap(FRAMES) + pcap_as(FRAMES, ">", True))
        self.assertIn(f"appended; give the two as separate files; read up to frame {len(FRAMES)}", result.err)

    def test_hundreds_of_rotated_files_with_few_descriptors(self):
        size = 2
        forms = itertools.cycle([bytes, *COMPRESSORS.values()])
        files = [self.file(f"x.pcap{at}", next(forms)(pcap(FRAMES[at:at + size])))
                 for at in range(0, len(FRAMES), size)]
        random.Random(1).shuffle(files)
        done = subprocess.run(
            command([*ROUTES, *files]), capture_output=True, text=True, check=False,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (12, 12)))
        self.assertEqual(done.stderr, "")
        self.assertTrue(done.stdout == plain_routes(), "the routes differ")

    def test_a_file_cut_off_in_a_packet(self):
        result = self.result(*ROUTES, self.file("x", pcap(FRAMES + FRAMES[-1:])[:-9]))
        self.assertTrue(result.out == plain_routes(), "the routes differ")
        self.assertIn(f"cut off; read up to frame {len(FRAMES)}", result.err)

    def test_gzip_cut_off_gives_all_before_the_cut(self):
        packer = zlib.compressobj(wbits=31)
        result = self.result(*ROUTES, "-", stdin=packer.compress(pcap(FRAMES)) + packer.flush(zlib.Z_SYNC_FLUSH))
        self.assertTrue(result.out == plain_routes(), "the routes differ")
        self.assertIn(f"the gzip data is cut off; read up to frame {len(FRAMES)}", result.err)

    def test_what_follows_gzip_data(self):
        packed = COMPRESSORS["gzip"](pcap(FRAMES))
        self.expect_same("-", stdin=packed + bytes(500))
        self.assertIn("other bytes follow", self.result(*ROUTES, "-", stdin=packed + b"more").err)
        self.assertIn("gzip data is corrupt", self.result(*ROUTES, "-", stdin=packed[:-8] + bytes(8)).err)

    def test_time_stamps_out_of_order(self):
        frames = read_frames(V2) + read_frames(V3)  # real routers, which flush and originate anew
        for order in frames[::-1], random.Random(1).sample(frames, len(frames)):
            self.expect_same(self.capture(order), samples=(V2, V3))

    def test_every_frame_mirrored_twice(self):
        for frames in FRAMES, reframed(wrap.FRAMINGS["fragments, scrambled"][1]):
            self.expect_same(self.capture(frame for frame in frames for _ in range(2)))

    def test_mostly_other_traffic(self):
        noise = random.Random(1).randbytes(96)
        others = [wrap.MACS + b"\x08\x06" + noise, wrap.MACS + b"\0\x26\x42\x42\3" + noise]
        others += map(wrap.ethernet, [wrap.ipv4(6, noise), wrap.udp(53, noise), wrap.ipv6(50, noise),
                                      wrap.udp(4789, noise), *wrap.fragments(wrap.udp(53, noise))])
        self.expect_same(self.capture(
            Frame(time, frame) for time, data in FRAMES for frame in (data, *others)))


if __name__ == "__main__":
    unittest.main()

"""A large file is read in batches, on a second thread. A pipe is read packet by packet."""

import random
import unittest

from framings import ethernet, fragments, scrambled, vlan
from harness import CAPTURES, V3, Case, Frame, pcap, read_frames, run

SIZE = 3 << 20  # several times what all batches hold


def troubled(frames, seed):
    """The frames over and over: some tagged, some in fragments, some damaged, and a few very long."""
    rng, size, start = random.Random(seed), 0, 0
    while size < SIZE:
        for time, data in frames:
            kind, pieces = rng.randrange(40), [data]
            if kind == 0:
                pieces = [ethernet(piece) for piece in scrambled(fragments(data[14:]))]
            elif kind == 1:
                pieces = [vlan(data[14:], 7)]
            elif kind == 2 and size > SIZE / 4:
                at = rng.randrange(14, len(data))
                pieces = [data[:at] + bytes([data[at] ^ 4]) + data[at + 1:]]
            elif kind == 3 and rng.randrange(100) == 0:
                pieces = [data + bytes(260000 - len(data))]
            size += sum(map(len, pieces))
            yield from (Frame(start + time, piece) for piece in pieces)
        start += 1


class ReadAhead(Case):
    def assert_as_from_a_pipe(self, data, *question):
        path = self.file("large.pcap", data)
        plain = run(*question, "-", stdin=data)
        self.assertIn("frame ", plain.err)
        self.assertTrue(plain.out)
        for jobs in (1, 2):
            batched = run(*question, "--jobs", jobs, path)
            self.assertEqual(batched.err.replace(str(path), "standard input"), plain.err)
            self.assertEqual(batched.out.replace(str(path), "-"), plain.out)
            self.assertEqual(batched.status, plain.status)

    def test_answers_and_warnings_are_the_same_and_in_order(self):
        for seed, sample in enumerate([CAPTURES / "mt-v2.pcap", V3]):
            data = pcap(troubled(read_frames(sample), seed))
            with self.subTest(sample.name):
                self.assert_as_from_a_pipe(data, "lsdb", "-v", "--json")
                self.assert_as_from_a_pipe(data, "check", "--json")
                self.assert_as_from_a_pipe(data[:-9], "neighbors", "--json", "--filter", "not vlan")

    def test_times_and_history_are_the_same(self):
        """The time stamps go back with each repetition."""
        data = pcap(troubled(read_frames(CAPTURES / "events.pcap"), 2))
        for question in ("lsdb -v --at +40", "lsdb -v --at frame:9000", "timeline --json --since +30 --until +90",
                         "timeline --routes edge1 --rfc1583 edge1=off", "outages --json --until +90"):
            with self.subTest(question):
                self.assert_as_from_a_pipe(data, *question.split())


if __name__ == "__main__":
    unittest.main()

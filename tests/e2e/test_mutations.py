"""Damaged files, frames and databases end in an answer or a message. It tells most with SANITIZE=1.

The damage is seeded. SEED in the environment picks another, and `make fuzz` searches further.
"""

import os
import random
import unittest

import questions
from containers import COMPRESSORS, Section, pcap_as
from framings import FRAMINGS
from harness import Case, Frame, pcap, run
from loose_packets import BODY_AT, RAW_IP, SAMPLES, essence, sealed, subjects_of

NETWORKS = [essence(path) for path in SAMPLES[:-1]]
PACKETS = [frame for frames in NETWORKS for frame in frames]


class Mutations(Case):
    def setUp(self):
        super().setUp()
        self.random = random.Random(os.environ.get("SEED", "1"))

    def mutated(self, data, start=0):
        """One byte from `start` on becomes an edge value, a near one or any."""
        at = self.random.randrange(min(start, len(data) - 1), len(data))
        value = self.random.choice([0, 1, 2, 3, 4, 0x7F, 0x80, 0xFF, data[at] + 1, data[at] - 1,
                                    self.random.getrandbits(8)])
        return data[:at] + bytes([value % 256]) + data[at + 1:]

    def cut(self, data, start=0):
        return data[:self.random.randint(min(start, len(data)), len(data))]

    def survived(self, *words):
        result = run(*words, env=questions.NO_GRAPHVIZ)
        self.assertIsNone(questions.fault(words, result), words)
        return result

    def answers(self, template, frames, sound):
        path = self.capture(frames, link_type=RAW_IP)
        return self.survived(*questions.words(template, subjects_of(sound), path)).status != 2

    def test_files(self):
        frames = [Frame(time, bytes(12) + b"\x08\0" + ip) for time, ip in essence(SAMPLES[-1])[:2]]
        section = Section()
        section.packet(section.interface(name="eth0"), *frames[0])
        section.simple_packet(frames[1].data)
        wholes = [bytes(section), pcap_as(frames, ">", nanoseconds=True)]
        damaged = [whole[:size] for whole in wholes for size in range(len(whole))]
        damaged += [self.mutated(whole) for whole in wholes for _ in range(200)]
        damaged += [damage(compress(wholes[0])) for compress in COMPRESSORS.values()
                    for damage in (self.mutated, self.cut) for _ in range(10)]
        files = [self.file(str(number), content) for number, content in enumerate(damaged)]
        self.assertIn("hello", self.survived("decode", "--json", *files).out)
        self.assertIn("cut off", self.survived("summary", *files).err)

    def test_frames_in_every_framing(self):
        section = Section()
        for link_type, convert in FRAMINGS.values():
            interface = section.interface(link_type & 0xFFFF)
            for time, ip in self.random.sample(PACKETS, 30):
                made = convert(ip)
                for piece in made if isinstance(made, list) else [made]:
                    damage = self.random.choice([self.mutated, self.mutated, self.cut, bytes])
                    section.packet(interface, time, damage(piece))
        path = self.file("x.pcapng", bytes(section))
        for words in ["decode", "--hex"], ["decode", "--json"], ["summary"]:
            self.assertGreater(len(self.survived(*words, path).out), 1000)

    def test_bodies_with_right_checksums(self):
        frames = [Frame(time, sealed(damage(ip, BODY_AT[ip[0] >> 4])))
                  for time, ip in PACKETS for damage in (self.mutated, self.mutated, self.cut)]
        path = self.capture(frames, link_type=RAW_IP)
        self.assertIn("malformed", self.survived("check", "--json", path).out)
        self.assertGreater(self.survived("decode", "--verbose", path).out.count("\n"), len(frames))

    def test_every_command_on_damaged_databases(self):
        for template in questions.templates():
            frames = self.random.choice(NETWORKS)
            changed = [Frame(time, sealed(self.mutated(ip, BODY_AT[ip[0] >> 4] + 4)))
                       if self.random.random() < 0.15 else Frame(time, ip) for time, ip in frames]
            # The damage may be why it refuses. If it refuses every sound capture too, nothing was tested.
            self.assertTrue(self.answers(template, changed, frames)
                            or any(self.answers(template, sound, sound) for sound in NETWORKS[::-1]), template)


if __name__ == "__main__":
    unittest.main()

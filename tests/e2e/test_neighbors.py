"""neighbors and topologies on the samples. The answers come from captures/generate/samples.py."""

import subprocess
import sys
import unittest

from harness import CAPTURES, V2, V3, Case, read_frames

HYBRID, MT_V2 = CAPTURES / "hybrid.pcap", CAPTURES / "mt-v2.pcap"
RADIO_COSTS = [[0, 10, 80, 25], [10, 0, 15, 20], [90, 15, 0, 60], [30, 20, 60, 0]]


class Neighbors(Case):
    def test_a_hybrid_link_has_a_cost_for_each_neighbor(self):
        rows = [row for row in self.rows("neighbors", HYBRID) if row["type"] == "hybrid"]
        self.assertEqual([[n["costs"][0]["cost"] for n in row["neighbors"]] for row in rows],
                         [[cost for cost in costs if cost] for costs in RADIO_COSTS])
        self.assertEqual([row["role"] for row in rows], ["drother", "drother", "bdr", "dr"])
        self.assertEqual([n["state"] for n in rows[0]["neighbors"]], ["2-way", "full", "full"])

    def test_the_text_has_the_matrix(self):
        lines = [line.split() for line in self.text("neighbors", HYBRID).splitlines()]
        self.assertIn(["ship", "90", "15", "-", "60"], lines)

    def test_real_routers_end_full(self):
        for capture in (V2, V3):
            states = {n["state"] for row in self.rows("neighbors", capture) for n in row["neighbors"]}
            self.assertEqual(states, {"full"})

    def test_csv_has_a_row_for_each_interface(self):
        rows = self.csv_rows("neighbors", MT_V2)
        self.assertEqual((len(rows), len({row["link"] for row in rows})), (15, 7))

    def test_a_router_known_by_its_hellos_alone_can_be_chosen(self):
        hellos = self.capture(frame for frame in read_frames(MT_V2) if frame.data[35] == 1)
        rows = self.rows("neighbors", "--router", "10.0.0.1", hellos)
        self.assertEqual({row["prefix"] for row in rows}, {"10.1.1.0/24", "10.1.2.0/24"})
        self.assertEqual({n["basis"] for row in rows for n in row["neighbors"]}, {"at-least"})
        self.assertIn("10.9.9.9", self.refusal("neighbors", "--router", "10.9.9.9", hellos))


class Topologies(Case):
    def counts(self, *arguments):
        return [(row["topology"], row.get("name"), row["routers"], row["links"], row["islands"])
                for row in self.rows("topologies", *arguments)]

    def test_each_topology_is_named_and_counted(self):
        self.assertEqual(self.counts(MT_V2), [(0, "default", 6, 7, 1), (1, "multicast", 6, 5, 1), (32, None, 6, 6, 1)])

    def test_names_follow_the_version(self):
        self.assertEqual(self.counts("--topology", "ipv4-unicast", CAPTURES / "mt-v3.pcap"),
                         [(2, "ipv4-unicast", 6, 6, 1)])

    def test_an_excluded_link_is_not_in_the_default_topology(self):
        self.assertEqual(self.counts("--topology", "0", CAPTURES / "mt-exclusion.pcap"), [(0, "default", 6, 6, 1)])

    def test_rows_by_area(self):
        areas = [row["area"] for row in self.csv_rows("topologies", "--by-area", V2)]
        self.assertEqual(areas, [f"0.0.0.{n}" for n in range(4)])


class Samples(Case):
    def test_the_generator_writes_the_files_that_we_ship(self):
        names = ["mt-v2", "mt-exclusion", "mt-v3", "extended-v3", "dst-src", "hybrid"]
        paths = [self.folder / f"{name}.pcap" for name in names]
        subprocess.run([sys.executable, "-B", CAPTURES / "generate", *paths], check=True)
        for path in paths:
            self.assertTrue(path.read_bytes() == (CAPTURES / path.name).read_bytes(), path.name)


if __name__ == "__main__":
    unittest.main()

"""audit, on the samples whose networks captures/generate/samples.py describes."""

import unittest

from harness import CAPTURES, V2, Case

MT, EXCLUSION = CAPTURES / "mt-v2.pcap", CAPTURES / "mt-exclusion.pcap"


class Audit(Case):
    def test_stages(self):
        for name, stage, ready in (("mt-v2.pcap", "mt", True), ("mt-exclusion.pcap", "exclusion", True),
                                   ("mt-v3.pcap", "mt", True), ("extended-v3.pcap", "non-mt", False)):
            with self.subTest(name):
                row, = self.rows("audit", CAPTURES / name)
                self.assertEqual((row["area"], row["stage"], row["ready"]), ("0.0.0.0", stage, ready))
                self.assertEqual(len(row["blockers"]), 0 if ready else 6)

    def test_a_row_for_each_area(self):
        self.assertEqual([row["area"] for row in self.csv_rows("audit", V2)], [f"0.0.0.{n}" for n in range(4)])
        self.assertEqual([row["area"] for row in self.rows("audit", "--area", 2, V2)], ["0.0.0.2"])

    def test_the_gate(self):
        self.result("audit", "--require", "mt", MT)
        self.result("audit", "--require", "mt", EXCLUSION)
        self.assertIn("does not meet", self.result("audit", "--require", "exclusion", MT, status=1).err)
        self.assertIn("exclusion", self.refusal("audit", "--require", "exclusoin", MT))

    def test_a_warning_is_bad_news(self):
        row, = self.rows("audit", "--exclusion", "off", EXCLUSION, status=1)
        self.assertEqual([finding["code"] for finding in row["findings"]], ["exclusion-inactive"])

    def test_the_excluded_link_takes_its_subnet_along(self):
        row, = self.rows("audit", "--before", MT, EXCLUSION)
        self.assertEqual(row["stage_before"], "mt")
        self.assertEqual([(link["router"], link["neighbor"], link["topologies"]) for link in row["excluded_links"]],
                         [("10.0.0.2", "10.0.0.4", [32])])
        self.assertEqual({change["topology"]: change["prefixes"] for change in row["changes"]},
                         {0: [{"change": "lost", "prefix": "10.1.5.0/24", "routers": 6}], 1: [], 32: []})

    def test_no_loss(self):
        self.assertIn("10.1.5.0/24", self.result("audit", "--no-loss", "--before", MT, EXCLUSION, status=1).err)
        self.result("audit", "--no-loss", "--allow-lost", "10.1.5.0/24", "--before", MT, EXCLUSION)
        self.result("audit", "--no-loss", "--allow-lost", "0.0.0.0/0", "--before", MT, EXCLUSION, status=1)
        self.result("audit", "--no-loss", "--topology", 32, "--before", MT, EXCLUSION)
        self.result("audit", "--no-loss", "--before", CAPTURES / "mt-v3.pcap", MT, status=1)
        self.assertIn("--before", self.refusal("audit", "--no-loss", MT))
        self.assertIn("prefix", self.refusal("audit", "--allow-lost", "core1", MT))

    def test_an_empty_default_topology(self):
        self.assertIn("default topology is empty", self.result("audit", "--exclusion", "on", MT, status=1).out)

    def test_one_topology(self):
        row, = self.rows("audit", "--topology", 32, "--before", MT, EXCLUSION)
        self.assertEqual([each["topology"] for each in row["topologies"] + row["changes"]], [32, 32])
        self.refusal("audit", "--topology", 77, MT)

    def test_two_times_of_one_capture(self):
        row, = self.rows("audit", "--no-loss", "--since", "+50", "--until", "+55", MT)
        self.assertEqual((row["stage_before"], row["stage"]), ("mt", "mt"))
        self.assertIn("earlier", self.refusal("audit", "--since", "+55", "--until", "+30", MT))

    def test_a_what_if_changes_the_later_side(self):
        row, = self.rows("audit", "--no-loss", "--fail-router", "10.0.0.6", "--before", MT, MT, status=1)
        self.assertEqual((row["stage"], row["blockers"], row["left"]), ("mt", [], ["10.0.0.6"]))
        self.assertIn({"change": "lost", "prefix": "10.0.0.6/32", "routers": 5}, row["changes"][0]["prefixes"])
        self.result("audit", "--no-loss", "--fail-router", "10.0.0.6", MT, status=1)

    def test_the_risk_of_routers_without_capability(self):
        self.assertIn("FRR 8.4", " ".join(self.rows("audit", "--area", 2, V2)[0]["advice"]))
        self.assertNotIn("FRR", self.result("audit", MT).out)

    def test_an_excluded_link_keeps_its_connected_route(self):
        row, = self.rows("path", "--from", "10.0.0.2", "--to", "10.1.5.77", EXCLUSION)
        self.assertEqual((row["outcome"], row["paths"]), ("delivered", [["10.0.0.2"]]))
        self.assertNotIn("10.1.5.0/24", self.result("routes", "--router", "10.0.0.2", "--topology", 0, EXCLUSION).out)

    def test_another_network_before(self):
        result = self.result("audit", "--before", CAPTURES / "mt-v3.pcap", MT)
        self.assertIn("does not have this area", result.out)
        self.assertIn("only in the earlier capture", result.err)

    def test_an_unreadable_earlier_capture(self):
        self.assertIn("missing.pcap", self.refusal("audit", "--before", self.folder / "missing.pcap", MT))


if __name__ == "__main__":
    unittest.main()

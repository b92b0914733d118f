"""plan and --plan. The answers follow from mt-v2.pcap's default topology, which has these costs:

edge1-core1 10, edge1-core2 20, core1-core2 10, core1-dc1 10 (10.1.4.0/24), core1-core3 30 (10.1.5.0/24),
core2-core3 20 (10.1.6.0/24), and a LAN (10.1.7.0/24) of core3, dc1 and dc2 at 10.
"""

import unittest

from harness import CAPTURES, DATA, Case

MT = CAPTURES / "mt-v2.pcap"
EDGE1, CORE1, CORE2, CORE3, DC1, DC2 = (f"10.0.0.{n}" for n in range(1, 7))


class PlanCase(Case):
    def plan(self, *lines, encoding="utf-8"):
        return self.file("test.plan", "\r\n".join(lines).encode(encoding))

    def steps(self, *lines, status=0, capture=MT):
        return self.rows("plan", "--plan", self.plan(*lines), capture, status=status)

    def cost(self, *options):
        row, = self.rows("path", "--from", "edge1", "--to", "dc1", *options, MT)
        return row["cost"]


class File(PlanCase):
    def test_every_line_of_version_1_is_read_and_written_back(self):
        path = DATA / "every-line.plan"
        text = self.text("plan", "--plan", path, MT)
        for line in path.read_text().splitlines():
            if line.startswith("  "):
                self.assertIn(line.strip() + "\n", text)

    def test_it_is_forgiving(self):
        for line in ("SET-COST 10.0.0.2 , DC1 = 15  # why", '--set_cost\t"core1",10.1.4.0/24=15,,', "set-cost,10.1.1.2,dc1=15"):
            for encoding in ("utf-8-sig", "utf-16"):
                self.assertEqual(self.cost("--plan", self.plan(line, encoding=encoding)), 25, line)

    def test_a_step_is_chosen_and_options_follow_it(self):
        plan = self.plan("step", "set-cost core1,dc1=15", "step", "set-cost edge1,core1=11")
        self.assertEqual([self.cost("--plan", plan, "--step", n) for n in range(3)], [20, 25, 26])
        self.assertEqual(self.cost("--set-cost", "core1,dc1=1", "--plan", plan), 12)
        self.assertIn("--step", self.refusal("routes", "--plan", plan, "--step", 3, MT))
        self.assertIn("needs --plan", self.refusal("routes", "--step", 1, MT))

    def test_the_new_options(self):
        self.assertEqual(self.cost("--drain", "core1"), 50)
        self.assertEqual(self.cost("--add-link", "edge1,dc1=3"), 3)

    def test_each_bad_line_gets_its_number(self):
        bad = {"drian core1": "did you mean 'drain'", "drain core9": "no router 'core9'", "set-cost core1,dc1": "'=' and a cost",
               "add-link core1,dc1=0": "from 1 to 65535", "leave-link core1,dc1": "expected 'topology'", "version 2": "version 1",
               "add-topology 256": "MT-ID", "switch area": "an area", "drain core1 now": "not 'now'", "allow-lost x": "a prefix"}
        errors = self.result("plan", "--plan", self.plan(*bad), MT, status=2).err.splitlines()
        self.assertEqual(len(errors), len(bad))
        for number, (error, words) in enumerate(zip(errors, bad.values()), 1):
            self.assertIn(f"test.plan:{number}: ", error)
            self.assertIn(words, error)

    def test_a_line_that_cannot_be_followed(self):
        for line, words in (("leave-link core1,core3 topology 0", "not been switched"), ("restore core1", "no earlier line"),
                            ("fail-link edge1,dc2", "no link joins")):
            self.assertRegex(self.refusal("plan", "--plan", self.plan("step", line), MT), f"test.plan:2: .*{words}")


class Steps(PlanCase):
    def test_the_sample(self):
        self.assertEqual([row["ok"] for row in self.rows("plan", "--plan", CAPTURES / "maintenance.plan", MT)], [True] * 3)

    def test_a_loss_fails_unless_its_own_step_allows_it(self):
        first, second = self.steps("allow-lost 10.1.4.0/24", "step Cut", "fail-link core1,dc1", status=1)
        self.assertEqual((first["ok"], second["ok"], second["step"], second["title"]), (True, False, 2, "Cut"))
        self.assertEqual((second["changes"][0]["lost"], second["changes"][0]["unexpected"]), (6, ["10.1.4.0/24"]))
        self.steps("fail-link core1,dc1", "allow-lost 10.1.4.0/24")
        self.steps("fail-link core1,dc1", "allow-lost 0.0.0.0/0", status=1)
        self.steps("fail-link core1,dc1", "allow-lost 10.1.4.0/25", status=1)
        self.steps("remove-topology 32")

    def test_a_prefix_that_all_topologies_lose_counts_once(self):
        page = self.result("plan", "--plan", self.plan("fail-router dc2", "allow-lost 10.0.0.6/32"), MT, status=1).out
        self.assertIn("fails: 1 lost prefix\n", page)
        self.assertIn("add 'allow-lost PREFIX'", page)

    def test_a_temporary_loss_must_come_back(self):
        half = "switch edge1", "allow-lost temporarily", "step"
        rows = self.steps(*half, "switch core2", "allow-lost temporarily", "step", "switch area 0")
        self.assertEqual([(row["outage"], row["compared_with"]) for row in rows], [(True, 0), (True, 1), (False, 0)])
        _, last = self.steps("fail-link core1,dc1", *half, "switch area 0", status=1)
        self.assertEqual(last["changes"][0]["unexpected"], ["10.1.4.0/24"])
        self.steps("fail-link core1,dc1", "allow-lost 10.1.4.0/24", *half, "switch area 0")
        self.steps(*half, "expect core1 reaches dc1", status=1)
        self.steps(*half[:2], status=1)
        self.result("plan", "--plan", self.plan(*half, "switch area 0"), "--step", 1, MT)

    def test_single_points_and_routers_cut_off(self):
        first, second = (row["changes"][0] for row in self.steps("fail-link core1,dc1", "step", "fail-router core3", status=1))
        self.assertEqual([(point["kind"], point["routers"], point["cuts_off"]) for point in first["single_points"]],
                         [("lan", [CORE3, DC1, DC2], 2), ("router", [CORE3], 2)])
        self.assertEqual((first["cut_off"], second["cut_off"]), ([], [DC1, DC2]))

    def test_halfway_through_a_switch(self):
        half, whole = self.steps("switch edge1", "step", "switch area 0", status=1)
        self.assertEqual([(row["switched"], row["other"]) for row in half["dropped"]], [(EDGE1, CORE1), (EDGE1, CORE2)])
        self.assertEqual((half["ok"], half["changes"][0]["cut_off"]), (False, [EDGE1]))
        self.assertEqual((whole["ok"], whole["dropped"]), (True, []))

    def test_the_gate_goes_by_the_planned_modes(self):
        """RFC 4915 4.3: routers that differ in the mode are not adjacent."""
        for capture in MT, CAPTURES / "core1-database.txt":
            row, = self.rows("audit", "--plan", self.plan(f"switch {EDGE1}"), capture, status=1)
            self.assertEqual([(each["code"], each["routers"]) for each in row["findings"]], [("exclusion-mode-mismatch", [EDGE1])])
            self.result("audit", "--require", "exclusion", "--plan", self.plan("switch area 0"), capture)

    def test_the_gate_sees_an_ospfv3_router_that_a_switch_cuts_off(self):
        plan = self.plan("upgrade 172.31.35.72", "switch 172.31.35.72")
        self.assertIn("mt-compatibility-off", self.result("audit", "--plan", plan, CAPTURES / "multi-area-v3.pcapng", status=1).out)

    def test_rfc2740_compatibility_covers_a_whole_router(self):
        """The MT-OSPFv3 draft, appendix A and 19. 172.31.51.38 is an ASBR within area 0."""
        v3 = CAPTURES / "multi-area-v3.pcapng"
        row, = self.steps("upgrade area 0", "switch area 0", capture=v3, status=1)
        self.assertEqual({each["area"] for each in row["dropped"]}, {"0.0.0.1", "0.0.0.2", "0.0.0.3"})
        row, = self.steps("upgrade area 0", "switch 172.31.51.38", capture=v3, status=1)
        externals = {each["prefix"] for each in self.rows("routes", "--router", "172.31.35.72", v3)
                     if each["type"].startswith("ext") and each["adv_router"] == "172.31.51.38"}
        self.assertEqual(set(row["changes"][0]["unexpected"]), externals)
        self.steps("upgrade area 0", "upgrade area 1", "switch 172.31.51.38", capture=v3)

    def test_a_split_default_topology_is_no_complete_migration(self):
        plan = self.plan("switch area 0", *(f"leave-link 10.1.{n}.0/24 topology 0" for n in (4, 5, 6)))
        page = self.result("audit", "--plan", plan, MT, status=1).out
        self.assertIn("split into 2", page)
        self.assertNotIn("is complete", page)

    def test_an_expectation_is_about_every_equal_cost_path(self):
        holds = {"edge1 reaches dc1 via core1": True, "edge1 reaches core2 via core1": False, "edge1 reaches core2 avoiding core1": False,
                 "edge1 reaches core2 avoiding core2,edge1": False, "edge1 reaches dc2 avoiding 10.1.7.0/24": False,
                 "edge1 reaches dc2 avoiding 10.1.6.0/24": True, "edge1 reaches 8.8.8.8": False, "edge1 reaches dc1 topology 9": False}
        row, = self.steps(*(f"expect {text}" for text in holds), status=1)
        self.assertEqual([(each["line"], each["holds"]) for each in row["expectations"]], list(enumerate(holds.values(), 1)))

    def test_a_path_beyond_the_input_is_unknown(self):
        areas = CAPTURES / "multi-area-v2.pcapng"
        area = self.file("area2.pcap", b"")
        self.result("export", "--area", 2, "-o", area, areas)
        row, = self.steps("expect 10.255.77.236 reaches 10.0.2.1", capture=area, status=1)
        self.assertEqual([(each["reason"], each["uncertain"]) for each in row["expectations"]], [("unknown", True)])

    def test_a_finding_is_new_once(self):
        rows = self.steps("drain core1", "step", "set-cost edge1,core2=21")
        self.assertEqual([[finding["code"] for finding in row["findings"]] for row in rows], [["router-drained"], ["asymmetric-cost"]])

    def test_a_new_loop_fails(self):
        """Routers 2 and 3 loop with RFC1583Compatibility mixed (RFC 2328 16.4.1), except while 3 is drained."""
        plan = self.plan("drain 10.255.0.3", "step", "restore 10.255.0.3")
        rows = self.rows("plan", "--plan", plan, "--rfc1583", "10.255.0.3=off", DATA / "mixed-rfc1583.pcap", status=1)
        self.assertEqual([row["ok"] for row in rows], [True, False])
        self.assertIn("forwarding-loop", [finding["code"] for finding in rows[1]["findings"]])

    def test_a_new_black_hole_fails_unless_its_topology_is_new(self):
        """Area 2's range covers 10.2.24.0/24, which lies behind the two links."""
        areas = CAPTURES / "multi-area-v2.pcapng"
        lines = "add-topology 40 area 2", "leave-link 10.2.9.0/30 topology 40", "leave-link 10.2.11.0/30 topology 40"
        _, row = self.steps("add-topology 40 area 0", "step", *lines, capture=areas, status=1)
        self.assertEqual((sum(each["lost"] for each in row["changes"]), row["findings"][0]["code"]), (0, "black-hole"))
        self.steps("add-topology 40 area 0", "step", *lines, "allow-lost 10.2.24.0/24", capture=areas)
        self.steps("add-topology 40 area 0", *lines, capture=areas)

    def test_a_loop_that_stays_fails(self):
        row, = self.rows("plan", "--plan", self.plan("upgrade area 0"), "--rfc1583", "10.255.0.3=off", DATA / "mixed-rfc1583.pcap", status=1)
        self.assertEqual([finding["code"] for finding in row["findings"]], ["forwarding-loop"])

    def test_why_in_a_switched_ospfv3_network(self):
        """The MT-OSPFv3 draft, 19: a router without MT capability ignores the new LSAs."""
        v3 = CAPTURES / "mt-v3.pcap"
        link = "2001:db8:1:5::/64"
        plan = self.plan("add-topology 40", "switch area 0", f"leave-link {link} topology 0")
        self.assertIn("it is attached to it", self.result("why", "--plan", plan, "--router", CORE1, "--to", link, v3).out)
        text = self.result("why", "--plan", self.plan(f"switch {CORE1}"), "--no-mt", EDGE1, "--router", EDGE1, "--to", "2001:db8::2/128", "--json", v3).out
        self.assertIn('"no-mt-capability"', text)

    def test_ospfv3_and_printouts(self):
        for name in ("mt-v3.pcap", "core1-database.txt"):
            self.steps("add-topology 40", f"set-cost {CORE1},{DC1}=99 topology 40", f"expect {EDGE1} reaches {DC1} via {CORE3} topology 40",
                       capture=CAPTURES / name)

    def test_a_title_stays_text(self):
        plan = self.plan("step <i>\x1b[2J", "drain core1")
        page = self.text("plan", "--plan", plan, "--html", MT)
        self.assertIn("<h2>Step 1: &lt;i&gt;", page)
        self.assertNotIn("<i>", page)
        self.assertNotIn("\x1b", page + self.text("plan", "--plan", plan, MT))


if __name__ == "__main__":
    unittest.main()

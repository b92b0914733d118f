"""The what-if options, diff, failures and matrix, as a user runs them."""

import json
import unittest

from harness import CAPTURES, DATA, V2, V3, Case, run
from small_packets import hello, router_lsa, update

MT = CAPTURES / "mt-v2.pcap"
EDGE1, CORE1, CORE2, CORE3, DC1, DC2 = (f"10.0.0.{n}" for n in range(1, 7))


class WhatIf(Case):
    def cost(self, *options):
        (row,) = self.rows("path", "--from", "edge1", "--to", "dc2", *options, MT)
        return row["cost"]

    def test_each_option_moves_a_path(self):
        self.assertEqual(self.cost(), 10 + 10 + 10)
        for options in (["--fail-link", "core1,dc1"], ["--fail-link", "10.1.4.0/24"],
                        ["--fail-router", "dc1"], ["--set-cost", "core1,dc1=99"],
                        ["--set-cost", "core1,10.1.4.0/24=99"]):
            self.assertEqual(self.cost(*options), 20 + 20 + 10, options)

    def test_a_failed_router_cannot_be_reached(self):
        (row,) = self.rows("path", "--from", "edge1", "--to", "dc2", "--fail-router", "dc2", MT,
                           status=1)
        self.assertEqual(row["outcome"], "unreachable")

    def test_a_failed_router_is_no_gap_in_the_capture(self):
        rows = self.rows("check", "--fail-router", "core2", "--only", "incomplete-database", MT)
        self.assertEqual(rows, [])

    def alarms(self, *arguments):
        return [(row["code"], row["severity"]) for row in self.rows("check", *arguments, status=1)
                if row["severity"] != "note"]

    def test_what_a_failure_cuts_off_is_an_error(self):
        self.assertEqual(self.alarms("--fail-router", "172.31.203.16", V2), [("area-cut-off", "error")])
        self.assertEqual(self.alarms("--fail-router", "172.31.203.16", "--filter", "src net 10.2.0.0/16", V2),
                         [("area-cut-off", "error")])
        self.assertEqual(self.alarms("--fail-link", "base,office", CAPTURES / "hybrid.pcap"),
                         [("backbone-split", "error")])

    def test_even_if_the_capture_never_heard_it(self):
        a, b, c = "10.0.0.1", "10.0.0.2", "10.0.0.3"
        capture = self.capture([hello(a, b), update(a, router_lsa(a, b), router_lsa(b, a, c), router_lsa(c, b))])
        self.assertEqual(self.alarms("--fail-link", f"{b},{c}", capture), [("backbone-split", "error")])

    def test_hellos_that_still_show_a_failed_link_are_no_alarm(self):
        self.assertEqual(self.rows("check", "--fail-link", "core1,dc1", MT), [])
        self.assertIn("as captured", self.result("neighbors", "--fail-link", "core1,dc1", MT).err)

    def test_why_does_not_blame_the_capture(self):
        self.assertIn("With the what-if applied",
                      run("why", "--router", "edge1", "--to", DC1, "--fail-router", "dc1", MT).out)

    def test_an_edit_that_changes_nothing_changes_no_route(self):
        for capture in (V2, V3):
            stub = next(row for row in self.rows("routes", "--router", "all", capture)
                        if row["nexthops"] == [{"attached": True}] and row["cost"])
            edit = f"{stub['router']},{stub['prefix']}={stub['cost']}"
            self.assertEqual(self.text("diff", "--set-cost", edit, "--router", "all", capture),
                             "No differences.\n")

    def test_assumptions_are_said(self):
        result = self.result("routes", "--set-cost", "172.31.203.16,10.255.77.236=100", V2)
        self.assertIn("has the range 10.2.0.0/16 for area 2", result.err)

    def test_mistakes_are_refused(self):
        for option, value, words in (("--fail-link", "core1", "takes PREFIX|A,B"),
                                     ("--fail-link", "edge1,dc2", "no link joins"),
                                     ("--fail-link", "10.9.0.0/24", "no link has this prefix"),
                                     ("--fail-link", "10.9.0/x", "takes PREFIX|A,B"),
                                     ("--fail-router", "core9", "no router 'core9'"),
                                     ("--set-cost", "core1,dc1", "takes R,PREFIX|NEIGHBOR=N"),
                                     ("--set-cost", "core1,dc1=0", "from 1 to 65535"),
                                     ("--set-cost", "edge1,10.1.4.0/24=5", "has no link with")):
            self.assertIn(words, self.refusal("routes", option, value, MT))


class Diff(Case):
    def test_two_captures(self):
        rows = self.rows("diff", MT, CAPTURES / "mt-exclusion.pcap", status=1)
        self.assertEqual({(row["topology"], row["change"], row["kind"], row["router"]) for row in rows},
                         {(0, "removed", kind, router) for kind in ("link", "stub")
                          for router in (CORE1, CORE3)})
        self.assertEqual(self.rows("diff", "--before", MT, CAPTURES / "mt-exclusion.pcap", status=1),
                         rows)

    def test_two_times(self):
        events = CAPTURES / "events.pcap"
        (event,) = self.rows("timeline", "--kind", "cost-change", events)
        rows = self.rows("diff", "--since", f"@{event['time'] - 1}", "--until",
                         f"@{event['time'] + 8}", events, status=1)
        self.assertEqual({row["change"] for row in rows if row["kind"] == "link"}, {"changed"})

    def test_two_topologies(self):
        rows = self.rows("diff", "--against", "multicast", "--router", "edge1", MT, status=1)
        (link,) = (row for row in rows if (row.get("router"), row.get("neighbor")) == (EDGE1, CORE2))
        self.assertEqual((link["against"], link["before"], link["after"]), (1, {"cost": 20}, {"cost": 10}))
        (route,) = (row for row in rows if row["kind"] == "route" and row["prefix"] == f"{DC2}/32")
        self.assertEqual((route["change"], route["after"]["nexthops"][0]["router"]), ("moved", CORE2))

    def test_a_what_if_changes_both_topologies(self):
        rows = self.rows("diff", "--topology", "1", "--against", "32", "--fail-link", "core2,core3", MT, status=1)
        self.assertNotIn((CORE2, CORE3), [(row.get("router"), row.get("neighbor")) for row in rows])

    def test_a_new_dr_leaves_the_other_links_alone(self):
        rows = self.rows("diff", "--fail-router", "dc2", MT, status=1)
        self.assertEqual([row["after"] for row in rows if row["kind"] == "dr"], [{"dr": DC1}] * 3)
        self.assertEqual({row["router"] for row in rows if row["kind"] != "dr"}, {DC2})

    def test_an_instance_on_one_side_only(self):
        rows = self.rows("diff", V2, V3, status=1)
        self.assertEqual({(row["version"], row["change"]) for row in rows}, {(2, "removed"), (3, "added")})

    def test_it_needs_two_sides(self):
        self.assertIn("compares two files", self.refusal("diff", MT))
        self.assertIn("cannot be read twice", self.refusal("diff", "--since", "+1", "-"))


class Failures(Case):
    def test_a_topology_with_a_weak_spot_of_its_own(self):
        rows = self.rows("failures", "--topology", "multicast", MT)
        self.assertCountEqual([(row["routers"], row["cut_off"], row["cut_pairs"]) for row in rows
                               if row["only_in_topology"]],
                              [([EDGE1, CORE2], [EDGE1], 2 * 5), ([CORE2], [EDGE1], 2 * 4)])

    def test_the_order_and_any_number_of_jobs(self):
        rows = self.rows("failures", "--jobs", "1", V2)
        ranks = [(row["lost_defaults"] > 0, row["lost_routes"], row["cut_pairs"], row["rerouted_pairs"])
                 for row in rows]
        self.assertEqual(ranks, sorted(ranks, reverse=True))
        self.assertEqual(self.rows("failures", "--jobs", "5", V2), rows)


class Matrix(Case):
    def test_costs_are_those_of_real_routers_to_loopbacks(self):
        tables = json.loads((DATA / "multi-area-v2.routes.json").read_text())["routers"]
        real = {(router, route["prefix"]): route["cost"] for router, table in tables.items()
                for route in table["routes"]}
        compared = 0
        for row in self.rows("matrix", V2):
            loopback = f"{row['to']}/32"
            # A border router's loopback is in the backbone alone.
            if (row["from"], loopback) in real and row["to"] in ("10.255.18.5", "10.255.71.221"):
                self.assertEqual(row["cost"], real[row["from"], loopback] - real[row["to"], loopback])
                compared += 1
        self.assertGreater(compared, 10)

    def test_the_views_agree(self):
        rows = self.rows("matrix", "--jobs", "3", V2)
        costs = {(row["from"], row["to"]): row["cost"] for row in rows}
        (totals,) = self.rows("matrix", "--stats", V2)
        self.assertEqual((totals["pairs"], totals["total_cost"], totals["max_cost"]),
                         (10 * 9, sum(costs.values()), max(costs.values())))
        self.assertAlmostEqual(totals["mean_cost"], sum(costs.values()) / 90, places=4)
        self.assertEqual({(row["from"], row["to"]) for row in self.rows("matrix", "--asymmetric", V2)},
                         {(a, b) for a, b in costs if costs[a, b] != costs[b, a]})
        self.assertEqual(self.rows("matrix", "--router", "10.255.18.5", V2),
                         [row for row in rows if row["from"] == "10.255.18.5"])

    def test_pairs_with_no_way(self):
        rows = self.rows("matrix", "--topology", "32", "--fail-router", "core3", MT)
        self.assertEqual({row["to"] for row in rows if row["from"] == EDGE1 and row["cost"] is None},
                         {DC1, DC2})


if __name__ == "__main__":
    unittest.main()

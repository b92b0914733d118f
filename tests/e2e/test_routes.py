"""routes, path and why. Tables are real routers'; costs are sums from captures/generate/samples.py."""

import json
import unittest
from datetime import datetime, timedelta, timezone

from harness import CAPTURES, DATA, V2, V3, Case, read_frames

MT = CAPTURES / "mt-v2.pcap"
DST_SRC = CAPTURES / "dst-src.pcap"
EDGE1, CORE1, CORE2, CORE3, DC1, DC2 = (f"10.0.0.{n}" for n in range(1, 7))


def essence(router, row, hops):
    return router, row["prefix"], row["type"], row["cost"], row.get("type2_cost"), sorted(set(hops))


class Routes(Case):
    def test_every_table_is_the_real_routers(self):
        for capture in V2, V3:
            real = json.loads((DATA / f"{capture.stem}.routes.json").read_text())
            unknown = {(row["router"], row["prefix"]) for row in real.get("left_out", [])}
            ours = [essence(row["router"], row, [hop["router"] for hop in row["nexthops"] if "router" in hop])
                    for row in self.rows("routes", "--router", "all", capture)
                    if (row["router"], row["prefix"]) not in unknown]
            self.assertCountEqual(ours, [essence(router, row, row["nexthops"])
                                         for router, table in real["routers"].items() for row in table["routes"]])

    def test_a_border_routers_table_says_when_an_area_is_missing(self):
        flags = [(row["adv_router"], row["area"]) for row in self.rows("lsdb", V2) if row["type"] == 1]
        border = next(router for router, area in flags if area == "0.0.0.1" and (router, "0.0.0.0") in flags)
        for missing in 0, 1:
            err = self.result("routes", "-r", border, "--filter", f"ip[28:4] != {missing}", V2).err
            self.assertIn(f"{border} is also in an area that the capture lacks", err)
        self.assertEqual(self.result("routes", "-r", "all", V2).err, "")

    def test_a_database_that_aged_out_is_not_called_missing(self):
        frames = read_frames(MT)
        hello = next(frame for frame in frames if frame.data[35] == 1)
        capture = self.capture([*frames, hello._replace(time=frames[-1].time + 3600)])
        self.assertIn("most LSAs were not refreshed and aged out", self.result("routes", capture).err)
        self.assertRegex(self.text("summary", capture), r"Aged out +\d+ LSAs")

    def test_a_path_into_an_uncaptured_area_is_not_called_a_black_hole(self):
        question = ("path", "--from", "10.255.71.221", "--to", "10.0.18.1", "--filter", "ip[28:4] = 1", V2)
        self.assertRegex(self.text(*question, status=1), "\nunknown, route cost 84\n")
        self.assertTrue(self.rows(*question, status=1)[0]["incomplete"])

    def test_the_default_router_sent_most_packets(self):
        senders = [row["router"] for row in self.rows("decode", V2)]
        self.assertIn(f"showing {max(senders, key=senders.count)}", self.result("routes", V2).err)

    def test_a_router_is_its_id_name_or_address(self):
        tables = [self.rows("routes", "-r", word, MT) for word in (CORE1, "core1", "10.1.1.2")]
        self.assertEqual({row["router"] for table in tables for row in table}, {CORE1})

    def test_topologies_by_name_and_number(self):
        for topology, number, cost in ("default", 0, 31), ("multicast", 1, 31), ("32", 32, 21):
            row, = self.csv_rows("routes", "-r", "edge1", "-t", topology, "--prefix", "198.51.100.7", MT)
            self.assertEqual((row["topology"], row["cost"]), (str(number), str(cost)))

    def test_mistakes_get_the_nearest_match(self):
        self.assertIn("'edge1'", self.refusal("routes", "-r", "egde1", MT))
        self.assertIn("'10.255.18.5'", self.refusal("routes", "-r", "10.255.18.6", V2))
        self.assertIn("'multicast'", self.refusal("routes", "-t", "mulitcast", MT))
        self.assertIn("only 0 (default), 1 (multicast), 32", self.refusal("routes", "-t", "7", MT))
        self.assertIn("no area 9", self.refusal("routes", "--area", "9", MT))
        self.assertIn("version and instance", self.refusal("routes", "--ospf", "3", MT))

    def test_fib_adds_a_pair_for_each_longer_source(self):
        rows = self.rows("routes", "-r", "10.0.0.2", "--fib", "--prefix", "2001:db8::1", DST_SRC)
        self.assertEqual([(row["prefix"], row.get("source"), row["derived"]) for row in rows],
                         [("::/0", "2001:db8:a::/48", False), ("::/0", "2001:db8:b::/48", False),
                          ("2001:db8::1/128", None, False), ("2001:db8::1/128", "2001:db8:a::/48", True),
                          ("2001:db8::1/128", "2001:db8:b::/48", True)])

    def test_a_partial_database_is_said_to_be(self):
        kinds = {row["frame"]: row["type"] for row in self.rows("decode", MT)}
        hellos = self.capture([f for n, f in enumerate(read_frames(MT), 1) if kinds[n] == "hello"])
        result = self.result("routes", hellos)
        self.assertEqual(result.out, "")
        self.assertIn("30 minutes", result.err)
        self.assertIn("there may be some", self.result("routes", "-r", CORE1, hellos).err)


class Moments(Case):
    def test_each_form_of_a_time_cuts_the_capture_there(self):
        frames = read_frames(MT)
        updates = [row["frame"] for row in self.rows("decode", MT) if row["type"] == "update"]
        last = updates[len(updates) // 2]
        time = frames[last - 1].time
        early = self.capture([frame for frame in frames if frame.time <= time])
        expected = self.rows("routes", "-r", "all", early)
        self.assertNotEqual(expected, self.rows("routes", "-r", "all", MT))
        utc = datetime.fromtimestamp(time, timezone.utc)
        for at in (f"@{time:.6f}", f"+{time - frames[0].time:.6f}", utc.isoformat(),
                   utc.astimezone(timezone(timedelta(hours=-5.5))).isoformat(),
                   utc.strftime("%Y-%m-%d %H:%M:%S.%f")):
            self.assertEqual(self.rows("routes", "-r", "all", "--at", at, MT), expected, at)
        self.assertEqual(self.rows("routes", "-r", "all", "--at", f"frame:{last}", MT),
                         self.rows("routes", "-r", "all", self.capture(frames[:last])))

    def test_bad_times_are_refused(self):
        for at in "noon", "2024-02-30", "2024-05-01T25:00", "@", "+-1", "frame:0", "@99999999999999999999":
            self.assertIn("--at takes a time", self.refusal("routes", "--at", at, MT))
        self.assertIn("at or before that time", self.refusal("routes", "--at", "1999-01-01", MT))


class Paths(Case):
    def test_each_topology_goes_its_own_way(self):
        rows = self.rows("path", "--from", "edge1", "--to", "dc2", "-t", "all", MT)
        self.assertEqual([(row["topology"], row["outcome"], row["cost"], row["paths"]) for row in rows],
                         [(0, "delivered", 30, [[EDGE1, CORE1, DC1, DC2]]),
                          (1, "delivered", 30, [[EDGE1, CORE2, CORE3, DC2]]),
                          (32, "delivered", 20, [[EDGE1, CORE1, CORE3, DC2]])])

    def test_equal_cost_branches(self):
        row, = self.rows("path", "--from", "edge1", "--to", "203.0.113.9", MT)
        self.assertEqual((row["cost"], row["type2_cost"]), (20, 100))
        self.assertCountEqual(row["paths"], [[EDGE1, CORE2], [EDGE1, CORE1, CORE2]])
        self.assertEqual(row["hops"][-1]["action"], "exit")

    def test_both_costs_are_named(self):
        question = "path", "--from", "edge1", "--to", "dc2", MT  # three links of cost 10
        self.assertEqual(self.rows(*question)[0]["travelled_cost"], 30)
        self.assertIn("route cost 30, path cost 30", self.text(*question))
        self.assertRegex(self.text(*question, "--csv"), r",travelled_cost,incomplete,labels\s+.*10.0.0.6,30,false,\s")
        lost, = self.rows(*question, "--fail-router", "dc2", status=1)
        self.assertIsNone(lost["travelled_cost"])

    def test_fallback_to_the_default_topology(self):
        question = "path", "--from", "edge1", "--to", "203.0.113.9", "-t", "multicast", MT
        self.assertEqual(self.rows(*question, status=1)[0]["outcome"], "unreachable")
        self.assertIn("default topology", self.text(*question, "--fallback"))

    def test_the_source_chooses_the_exit(self):
        question = "path", "--from", "10.0.0.1", "--to", "2001:db8:ffff::1", DST_SRC
        for source, last in ("2001:db8:a:1::9", "10.0.0.4"), ("2001:db8:b:1::9", "10.0.0.5"):
            self.assertEqual(self.rows(*question, "--source", source)[0]["paths"][0][-1], last)
        row, = self.rows(*question, "--source", "2001:db8:a:1::9", "--no-dst-src", "10.0.0.2", status=1)
        self.assertEqual((row["outcome"], row["paths"]), ("blackhole", [["10.0.0.1", "10.0.0.2"]]))

    def test_a_router_id_names_the_router_in_ipv6(self):
        row, = self.rows("path", "--from", EDGE1, "--to", DC2, CAPTURES / "mt-v3.pcap")
        self.assertEqual(row["paths"], [[EDGE1, CORE1, DC1, DC2]])

    def test_bad_questions(self):
        self.assertIn("--to", self.refusal("path", "--from", "edge1", MT))
        self.assertIn("'dc2'", self.refusal("path", "--from", "edge1", "--to", "dcc2", MT))
        self.assertIn("family", self.refusal("path", "--from", "edge1", "--to", "2001:db8::1", MT))


class Why(Case):
    def test_installed_exactly_where_the_real_router_had_a_route(self):
        real = json.loads((DATA / "multi-area-v2.routes.json").read_text())["routers"]
        for prefix in "10.1.8.0/24", "198.51.100.64/28", "0.0.0.0/0", "10.2.24.0/24":
            for row in self.rows("why", "-r", "all", "--to", prefix, V2):
                had = any(route["prefix"] == prefix for route in real[row["router"]]["routes"])
                self.assertEqual(row["installed"], had)
                self.assertEqual(any(c["verdict"] == "chosen" for c in row["candidates"]), had)

    def test_a_name_stands_for_the_routers_loopback(self):
        row, = self.rows("why", "-r", "edge1", "--to", "dc2", MT)
        self.assertEqual((row["to"], row["routes"][0]["cost"]), (DC2, 30))
        self.assertIn("'dc2'", self.refusal("why", "-r", "edge1", "--to", "dcc2", MT))

    def test_text_and_csv(self):
        question = "why", "-r", "edge1", "--to", "203.0.113.0/24", "-t", "1", MT
        self.assertRegex(self.text(*question), r"no route(.|\n)*not-in-topology .* core2")
        self.assertEqual([row["verdict"] for row in self.csv_rows(*question)], ["not-in-topology"])


if __name__ == "__main__":
    unittest.main()

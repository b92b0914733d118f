"""Answers that missing data could change are marked in every format, and no others are."""

import json
import lzma
from ipaddress import ip_address

from harness import CAPTURES, DATA, V2, Case, read_frames
from small_packets import hello, router_lsa, update

MT = CAPTURES / "mt-v2.pcap"
CORE1 = "10.0.0.2"
AREA_1 = ("--filter", "ip[28:4] = 1")
HELLOS = ("--filter", "ip[21] = 1")
TABLES = (("routes", "-r", "all"), ("failures",), ("matrix",), ("matrix", "--stats"), ("topologies",))


class Doubt(Case):
    def routers_of_area_1(self):
        """Those inside it and its ABRs, by the whole capture."""
        routers = self.rows("summary", V2)[0]["instances"][0]["routers"]
        members = [row for row in routers if "0.0.0.1" in row["areas"]]
        return ([row["router"] for row in members if len(row["areas"]) == 1],
                [row["router"] for row in members if len(row["areas"]) > 1])

    def late_start(self):
        """The last minutes, with changes and no exchange."""
        events = CAPTURES / "events.pcap"
        skipped = {row["frame"] for row in self.rows("decode", events) if row["type"] in ("dd", "request")}
        frames = read_frames(events)
        return self.capture([frame for number, frame in enumerate(frames, 1)
                             if number not in skipped and frame.time > frames[0].time + 55])

    def test_nothing_is_marked_with_every_link_or_a_whole_printout(self):
        for source in V2, CAPTURES / "core1-database.txt":
            for question in (*TABLES, ("audit",), ("graph",), ("summary",)):
                with self.subTest(source=source.name, question=question):
                    result = self.result(*question, source)
                    self.assertNotRegex(result.out + result.err, "(?i)uncertain|may be missing|to be sure")

    def test_each_table_is_marked_in_each_format_with_one_line_of_advice(self):
        for question in TABLES:
            with self.subTest(question=question):
                result = self.result(*question, *AREA_1, V2)
                self.assertRegex(result.out, "uncertain")
                self.assertEqual(result.err.count("To be sure, add a printout"), 1)
                flags = [row["uncertain"] for row in self.rows(*question, *AREA_1, V2)]
                self.assertIn(True, flags)
                rows = self.csv_rows(*question, *AREA_1, V2)
                self.assertEqual([row["uncertain"] == "true" for row in rows], flags)

    def test_routers_inside_a_whole_area_are_sure(self):
        inner, borders = self.routers_of_area_1()
        for router in inner:
            self.assertEqual(self.result("routes", "-r", router, *AREA_1, V2), self.result("routes", "-r", router, V2))
        self.assertIn("(some may be missing)", self.text("routes", "-r", borders[0], *AREA_1, V2))

    def test_a_sure_cost_is_that_of_the_whole_capture(self):
        whole = {(row["from"], row["to"]): row["cost"] for row in self.rows("matrix", V2)}
        sure = {(row["from"], row["to"]): row["cost"] for row in self.rows("matrix", *AREA_1, V2) if not row["uncertain"]}
        self.assertTrue(sure)
        self.assertLessEqual(sure.items(), whole.items())

    def test_the_summary_gives_its_reason_for_each_area(self):
        instance, = self.rows("summary", V2)[0]["instances"]
        self.assertTrue(instance["complete"])
        self.assertEqual({area["evidence"]["graph"] for area in instance["areas"]}, {"exchange"})
        self.assertEqual(self.text("summary", V2).count("yes: a full DD exchange"), len(instance["areas"]))
        self.assertIn("yes: a printout", self.text("summary", CAPTURES / "core1-database.txt"))
        self.assertRegex(self.text("summary", *AREA_1, V2), r"Uncertain +\S+ is also in an area")

    def test_a_late_start_is_not_complete_and_has_no_sure_failure(self):
        late = self.late_start()
        self.assertFalse(self.rows("summary", late)[0]["instances"][0]["complete"])
        self.assertTrue(all(row["uncertain"] for row in self.rows("audit", late)))
        text = self.text("path", "--from", CORE1, "--to", "198.18.0.1", late, status=1)
        self.assertNotRegex(text, "unreachable|blackhole|dropped")
        self.assertIn("Uncertain:", text)
        self.assertIn("Uncertain:", self.text("report", late))

    def test_a_router_known_from_its_hellos_has_an_unknown_table(self):
        hello = next(row for row in self.rows("decode", *HELLOS, MT) if row["router"] == CORE1)
        for name in CORE1, hello["src"]:
            result = self.result("routes", "-r", name, *HELLOS, MT)
            self.assertEqual(result.out, "")
            self.assertIn("To be sure", result.err)
        row, = self.rows("path", "--from", CORE1, "--to", "10.0.0.6", *HELLOS, MT, status=1)
        self.assertTrue(row["incomplete"])
        for question in ("matrix", "-r"), ("graph", "-r"), ("graph", "--around"), ("check", "-r"), ("lsdb", "-r"):
            self.result(*question, CORE1, *HELLOS, MT)
        self.assertIn("no router", self.refusal("routes", "-r", "10.9.9.9", *HELLOS, MT))

    def test_each_row_of_a_partial_table_says_so(self):
        inner, abrs = self.routers_of_area_1()
        for router, partial in (inner[0], None), (abrs[0], True):
            self.assertEqual({row.get("partial_table") for row in self.rows("routes", "-r", router, *AREA_1, V2)}, {partial})

    def recording(self, name):
        return self.file("whole.pcapng", lzma.decompress((DATA / "networks" / name / "capture.pcapng.xz").read_bytes()))

    def test_a_dead_abr_casts_no_doubt_on_a_what_if(self):
        whole = self.recording("v3-random-2")
        events = json.loads((DATA / "networks" / "v3-random-2" / "events.json").read_text())
        dead, = next(event["routers"] for event in events if event["kind"] == "router-killed")
        routers = self.rows("summary", whole)[0]["instances"][0]["routers"]
        self.assertGreater(len(next(row["areas"] for row in routers if row["router"] == dead)), 1)
        failed = next(row["router"] for row in routers if row["router"] != dead)
        rows = self.rows("routes", "-r", "all", "--fail-router", failed, whole)
        self.assertEqual({row["router"] for row in rows if row["uncertain"]}, {dead})

    def test_unknown_addresses_on_parallel_links_move_no_route(self):
        whole = self.recording("v3-random-2")
        frames = read_frames(whole)
        # The higher of a neighbor's two addresses. Without its Hellos and link-LSA it is unknown.
        source = ip_address("fe80::7:4").packed
        part = self.capture([frame for frame in frames if frame.data[22:38] != source and source not in frame.data[54:]])
        self.assertEqual([row for row in self.rows("diff", "-r", "all", whole, part)
                          if row["change"] == "moved" and not row["uncertain"]], [])

    def test_the_timeline_folds_what_may_be_refreshes(self):
        routers = [f"10.0.0.{n}" for n in range(1, 14)]
        late = self.capture([hello("10.0.0.1", "10.0.0.2")] + [
            update("10.0.0.1", router_lsa(router, sequence=9), time=60 * n) for n, router in enumerate(routers, 1)])
        self.assertEqual([row["kind"] for row in self.rows("timeline", late)].count("lsa-update"), 13)
        for options, listed in ((), 10), (("--all",), 13):
            text = self.text("timeline", *options, late)
            self.assertEqual(text.count("changed or refreshed"), listed)
            self.assertEqual("not listed: 3 lsa-update events" in text, listed == 10)

    def test_two_routers_with_one_id_leave_no_route_sure(self):
        fight = self.file("fight.pcapng", lzma.decompress((DATA / "duplicate-router-id.pcapng.xz").read_bytes()))
        for question in ("routes", "-r", "all"), ("matrix",), ("failures",):
            self.assertEqual({row["uncertain"] for row in self.rows(*question, fight)}, {True})
            self.assertIn("have the id 172.31.50.14", self.result(*question, fight).err)

    def test_a_what_if_on_a_router_known_from_its_hellos_is_no_mistake(self):
        for edit in ("--fail-router", "10.0.0.3"), ("--fail-link", f"{CORE1},10.0.0.3"):
            self.assertIn("To be sure", self.result("routes", "-r", CORE1, *edit, *HELLOS, MT).err)

    def test_outages_since_a_time_include_those_under_way(self):
        events = CAPTURES / "events.pcap"
        whole = self.rows("outages", events)
        first = min(whole, key=lambda row: row["from"])
        self.assertEqual(self.rows("outages", "--since", f"@{first['from'] + 1}", events), whole)
        self.assertEqual(self.rows("outages", "--since", f"@{first['to'] + 1}", events),
                         [row for row in whole if row["to"] != first["to"]])

    def test_a_picture_says_that_it_is_uncertain(self):
        self.assertIn("(uncertain)", self.text("graph", *AREA_1, V2))

"""timeline and export. What happens in events.pcap is set out in captures/generate/samples.py."""

import json
import select
import subprocess
import unittest

from harness import CAPTURES, TIMEOUT, V2, Case, command, pcap, read_frames, run_on_terminal
from small_packets import host_name_lsa, lan_member_lsa, network_lsa, router_lsa, update

EVENTS = CAPTURES / "events.pcap"
START = 1_767_268_800
EDGE1, CORE1, CORE2, DC1 = "10.0.0.1", "10.0.0.2", "10.0.0.3", "10.0.0.5"


class Timeline(Case):
    def events(self, *options):
        return self.rows("timeline", "--since", "+60", *options, EVENTS)

    def kinds(self, *options):
        return [event["kind"] for event in self.events(*options)]

    def table(self, time):
        return {route["prefix"]: (route["cost"], route["nexthops"])
                for route in self.rows("routes", "--router", "edge1", "--at", f"@{time:.6f}", EVENTS)}

    def test_it_tells_what_was_done(self):
        told = [(round(event["time"] - START), event["kind"], event["routers"][0]) for event in self.events()]
        self.assertEqual(told, [(65, "link-down", CORE1), (80, "link-up", CORE1), (105, "link-down", CORE1),
                                (120, "link-up", CORE1), (145, "cost-change", EDGE1),
                                (165, "topology-join", EDGE1), (220, "router-lost", CORE2)])

    def test_changes_hold_the_metrics(self):
        [event] = self.events("--kind", "cost-change")
        self.assertEqual(event["changes"][0], {"router": EDGE1, "subject": "link", "neighbor": CORE1,
                                               "prefix": "10.1.1.0/24", "topology": 0, "before": 10, "after": 50})

    def test_filters(self):
        flaps = 2 * ["link-down", "link-up"]
        for name in ("dc1", DC1, "10.1.4.5"):
            self.assertEqual(self.kinds("--router", name), flaps)
        self.assertEqual(self.kinds("--prefix", "10.1.1.7"), ["cost-change", "topology-join"])
        self.assertEqual(self.kinds("--topology", "32"), ["router-lost"])
        self.assertEqual(self.kinds("--topology", "multicast"), [*flaps, "topology-join", "router-lost"])
        self.assertEqual(self.kinds("--kind", "link-up,router-lost"), ["link-up", "link-up", "router-lost"])
        self.assertEqual(self.kinds("--until", "2026-01-01T12:01:30"), flaps[:2])
        self.assertEqual(self.kinds("--at", "+70"), flaps[:1])

    def test_mistakes_are_refused(self):
        for option, value in (("--kind", "link-dwn"), ("--router", "dc9"), ("--routes", "dc9"),
                              ("--topology", "77"), ("--since", "noon")):
            self.assertIn(option, self.result("timeline", option, value, EVENTS, status=2).err)

    def test_a_prefix_goes_with_the_router_that_advertises_it(self):
        self.assertIn("router-lost", self.kinds("--prefix", "203.0.113.9"))  # core2's external
        self.assertNotIn("router-lost", self.kinds("--prefix", "198.51.100.9"))  # dc2's stub
        lost, = self.events("--prefix", "203.0.113.9", "--routes", "edge1", "--kind", "router-lost")
        self.assertEqual([route["prefix"] for route in lost["routes"]], ["203.0.113.0/24"])

    def test_top_ranks_the_flapping_link_first(self):
        top = self.events("--top")[0]
        self.assertEqual((top["routers"], top["events"], top["kinds"]),
                         ([CORE1, DC1], 4, {"link-down": 2, "link-up": 2}))

    def test_routes_are_the_difference_between_the_tables_before_and_after(self):
        for event in self.events("--routes", "edge1", "--kind", "link-up,router-lost"):
            before, after = self.table(event["time"] - 0.001), self.table(event["settled"])
            expected = {prefix: after.get(prefix, [None])[0] for prefix in {*before, *after}
                        if before.get(prefix) != after.get(prefix)}
            self.assertEqual({route["prefix"]: route.get("after", {}).get("cost") for route in event["routes"]},
                             expected)

    def test_csv_has_the_same_events(self):
        rows = self.csv_rows("timeline", "--since", "+60", "--routes", "edge1", EVENTS)
        self.assertEqual([row["kind"] for row in rows], self.kinds())
        self.assertIn("lost 10.1.4.0/24", rows[0]["routes"])

    def test_a_name_stays_text(self):
        a, b = "10.0.0.1", "10.0.0.2"
        capture = self.capture([update(a, router_lsa(a, b), router_lsa(b, a), host_name_lsa(a, b"x\x1b[2J")),
                                update(a, router_lsa(a, sequence=2), router_lsa(b, sequence=2), time=60)])
        self.assertIn("between x\\x1b[2J and 10.0.0.2", self.text("timeline", capture))

    def test_another_dr_is_one_event_though_a_router_lists_both_for_a_while(self):
        a, b, old, new = "10.0.0.1", "10.0.0.2", "10.1.0.1", "10.1.0.2"
        for both in ([old, new], [new, old], [new]):
            capture = self.capture([
                update(a, lan_member_lsa(a, old, old), lan_member_lsa(b, new, old), network_lsa(old, a, b)),
                update(b, lan_member_lsa(a, old, new, sequence=2), lan_member_lsa(b, new, *both, sequence=2),
                       network_lsa(new, b, a), time=100),
                update(b, lan_member_lsa(b, new, new, sequence=3), time=300)])
            self.assertEqual([event["message"] for event in self.rows("timeline", capture)][1:],
                             [f"{b} is DR on 10.1.0.0/24, in place of {a}"])

    def test_a_pipe_that_goes_quiet_is_reported(self):
        frames = [frame for frame in read_frames(EVENTS) if frame.time < START + 66]
        arguments = command(["timeline", "--json", "--kind", "link-down", "-"])
        with subprocess.Popen(arguments, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
            process.stdin.write(pcap(frames))
            process.stdin.flush()
            self.assertTrue(select.select([process.stdout], [], [], TIMEOUT)[0])
            self.assertEqual(json.loads(process.stdout.readline())["routers"], [CORE1, DC1])


class Export(Case):
    def export(self, capture, *options, name="small.pcap"):
        self.result("export", "-o", self.folder / name, *options, capture)
        return self.folder / name

    def routes(self, *arguments):
        return self.rows("routes", "--router", "all", "--topology", "all", *arguments)

    def test_samples_keep_their_routes_and_databases(self):
        for capture in (V2, CAPTURES / "mt-v3.pcap", CAPTURES / "mt-exclusion.pcap"):
            with self.subTest(capture=capture.name):
                small = self.export(capture)
                self.assertLess(small.stat().st_size, capture.stat().st_size / 4)
                self.assertEqual(self.routes(small), self.routes(capture))
                self.assertEqual(self.result("decode", small).err, "")
                self.assertEqual(*([(lsa["type"], lsa["id"], lsa["adv_router"], lsa["seq"], lsa["age"])
                                    for lsa in self.rows("lsdb", path)] for path in (small, capture)))

    def test_snapshots_merge_in_any_order(self):
        early, late = self.export(EVENTS, "--at", "+70", name="early.pcap"), self.export(EVENTS)
        self.assertEqual(self.routes(early), self.routes("--at", "+70", EVENTS))
        self.assertNotEqual(self.routes(early), self.routes(EVENTS))
        self.assertEqual([self.routes(late, early), self.routes(early, late)], 2 * [self.routes(EVENTS)])

    def test_the_timeline_of_snapshots_is_their_difference(self):
        early = self.export(EVENTS, "--at", "+60", name="early.pcap")
        late = self.export(EVENTS, "--at", "+150")
        self.assertEqual([event["kind"] for event in self.rows("timeline", late, early)], ["database", "cost-change"])

    def test_a_day_between_snapshots_is_no_event(self):
        early = self.export(EVENTS, "--at", "+60", name="early.pcap")
        late = [frame._replace(time=frame.time + 86400) for frame in read_frames(self.export(EVENTS, "--at", "+150"))]
        events = self.rows("timeline", early, self.capture(late))
        self.assertEqual([event["kind"] for event in events], ["database", "cost-change"])

    def test_one_area(self):
        areas = {packet["area"] for packet in self.rows("decode", self.export(V2, "--area", "1"))}
        self.assertEqual(areas, {"0.0.0.1"})

    def test_it_spares_a_terminal_and_an_input(self):
        self.assertEqual(run_on_terminal("export", EVENTS).status, 2)
        copy = self.file("copy.pcap", EVENTS.read_bytes())
        self.refusal("export", "-o", copy, copy)
        self.assertEqual(copy.read_bytes(), EVENTS.read_bytes())


if __name__ == "__main__":
    unittest.main()

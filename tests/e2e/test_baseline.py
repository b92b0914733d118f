"""BIRD's printed graph, and captures on top of a baseline, against the tables that real routers had."""

import json
import lzma
import struct
import tarfile
import unittest

from harness import CAPTURES, DATA, Case, read_frames, run
from small_packets import number, router_lsa, update, wire
from terminal import TerminalCase

NETWORKS = DATA / "networks"
DAY = 86400
AREA_END = {"v2": 14 + 20 + 12, "v3": 14 + 40 + 12}  # in an Ethernet frame


def tables(path, only=None):
    real = json.loads(lzma.decompress(path.read_bytes()))
    left_out = {(row["router"], row["prefix"]) for row in real.get("left_out", [])}
    return left_out, {(router, row["prefix"]): (row["type"], row["cost"], sorted(set(row["nexthops"])))
                      for router, table in real["routers"].items() if only in (None, router) for row in table["routes"]}


def graphs(folder):
    """What each BIRD router printed, by its id."""
    with tarfile.open(folder / "shown.tar.xz") as archive:
        texts = {member.name.split("/")[-1].removesuffix("-database.txt"): archive.extractfile(member).read().decode()
                 for member in archive if member.name.endswith("-database.txt")}
    return {router: text for router, text in texts.items() if text.startswith("BIRD")}


class Baselines(Case):
    def assert_tables(self, path, *arguments, only=None):
        left_out, theirs = tables(path, only)
        options = [word for found in path.parent.glob("options.txt") for word in found.read_text().split()]
        ours = {(row["router"], row["prefix"]): (row["type"], row["cost"], sorted({hop["router"] for hop in row["nexthops"] if "router" in hop}))
                for row in self.rows("routes", "--router", only or "all", *options, *arguments)}
        routers = {router for router, _ in theirs}
        self.assertTrue(theirs)
        self.assertEqual([(route, ours.get(route), theirs.get(route)) for route in sorted((ours.keys() | theirs.keys()) - left_out)
                          if route[0] in routers and ours.get(route) != theirs.get(route)], [])

    def rests(self, name):
        """The tables before each event, with their times, and the recording's frames."""
        folder = NETWORKS / name
        frames = read_frames(self.file("whole.pcapng", lzma.decompress((folder / "capture.pcapng.xz").read_bytes())))
        return [(int(path.name.split(".")[0].split("-")[-1]), path) for path in sorted(folder.glob("routes-at-*"))], frames

    def part(self, name, frames, start, end, shift=0):
        return self.capture([(time + shift, data) for time, data in frames if start < time <= end], name)

    def export(self, *files):
        path = self.folder / "export.pcap"
        self.result("export", "-o", path, *files)
        return path

    def test_a_graph_gives_its_routers_table_with_or_without_indentation(self):
        for name in "v2-nssa", "v2-virtual-link", "v2-random-2", "v3-random-2":
            folder = NETWORKS / name
            first = [*sorted(folder.glob("routes-at-*")), folder / "routes.json.xz"][0]
            for index, (router, text) in enumerate(sorted(graphs(folder).items())[:4]):
                with self.subTest(name, router=router):
                    text = " \n".join(line.strip() for line in text.splitlines() if line) if index % 2 else text
                    self.assert_tables(first, self.file("graph.txt", text), only=router)

    def test_a_capture_on_top_of_graphs(self):
        for name in "v2-random-2", "v3-random-2":
            with self.subTest(name):
                rests, frames = self.rests(name)
                files = [self.file(router + ".txt", text) for router, text in graphs(NETWORKS / name).items()]
                later = self.part("later.pcap", frames, rests[0][0] + 1, rests[-1][0])
                self.assert_tables(rests[-1][1], later, *files)
                self.assert_tables(rests[1][1], "--at", f"@{rests[1][0]}", later, *files)

    def test_an_area_that_was_only_printed_is_not_sure_once_the_capture_shows_changes(self):
        for name, areas in ("v2-random-2", "02"), ("v3-random-2", "0"):
            rests, frames = self.rests(name)
            files = [self.file(router + ".txt", text) for router, text in graphs(NETWORKS / name).items()]
            left_out, theirs = tables(rests[-1][1])
            for area in areas:
                with self.subTest(name, area=area):
                    of_area = [(time, data) for time, data in frames if data[AREA_END[name[:2]] - 1] == int(area)]
                    later = self.part("later.pcap", of_area, rests[0][0] + 1, rests[-1][0])
                    sure = {(row["router"], row["prefix"]): (row["type"], row["cost"])
                            for row in self.rows("routes", "--router", "all", later, *files) if not row["uncertain"]}
                    self.assertTrue(sure)
                    self.assertEqual([route for route in sure.keys() - left_out if sure[route] != theirs.get(route, ())[:2]], [])
                    self.assertIn("printout may be out of date", self.result("routes", "--router", "all", later, *files).err)
                    quiet = self.part("quiet.pcap", of_area, rests[0][0] - 5, rests[0][0])
                    self.assertFalse(any(row["uncertain"] for row in self.rows("routes", "--router", "all", quiet, *files)))
                    self.assertIn("since the printout are not seen", self.result("routes", "--router", "all", quiet, *files).err)

    def test_a_dead_abr_in_an_old_printout_splits_no_backbone_for_sure(self):
        rests, frames = self.rests("v3-random-2")
        files = [self.file(router + ".txt", text) for router, text in graphs(NETWORKS / "v3-random-2").items()]
        backbone = [frame for frame in frames if frame.data[AREA_END["v3"] - 1] == 0]
        later = self.part("later.pcap", backbone, rests[0][0] + 1, rests[-1][0] + DAY)
        findings = [json.loads(line) for line in run("check", "--json", later, *files).out.splitlines()]
        self.assertTrue(findings)
        self.assertNotIn("backbone-split", [row["code"] for row in findings if not row["uncertain"]])

    def test_a_baseline_of_any_date_stands_before_the_capture(self):
        rests, frames = self.rests("v2-random-2")
        later = self.part("later.pcap", frames, rests[0][0], rests[1][0])
        for shift in -DAY, DAY:
            baseline = self.part("baseline.pcap", frames, 0, rests[0][0], shift)
            self.assert_tables(rests[1][1], "--baseline", baseline, later)
            kinds = [row["kind"] for row in self.rows("timeline", "--baseline", baseline, later)]
            event = json.loads((NETWORKS / "v2-random-2" / "events.json").read_text())[0]
            self.assertEqual(kinds, [event["kind"].replace("router-killed", "router-lost")])

    def test_a_gap_after_the_baseline_is_told(self):
        rests, frames = self.rests("v2-random-2")
        baseline = self.part("baseline.pcap", frames, 0, rests[0][0])
        for start, told in (rests[0][0], False), (rests[2][0], True):
            later = self.part("later.pcap", frames, start, start + DAY)
            self.assertEqual("lacks changes" in self.result("lsdb", "--baseline", baseline, later).err, told)

    def test_an_export_of_a_graph_is_a_baseline_too(self):
        rests, frames = self.rests("v2-random-2")
        files = [self.file(router + ".txt", text) for router, text in graphs(NETWORKS / "v2-random-2").items()]
        export = self.export(*files)
        later = self.part("later.pcap", frames, rests[0][0] + 1, rests[-1][0])
        self.assertEqual(self.result("lsdb", export).err, "")
        self.assert_tables(rests[-1][1], export, later)

    def test_an_export_of_a_printout_does_not_age_out_beside_a_capture(self):
        printout = CAPTURES / "core1-database.txt"
        export = self.export(printout)
        last = self.capture(read_frames(CAPTURES / "mt-v2.pcap")[-1:])
        self.assertEqual(len(self.rows("lsdb", export, last)), len(self.rows("lsdb", printout)))
        self.assertEqual(self.rows("timeline", export, last), [])

    def test_externals_that_a_printout_lacks_are_a_leak_at_any_sequence_number(self):
        body = struct.pack("!4I", 0xFFFFFF00, 20, 0, 0)
        lsas = [wire.Lsa(0x0205, number("100.64.0.0") + 256 * n, number("10.0.0.6"), body, sequence=0x80000003) for n in range(1500)]
        capture = self.capture([update("10.0.0.2", *lsas[n:n + 30], time=n / 150) for n in range(0, len(lsas), 30)])
        self.assertIn("external-leak", run("check", CAPTURES / "core1-database.txt", capture).out)
        self.assertNotIn("external-leak", run("check", capture).out)  # they may be refreshes

    def test_a_lower_sequence_number_is_a_restart_only_near_the_start(self):
        baseline = self.capture([update("1.1.1.1", router_lsa("1.1.1.1", "2.2.2.2", sequence=500))], "baseline.pcap")
        for captured, standing in (2, 2), (499, 500), (501, 501):
            later = self.capture([update("1.1.1.1", router_lsa("1.1.1.1", sequence=captured))])
            self.assertEqual([row["seq"] for row in self.rows("lsdb", "--baseline", baseline, later)], [0x80000000 + standing])

    def test_an_empty_answer_shows_that_an_asbr_has_no_externals(self):
        text = (CAPTURES / "core1-database.txt").read_text()
        before = text[:text.index("core1#show ip ospf database external")]
        asked = before + "core1#show ip ospf database external\n"
        answered = asked + "\n   OSPF Router with ID (10.0.0.2) (Process ID 1)\n"
        for paste, missing in (before, True), (asked + "% Error\ncore1#\n", True), (answered, True), (answered + "core1#\n", False):
            self.assertEqual("the external-LSAs" in self.result("lsdb", self.file("paste.txt", paste)).err, missing)

    def test_routers_with_nothing_in_common_can_be_joined(self):
        other = GRAPH.replace("1.1.1.1", "3.3.3.3").replace("2.2.2.2", "4.4.4.4").replace("0.0.0.0", "0.0.0.1")
        files = self.file("a.txt", GRAPH), self.file("b.txt", other)
        self.assertIn("--process all", self.result("lsdb", *files).err)
        self.assertEqual(len(self.rows("lsdb", "--process", "all", *files)), 6)
        self.assertIn("no effect on a capture", self.result("lsdb", "--vrf", "red", CAPTURES / "mt-v2.pcap").err)

    def test_findings_cite_frames_of_a_baseline_with_their_file(self):
        rests, frames = self.rests("v2-random-2")
        baseline = self.part("baseline.pcap", frames, 0, rests[0][0])
        later = self.part("later.pcap", frames, rests[0][0], rests[1][0])
        text = " ".join(run("check", "--baseline", baseline, later).out.split())
        self.assertIn(f" of {baseline}", text)
        self.assertNotRegex(text, r"frame \d+(,| and \d)")

    def test_decode_says_that_it_leaves_the_baseline_out(self):
        capture = CAPTURES / "mt-v2.pcap"
        self.assertIn("baseline's packets are not shown", self.result("decode", "--baseline", capture, capture).err)


GRAPH = """BIRD 2.0.12 ready.
area 0.0.0.0
router 1.1.1.1
distance 0
router 2.2.2.2 metric 10
router 2.2.2.2 metric 20
stubnet 10.0.1.0/30 metric 10
stubnet 10.0.2.0/30 metric 20
external 192.0.2.0/24 metric 5
router 2.2.2.2
distance 10
router 1.1.1.1 metric 10
router 1.1.1.1 metric 30
stubnet 10.0.1.0/30 metric 10
stubnet 10.0.2.0/30 metric 30
"""

LAN_GRAPH = """area 0.0.0.0
router 1.1.1.1
distance 0
network [2.2.2.2-7] metric 10
router 2.2.2.2
distance 10
network [2.2.2.2-7] metric 10
stubnet 192.0.2.0/24 metric 5
network [2.2.2.2-7]
distance 10
router 2.2.2.2
router 1.1.1.1
address 10.0.1.0/24
"""


class Graphs(TerminalCase):
    def test_browse_keeps_a_baselines_proof_at_an_earlier_time(self):
        frames = read_frames(CAPTURES / "events.pcap")
        split = frames[0].time + 55
        self.browse("--baseline", self.capture([frame for frame in frames if frame.time <= split], "baseline.pcap"),
                    self.capture([frame for frame in frames if frame.time > split], "later.pcap"), width=110)
        self.press("4 " + "[ " * 12)
        self.assertNotIn("uncertain", self.see("There is no earlier event", "delivered"))

    def test_diff_compares_two_graphs(self):
        later = GRAPH.replace("2.0.12", "3.1.0").replace("192.0.2.0/24 metric 5", "192.0.2.0/24 metric 7")
        row, = self.rows("diff", self.file("a.txt", GRAPH), self.file("b.txt", later), status=1)
        self.assertEqual((row["prefix"], row["before"]["cost"], row["after"]["cost"], row["uncertain"]),
                         ("192.0.2.0/24", 5, 7, False))

    def test_lost_lines_that_the_rest_contradicts_are_noticed(self):
        for whole, lost, said in ((GRAPH, "router 2.2.2.2 metric 10\n", "no link gives the distance"),
                                  (LAN_GRAPH, "router 1.1.1.1\naddress", "no reverse link"),
                                  (LAN_GRAPH, "network [2.2.2.2-7] metric 10\nstubnet", "no reverse link")):
            for text in whole, whole.replace(lost, lost.split("\n")[1]):
                with self.subTest(lost, whole=text == whole):
                    graph = self.file("graph.txt", text)
                    self.assertEqual(said in self.result("lsdb", graph).err, text != whole)
                    self.assertEqual([row["uncertain"] for row in self.rows("why", "--router", "1.1.1.1", "--to", "192.0.2.0/24", graph)], [text != whole])

    def test_invented_fields_are_not_shown(self):
        graph = self.file("graph.txt", GRAPH)
        router, _, external = self.rows("lsdb", graph)
        self.assertEqual((router["id"], router["checksum_status"]), ("1.1.1.1", "inferred"))
        self.assertEqual([link.get("link_data") for link in router["links"]], [None, None] + ["255.255.255.252"] * 2)
        self.assertFalse({"id", "age", "seq", "checksum"} & external.keys())
        self.assertNotRegex(self.text("lsdb", "-v", graph), r"seq|age|0x|link-data 0")

    def test_a_routers_own_reserved_sequence_number_is_shown(self):
        capture = self.capture([update("1.1.1.1", router_lsa("1.1.1.1", sequence=0))])
        result = self.result("lsdb", capture)
        self.assertIn("0x80000000", result.out)
        self.assertIn("reserved", result.err)

    def test_parallel_links_that_go_down_take_their_subnets_along(self):
        graph = self.file("graph.txt", GRAPH.replace("external 192.0.2.0/24 metric 5", "stubnet 1.1.1.1/32 metric 0"))
        later = self.capture([update("1.1.1.1", router_lsa("1.1.1.1", sequence=5))])
        kinds = [row["kind"] for row in self.rows("timeline", graph, later)]
        self.assertTrue(kinds)
        self.assertNotIn("prefix-withdrawn", kinds)

    def test_ospfv3_with_ipv4_is_instance_64(self):
        graph = self.file("graph.txt", LAN_GRAPH + LAN_GRAPH.replace("10.0.1.0/24", "2001:db8:1::/64")
                          .replace("192.0.2.0/24", "2001:db8:2::/64"))
        self.assertEqual([(row["instance"], row["prefix"], row["cost"]) for row in self.rows("routes", "--router", "1.1.1.1", graph)],
                         [(0, "2001:db8:1::/64", 10), (0, "2001:db8:2::/64", 15), (64, "10.0.1.0/24", 10), (64, "192.0.2.0/24", 15)])
        self.assertEqual({row["instance"] for row in self.rows("lsdb", "--instance", "64", graph)}, {64})

    def test_two_protocols_of_one_router_are_kept_apart(self):
        text = "".join(f"root@r1:~# birdc show ospf state all {name}\n" + GRAPH.replace("192.0.2.0", prefix)
                       for name, prefix in (("red", "192.0.2.0"), ("blue", "203.0.113.0")))
        shown = self.text("lsdb", "--process", "blue", self.file("graph.txt", text))
        self.assertEqual(("203.0.113.0" in shown, "192.0.2.0" in shown), (True, False))

    def test_the_graph_without_prefixes_is_told(self):
        text = "bird> show ospf topology\n" + GRAPH[GRAPH.index("area"):GRAPH.index("stubnet")]
        self.assertIn("prints no prefixes", self.result("lsdb", self.file("graph.txt", text)).err)

    def test_browse_shows_the_fields_of_a_printed_lsa(self):
        self.browse(self.file("graph.txt", GRAPH))
        self.after("5", "inferred line 3", "3 router 1.1.1.1", absent="80000000")
        self.after("Enter Enter", "checksum.status inferred", absent="80000000")


if __name__ == "__main__":
    unittest.main()

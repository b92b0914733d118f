"""graph. The expected links and costs are those of captures/generate/samples.py."""

import json
import re
import subprocess
import unittest
import xml.etree.ElementTree as xml

from harness import CAPTURES, TIMEOUT, V2, V3, Case, run_on_terminal
from pictures import HOSTILE_NAMES, chain, ring
from small_packets import hello, router_lsa, update

MT, EXCLUSION = CAPTURES / "mt-v2.pcap", CAPTURES / "mt-exclusion.pcap"
BLUE, GREEN, MAGENTA, GREY, AMBER, RED = "#2563eb", "#059669", "#c026d3", "#c3c9d2", "#b45309", "#dc2626"
LAN = "10.1.7.0/24"


def words(label):
    return re.sub(r"<[^>]*>|&nbsp;", " ", label).split()


class Drawing:
    """The DOT as Graphviz reads and lays it out. A place goes by the first word on it."""

    def __init__(self, source):
        done = subprocess.run(["dot", "-Tjson0"], input=source, capture_output=True, encoding="utf-8",
                              timeout=TIMEOUT, check=True)
        graph = json.loads(done.stdout)
        names = {item["_gvid"]: words(item["label"])[0] for item in graph["objects"] if "pos" in item}
        self.legend = " ".join(words(graph["label"]))
        self.places = {names[item["_gvid"]]: item for item in graph["objects"] if "pos" in item}
        self.clusters = {item["label"].strip(): {names[n] for n in item["nodes"]}
                         for item in graph["objects"] if item["name"].startswith("cluster")}
        self.edges = [{**edge, "tail": names[edge["tail"]], "head": names[edge["head"]]}
                      for edge in graph.get("edges", [])]

    def edge(self, *ends):
        (edge,) = [edge for edge in self.edges if {edge["tail"], edge["head"]} == set(ends)]
        return edge

    def label(self, *ends):
        return words(self.edge(*ends).get("label", ""))

    def costs(self, a, b):
        """From a to b and back, as a reader takes them from the arrows and the places' positions."""
        right, left = re.fullmatch(r"(\d+) → ← (\d+)", " ".join(self.label(a, b))).groups()
        x = [float(self.places[name]["pos"].split(",")[0]) for name in (a, b)]
        return (int(right), int(left)) if x[0] < x[1] else (int(left), int(right))

    def arrows(self, color=BLUE):
        return {(edge["tail"], edge["head"]) if edge["dir"] == "forward" else (edge["head"], edge["tail"])
                for edge in self.edges if "dir" in edge and color in edge["color"]}


def steps(*places):
    return set(zip(places, places[1:]))


class GraphCase(Case):
    def draw(self, *arguments):
        return Drawing(self.text("graph", *arguments))


class Content(GraphCase):
    def test_a_topology_is_in_colour_with_its_own_costs(self):
        drawing = self.draw("--topology", "multicast", MT)
        self.assertEqual(len(drawing.edges), 9)
        self.assertEqual([edge["color"] for edge in drawing.edges].count(BLUE), 7)
        self.assertEqual([drawing.edge("core1", end)["color"] for end in ("edge1", "core3")], [GREY, GREY])
        self.assertEqual(drawing.label("edge1", "core2"), ["10"])
        self.assertEqual(drawing.label("edge1", "core1"), [])
        self.assertEqual(drawing.places[LAN]["shape"], "ellipse")
        self.assertIn("topology 1 (multicast)", drawing.legend)

    def test_all_topologies_are_parallel_lines(self):
        drawing = self.draw("--topology", "all", MT)
        self.assertEqual(drawing.edge("core1", "core3")["color"], f"{BLUE}:{MAGENTA}")
        self.assertEqual(drawing.label("edge1", "core2"), ["20", "10", "20"])

    def test_each_direction_has_its_cost(self):
        for start in ("base", "ship"):
            drawing = self.draw("--around", start, CAPTURES / "hybrid.pcap")
            self.assertEqual(drawing.costs("base", "ship"), (80, 90))
            self.assertEqual(drawing.costs("base", "truck"), (25, 30))

    def test_only_excluded_links_are_dashed(self):
        for topology, color in ((0, GREY), (32, BLUE)):
            drawing = self.draw("--topology", topology, EXCLUSION)
            edge = drawing.edge("core1", "core3")
            self.assertEqual([edge for edge in drawing.edges if edge.get("style") == "dashed"], [edge])
            self.assertEqual(edge["color"], color)
            self.assertIn("excluded", drawing.legend)
        self.assertNotIn("excluded", self.draw(MT).legend)

    def test_areas_are_clusters(self):
        drawing = self.draw(V3)
        self.assertEqual(set(drawing.clusters),
                         {"Area 0", "Area 1", "Area 2 (stub)", "Area 3 (NSSA)"})
        self.assertEqual(sum(map(len, drawing.clusters.values())), len(drawing.places))
        self.assertEqual(set(self.draw("--area", 2, V3).clusters), {"Area 2 (stub)"})

    def test_findings_are_marked(self):
        drawing = self.draw(CAPTURES / "duplicate-id.pcapng")
        self.assertIn("duplicate-router-id", drawing.places["172.31.50.14"]["label"])
        self.assertEqual(drawing.places["172.31.50.14"]["color"], RED)

    def test_a_link_to_a_router_with_no_lsa(self):
        drawing = self.draw(self.capture([update("1.1.1.1", router_lsa("1.1.1.1", "2.2.2.2"))]))
        self.assertEqual(drawing.edge("1.1.1.1", "2.2.2.2")["color"], AMBER)
        self.assertIn("no LSA", drawing.places["2.2.2.2"]["label"])


class Highlights(GraphCase):
    def test_each_topology_has_its_path(self):
        drawing = self.draw("--from", "edge1", "--to", "dc2", "--topology", "all", MT)
        self.assertEqual(drawing.arrows(BLUE), steps("edge1", "core1", "dc1", LAN, "dc2"))
        self.assertEqual(drawing.arrows(GREEN), steps("edge1", "core2", "core3", LAN, "dc2"))
        self.assertEqual(drawing.arrows(MAGENTA), steps("edge1", "core1", "core3", LAN, "dc2"))
        self.assertIn("topology 32: cost 20", drawing.legend)

    def test_a_packet_with_no_route(self):
        drawing = self.draw("--from", "edge1", "--to", "203.0.113.1", "--topology", 1, MT)
        self.assertEqual(drawing.arrows(), set())
        self.assertIn("drops the packet", drawing.places["edge1"]["label"])
        self.assertIn("unreachable", drawing.legend)

    def test_a_tree_has_every_equal_cost_branch(self):
        self.assertEqual(self.draw("--router", "edge1", MT).arrows(),
                         steps("edge1", "core1", "dc1", LAN, "dc2") | steps("edge1", "core2") |
                         steps("core1", "core2") | steps(LAN, "core3"))

    def test_failures_stay_in_the_picture(self):
        drawing = self.draw("--from", "edge1", "--to", "dc2", "--fail-router", "dc1",
                            "--set-cost", "edge1,core2=1", MT)
        self.assertEqual(drawing.arrows(), steps("edge1", "core2", "core3", LAN, "dc2"))
        self.assertEqual(drawing.costs("edge1", "core2"), (1, 20))
        self.assertEqual([drawing.label("dc1", end) for end in ("core1", LAN)], [["failed"], ["failed"]])
        self.assertIn("failed", drawing.places["dc1"]["label"])

    def test_a_lan_outlives_its_dr(self):
        drawing = self.draw("--fail-router", "dc2", MT)
        self.assertEqual([drawing.label(LAN, end) for end in ("core3", "dc1", "dc2")], [["10"], ["10"], ["failed"]])


class Focus(GraphCase):
    def test_crossing_a_lan_is_one_hop(self):
        drawing = self.draw("--around", "dc2", "--hops", 1, MT)
        self.assertEqual(set(drawing.places), {"dc2", LAN, "dc1", "core3"})
        self.assertIn("+2 more", drawing.places["core3"]["label"])
        self.assertEqual(set(self.draw("--around", "dc2", MT).places),
                         {"dc2", LAN, "dc1", "core3", "core1", "core2"})

    def test_a_path_alone(self):
        self.assertEqual(set(self.draw("--from", "edge1", "--to", "dc2", "--hops", 0, MT).places),
                         {"edge1", "core1", "dc1", LAN, "dc2"})

    def test_a_large_network_is_an_overview(self):
        capture = self.capture(ring(400))
        result = self.result("graph", capture)
        self.assertIn("400 routers and 400 links", result.err)
        self.assertEqual(result.out.count(" -- "), 400)
        self.assertIn("layout=sfdp", result.out)
        self.assertEqual(len(self.draw("--around", "10.0.0.9", "--hops", 3, capture).places), 7)

    def test_refusals(self):
        for message, arguments in (("give --around", ("--hops", 1, MT)),
                                  ("did you mean 'core1'", ("--around", "croe1", MT)),
                                  ("choose either", ("--router", "dc1", "--from", "dc1", "--to", "dc2", MT)),
                                  ("no router-LSA", (self.capture([hello("1.1.1.1", "2.2.2.2")]),))):
            self.assertIn(message, self.refusal("graph", *arguments))

    def test_one_instance_is_drawn(self):
        self.assertIn("showing OSPFv2", self.result("graph", V2, V3).err)
        self.assertIn("OSPFv3", self.draw("--ospf", 3, V2, V3).legend)


class Formats(GraphCase):
    def fake_dot(self, script):
        self.file("dot", f"#!/bin/sh\nPATH=/usr/bin:/bin\n{script}\n").chmod(0o755)
        return {"PATH": str(self.folder)}

    def test_the_extension_or_the_option_chooses(self):
        for name, options, start in (("a.gv", (), b"graph"), ("a.SVG", (), b"<?xml"), ("a.png", (), b"\x89PNG"),
                                     ("a.pdf", (), b"%PDF"), ("a.txt", ("--format", "svg"), b"<?xml")):
            self.text("graph", MT, "-o", self.folder / name, *options)
            self.assertTrue((self.folder / name).read_bytes().startswith(start), name)
        self.assertIn("--format", self.refusal("graph", MT, "-o", self.folder / "a.bmp"))

    def test_no_binary_goes_to_a_terminal(self):
        result = run_on_terminal("graph", "--format", "png", MT)
        self.assertEqual((result.status, "to a terminal" in result.out), (2, True))

    def test_without_graphviz(self):
        env = {"PATH": str(self.folder)}
        self.assertIn("Graphviz is not installed", self.refusal("graph", MT, "-o", self.folder / "a.svg", env=env))
        self.assertEqual(list(self.folder.iterdir()), [])
        self.assertEqual(self.text("graph", MT, env=env), self.text("graph", MT))

    def test_a_failure_of_dot_keeps_the_old_file(self):
        old = self.file("a.svg", "old")
        for script, message in (("echo half; echo 'Error: no room' >&2; exit 3", "status 3: Error: no room"),
                                ("kill -9 $$", "signal 9"), ("exit 0", "no output")):
            self.assertIn(message, self.refusal("graph", MT, "-o", old, env=self.fake_dot(script)))
            self.assertEqual(old.read_text(), "old")

    def test_no_pipe_fills_up(self):
        capture = self.capture(ring(1500))
        source = self.text("graph", capture)
        self.assertGreater(len(source), 200_000)
        env = self.fake_dot("head -c 200000 /dev/zero >&2; cat")
        self.assertEqual(self.text("graph", "--format", "svg", capture, env=env), source)

    def test_hostile_names_stay_text(self):
        svg = xml.fromstring(self.text("graph", "--format", "svg", self.capture(chain(HOSTILE_NAMES))))
        self.assertLessEqual({element.tag.split("}")[1] for element in svg.iter()},
                             {"svg", "g", "title", "polygon", "path", "text"})
        self.assertEqual(set(HOSTILE_NAMES.values()) - {element.text for element in svg.iter()}, set())


if __name__ == "__main__":
    unittest.main()

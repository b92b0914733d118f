"""browse: going from view to view, and Neighbors, Links, Failures and Outages.

The expected values follow from the networks in captures/generate/samples.py.
"""

import json
import re
import shlex
import unittest

from harness import CAPTURES, command, run
from small_packets import router_lsa, update
from terminal import TerminalCase
from test_links import A, B, C, Link, network

CAMPUS = CAPTURES / "mt-v2.pcap"
EVENTS = CAPTURES / "events.pcap"
PRINTOUT = CAPTURES / "core1-database.txt"
TRAFFIC = ["--demands", CAPTURES / "mt-v2-demands.csv", "--capacities", CAPTURES / "mt-v2-capacities.csv"]
NAMES = {f"10.0.0.{number}": name for number, name in enumerate("edge1 core1 core2 core3 dc1 dc2".split(), 1)}


def listed(screen):
    """The rows under the first headings, each with one space between its words."""
    lines = screen.split("\n")[:23]
    first = next(number for number, line in enumerate(lines) if line.startswith("─")) + 2
    return [" ".join(line[1:].split()) for line in lines[first:] if line.strip()]


class ViewCase(TerminalCase):
    def command_rows(self, name):
        """What the command line of `!` gives. Afterwards `self.screen` is the view, drawn in full."""
        lines = self.after("!", f"^ospfscope {name} ").split("\n")[:24]
        first = next(number for number, line in enumerate(lines) if line.startswith("ospfscope"))
        words = shlex.split("".join(line.ljust(80) for line in lines[first:]))
        self.screen = self.after("C-l", "q quit")
        return [json.loads(line) for line in run(*words[1:], "--json").out.splitlines()]

    def assert_rows(self, expected, ordered=False):
        """Each row begins with the expected words."""
        rows = listed(self.screen)
        expected = [" ".join(words.split()) + " " for words in expected]
        self.assertEqual(len(rows), len(expected), self.screen)
        for row, words in zip(rows, expected) if ordered else zip(sorted(rows), sorted(expected)):
            self.assertTrue(f"{row} ".startswith(words), f"{words!r} is not the start of {row!r}")


class Tabs(TerminalCase):
    def test_a_view_by_its_name(self):
        self.browse("--router", "edge1", CAMPUS)
        self.after(":", "Views", ">1 Overview", "9 Timeline")
        self.after("t", ">2 Topology.*\n.*9 Timeline", absent="1 Overview|3 Routes")
        self.after("i Enter", "router-up", absent="Views")
        self.after("0 3 Enter", "16 routes of edge1")
        self.after(": nothing Enter", "'nothing' is not a view")
        self.after(")", "Path|destination", absent="16 routes")
        self.after("( (", "> 0 ▾ edge1")
        self.after(": out", "> +Outages", absent="3 Routes")
        self.after("Enter", "No outage was seen")
        self.after(": q Enter", "^status 0")

    def test_the_bar_scrolls_and_takes_clicks(self):
        self.browse(CAMPUS)
        self.see("^1Overview .* 9Timeline›$")
        self.click(79, 1)
        self.see("Views")
        bar = self.after("Escape 9 )", "^‹ .*9Timeline .*Neighbors Links Failures Outages", absent="Views")
        self.click(bar.split("\n")[1].index("Failures"), 1)
        self.see("\033\\[7m(\033\\[[0-9;]*m)*Failures", "13 possible failures", styles=True)
        self.after("1 ( )", "^1Overview", "6 routers in 1 area")

    def test_a_printout_has_no_hellos_and_no_history(self):
        self.browse(PRINTOUT)
        self.after(": nei Enter", "Hellos, and a printout has none")
        self.after(": out Enter", "packets, and a printout has none")
        self.after(": fai Enter", r"\d+ possible failures")
        self.after(": lin Enter", r"10\.1\.1\.0/24")
        self.quit()


class Everywhere(ViewCase):
    def test_the_area_narrows_each_view(self):
        capture = CAPTURES / "multi-area-v2.pcapng"
        self.browse("--area", "3", capture)
        self.after(": nei Enter z", "Neighbors on", absent="Hello +Dead")
        self.assert_rows([f"{row['router']} {other['router']} {other['state']}"
                          for row in self.command_rows("neighbors") for other in row["neighbors"]])
        self.after(") z", "1 unit per pair", absent="─ Link [0-9]")
        links = self.command_rows("links")
        self.assertEqual({row["area"] for row in links}, {"0.0.0.3"})
        self.assertEqual(len(listed(self.screen)), 2 * len(links))
        routers = {row[end] for row in links for end in ("router", "neighbor") if end in row}
        self.after(") z", "possible failures", absent="Without")
        self.assert_rows([f"{row['kind']} {', '.join(row['routers'])} {row['lost_routes']}"
                          for row in self.command_rows("failures")
                          if row.get("area") == "0.0.0.3" or row["kind"] == "router" and row["routers"][0] in routers],
                         ordered=True)

    def test_uncertain_rows(self):
        # The link to C leads to a router-LSA that the capture lacks.
        self.browse(self.capture([update(A, router_lsa(A, B, C), router_lsa(B, A))]))
        self.after(": lin Enter", r"^>\? .*", "Uncertain: ")
        self.after(")", "possible failures", r"^>\? .*router", "Uncertain: ")
        self.quit()


class Neighbors(ViewCase):
    def test_the_rows_are_those_of_the_command(self):
        self.browse("--router", "dc2", CAMPUS)
        self.after(": nei Enter z", "Neighbors on 7 links", absent="Hello +Dead")
        self.assert_rows([f"{NAMES[row['router']]} {NAMES[other['router']]} {other['state']}"
                                  for row in self.command_rows("neighbors") for other in row["neighbors"]])
        self.assertRegex(listed(self.screen)[0], "^core3 dc1 full 10 10.1.7.0/24 broadcast")

    def test_a_hybrid_link(self):
        self.browse("--router", "hill", CAPTURES / "hybrid.pcap")
        self.after(": nei Enter", ">base hill 2-way 10 10.1.1.0/24 hybrid DROther",
                   "base - 10 80 25\n hill 10 - 15 20\n ship 90 15 - 60\n truck 30 20 60 -")
        self.after("j c 7 Enter", ">base ship full 7 ", "base - 10 7 25", "ship 90 15")
        self.after("x", ">base ship full down ", "base - 10 - 25", "ship - 15")
        self.after("u u Enter", r">.* hello base", absent="SIMULATION")
        self.quit()

    def test_time_and_topology(self):
        self.browse("--router", "core1", EVENTS)
        self.after(": nei Enter z @ +60 Enter", "core1 dc1 full 10 ", "edge1 core1 full 10 ")
        self.after("t t", "core1 dc1 full - ", "edge1 core1 full 5 ")
        self.after("@ e n d Enter s", "by state", r">\S+ \S+ down", "core2 .*silent")
        self.quit()


class Links(ViewCase):
    def test_the_rows_are_those_of_links(self):
        self.browse("--router", "dc2", "--topology", "1", CAMPUS)
        self.after(": lin Enter z", "1 unit per pair", absent="─ Link 10")
        expected = []
        for row in self.command_rows("links"):
            near, far = NAMES[row["router"]], NAMES.get(row.get("neighbor"), "LAN")
            expected += [f"{near} {far} {row['cost_1']}", f"{far} {near} {row.get('neighbor_cost_1', '')}"]
        self.assert_rows(expected)
        # dc2 has one link, which carries all that it sends to the five others.
        self.assertRegex(listed(self.screen)[0], "^dc2 LAN 10 5.00 10.1.7.0/24")

    def test_the_load_is_that_of_load(self):
        self.browse("--fail-link", "core1,dc1", CAMPUS)
        self.after(": lin Enter z s", "by load", absent="─ Link 10")
        loads = {(NAMES.get(row.get("from"), "LAN"), NAMES.get(row.get("to"), "LAN")): (row["load"], row["before"])
                 for row in self.command_rows("load") if "area" in row and row.get("topology") == 0}
        shown = {}
        for row in listed(self.screen):
            near, far, load, change = re.match(r"(\S+) (\S+) (?:\d+ )?([\d.]+|down) (?:([+-][\d.]+) )?10.1.", row).groups()
            load = 0 if load == "down" else float(load)
            shown[near, far] = (load, load - float(change or 0))
        self.assertEqual(shown, loads)
        self.assertEqual(list(shown.values()), sorted(shown.values(), key=lambda loads: -loads[0]))
        self.quit()

    def test_demands_and_a_failure(self):
        self.browse("--router", "edge1", *TRAFFIC, CAMPUS)
        # 600M in topology 0 and 300M in topology 32 share this link of 1G.
        self.after(": lin Enter", ">edge1 core1 10 600M 900M 90% 10.1.1.0/24", "Total load 900M 200M", "in MT 32 300M 0")
        self.after("t t", ">edge1 core1 5 300M 900M 90%")
        self.after("t / 10.1.4.0 Enter x", "core1 dc1 10 down -675M", "now down")
        # Three quarters of 600M, and all of core2's own 150M, of which half went this way before.
        self.after("s s g j", r">core2 core3 20 600M \+525M 600M 150%", "before 75M", "Capacity 400M")
        self.after("@ +0 Enter", "time 12:00:00")
        self.after("@ e n d Enter u g Enter", "Shortest paths")
        self.quit()

    def test_a_link_that_leaves_the_topology(self):
        self.browse("--topology", "1", "--fail-link", "edge1,core2", "--router", "dc2", CAMPUS)
        # It was edge1's only link there, and carried what edge1 sends to the five others.
        self.after(": lin Enter C", "edge1 core2 - 0.00 -5.00 ", "core2 edge1 - 0.00 -5.00 ")

    def test_a_bad_file_of_demands_is_refused_before_the_screen_opens(self):
        self.shell(shlex.join(map(str, command(["browse", "--demands", self.file("bad.csv", "a,b,1M"), CAMPUS])))
                   + "; echo status $?; cat", width=200)
        self.see("line 1: skipped", "no line can be used", "^status 2")


class Failures(ViewCase):
    def test_the_rows_are_those_of_the_command(self):
        self.browse("--topology", "32", CAMPUS)
        self.after(": fai Enter z", "12 possible failures, 2 single points", absent="Without")
        self.assert_rows([
            f"{row['kind']} {', '.join(map(NAMES.get, row['routers']))} {row['lost_routes']} "
            f"{', '.join(map(NAMES.get, row['cut_off']))} {row['cut_pairs']} {row['rerouted_pairs']}"
            for row in self.command_rows("failures")], ordered=True)

    def test_simulating_one(self):
        self.browse("--router", "edge1", CAMPUS)
        # dc2 has only the LAN, and so loses its paths to and from five routers.
        self.after(": fai Enter", r">lan core3, dc1, dc2 \d+ dc2 10 ", "Cut off: dc2.")
        self.after("Enter", "SIMULATION .*10.1.7.0/24", "lost 10.0.0.6/32")
        self.after("Escape u t / 10.1.2.0 Enter", "Cut off: edge1. This includes the root", "topology 0 survives")
        # With edge1's link to core2 gone, its other link is a single point of failure.
        self.after("x T", "12 further failures", r"link edge1, core1 \d+ edge1 10 ")
        self.quit()

    def test_an_srlg(self):
        # A triangle, of which both links of A are in one SRLG.
        self.browse(self.capture(network([Link(A, B, {"srlgs": [7], "metric": 33}), Link(A, C, {"srlgs": [7]}), Link(B, C, {})])))
        self.after(": fai Enter", f">.*srlg 7 {A}, {B}, {C} ", f"Cut off: {A}", "4 lost")
        self.after("x", "SIMULATION .*srlg 7")
        self.after("(", f">.*{A} {B} 10 down -1 ", "now down")
        self.after("Tab z", "TE metric 33 33", "SRLGs? 7 7")
        self.quit()


class Outages(ViewCase):
    def test_the_rows_are_those_of_the_command(self):
        self.browse("--router", "edge1", EVENTS)
        self.after(": out Enter", "9 outages from 3 causes", r">12:03:40 5 5 not back router-lost: core2",
                   "12:01:05 2 6 15 s link-down", "12:01:45 2 6 15 s link-down")
        self.after("Tab z", "Prefix MT", absent="causes")
        rows = [row for row in self.command_rows("outages") if row["cause_kind"] == "router-lost"]
        self.assert_rows([f"{row['prefix']} {row['topology']} 12:03:40 not back edge1 and "
                          f"{len(row['routers']) - 1} more" for row in rows])
        self.after("Escape t t", "2 outages from 1 cause")

    def test_going_there(self):
        self.browse("--router", "core2", EVENTS)
        self.after(": out Enter s Enter", "time 12:01:05", "now 12:01:05", ">now 10.1.4.0/24 0 12:01:05 15 s")
        self.after("j Enter", "topology 1", "root core2", r"Route of core2 .* to 10.1.4.0/24.*\n no route")
        # core2 is dead, so another router tells why its address is lost.
        self.after(": out Enter Escape G Tab g Enter", "time 12:03:40", "The root is now edge1",
                   r"Route of edge1 .* to 10.0.0.3/32.*\n no route")
        self.quit()


if __name__ == "__main__":
    unittest.main()

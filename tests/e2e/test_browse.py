"""browse's views. The expected costs follow from the networks in captures/generate/samples.py."""

import re
import shlex
import unittest

from harness import CAPTURES, DATA, ROOT, V2, V3, run
from small_packets import hello, host_name_lsa, router_lsa, update
from terminal import TerminalCase

CAMPUS = CAPTURES / "mt-v2.pcap"
EVENTS = CAPTURES / "events.pcap"
A, B, C = "1.1.1.1", "2.2.2.2", "3.3.3.3"


class Views(TerminalCase):
    def test_every_view(self):
        self.browse("--router", "edge1", CAMPUS)
        self.see("OSPFv2 area all topology 0 .default. root edge1", "6 routers in 1 area", "Database complete")
        self.after("2", "> 0 ▾ edge1", "10 ├─▾ core1", r"20 │ ├── core2 \(ECMP", "30 .*dc2",
                   r"\[MT 0\] MT 1 MT 32", "core1 10 - 5 10.1.1.1", "core2 20 10 20")
        self.after("3", "16 routes of edge1", "198.51.100.0/24 intra 31 core1 via 10.1.1.2")
        self.after("G Enter", "installed: 203.0.113.0/24, ext2, cost 20 .type 2: 100", "chosen external")
        self.after("d dc2 Enter", "delivered, route cost 30 delivered, route cost 30 delivered, route cost 20",
                   "path cost 30 path cost 30 path cost 20",
                   "● core1 ● core2 ● core1", "● dc1 ● core3 ● core3")
        self.after("5", "14 LSAs", "network 10.1.7.6 dc2", "2 versions", "80000001 new", r"\+ ▸ core1 .10.0.0.2")
        self.after("6", "> 1 12:00:00.000 hello", "0000 02 01")
        self.after("7", "finding")
        self.after("8", "edge1 MT-ID metrics off 2 1 2", "Ready for exclusion mode")
        self.after("9", "router-up dc2 is new", "█")
        self.after("?", "1 to 9 show a view")
        self.after("G", "fail the selected link or router")
        self.after("q", "router-up", absent="Keys")
        self.quit()

    def test_the_readme_has_the_real_screen(self):
        shown = re.search(r"`ospfscope browse (.*?)`.*?```text\n(.*?)```", (ROOT / "README.md").read_text(), re.S)
        self.browse(*shown[1].split(), height=shown[2].count("\n"))
        self.after("2 j", "^" + re.escape(shown[2]).replace("\\ ", "\\x20"))

    def test_a_topology_switch_keeps_the_selection(self):
        self.browse("--router", "edge1", CAMPUS)
        self.after("3 / 198.51 Enter", ">198.51.100.0/24 intra 31 core1")
        self.after("t", "topology 1 .multicast", ">198.51.100.0/24 intra 31 core2")
        self.after("t", "topology 32", ">198.51.100.0/24 intra 21 core1")
        self.after("G T Enter", ">203.0.113.0/24 no route", "not-in-topology")
        self.after("m def Enter", "topology 0", ">203.0.113.0/24 ext2 20 100")
        self.after("w 198.51.100.7 Enter", "to 198.51.100.7: ", "installed: 198.51.100.0/24")

    def test_folding_walking_and_changing_the_root(self):
        self.browse("--router", "edge1", CAMPUS)
        self.after("2 j h", "> 10 ├─▸ core1", absent="dc2")
        self.after("/ dc2 Enter", "> 30 .*dc2", "▾ core1")
        self.after("Enter Enter", "Links to the LAN 10.1.7.0/24", "dc2 DR 10 10 10")
        self.after("Enter", "Links of core3")
        self.after("BSpace BSpace", "Links of dc2")
        self.after("Tab R", "root dc2", "> 0 ▾ dc2", "30 .*edge1")
        self.after("r ore3 Enter", "root core3", "> 10 .*dc2")

    def test_one_sided_links_and_unreachable_routers(self):
        self.browse(self.capture([update(A, router_lsa(A, B, C), router_lsa(B, A), router_lsa(C))]))
        self.after("2", "1 unreachable.*\n.*3.3.3.3", "3.3.3.3 !10 id 1 one-sided", "2.2.2.2 10 id 1")

    def test_searching_and_sorting(self):
        self.browse("--router", "edge1", CAMPUS)
        self.after("3 / ATTACHED Enter", ">10.1.1.0/24")
        self.after("n", ">10.1.2.0/24")
        self.after("N N N", ">192.0.2.0/24")
        self.after("/ nowhere Enter", "No row here has 'nowhere'")
        self.after("s j", "by cost", "10.0.0.1/32 intra 0 .*\n>192.0.2.0/24 intra 1 ")
        self.after("S", "by cost, reversed", r">\S+ intra 40 ")

    def test_a_simulation_and_its_command_line(self):
        self.browse("--router", "edge1", CAMPUS, width=200)
        self.after("2 Tab x", "SIMULATION link from edge1 to core1 is down", "30 .*core1")
        self.after("3", "lost 10.1.1.0/24", "moved 10.0.0.2/32 intra 30 10 core2")
        self.after("2 c 7 Enter 3", "cost from edge1 to core2 is 7 in topology 0", "moved 10.0.0.2/32 intra 17 10")
        line = re.search("^ospfscope (.*)", self.after("!", "^ospfscope routes.*pcap"), re.M)[1]
        self.assertEqual([row["cost"] for row in self.rows(*shlex.split(line)) if row["prefix"] == "10.0.0.2/32"], [17])
        self.after("u u", "10.0.0.2/32 intra 10 core1", absent="SIMULATION|moved")
        self.after("2 Tab / dc2 Enter x 3", "SIMULATION dc2 is down", "lost 198.51.100.0/24")
        self.after("2 g x", "The root is down")
        self.quit()

    def test_each_view_has_a_command_line_that_runs(self):
        self.browse("--at", "+70", "--topology", "32", "--area", "0", "--fail-link", "edge1,core1", EVENTS, width=200)
        for keys, name in (("1", "summary"), ("2", "graph"), ("3 Enter", "why"), ("4", "path"), ("5 Tab", "lsdb"),
                           ("6 Tab", "decode"), ("7", "check"), ("8", "audit"), ("9", "timeline")):
            line = re.search("^ospfscope (.*)", self.after(f"{keys} !", f"^ospfscope {name} .*pcap"), re.M)[1]
            self.assertEqual("--at +70" in line, name != "timeline", line)
            result = run(*shlex.split(line))
            self.assertTrue(result.status < 2 and (result.out or name == "check"), f"{line}: {result.err}")

    def test_steps_in_time(self):
        self.browse("--router", "core1", EVENTS)
        self.after("9 / link-down Enter Enter", "time 12:01:05", ">now 12:01:05.000 link-down between core1 and dc1")
        self.after("3", "moved 10.0.0.5/32 intra 40 10", "lost 10.1.4.0/24 intra -")
        self.after("]", "link-up: between core1 and dc1", "10.0.0.5/32 intra 10")
        self.after("[ 5 j Tab Tab", "3 versions", ">- ▸ dc1 .10.0.0.5", "- ▸ 10.1.4.0/24")
        self.after("g / count Enter", ">~ link_count 7 .was 9")
        self.after("BTab Enter", "> 268 12:01:05.000 update core1")
        self.after("3 @ +5 Enter", "time 12:00:05", "There is no router-LSA")
        self.after("@ e n d Enter", "time end", "routes of core1", absent="10.0.0.3/32")
        self.quit()

    def test_why_tells_of_a_withdrawal(self):
        self.browse("--router", "edge1", "--at", "+60", EVENTS)
        self.after("3 / 10.1.4.0 Enter Enter", "Why", absent="withdrawn")
        self.after("@ +70 Enter", "time 12:01:10", "withdrawn")
        self.quit()

    def test_the_options_say_where_to_start(self):
        self.browse("--at", "+70", "--topology", "multicast", "--router", "core1", "--fail-router", "core2", EVENTS)
        self.after("2", "topology 1 .*time 12:01:10", "SIMULATION core2 is down in topology 1", "5 unreachable")
        self.after("u", "30 .*dc1", absent="unreachable")

    def test_instances_and_areas(self):
        self.browse(V2, V3)
        self.after("i v3 Enter 5", "^ OSPFv3 area all", ">0 router")
        self.after("a nssa Enter", "area 3 ", ">3 router", absent=r"\b0 +router")
        self.after("6", r"> 2 \d+ \S+ hello \S+ 3\b")

    def test_source_prefixes(self):
        self.browse("--router", "10.0.0.1", CAPTURES / "dst-src.pcap")
        self.after("3 j", ">::/0 2001:db8:b::/48 intra 21")
        self.after("d 2001:db8:ffff::1 Enter", "unreachable")
        self.after("f 2001:db8:b::1 Enter", "delivered, route cost 21", "● 10.0.0.5")
        self.after("f nonsense Enter", "'nonsense' is not an address")

    def test_a_finding_leads_to_its_evidence_and_back(self):
        capture = CAPTURES / "duplicate-id.pcapng"
        frame = self.rows("check", capture, status=1)[0]["frames"][0]
        self.browse(capture)
        self.after("7", ">error duplicate-router-id two routers have the id 172.31.50.14")
        self.after("Enter", f"> {frame} \\S+ update")
        self.after("Escape", ">error duplicate-router-id")

    def test_the_selected_field_is_marked_and_a_password_is_not_shown(self):
        self.browse(DATA / "authentication.pcap")
        self.after("6 j Tab j j j", "> router 192.168.1.16", "4 bytes at 4")
        self.see("\033\\[7m(\033\\[\\d+m)*c0 a8 01 10\033", styles=True)
        screen = self.after("/ password Enter", r"> password \*{8}", r"0010 (\*\* ){8}\*{8}")
        self.assertNotRegex(screen, "pw16|70 77")

    def test_a_hostile_name_stays_text(self):
        name = "\033[2J\t%n\u202e漢".encode()
        self.browse(self.capture([update(A, router_lsa(A, B), router_lsa(B, A), host_name_lsa(B, name))]), width=160)
        escaped = re.escape(r"\x1b[2J\x09%n\u202e漢")
        for keys, sign in ("2", "Shortest"), ("3", "routes of"), ("4", "delivered"), ("5", "LSAs"), ("8", "blocker"):
            self.after(keys, sign, escaped, "OSPFv2")

    def test_a_capture_larger_than_what_memory_keeps(self):
        frames = [update(A, router_lsa(A, B), router_lsa(B, A)), *[hello(A, *[B] * 300, time=1)] * 1000,
                  update(A, router_lsa(A, sequence=2), time=9)]
        self.browse(self.capture(frames), before=f"TMPDIR={self.folder}")
        self.after("6", "> 1 .*router 1.1.1.1, router 2.2.2.2")
        self.after("G k", "> 1001 .*300 neighbors")
        self.after("2", "1 unreachable")
        self.after("@ +5 Enter", "10 └── 2.2.2.2")
        self.assertEqual(list(self.folder.glob("ospfscope*")), [])
        self.quit()


if __name__ == "__main__":
    unittest.main()

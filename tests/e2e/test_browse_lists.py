"""The filter, the search and saving, in browse. The rows follow from the networks in captures/generate/samples.py."""

import csv
import json
import os
import unittest

from harness import CAPTURES
from small_packets import hello, host_name_lsa, ospf_of, router_lsa, update, with_ospf
from terminal import TerminalCase

CAMPUS = CAPTURES / "mt-v2.pcap"
A, B = "1.1.1.1", "2.2.2.2"


class ListCase(TerminalCase):
    def type(self, text):
        self.tmux("send-keys", "-l", "--", text)

    def filter(self, text, *patterns, **options):
        """Leaves the prompt open."""
        self.press("C-u")
        self.type(text)
        return self.see(*patterns, **options)

    def save(self, name, *patterns):
        self.press("o")
        self.type(str(self.folder / name))
        self.after("Enter", *patterns)
        return self.folder / name


class Filter(ListCase):
    def test_terms(self):
        """edge1 has routes to 6 loopbacks, 7 links, 2 stub networks and an external."""
        self.browse("--router", "edge1", CAMPUS)
        self.after("3 F", "Filter:")
        self.filter("/32", "6 of 16: /32")
        self.filter("/32 !attached !CORE1", "of 16: /32 !attached !CORE1", absent="via 10.1.1.2")
        self.filter("pre:10.0.0. cost:>20", "2 of 16", "10.0.0.4/32", "10.0.0.6/32")
        self.filter("pre:10.0.0. cost:<=20 cost:>10", "2 of 16", "10.0.0.3/32", "10.0.0.5/32")
        self.filter("prefix:>=198.0.0.0", "2 of 16: prefix", "198.51.100.0/24")
        self.filter("type:ext", "1 of 16: type", "203.0.113.0/24")
        self.filter("area:0.0.0.0 /32", "6 of 16: area")
        self.filter("^(198|203)", r"2 of 16: \^")
        self.filter("^(198|203)[", r"2 of 16: \^.*\[…")
        self.filter(r"^\d{3}\.0", r"2 of 16: \^.d", "192.0.2.0/24", "203.0.113.0/24")
        self.filter("(198", r"16 of 16: \(198…")
        self.filter("x{999}{999}{999}", r"0 of 16: x\{999\}\{999\}\{999\}")
        self.filter('"core1 via" 198.', '1 of 16: "core1')
        self.filter("hops:/^core1 via/ 198.", "1 of 16: hops")
        self.filter("t:ext", "0 of 16: t:ext", "No row matches")
        self.after("Enter", "'t:' can be Type or Type 2")
        self.after("Escape", "─ 16 routes", "10.0.0.1/32")
        self.quit()

    def test_it_lasts_and_has_a_history(self):
        self.browse("--router", "edge1", CAMPUS)
        self.after("3 F 198.51 Enter t", "topology 1", "1 of 13: 198.51", ">198.51.100.0/24 intra 31 core2")
        self.after("T r dc2 Enter", "root dc2", "1 of 16: 198.51")
        self.after("@ +59 Enter", "time 12:00:59", "1 of 16: 198.51")
        self.after("F C-u ext2 Enter F C-u zz", "0 of 16: zz")
        self.after("Up", "1 of 16: ext2", "203.0.113.0/24")
        self.after("Up Up", "Filter: 198.51")
        self.after("Down Down", "Filter: zz")
        self.after("Escape", "─ 16 routes")
        self.after("/ 10.0.0.2 Enter / 192.0 Enter", ">192.0.2.0/24")
        self.after("/ Up Up", "^/10.0.0.2")
        self.after("Enter F ext2 Enter w 10.0.0.1/32 Enter", ">10.0.0.1/32", absent=": ext2")

    def test_trees_and_text(self):
        self.browse("--router", "edge1", CAMPUS)
        self.after("2 j h F 10.0.0.5 Enter", "1 of 8", "0 ▾ edge1", "10 ├─▾ core1", "> 20 .*▸ dc1", absent="30 .*LAN")
        self.after("l", "30 .*▸ LAN")
        self.after("Escape", "─ Shortest paths", "> 20 .*▾ dc1", "20 └── core2")
        self.after("1 \\ multicast Enter", "2 of .*: multicast", "Topologies", absent="Findings:")
        self.after("5 Tab Tab C", r"of \d+: changed", r"\+ .*core1", absent="adv_router")
        self.quit()

    def test_colons_of_addresses_and_times(self):
        frames = [hello(A, source="fe80::1"), hello(A, source="fe80::1a", time=10), hello(A, source="fe80::1:2", time=70)]
        self.browse(self.capture(frames))
        clock = self.after("6 F", r"1 \d\d:\d\d:\d\d").split(">")[1].split()[1][:8]
        self.filter("fe80::1", "1 of 3: fe80::1 ", "> 1 ")
        self.filter("fe80::", "3 of 3: fe80:: ")
        self.filter("s:fe80:0::1a", "1 of 3: s:", "> 2 ")
        self.filter(clock, f"1 of 3: {clock}", "> 1 ")
        self.filter(f"time:>{clock}", "2 of 3: time", "> 2 ")

    def test_changed_only(self):
        """core1's loopback, and its four links, go with it."""
        self.browse("--router", "edge1", CAMPUS)
        self.after("2 j x 3 C", "of 16: changed", "lost 10.0.0.2/32", "moved 10.0.0.5/32", absent="10.0.0.1/32")
        self.after("F lost Enter", "5 of 16: changed, lost", absent="moved 10")
        self.after("Escape", "of 16: changed against the capture: 5 lost, \\d+ moved", absent="11 routes")
        self.after("u", "0 of 16: changed", "No row has changed")
        self.after("C", "10.0.0.1/32")
        self.after("6 C", "This pane does not mark changes")

    def test_a_long_list_is_finished_between_keys(self):
        self.browse(self.capture([*[hello(A, *[B] * 100)] * 1500, hello(A, "3.3.3.3")]))
        self.after("6 F 3.3.3.3", "1 of 1,501: 3.3.3.3", "> 1501 ")


class Search(ListCase):
    def test_whole_rows_and_whole_addresses(self):
        frames = [update(A, router_lsa("10.0.0.40")), update(A, router_lsa("110.0.0.4")),
                  update(A, router_lsa(A, B), router_lsa(B, A), host_name_lsa(B, b"paris"), router_lsa("10.0.0.4")),
                  hello(A, "10.0.0.41"), hello(B, source="10.1.0.2")]
        self.browse(self.capture(frames))
        self.after("6 / 10.0.0.4 Enter", "> 3 .*and 2 more", "part of this row that is left out")
        self.after("n j k", "> 3 ")
        self.after("/ 10.0.0. Enter", "> 4 ")
        self.after("/ 2.2.2.2 Enter", "> 5 .*paris")
        self.after("F 10.0.0.4", "1 of 5: 10.0.0.4 ")
        self.after("C-u 110.0.0", "1 of 5: 110.0.0 ")
        self.after("C-u 11", "1 of 5: 11…")
        self.after("Enter", "0 of 5: 11 ")
        self.after("Escape", "─ 5 packets")
        self.after("F 110.0.0.4/32 Enter", "1 of 5", "> 2 ")
        self.after("5 F link:paris", "1 of 6", "router 2.2.2.2 paris")
        self.filter("2.2.2.2/32", "1 of 6: 2.2", "router 2.2.2.2 paris")


class Saving(ListCase):
    def test_formats(self):
        self.browse("--router", "edge1", CAMPUS)
        self.after("3 F /32 Space !attached Enter s S", "5 of 16")
        rows = json.loads(self.save("r.json", "Saved 5 rows").read_text())
        self.assertEqual([row["cost"] for row in rows], [30, 30, 20, 20, 10])
        self.assertEqual(rows[-1], {"prefix": "10.0.0.2/32", "type": "intra", "area": "0", "cost": 10,
                                    "next_hops": "core1 (10.0.0.2) via 10.1.1.2"})
        table = list(csv.DictReader(self.save("r.CSV", "r.CSV", "Saved").read_text().splitlines()))
        self.assertEqual([row["prefix"] for row in table], [row["prefix"] for row in rows])
        self.after("2 j h", "▸ core1")
        self.assertEqual(self.save("tree", "Saved 8 rows").read_text().splitlines()[:3],
                         ["Cost  Router", "   0  edge1 (10.0.0.1)", "  10    core1 (10.0.0.2)"])
        for view in "145689":
            self.press(view)
            text = self.save(f"{view}.txt", "Saved", f"{view}.txt").read_text()
            self.assertRegex(text, r"\A[\n -~]+\Z")
        self.assertIn("from edge1 via 10.1.1.2", (self.folder / "4.txt").read_text())
        self.quit()

    def test_refusals_and_errors(self):
        frames = [update(A, router_lsa(A))]
        capture, other, names = self.capture(frames), self.capture(frames, "other"), self.file("names", f"{A} a\n")
        notes = self.file("notes", "mine")
        before = {path: path.read_bytes() for path in (capture, other, names, notes)}
        os.symlink(capture, self.folder / "link.txt")
        os.mkfifo(self.folder / "pipe")
        self.browse("--names", names, capture)
        for name, reason in [("link.txt", "is an input"), ("other", "is a capture"), ("names", "is an input"),
                             ("pipe", "is not a regular file"), ("", "is a directory"), ("no/file", "No such file")]:
            self.save(name, reason)
        self.save("notes", "Replace it")
        self.after("n", "is unchanged")
        self.assertEqual({path: path.read_bytes() for path in before}, before)
        self.after("o Up Enter y", "Saved")
        self.assertIn("Capture", notes.read_text())
        self.quit()

    def test_a_write_that_fails_leaves_the_old_file(self):
        notes = self.file("notes", "mine")
        self.browse(CAMPUS, before="ulimit -f 16;")
        self.press("6")
        self.save("notes", "Replace it")
        self.after("y", "Cannot write", "File too large")
        self.assertEqual(notes.read_text(), "mine")
        self.assertEqual(list(self.folder.glob(".ospfscope*")), [])

    def test_untrusted_text_and_secrets(self):
        greeting = hello(A)
        password = ospf_of(greeting)[:14] + b"\0\1hunter22" + ospf_of(greeting)[24:]
        self.browse(self.capture([with_ospf(greeting, password), update(A, router_lsa(A), host_name_lsa(A, b'=1+"a",\033\t'))]))
        self.press("6")
        name = rf'=1+"a",\x1b\x09 ({A})'
        table = list(csv.DictReader(self.save("p.csv", "Saved").read_text().splitlines()))
        self.assertEqual(table[0]["router"], "'" + name)
        self.assertEqual(json.loads(self.save("p.json", "Saved", "p.json").read_text())[0]["router"], name)
        for pane, sign in ("fields", "password"), ("bytes", "**"):
            self.press("Tab")
            text = self.save(pane, "Saved", pane).read_text()
            self.assertIn(sign, text)
            self.assertNotRegex(text, "hunter|68 75 6e")


if __name__ == "__main__":
    unittest.main()

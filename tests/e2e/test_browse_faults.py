"""Printouts, uncertain rows, narrow screens and colours. Values follow from each test's network."""

import gzip
import re
import shlex
import struct
import unittest

from harness import CAPTURES
from small_packets import host_name_lsa, number, router_lsa, update, wire
from terminal import TerminalCase

CAMPUS = CAPTURES / "mt-v2.pcap"
PRINTOUT = CAPTURES / "core1-database.txt"
A, B, C = "1.1.1.1", "2.2.2.2", "3.3.3.3"


def mt_router_lsa(router, neighbors, topologies):
    """Each link costs 10, and in a topology 10 more than its MT-ID."""
    def link(far, data, kind):
        return (struct.pack("!IIBBH", number(far), data, kind, len(topologies), 10) +
                b"".join(struct.pack("!BxH", topology, 10 + topology) for topology in topologies))
    links = [link(neighbor, 1, 1) for neighbor in neighbors] + [link(router, 0xFFFFFFFF, 3)]
    body = struct.pack("!2xH", len(links)) + b"".join(links)
    return wire.Lsa(0x0201, number(router), number(router), body, sequence=0x80000001)


class Printouts(TerminalCase):
    def test_an_lsa_has_its_file_and_lines(self):
        lines = PRINTOUT.read_text().split("\n")
        first = next(i for i, line in enumerate(lines, 1) if "LS age" in line)
        self.browse(PRINTOUT)
        self.after("5", f"printed line {first} ", f"core1-database.txt:{first}-", f"{first} LS age: 45")
        self.after("Enter Enter", "^─ core1-database", *(
            f"^ {i} {re.escape(lines[i - 1].strip())}$" for i in range(first, first + 16) if lines[i - 1].strip()))
        self.quit()

    def test_views_that_need_packets_say_so(self):
        self.browse("--at", "+5", PRINTOUT, width=120)
        for keys, sign in ("6", "0 packets"), ("9", "0 events"), ("1 @", "─ Overview"), ("2 [", "Shortest"):
            self.after(keys, sign, "A printout has no packets", "time none", absent="1970|00:00")

    def test_compressed_text_on_standard_input_has_no_password_and_no_escape(self):
        pasted = "  Length: 136\nusername bob SESAME\n  Number of Links: 6 ip ospf authentication-key SESAME\n"
        text = re.sub(r" *Length: 136\n *Number of Links: 6\n", pasted, PRINTOUT.read_text(), count=1)
        text = text.replace("(point-to-point)", "(point-to-point) \u202e\t%n", 1)
        packed = self.file("paste.gz", gzip.compress(text.encode()))
        self.browse("-", before=f"cat {shlex.quote(str(packed))} |")
        self.after("5 Enter Enter", "^─ standard input:", r"Length: 136\n.*hidden.*\n.*hidden", r"point\) \\u202e %n",
                   absent="SESAME")
        self.quit()

    def test_a_capture_on_top_of_a_baseline(self):
        newer = self.capture([update("10.0.0.1", router_lsa("10.0.0.1", "10.0.0.2", sequence=3))])
        self.browse("--baseline", PRINTOUT, newer)
        self.after("5", "2 versions", "80000003 change.*\n.*80000002 printed", "Fields and changes")
        self.after("Enter j", r"core1-database.txt:\d+", "LS Seq Number: 80000002")

    def test_a_printout_does_not_date_a_capture_of_another_instance(self):
        self.browse(PRINTOUT, CAPTURES / "mt-v3.pcap")
        self.see("Time 2026-01-01 12:00:00 to 12:01:00", absent="1970")

    def test_a_graph_of_bird(self):
        self.browse(self.file("bird.txt", "area 0.0.0.0\n" + "".join(
            f"\n\trouter {own}\n\t\tdistance {cost}\n\t\trouter {far} metric 10\n\t\tstubnet {own}/32 metric 0\n"
            for own, far, cost in ((A, B, 0), (B, A, 10)))))
        self.after("5", "bird.txt:3-6", "6 stubnet 1.1.1.1/32")


class Uncertain(TerminalCase):
    REASON = r"^ \? Uncertain: the capture lacks", "add a printout"

    def test_every_view_marks_what_a_missing_router_lsa_could_change(self):
        lsas = mt_router_lsa(A, [B, C], [1]), router_lsa(B, A)
        self.browse("--router", A, self.capture([update(A, *lsas)]), before="NO_COLOR=1")
        self.after("2", r"^ \? 10 └── 2.2.2.2", r"3.3.3.3 !10 !11 id 1", *self.REASON)
        self.after("3", r"^ \? 2.2.2.2/32", *self.REASON)
        self.after("Enter", r"─ Why \(uncertain\)")
        self.after("4", r"delivered \(uncertain\)", r"● 2.2.2.2 \?", *self.REASON)
        self.after("8", r"blocks \? 2.2.2.2", r"Verdict \(uncertain\)", *self.REASON)
        self.quit()

    def test_a_finding_that_missing_data_could_explain(self):
        self.browse(CAPTURES / "duplicate-id.pcapng", "--at", "+12")
        self.after("7 / one-sided-link Enter", r"^>note \? one-sided-link", r"^ \? Uncertain: ")

    def test_a_whole_database_has_no_mark(self):
        self.browse(CAMPUS)
        for keys, sign in ("2", "Shortest"), ("3", "routes of"), ("4", "delivered"), ("8", "Verdict"):
            self.after(keys, sign, absent=r"[Uu]ncertain|\?(?! keys)")


class Topologies(TerminalCase):
    def test_the_database_has_the_chosen_topologys_metrics(self):
        metrics = struct.pack("!III", 0xFFFFFF00, 7, 1 << 24 | 70)
        summary = wire.Lsa(0x0203, number("10.9.0.0"), number(A), metrics, sequence=0x80000001)
        plain = wire.Lsa(0x0201, number(B), number(B), struct.pack("!2xH", 2) + struct.pack(
            "!IIBBHBxH", number(A), 1, 1, 1, 10, 1, 55) + struct.pack("!IIBxH", number(B), 0xFFFFFFFF, 3, 0),
            sequence=0x80000001)
        capture = self.capture([update(A, mt_router_lsa(A, [B], [1]), plain, summary)])
        self.browse(capture)
        self.after("5", r"10.9.0.0/24, metric 7 \[", "2.2.2.2 1 1 link, 1 stub")
        self.after("t", r"10.9.0.0/24, metric 70 \[", r"2.2.2.2 1 1 link \[")
        self.after("j Tab Tab z", "point-to-point, MT 1 metric 55$", "stub, not in MT 1$")
        self.assertIn("10.9.0.0/24, metric 70 ", self.text("lsdb", "--topology", "1", capture))

    def test_a_link_outside_the_topology_keeps_its_address(self):
        self.browse("--router", "core1", "--topology", "1", CAMPUS)
        self.after("2", "edge1 10 - 5 10.1.1.2$", absent="excluded")
        self.after("Tab z", "edge1 10 - 5 10.1.1.2 not in topology 1$", absent="excluded")

    def test_only_exclusion_mode_excludes(self):
        self.browse("--router", "core1", CAPTURES / "mt-exclusion.pcap")
        self.after("2 Tab z", "core3 - - 5 10.1.5.2 excluded$")


class NarrowScreen(TerminalCase):
    def test_deep_rows_keep_their_addresses(self):
        ids = [f"192.168.100.{100 + i}" for i in range(16)]
        chain = [router_lsa(own, *ids[max(i - 1, 0):i], *ids[i + 1:i + 2]) for i, own in enumerate(ids)]
        self.browse("--router", ids[0], self.capture([update(ids[0], *chain)]))
        self.after("2", *(rf" {10 * i} .*{own}\s*│" for i, own in enumerate(ids)), "150 …15")

    def browse_pair(self, topologies):
        lsas = mt_router_lsa(A, [B], topologies), mt_router_lsa(B, [A], topologies)
        self.browse("--router", A, self.capture([update(A, *lsas)]))

    def test_four_topologies_fit(self):
        self.browse_pair([1, 2, 3])
        self.after("4", "route cost 20 route cost 22 route cost 24 route cost 26$", absent="more|…")

    def test_more_topologies_scroll(self):
        self.browse_pair([1, 2, 3, 4, 5])
        self.after("4", "─ more >", absent="route cost 30")
        self.after("Right Right Right", "─ < more$", "route cost 30")

    def test_a_shortened_name_is_whole_after_scrolling(self):
        name = "x" * 50 + "END"
        self.browse(self.capture([update(A, router_lsa(A, B), router_lsa(B, A), host_name_lsa(A, name.encode()))]))
        self.after("8", "x…", "more >", absent="xEND none")
        self.after(">", "xEND none")

    def test_assumptions_wrap(self):
        self.browse("--set-cost", "172.31.203.16,10.255.77.236=100", CAPTURES / "multi-area-v2.pcapng")
        self.after("X", "has the range 10.2.0.0/16 for area 2, at the.*\n.*prefixes in it", absent="…|more >")


def luminance(color):
    """WCAG 2."""
    linear = [c / 255 / 12.92 if c <= 10 else ((c / 255 + 0.055) / 1.055) ** 2.4 for c in color]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


def xterm_color(index):
    if index < 8:
        return (0, 0, 238) if index == 4 else [205 * (index >> bit & 1) for bit in range(3)]
    if index >= 232:
        return [8 + 10 * (index - 232)] * 3
    return [(0, 95, 135, 175, 215, 255)[(index - 16) // 6 ** place % 6] for place in (2, 1, 0)]


class Colours(TerminalCase):
    def colours_of(self, text, least):
        """Each has that contrast with both white and black, and nothing is faint or has a background."""
        colours = set()
        for codes in re.findall("\033\\[([0-9;]*)m", text):
            for indexed, code in re.findall(r"38;5;(\d+)|(\d+)", codes):
                if indexed or 30 <= int(code) <= 37:
                    colours.add(int(indexed) if indexed else int(code) - 30)
                else:
                    self.assertIn(int(code), (0, 1, 4, 7, 22, 24, 27, 39, 49))
        for colour in colours:
            light = luminance(xterm_color(colour)) + 0.05
            self.assertGreaterEqual(min(1.05 / light, light / 0.05), least, f"colour {colour}")
        return colours

    def test_commands(self):
        for terminal, least, count in ("xterm", 3.5, 2), ("xterm-256color", 4, 5):
            text = "".join(self.text(name, "--color", "always", CAPTURES / "events.pcap",
                                     env={"TERM": terminal, "COLORTERM": ""}) for name in ("timeline", "decode", "summary"))
            self.assertGreaterEqual(len(self.colours_of(text, least)), count)

    def screens(self, before):
        self.browse(CAPTURES / "events.pcap", before=before)
        return "".join(self.after(keys, sign, styles=True) for keys, sign in (
            ("2 j x", "unreachable"), ("3", "lost"), ("5", "Sequence"), ("6", "packets"), ("9", "events"), ("?", "Keys")))

    def test_browse_with_256_colours(self):
        self.assertGreaterEqual(len(self.colours_of(self.screens("TERM=screen-256color"), 4)), 4)

    def test_browse_with_8_colours(self):
        self.assertEqual(self.colours_of(self.screens("TERM=screen"), 3.5), {1, 5})

    def test_browse_without_colour(self):
        self.assertEqual(self.colours_of(self.screens("NO_COLOR=1 TERM=screen-256color"), 0), set())


if __name__ == "__main__":
    unittest.main()

"""Text spells an area as a number; JSON and CSV keep the dotted form."""

import unittest

from harness import CAPTURES, V2, Case, run
from small_packets import hello, number, ospf_of, with_ospf

AREA_OFFSET = 8  # RFC 2328 A.3.1
QUESTIONS = ("summary", "decode", "lsdb", "neighbors", "links", "check", "audit", "timeline", "graph",
             "topologies --by-area", "routes --router all", "why --to 198.51.100.70",
             "diff --fail-router 172.31.203.16")


def hello_in(area):
    frame = hello("1.1.1.1")
    ospf = ospf_of(frame)
    return with_ospf(frame, ospf[:AREA_OFFSET] + number(area).to_bytes(4, "big") + ospf[AREA_OFFSET + 4:])


class AreaText(Case):
    def test_no_command_writes_a_small_area_dotted(self):
        for question in QUESTIONS:
            with self.subTest(question):
                result = run(*question.split(), V2)
                self.assertTrue(result.out)
                self.assertNotRegex(result.out + result.err, r"[Aa]reas? 0\.0\.0\.|\b0\.0\.0\.[123](?![\d\"])")

    def test_data_keeps_it_dotted(self):
        question = "routes", "--router", "all", V2
        for rows in self.rows(*question), self.csv_rows(*question):
            self.assertLessEqual({"0.0.0.0", "0.0.0.1"}, {row.get("area") for row in rows})

    def test_a_large_id_stays_dotted(self):
        for area, text in ("0.0.255.255", "65535"), ("0.1.0.0", "0.1.0.0"):
            self.assertIn(f"area {text} ", self.text("decode", self.capture([hello_in(area)])))

    def test_a_line_never_breaks_before_the_number(self):
        for length in range(20, 60):
            names = self.file("names", f"10.0.0.3 {'n' * length}\n")
            self.assertNotRegex(run("check", "--names", names, CAPTURES / "events.pcap").out, r"area\n +\d")


if __name__ == "__main__":
    unittest.main()

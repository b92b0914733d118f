"""browse: going from view to view."""

import unittest

from harness import CAPTURES
from terminal import TerminalCase

CAMPUS = CAPTURES / "mt-v2.pcap"


class Tabs(TerminalCase):
    def test_a_view_by_its_name(self):
        self.browse("--router", "edge1", CAMPUS)
        self.after(":", "Views", ">1 Overview", "9 Timeline")
        self.after("t", ">2 Topology.*\n.*9 Timeline.*\n.*3 Routes", absent="1 Overview")
        self.after("i Enter", "router-up", absent="Views")
        self.after("0 3 Enter", "16 routes of edge1")
        self.after(": nothing Enter", "'nothing' is not a view")
        self.after(")", "Path|destination", absent="16 routes")
        self.after("( (", "> 0 ▾ edge1")
        self.after(": q Enter", "^status 0")


if __name__ == "__main__":
    unittest.main()

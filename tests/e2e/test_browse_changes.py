"""What browse shows as changed or gone, and its pickers. The rows follow from captures/generate/samples.py."""

import shlex
import unittest

from harness import CAPTURES, command
from small_packets import router_lsa, update
from terminal import TerminalCase

CAMPUS = CAPTURES / "mt-v2.pcap"
PLAN = CAPTURES / "maintenance.plan"
A, B = "1.1.1.1", "2.2.2.2"


class Changes(TerminalCase):
    def test_the_load_is_compared_with_what_b_chose(self):
        self.browse("--router", "dc1", "--plan", PLAN, "--step", "2", CAMPUS)
        # With core1 drained, the link carries only what dc1, dc2 and core3 send to core1.
        self.after(": lin Enter", "against step 1", "dc1 core1 10 down -3.00")
        # Before that also what they send to edge1, what dc1 sends to core2, and half of dc2's.
        self.after("b", "against the capture", "dc1 core1 10 down -7.50")
        self.quit()

    def test_the_load_after_a_jump_in_time(self):
        self.browse("--router", "dc1", "--at", "+60", CAPTURES / "events.pcap")
        self.after(": lin Enter @ +70 Enter", "against 12:0", "dc1 core1 10 down -7.50")
        self.quit()

    def test_a_jump_after_an_edit_compares_with_the_time_that_was_left(self):
        self.browse("--router", "core1", "--at", "+60", CAPTURES / "events.pcap")
        self.after("2 Tab x 3", "SIMULATION", "against the capture")
        self.after("@ +70 Enter", "against 12:0", "lost 10.1.4.0/24")

    def test_an_lsa_that_is_gone_has_a_row(self):
        old = self.capture([update(A, router_lsa(A), router_lsa(B))], "old.pcap")
        self.browse("--before", old, self.capture([update(A, router_lsa(A))]))
        self.after("5", "1 LSA, against old.pcap: 0 new or changed, 1 absent")
        self.after("C", "1 of 2: changed against old.pcap", f">absent router {B}")
        self.quit()

    def test_a_narrow_title_keeps_the_changes(self):
        """core1's loopback and its four links are lost."""
        self.browse("--router", "edge1", "--fail-router", "core1", CAMPUS, width=60)
        self.after("3 C", r"of 16: changed 5 lost, \d+ moved")

    def test_a_link_that_is_gone_cannot_be_edited(self):
        self.browse("--router", "edge1", "--fail-link", "edge1,core1", CAMPUS)
        self.after("2 Tab G c", "core1 lost - - - 10.1.1.1", "Select a link that is up")
        self.after("Enter", "Links of core1")
        self.quit()


class Pickers(TerminalCase):
    def test_they_take_the_terms_of_a_filter(self):
        self.browse("--router", "edge1", CAMPUS)
        self.after("r dc|edge Space !name:edge", "10.0.0.5 dc1", "10.0.0.6 dc2", absent="10.0.0.[1-4] +[ce]")
        self.after("zz Space zz", "No router matches")
        self.after("C-u ^core[23]$ Down Enter", "root core3")
        self.after(": out", ">  Outages", absent="3 Routes")

    def test_an_area_by_either_spelling(self):
        self.browse(CAPTURES / "multi-area-v2.pcapng")
        self.after("a 0.0.0.3 Enter", "OSPFv2 area 3 ")
        self.after("a 1 Enter", "OSPFv2 area 1 ")


class SlowWork(TerminalCase):
    def start(self, job, *arguments):
        (self.folder / job).touch()
        line = shlex.join(command(["browse", *arguments, CAMPUS]))
        self.shell(f"OSPFSCOPE_HOLD={shlex.quote(str(self.folder))} {line}")

    def test_a_picker_closes_before_the_work(self):
        self.start("Trying failures")
        self.see("q quit")
        self.after(": fai", "Views")
        self.after("Enter", "Trying failures", absent="Views")

    def test_the_steps_are_listed_before_they_are_tried(self):
        self.start("Trying the plan", "--plan", PLAN)
        self.see("Trying the plan", "Drain core1 not tried yet")
        self.after("Escape", "Cancelled", "Drain core1 not tried yet")
        self.after(",", "step 2 of 3", "not tried yet")
        (self.folder / "Trying the plan").unlink()
        self.after("Enter", "Drain core1 ok", absent="not tried")


class Saving(TerminalCase):
    def test_a_text_is_saved_without_the_screens_line_breaks(self):
        self.browse("--fail-router", "dc1", CAPTURES / "events.pcap")
        path = self.folder / "finding.txt"
        self.after(f"7 Tab o {path} Enter", "Saved")
        self.assertRegex(path.read_text(), "The topology is split into 2 islands.*unreachable from the others")


if __name__ == "__main__":
    unittest.main()

"""The progress mark, and cancelling. A job is held for as long as a test needs, so none depends on timing."""

import re
import shlex
import unittest

from harness import CAPTURES
from terminal import TerminalCase

EVENTS = CAPTURES / "events.pcap"
CANCELLED_VIEW = "Cancelled. Press Enter to try again"


class Jobs(TerminalCase):
    def start(self, *arguments):
        self.browse("--router", "core1", *arguments, EVENTS, before=f"OSPFSCOPE_HOLD={shlex.quote(str(self.folder))}")

    def hold(self, job, keys):
        (self.folder / job).touch()
        return self.after(keys, rf"^ \S {job} .Esc cancels.\s*\Z")

    def release(self, job):
        (self.folder / job).unlink()

    def test_the_mark_moves_and_keys_typed_meanwhile_follow(self):
        self.start()
        turn = re.search(r"(\S) Finding the", self.hold("Finding the events", "9"))[1]
        self.see(f"[^ {re.escape(turn)}] Finding the")
        self.press("/ link-down Enter Enter")
        self.release("Finding the events")
        self.see(">now 12:01:05.000 link-down between core1 and dc1")

    def test_a_cancelled_view_says_how_to_try_again(self):
        self.start()
        self.hold("Finding the events", "9")
        self.after("Escape", CANCELLED_VIEW, "q quit")
        self.after("j s ?", "Keys")
        self.after("q", CANCELLED_VIEW, absent="Keys")
        self.hold("Finding the events", "Enter")
        self.after("C-c", CANCELLED_VIEW, "q quit")
        self.release("Finding the events")
        self.after("Enter", "router-up dc2 is new")
        self.quit()

    def test_esc_takes_the_keys_before_it_and_leaves_those_after_it(self):
        self.start()
        self.hold("Finding the events", "9")
        self.after("q Escape", CANCELLED_VIEW)
        self.hold("Finding the events", "Enter")
        self.after("Escape 3", "routes of core1")

    def test_a_resize_during_a_job(self):
        self.start()
        self.hold("Finding the events", "9")
        self.tmux("resize-window", "-x", 120, "-y", 40)
        self.see(r"\A(.*\n){39} \S Finding the events", absent=r"cancels(.*\n)+.*cancels")
        self.after("Escape", CANCELLED_VIEW, r"\A(.*\n){39}.*q quit")

    def test_cancelled_checks_and_audits_are_done_anew(self):
        self.start()
        self.after("2 / dc1 Enter x", "SIMULATION dc1 is down")
        for job, key, result in ("Checking", "7", "mt-partition core3"), ("Auditing", "8", "edge1 MT-ID metrics"):
            self.hold(job, key)
            self.after("Escape", CANCELLED_VIEW)
            self.release(job)
            self.after("Enter", result, absent="Cancelled")
        self.quit()

    def test_a_cancelled_edit_changes_nothing(self):
        self.start()
        self.after("2 / dc1 Enter x", "SIMULATION dc1 is down")
        before = self.after("/ core3 Enter", "> 30 .*core3", "q quit").splitlines()[:-1]
        self.hold("Simulating", "x")
        self.assertEqual(self.after("Escape", "Cancelled. Nothing has changed").splitlines()[:-1], before)
        self.release("Simulating")
        self.after("3", "lost 10.0.0.5/32", "10.0.0.4/32 intra", absent="core3 is down")
        self.after("u", "routes of core1", absent="SIMULATION")
        self.quit()

    def test_a_cancelled_jump_in_time_leaves_the_time_and_the_comparison(self):
        self.start("--at", "+60")
        self.after("3 @ +70 Enter", "time 12:01:10", "lost 10.1.4.0/24")
        self.hold("Replaying", "@ +200 Enter")
        self.after("C-c", "Cancelled. Nothing has changed", "time 12:01:10", "lost 10.1.4.0/24", absent="frame:N")
        self.release("Replaying")
        self.after("j", "q quit", "time 12:01:10", "lost 10.1.4.0/24")
        self.quit()

    def test_the_views_of_slow_analyses(self):
        self.start()
        for job, view, result in (("Trying failures", "failures", "router core3"), ("Calculating the load", "links", "core1 edge1"),
                                  ("Finding the outages", "outages", "10.0.0.3/32")):
            self.hold(job, f": {view} Enter")
            self.after("Escape", CANCELLED_VIEW)
            self.release(job)
            self.after("Enter", result, absent="Cancelled")
        self.quit()


if __name__ == "__main__":
    unittest.main()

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


if __name__ == "__main__":
    unittest.main()

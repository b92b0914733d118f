"""browse with a plan, --before and jumps in time. The costs follow from the campus network of
mt-v2.pcap, where edge1 reaches dc1 at 20 through core1, and at 50 around it."""

import json
import re
import shlex
import shutil
import struct
import unittest

from harness import CAPTURES, run
from small_packets import number, router_lsa, update, wire
from terminal import TerminalCase

CAMPUS, EXCLUSION, EVENTS = (CAPTURES / name for name in ("mt-v2.pcap", "mt-exclusion.pcap", "events.pcap"))
MAINTENANCE = CAPTURES / "maintenance.plan"


class Plans(TerminalCase):
    def enter(self, keys, text, *patterns, **options):
        """Presses the keys, and then types a line."""
        self.press(keys)
        self.tmux("send-keys", "-l", "--", text)
        return self.after("Enter", *patterns, **options)

    def save(self, name="saved.plan"):
        path = self.folder / name
        self.enter("W", path, "Saved a plan")
        return path

    def command_line(self, name):
        screen = self.after("!", f"^ospfscope {name} [^#]*pcap")
        return shlex.split(re.search("^ospfscope (.*)", screen, re.M | re.S)[1].replace("\n", ""))

    def verdicts(self, plan, capture=CAMPUS):
        result = run("plan", "--json", "--plan", plan, capture)
        self.assertLess(result.status, 2, result.err)
        return [(step["title"], step["ok"]) for step in map(json.loads, result.out.splitlines())]

    def test_steps_of_a_plan(self):
        self.browse("--plan", MAINTENANCE, "--step", "0", "--router", "edge1", CAMPUS)
        self.see("step 0 of 3 as captured", "ok in 3 steps", "1 ▾ Drain core1 ok",
                 "expect edge1 reaches dc1 via core2 avoiding core1")
        self.after(",", "This is step 0")
        self.after(". Tab z / holds Enter", "step 1 of 3 Drain core1", "Step 1 is ok", "holds line 4", "edge1 > core2 > core3 > dc1")
        self.after("3", "against the capture", "moved 10.0.0.5/32 intra 50 20")
        self.after(". C", "step 2 of 3", "against step 1: 1 lost", "lost 10.1.4.0/24", absent="10.0.0.5/32")
        self.after("b", "against the capture: 1 lost", "moved 10.0.0.5/32")
        self.after("b .", "against step 2", "gained 10.1.4.0/24", "moved 10.0.0.5/32 intra 20 50")
        self.after(".", "This is the last step")
        self.after(", 2 j", "changed since step 1", "~ 10 .*core1", "dc1 lost - - - 10.1.4.2")
        self.after(", Tab", "edge1 was 10 65535")
        self.quit()

    def test_a_whole_migration_by_keys(self):
        self.browse("--router", "edge1", CAMPUS)
        self.enter("e TITLE Enter", "Add video", "step 1 of 1 Add video")
        self.after("e add-topology Enter 40 Enter", "Added to step 1: add-topology 40")
        self.after("T 2 Tab e set-cost Enter 1 Enter", "set-cost edge1,core1=1 topology 40")
        self.enter("j e", "leave-link edge1,core2 topology 40", "Added to step 1")
        self.enter("e join-link Enter", "", "join-link edge1,core2 topology 40")
        self.after("4 d dc1 Enter e Enter", "expect edge1 reaches dc1 topology 40")
        self.enter("e", "step Switch", "step 2 of 2 Switch")
        self.enter("e", "leave-link core1,core3 topology 0", "Not added: core1 has not been switched")
        self.enter("e", "switch area", "Added to step 2: switch area 0")
        self.enter("e", "step Exclude", "step 3 of 3")
        self.enter("e", "leave-link core1,core3 topology 0", "Added to step 3")
        self.after(": plan Enter", "not saved: fails in 1 of 3 steps", "Exclude fails: 1 lost prefix")
        self.assertEqual(self.verdicts(self.save("first.plan")), [("Add video", True), ("Switch", True), ("Exclude", False)])
        self.after("t 3 C e allow-lost Enter", "Added to step 3: allow-lost 10.1.5.0/24")
        self.after("!", "^ospfscope routes")
        self.after(": plan Enter !", "ok in 3 steps", "Save the plan first")
        self.after("q", "The plan is not saved")
        self.after("n", "q quit")
        plan = self.save()
        self.assertEqual(plan.read_text().splitlines(), [
            "version 1", "step Add video", "  add-topology 40", "  set-cost edge1,core1=1 topology 40",
            "  leave-link edge1,core2 topology 40", "  join-link edge1,core2 topology 40",
            "  expect edge1 reaches dc1 topology 40", "step Switch", "  switch area 0", "step Exclude",
            "  leave-link core1,core3 topology 0", "  allow-lost 10.1.5.0/24"])
        self.assertEqual(self.verdicts(plan), [("Add video", True), ("Switch", True), ("Exclude", True)])
        self.quit()

    def test_a_loaded_plan_keeps_its_text_and_its_file(self):
        original = "# ticket 7\r\nversion 1\r\nDRAIN  core1   # first\r\n\r\n# then\r\nstep Back\r\n\trestore core1"
        plan, capture, other = self.folder / "a.plan", self.folder / "old", self.folder / "other"
        plan.write_bytes(original.encode())
        other.write_text("notes")
        shutil.copy(CAMPUS, capture)
        self.browse("--plan", plan, "--step", "1", CAMPUS)
        self.enter("e", "drain core2", "Added to step 1")
        self.enter(". e", "restore core2", "Added to step 2")
        self.enter(", , e", "upgrade dc1", "step 1 of 3")
        self.enter("W", plan, "Not saved")
        self.enter("W", capture, "Not saved")
        self.enter("W", other, "Replace it")
        self.after("n", "Not saved")
        self.assertEqual((plan.read_bytes().decode(), capture.read_bytes(), other.read_text()),
                         (original, CAMPUS.read_bytes(), "notes"))
        self.enter("W", other, "Replace it")
        self.after("y", "Saved a plan of 3 steps")
        self.assertEqual(other.read_bytes().decode(),
                         "# ticket 7\r\nversion 1\r\nstep\r\n  upgrade dc1\r\nstep\r\nDRAIN  core1   # first\r\n"
                         "  drain core2\r\n\r\n# then\r\nstep Back\r\n\trestore core1\r\n  restore core2\r\n")
        self.assertEqual(self.verdicts(other), [("", True), ("", True), ("Back", True)])
        self.quit()

    def test_bad_lines_deleting_and_undoing(self):
        self.browse("--plan", MAINTENANCE, "--step", "1", CAMPUS)
        for line, reason in (("drian core1", "mean 'drain'"), ("drain nobody", "no router 'nobody'"),
                             ("set-cost core1,dc1=0", "a cost from 1"), ("restore dc2", "no earlier line"),
                             ("version 2", "version 1")):
            self.enter("e", line, f"Not added: [^#]*{reason}")
        self.after("u", "nothing to undo")
        self.after("j D", "fails in 2 of 3 steps", "Drain core1 fails: 1 failed expectation")
        self.after("G", "restore core1 cannot be applied|Step 3 fails: line 9 cannot be applied")
        self.after("u", "maintenance.plan: ok in 3 steps")
        self.after("e restore Enter", "Step 3 cannot be applied now")
        self.enter("W", self.folder / "refused.plan", "Saved a plan")
        self.assertEqual(run("plan", "--plan", self.folder / "refused.plan", CAMPUS).status, 2)
        self.after("D q", "The plan is not saved")
        self.after("q", "^status 0")

    def test_verdicts_follow_edits_of_later_steps(self):
        """An outage is allowed only while a later step brings the routes back."""
        plan = self.file("a.plan", b"step One\ndrain core2\nstep Two\nfail-router dc2\nallow-lost temporarily\n")
        self.browse("--plan", plan, CAMPUS)
        self.see("One ok", "Two fails")
        self.enter("e", "step Three", "Two ok, with an outage", "Three fails")
        self.after("e dc2 Enter", "ok in 3 steps", "Compared with the network before step 2", "No route changes")
        self.after("D", "One ok", "Two fails", absent="Three")
        self.after("q y", "^status 0")

    def test_before_an_input_that_lacks_things(self):
        early = self.capture([update("10.0.0.1", router_lsa("10.0.0.1", "10.0.0.2"))])
        self.browse("--before", early, "--router", "10.0.0.1", CAMPUS)
        self.after("3", r"gained (\?|uncertain) 10.0.0.5/32")
        self.quit()

    def test_command_lines_are_true(self):
        self.browse("--plan", MAINTENANCE, "--step", "1", "--router", "edge1", CAMPUS, width=250)
        self.assertEqual(run(*self.command_line("plan")).status, 0)
        self.after("2 Tab j c 25 Enter 3", "10.0.0.5/32 intra 55")
        line = self.command_line("routes")
        self.assertEqual([row["cost"] for row in self.rows(*line) if row["prefix"] == "10.0.0.5/32"], [55])
        self.after(", !", "^ospfscope routes", absent="--plan|--set-cost")
        self.quit()

    def test_one_of_two_unnumbered_links(self):
        """Interface 1 costs 10 and interface 2 costs 30, at both ends."""
        def lsa(router, other):
            links = [struct.pack("!IIBxH", number(other), index, 1, cost) for index, cost in ((1, 10), (2, 30))]
            links.append(struct.pack("!IIBxH", number(router), 0xFFFFFFFF, 3, 0))
            return wire.Lsa(0x0201, number(router), number(router), struct.pack("!2xH", 3) + b"".join(links),
                            sequence=0x80000001)

        def cost(plan):
            return [row["cost"] for row in self.rows("routes", "--router", "1.1.1.1", "--plan", plan, capture)
                    if row["prefix"] == "2.2.2.2/32"]

        capture = self.capture([update("1.1.1.1", lsa("1.1.1.1", "2.2.2.2"), lsa("2.2.2.2", "1.1.1.1"))])
        self.browse("--router", "1.1.1.1", capture)
        self.after("2 Tab j c 20 Enter k x 3", "fail-link 1.1.1.1,2.2.2.2 interface 1", "2.2.2.2/32 intra 20 10")
        self.after("!", "Save the plan first")
        self.assertEqual(cost(self.save()), [20])
        self.after("e restore Enter", "2.2.2.2/32 intra 10")
        self.assertEqual(cost(self.save("restored.plan")), [10])
        self.quit()
        for place in ("interface 3", "area 1"):
            plan = self.file("bad.plan", f"fail-link 1.1.1.1,2.2.2.2 {place}".encode())
            self.assertIn("no link joins these routers", run("plan", "--plan", plan, capture).err)

    def test_before_a_file(self):
        self.browse("--before", CAMPUS, "--router", "edge1", EXCLUSION, height=60)
        self.after("3", "against mt-v2.pcap: 1 lost", "lost 10.1.5.0/24")
        screen = self.after("8 Tab z", "Verdict, against mt-v2.pcap: 6 lost routes")
        page = run("audit", "--before", CAMPUS, EXCLUSION).out
        wanted = page[page.index("Coverage"):page.index("Checks of topologies")]
        self.assertIn("10.1.5.0/24", wanted)
        self.assertIn(" ".join(wanted.split()), " ".join(screen.split()))
        self.assertIn("--before", self.command_line("audit"))
        self.quit()

    def test_before_a_time(self):
        self.browse("--before", "+60", "--at", "+70", "--router", "core1", EVENTS)
        self.after("3", "against 12:01:00", "lost 10.1.4.0/24", "moved 10.0.0.5/32 intra 40 10")
        self.after("5 C", "2 new or changed", "changed router 10.0.0.2", "changed router 10.0.0.5", absent="router +10.0.0.1")
        self.after("8 !", "--since")
        self.quit()

    def test_a_jump_in_time(self):
        self.browse("--at", "+60", "--router", "core1", EVENTS)
        self.after("3", "routes of core1", absent="against")
        self.after("@ +70 Enter", "against 12:01:00", "lost 10.1.4.0/24")
        self.after("]", "link-up", "gained 10.1.4.0/24", "moved 10.0.0.5/32 intra 10 40")
        self.after("[", "link-down", "lost 10.1.4.0/24")
        self.quit()


if __name__ == "__main__":
    unittest.main()

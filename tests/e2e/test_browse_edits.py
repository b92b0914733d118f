"""x and c in browse change the selected link and no other, and a saved plan and ! say the same. In the campus network,
edge1 reaches core1 at 10 over their link. Every link of the small networks costs 10."""

import json
import re
import shlex
import struct
import unittest

from harness import CAPTURES, command, run
from small_packets import lan_member_lsa, network_lsa, packet, router_lsa, update, wire
from terminal import TerminalCase

CAMPUS, CAMPUS_V3 = CAPTURES / "mt-v2.pcap", CAPTURES / "mt-v3.pcap"
A, B, C, D = "1.1.1.1", "2.2.2.2", "3.3.3.3", "4.4.4.4"


class Edits(TerminalCase):
    def save(self):
        path = self.folder / "saved.plan"
        self.press("W")
        self.tmux("send-keys", "-l", "--", path)
        self.after("Enter", "Saved a plan")
        return path

    def command_line(self):
        screen = self.after("!", "^ospfscope [^#]*pcap")
        return shlex.split(re.search("^ospfscope (.*)", screen, re.M | re.S)[1].replace("\n", ""))

    def costs(self, *arguments):
        result = run(*arguments, "--json")
        self.assertEqual(result.status, 0, result.err)
        return {route["prefix"]: route["cost"] for route in map(json.loads, result.out.splitlines())}

    def test_a_link_fails_in_the_shown_instance_alone(self):
        both = CAMPUS, CAMPUS_V3
        v2, v3 = (("routes", "--router", "10.0.0.1", "--ospf", version, *both) for version in "23")
        self.browse("--router", "edge1", *both, width=200)
        self.after("2 Tab x", "link from edge1 to core1 is down in OSPFv2")
        self.press("3")
        failed = self.costs(*self.command_line())
        self.assertGreater(failed["10.0.0.2/32"], 10)
        self.after("i v3 Enter", "OSPFv3.*edge1", "2001:db8", absent="moved|lost")
        self.assertNotIn("--fail-link", self.command_line())
        plan = self.save()
        self.assertIn("  fail-link 10.0.0.1,10.0.0.2 ospf 2\n", plan.read_text())
        self.assertEqual(self.costs(*v2, "--plan", plan), failed)
        self.assertEqual(self.costs(*v3, "--plan", plan), self.costs(*v3))
        self.quit()

    def test_a_line_for_an_instance_that_the_input_lacks(self):
        for words, reason in (("ospf 3", "in that OSPF instance"), ("instance 7", "in that OSPF instance"),
                              ("ospf 4", "expected 2 or 3"), ("instance 256", "up to 255")):
            for lead in ("", "drain dc2\n"):
                plan = self.file("a.plan", f"{lead}set-cost edge1,core1=5 {words}\n".encode())
                result = run("plan", "--plan", plan, CAMPUS)
                self.assertEqual(result.status, 2)
                self.assertIn(reason, result.err)

    def test_a_link_to_a_router_with_no_lsa(self):
        capture = self.capture([update(A, router_lsa(A, B))])
        self.browse("--router", A, capture, width=200)
        self.after("2 Tab c 7 Enter", f"cost from {A} to {B} is 7")
        self.assertEqual(run(*self.command_line()).status, 0)
        self.assertEqual(run("plan", "--plan", self.save(), capture).status, 0)
        self.quit()

    def test_a_router_that_is_gone_at_the_end(self):
        flush = struct.pack("!IH", 1, 3600) + router_lsa(B, A).pack(0)[2:]
        capture = self.capture([update(A, router_lsa(A, B), router_lsa(B, A)),
                                packet(A, wire.UPDATE, flush, time=60)])
        self.browse("--router", A, "--at", "+1", capture)
        self.after("2 j x", f"{B} is down")
        plan = self.save()
        self.after("q", "^status 0")
        self.tmux("respawn-pane", "-k", shlex.join(command(["browse", "--at", "+1", "--plan", plan, capture])))
        self.see("fails: 1 lost prefix")

    def test_one_half_of_a_split_lan(self):
        lsas = [network_lsa("10.9.0.1", A, B), network_lsa("10.9.0.3", C, D)]
        for router, host, dr in ((A, 1, 1), (B, 2, 1), (C, 3, 3), (D, 4, 3)):
            lsas.append(lan_member_lsa(router, f"10.9.0.{host}", f"10.9.0.{dr}"))
        capture = self.capture([update(A, *lsas)])
        self.browse("--router", A, capture)
        self.after("2 Tab x", "is down")
        plan = self.save()
        self.assertNotIn("10.9.0.0/24", self.costs("routes", "--router", A, "--plan", plan, capture))
        self.assertEqual(self.costs("routes", "--router", C, "--plan", plan, capture)["10.9.0.0/24"], 10)
        self.quit()

    def test_a_command_line_that_may_differ_says_so(self):
        """--topology would confine a failure to that topology, and both commands compare topologies."""
        self.browse("--router", "edge1", CAMPUS, width=200)
        self.after("2 Tab x 7 !", "^ospfscope check --fail-link", absent="may differ")
        self.after("t !", "may differ", "^ospfscope check --topology 1")
        self.after("3 !", "^ospfscope routes", absent="may differ")
        self.after("u T 2", "Links of edge1", absent="SIMULATION")
        self.after("c 7 Enter 7 !", "may differ", "^ospfscope check", absent="--topology")
        self.after("t : fai Enter !", "may differ", "^ospfscope failures")
        self.quit()

    def test_a_dr_that_fails_in_one_topology_stays_the_dr(self):
        self.browse("--router", "edge1", "--fail-router", "dc2", CAMPUS, width=200)
        self.after("3 !", "^ospfscope routes", absent="may differ")
        self.after("t !", "may differ", "^ospfscope routes .*--topology 1")
        self.quit()


if __name__ == "__main__":
    unittest.main()

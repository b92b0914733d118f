"""plan --suggest: on seeded random networks the plan passes, and a model of our own finds every router reachable."""

import heapq
import os
import random
import struct
import unittest
from ipaddress import ip_address

from harness import CAPTURES, V2, Case, Frame
from small_packets import ALL_ROUTERS, START, number, router_lsa, update, wire

SEEDS = int(os.environ.get("SUGGEST_SEEDS", "12"))
BASE = number("10.0.0.0")


class Network:
    """Routers are numbers from 1. A segment is (area, routers, cost); the first router of a LAN is its DR."""

    def __init__(self, seed):
        self.rng, self.areas, self.segments, self.virtual = random.Random(seed), {}, [], []
        self.count = 0
        self.add_area(0, [], 2)
        backbone = list(self.areas[0])
        for area in range(1, self.rng.randint(1, 4)):
            inner = self.add_area(area, self.rng.sample(backbone, self.rng.randint(1, 2)), 1)
            if self.rng.random() < 0.4:
                far = self.rng.choice(inner)
                self.virtual.append((area, self.areas[area][0], far))
                self.areas[0].append(far)
                self.add_area(area + 10, [far], 1)
        self.routers = range(1, self.count + 1)
        virtual_ends = {far for _, _, far in self.virtual}
        self.home = {r: self.rng.choice([a for a in self.areas_of(r) if a or r not in virtual_ends])
                     for r in self.routers}  # the area of its loopback

    def add_area(self, area, borders, fewest):
        inner = list(range(self.count + 1, self.count + 1 + self.rng.randint(fewest, 4)))
        self.count += len(inner)
        self.areas[area] = borders + inner
        members = self.rng.sample(self.areas[area], len(self.areas[area]))
        groups = [[router, *self.rng.sample(members[:i], min(i, self.rng.choice((1, 1, 2))))]
                  for i, router in enumerate(members) if i]
        groups += [self.rng.sample(members, 2) for _ in range(self.rng.randint(0, 2))]
        self.segments += [(area, self.rng.sample(g, len(g)), self.rng.randint(1, 9)) for g in groups]
        return inner

    def areas_of(self, router):
        return [area for area, members in self.areas.items() if router in members]

    def distances(self, area, root, switched=frozenset()):
        """RFC 4915 4.3: only routers in the same mode are adjacent."""
        edges = [(routers, cost) for a, routers, cost in self.segments if a == area]
        for transit, *ends in self.virtual if area == 0 else ():
            if (cost := self.distances(transit, ends[0], switched).get(ends[1])) is not None:
                edges.append((ends, cost))
        found, heap = {}, [(0, root)]
        while heap:
            distance, router = heapq.heappop(heap)
            if router in found or ((router, area) in switched) != ((root, area) in switched):
                continue
            found[router] = distance
            for routers, cost in edges:
                for other in routers if router in routers else ():
                    heapq.heappush(heap, (distance + cost, other))
        return found

    def reaches(self, source, target, switched):
        """RFC 2328 3.1: within the target's area, or else up to the backbone, across it and down."""
        near_target = self.distances(self.home[target], target, switched)
        entries = {r for area in self.areas_of(source) for r in self.distances(area, source, switched)}
        exits = {r for border in near_target if border in self.areas[0] for r in self.distances(0, border, switched)}
        return source in near_target or bool(entries & exits)

    def summaries(self, border, area):
        costs = {}
        for other in self.areas_of(border):
            costs |= {r: d for r, d in self.distances(other, border).items() if self.home[r] == other}
        own = dict(costs)
        for far, distance in self.distances(0, border).items() if area else ():
            for other in self.areas_of(far):
                for r, d in self.distances(other, far).items():
                    if self.home[r] == other and r not in own:
                        costs[r] = min(costs.get(r, distance + d), distance + d)
        return [wire.Lsa(0x0203, BASE + r, BASE + border, struct.pack("!II", 0xFFFFFFFF, cost), sequence=0x80000001)
                for r, cost in costs.items() if self.home[r] != area]

    def lsas(self, router, area):
        links, lsas = [(BASE + router, 0xFFFFFFFF, 3, 0)] if self.home[router] == area else [], []
        for n, (a, routers, cost) in enumerate(self.segments):
            subnet = number("10.1.0.0") + (n << 8)
            if a != area or router not in routers:
                continue
            if len(routers) == 2:
                links.append((BASE + sum(routers) - router, subnet + router, 1, cost))
                continue
            links.append((subnet + routers[0], subnet + router, 2, cost))
            if router == routers[0]:
                body = struct.pack("!4I", 0xFFFFFF00, *(BASE + r for r in routers))
                lsas.append(wire.Lsa(0x0202, subnet + router, BASE + router, body, sequence=0x80000001))
        flags = int(len(self.areas_of(router)) > 1)
        for transit, *ends in self.virtual:
            if router in ends and area == 0:
                links.append((BASE + sum(ends) - router, BASE + router, 4, self.distances(transit, ends[0])[ends[1]]))
            flags |= 4 * (router in ends and area == transit)
        body = struct.pack("!BxH", flags, len(links)) + b"".join(struct.pack("!IIBxH", *link) for link in links)
        lsas.append(wire.Lsa(0x0201, BASE + router, BASE + router, body, sequence=0x80000001))
        return lsas + (self.summaries(router, area) if flags else [])

    def frames(self):
        for area, members in self.areas.items():
            for router in members:
                lsas = self.lsas(router, area)
                body = struct.pack("!I", len(lsas)) + b"".join(lsa.pack(0) for lsa in lsas)
                data = bytearray(wire.frame(ip_address(BASE + router), ALL_ROUTERS[4], BASE + router, wire.UPDATE, body))
                struct.pack_into("!IH", data, 42, area, 0)
                data[46:48] = wire.internet_checksum(bytes(data[34:]))
                yield Frame(START, bytes(data))


class Suggest(Case):
    def suggest(self, origin, *inputs):
        text = self.text("plan", "--suggest", "exclusion", "--from", origin, *inputs)
        steps = self.rows("plan", "--plan", self.file("suggested.plan", text), *inputs)
        self.assertTrue(any(step["expectations"] for step in steps))
        return text

    def follow(self, network, origin, text, word):
        """After each router, and after each step that ends some areas, the rest must be within reach."""
        everything = {(r, area) for area, members in network.areas.items() for r in members}
        changed = set()
        for step in text.split("\nstep "):
            lines = [line.split()[1:] for line in step.splitlines() if line.startswith(f"  {word} ")]
            for words in lines:
                if words[0] == "area":
                    changed |= {pair for pair in everything if pair[1] == int(words[1])}
                    if words is not lines[-1]:
                        continue
                else:
                    changed |= {pair for pair in everything if pair[0] == number(words[0]) - BASE}
                for router in {r for r, _ in everything - changed}:
                    self.assertTrue(network.reaches(origin, router, changed), (words, router))
                    self.assertTrue(network.reaches(router, origin, changed), (words, router))
        self.assertEqual(changed, everything)

    def test_random_networks(self):
        for seed in range(SEEDS):
            with self.subTest(seed=seed):
                network = Network(seed)
                origin = network.rng.choice(network.routers)
                text = self.suggest(ip_address(BASE + origin), self.capture(network.frames()))
                self.follow(network, origin, text, "switch")
                self.follow(network, origin, text, "switch-back")

    def test_a_chain_is_switched_from_its_far_end(self):
        lsas = router_lsa("1.0.0.1", "1.0.0.2"), router_lsa("1.0.0.2", "1.0.0.1", "1.0.0.3"), router_lsa("1.0.0.3", "1.0.0.2")
        lines = self.suggest("1.0.0.1", self.capture([update("1.0.0.1", *lsas)])).splitlines()
        self.assertEqual([line.strip() for line in lines if line.startswith(("  switch ", "  upgrade"))],
                         ["upgrade area 0", "switch 1.0.0.3", "switch 1.0.0.2", "switch area 0"])

    def test_the_samples(self):
        self.assertNotIn("  upgrade", self.suggest("edge1", CAPTURES / "mt-v2.pcap"))
        self.suggest("10.0.0.2", CAPTURES / "core1-database.txt")
        self.assertNotIn("allow-lost", self.suggest("10.0.0.1", CAPTURES / "mt-v3.pcap"))
        for capture in V2, CAPTURES / "multi-area-v3.pcapng":
            routers = sorted({row["adv_router"] for row in self.rows("lsdb", capture)})
            for origin in routers[::3]:
                with self.subTest(capture=capture.name, origin=origin):
                    self.suggest(origin, capture)

    def test_the_sample_plan_ends_in_exclusion_mode(self):
        plan = CAPTURES / "migration.plan"
        self.result("plan", "--plan", plan, V2)
        modes = [row for row in self.rows("plan", "--plan", plan, "--verify", V2, V2, status=1) if row["kind"] == "mode"]
        self.assertEqual({(row["area"], row["planned"]) for row in modes}, {(f"0.0.0.{n}", True) for n in range(4)})

    def test_nothing_to_switch(self):
        self.assertIn("nothing to plan", self.text("plan", "--suggest", "exclusion", "--from", "edge1",
                                                   CAPTURES / "mt-exclusion.pcap"))

    def test_no_safe_order_in_a_partitioned_network(self):
        lsas = [router_lsa(f"1.0.0.{a}", f"1.0.0.{b}") for a, b in ((1, 2), (2, 1), (3, 4), (4, 3))]
        result = self.result("plan", "--suggest", "exclusion", "--from", "1.0.0.1",
                             self.capture([update("1.0.0.1", *lsas)]), status=1)
        self.assertEqual(result.out, "")
        self.assertIn("packets from 1.0.0.1 to 1.0.0.3 have no route", result.err)

    def test_a_dead_dr_is_left_out(self):
        dead, lan = number("1.0.0.3"), number("10.9.0.3")
        lsas = (router_lsa("1.0.0.1", "1.0.0.2"), router_lsa("1.0.0.2", "1.0.0.1"),
                wire.Lsa(0x0201, dead, dead, struct.pack("!2xHIIBxH", 1, lan, lan, 2, 10), sequence=0x80000001),
                wire.Lsa(0x0202, lan, dead, struct.pack("!3I", 0xFFFFFF00, dead, dead - 1), sequence=0x80000001))
        self.assertIn("1.0.0.3 has no adjacency", self.suggest("1.0.0.1", self.capture([update("1.0.0.1", *lsas)])))

    def test_a_missing_area_is_told(self):
        network = next(each for each in map(Network, range(20)) if len(each.areas) == 2)
        backbone = self.capture(frame for frame in network.frames() if frame.data[42:46] == bytes(4))
        text = self.text("plan", "--suggest", "exclusion", "--from", ip_address(BASE + 1), backbone)
        self.assertIn(f"{ip_address(BASE + network.areas[1][0])} is also in an area", text)

    def test_usage(self):
        self.assertIn("--from", self.refusal("plan", "--suggest", "exclusion", V2))
        self.assertIn("exclusion", self.refusal("plan", "--suggest", "other", "--from", "1.1.1.1", V2))


if __name__ == "__main__":
    unittest.main()

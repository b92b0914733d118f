"""A healthy multi-area OSPFv2 network as operators build it, in two topologies, with links that flap.

A backbone with two ABRs to each area. Areas take turns: with a range, without one, totally stubby, and NSSA with
forwarding addresses. One virtual link, and one router at maximum metric.

usage: carrier.py OUT.pcap AREAS ROUTERS-PER-AREA EXTERNALS FLAPS ASBRS-PER-NSSA    (also writes OUT.pcap.edges, topology 0)
"""

import heapq
import random
import struct
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from wire import UPDATE, Lsa, frame, update_bodies, write_pcap

RANGE, PLAIN, STUBBY, NSSA = range(4)
B, E, V = 1, 2, 4
HOST, LINK_MASK, AREA_MASK, EXTERNAL_MASK = 0xFFFFFFFF, 0xFFFFFFFE, 0xFFFFC000, 0xFFFFFF00
TOPOLOGY = 32
Costs = tuple[int, int]  # in topologies 0 and 32
Prefix = tuple[int, int]


@dataclass
class Area:
    id: int
    kind: int
    routers: list[int]
    borders: list[int] = field(default_factory=list)
    links: list[tuple[int, int, int, Costs]] = field(default_factory=list)  # two routers, subnet, costs

    @property
    def block(self) -> int:
        return block(self.id)

    @property
    def options(self) -> int:
        return {STUBBY: 0, NSSA: 0}.get(self.kind, 2)

    def join(self, a: int, b: int, rng: random.Random) -> None:
        costs = rng.choice((10, 10, 20, 40)), rng.choice((5, 10, 30))
        self.links.append((a, b, self.block + 0x1000 + 2 * len(self.links), costs))


def block(area: int) -> int:
    return 0x0A000000 + (area << 14)


def make_area(number: int, kind: int, size: int, rng: random.Random) -> Area:
    area = Area(number, kind, [block(number) + 1 + n for n in range(size)])
    pairs = {(n, (n + 1) % size) for n in range(size)}
    while len(pairs) < size * 3 // 2:
        a, b = rng.sample(range(size), 2)
        if (b, a) not in pairs:
            pairs.add((a, b))
    for a, b in sorted(pairs):
        area.join(area.routers[a], area.routers[b], rng)
    return area


class Network:
    def __init__(self, count: int, size: int, asbrs: int, rng: random.Random) -> None:
        self.backbone = make_area(0, PLAIN, 2 * count + size, rng)
        self.core = self.backbone.routers[2 * count:]
        self.areas = [make_area(1 + n, n % 4, size, rng) for n in range(count)]
        for n, area in enumerate(self.areas):
            area.borders = self.backbone.routers[2 * n:2 * n + 2]
            area.join(*area.borders, rng)
            for border in area.borders:
                for router in rng.sample(area.routers, 2):
                    area.join(border, router, rng)
        self.transit = self.areas[PLAIN]
        self.drained = self.core[-1]
        self.asbrs = self.core[:8] + [router for area in self.areas if area.kind == NSSA for router in area.routers[:asbrs]]
        self.virtual = self.distances(self.transit, self.transit.borders[0], [])[self.transit.borders[1]]

    def cost(self, router: int, costs: Costs) -> Costs:
        return (0xFFFF, 0xFFFF) if router == self.drained else costs

    def distances(self, area: Area, root: int, more: list[tuple[int, int, int, Costs]]) -> dict[int, Costs]:
        edges = defaultdict(list)
        for a, b, _, costs in area.links + more:
            edges[a].append((b, self.cost(a, costs)))
            edges[b].append((a, self.cost(b, costs)))
        found: list[dict[int, int]] = [{}, {}]
        for topology, settled in enumerate(found):
            queue = [(0, root)]
            while queue:
                distance, router = heapq.heappop(queue)
                if router not in settled:
                    settled[router] = distance
                    for to, costs in edges[router]:
                        heapq.heappush(queue, (distance + costs[topology], to))
        return {router: (found[0][router], found[1][router]) for router in found[0]}

    def reach(self, area: Area, root: int) -> dict[int, Costs]:
        return self.distances(area, root, [] if area.id else [(*self.transit.borders, 0, self.virtual)])

    def router_lsa(self, area: Area, router: int, links: list[tuple[int, int, int, Costs]]) -> Lsa:
        rows = [(router, HOST, 3, (1, 1))] if router & AREA_MASK == area.block else []
        for a, b, subnet, costs in links:
            if router in (a, b):
                rows += [(a + b - router, subnet + (router == b), 1, self.cost(router, costs)), (subnet, LINK_MASK, 3, costs)]
        is_border = router & AREA_MASK == block(0) and router not in self.core
        translates = is_border and self.areas[(router - block(0) - 1) // 2].kind == NSSA
        flags = B * is_border | E * (router in self.asbrs or translates)
        if router in self.transit.borders and area.id == 0:
            own = next(subnet + (router == b) for a, b, subnet, _ in self.transit.links if router in (a, b))
            rows.append((sum(self.transit.borders) - router, own, 4, self.virtual))
        flags |= V * (router in self.transit.borders and area is self.transit)
        return Lsa(area.options << 8 | 1, router, router, struct.pack("!BxH", flags, len(rows)) + b"".join(
            struct.pack("!IIBBHBxH", to, data, kind, 1, costs[0], TOPOLOGY, costs[1]) for to, data, kind, costs in rows))


def plus(a: Costs, b: Costs) -> Costs:
    return a[0] + b[0], a[1] + b[1]


def offer(table: dict[Prefix, Costs], prefix: Prefix, costs: Costs) -> None:
    known = table.get(prefix, costs)
    table[prefix] = min(known[0], costs[0]), min(known[1], costs[1])


def networks(area: Area, reach: dict[int, Costs]) -> dict[Prefix, Costs]:
    table = {(router, HOST): plus(reach[router], (1, 1)) for router in area.routers}
    for a, b, subnet, costs in area.links:
        for end in a, b:
            offer(table, (subnet, LINK_MASK), plus(reach[end], costs))
    return table


def summary(area: Area, kind: int, border: int, prefix: Prefix, costs: Costs) -> Lsa:
    return Lsa(area.options << 8 | kind, prefix[0], border, struct.pack("!III", prefix[1], costs[0], TOPOLOGY << 24 | costs[1]))


def external(kind: int, router: int, number: int, forward: int) -> Lsa:
    entries = (struct.pack("!III", 1 << 31 | topology << 24 | 20, forward, 0) for topology in (0, TOPOLOGY))
    return Lsa(kind, 0x20000000 + (number << 8), router, struct.pack("!I", EXTERNAL_MASK) + b"".join(entries))


def database(net: Network, externals: int) -> dict[int, list[Lsa]]:
    lsas = {area.id: [net.router_lsa(area, router, area.links) for router in area.routers + area.borders]
            for area in [net.backbone, *net.areas]}
    offers = {}
    for area in net.areas:
        for border in area.borders:
            offers[border] = networks(area, net.reach(area, border)) if area.kind == PLAIN else {(area.block, AREA_MASK): (100, 100)}
            lsas[0] += [summary(net.backbone, 3, border, *row) for row in offers[border].items()]
    translators = [area.borders[1] for area in net.areas if area.kind == NSSA]
    for area in net.areas:
        for border in area.borders:
            if area.kind in (STUBBY, NSSA):
                lsas[area.id].append(summary(area, 3, border, (0, 0), (1, 1)))
                continue
            reach = net.reach(net.backbone, border)
            table = networks(net.backbone, reach)
            for other, prefixes in offers.items():
                for prefix, costs in prefixes.items() if other not in area.borders else ():
                    offer(table, prefix, plus(reach[other], costs))
            lsas[area.id] += [summary(area, 3, border, *row) for row in table.items()]
            lsas[area.id] += [summary(area, 4, border, (asbr, 0), reach[asbr]) for asbr in net.asbrs[:8] + translators]
    for number in range(externals):
        asbr = net.asbrs[number % len(net.asbrs)]
        if asbr in net.core:
            lsas[0].append(external(0x0205, asbr, number, 0))
        else:
            area = net.areas[(asbr - block(1)) >> 14]
            lsas[area.id].append(external(0x0807, asbr, number, asbr))
            lsas[0].append(external(0x0205, area.borders[1], number, asbr))
    return lsas


def flood(now: float, area: Area, lsas: list[Lsa], seq: int) -> Iterator[tuple[float, bytes]]:
    sender, _, subnet, _ = area.links[0]
    for body in update_bodies(Lsa(x.kind, x.id, x.router, x.body, seq).pack() for x in lsas):
        yield now, frame(subnet.to_bytes(4, "big"), sender, UPDATE, body, area.id)


def frames(net: Network, externals: int, flaps: int, rng: random.Random) -> Iterator[tuple[float, bytes]]:
    """Links flap behind a range of fixed cost, one every 20 seconds, so no summary changes."""
    lsas = database(net, externals)
    start, seq, refreshed = 1.7e9, 0x80000001, -1800.0
    for flap in range(flaps + 1):
        now = start + 20 * flap
        if now - refreshed >= 1800:
            refreshed, seq = now, seq + 1
            for area in [net.backbone, *net.areas]:
                yield from flood(now, area, lsas[area.id], seq)
        if flap < flaps:
            area = rng.choice([area for area in net.areas if area.kind != PLAIN])
            link = rng.choice(area.links[:len(area.routers)])
            for delay, links in (8, [other for other in area.links if other is not link]), (14, area.links):
                seq += 1
                for lag, end in enumerate(link[:2]):
                    yield from flood(now + delay + lag / 5, area, [net.router_lsa(area, end, links)], seq)


def main() -> None:
    out = Path(sys.argv[1])
    count, size, externals, flaps, asbrs = map(int, sys.argv[2:7])
    rng = random.Random(3101)
    net = Network(count, size, asbrs, rng)
    areas = [net.backbone, *net.areas]
    index = {router: n for n, router in enumerate(router for area in areas for router in area.routers)}
    Path(f"{out}.edges").write_text("".join(f"{index[a]} {index[b]} {costs[0]}\n" for area in areas for a, b, _, costs in area.links))
    write_pcap(out, frames(net, externals, flaps, rng))


main()

"""The first minutes of a network, seen on every link: Hellos, database exchanges and flooding."""

from __future__ import annotations

import struct
from collections import deque
from dataclasses import replace
from ipaddress import ip_address
from itertools import combinations

import lsas_v2
import lsas_v3
import wire
from network import Address, Link, Network, Port, Router
from wire import SECOND, Lsa

START = 1_767_268_800 * SECOND  # 2026-01-01 12:00 UTC
HELLO_INTERVAL, DEAD_INTERVAL, MIN_LS_INTERVAL = 10, 40, 5
MTU, PACKET_GAP = 1500, 700
MASTER, MORE, INIT = 1, 2, 4
ALL_SPF_ROUTERS, ALL_D_ROUTERS = 5, 6
OPTIONS = {"v2": 0x02, "v2-exclusion": 0x03, "v3": 0x13, "v3-extended": 0x13, "v3-mt": 0x213}
OPAQUE_OPTION = 0x40


class Conversation:
    def __init__(self, net: Network) -> None:
        self.net, self.now = net, START
        self.frames: list[tuple[int, bytes]] = []
        self.databases: dict[Router, dict[tuple[int, int, int], Lsa]] = {r: {} for r in net.routers.values()}

    def address(self, port: Port) -> Address:
        return port.address(4) if self.net.version == 2 else port.link_local

    def send(self, port: Port, to: Port | int, kind: int, body: bytes) -> None:
        """To a neighbor or a multicast group. A point-to-point link has only AllSPFRouters."""
        if port.link.kind == "point-to-point":
            to = ALL_SPF_ROUTERS
        group = "224.0.0." if self.net.version == 2 else "ff02::"
        destination = self.address(to) if isinstance(to, Port) else ip_address(f"{group}{to}")
        self.now += PACKET_GAP
        self.frames.append((self.now, wire.frame(self.address(port), destination, port.router.id, kind, body)))

    def hello(self, port: Port, heard: list[Port], elected: list[Port]) -> None:
        options = OPTIONS[self.net.encoding]
        if self.net.version == 2:
            dr, bdr = [int(p.address(4)) for p in elected] or [0, 0]
            mask = int(port.link.prefix(4).netmask)
            body = struct.pack("!IHBBIII", mask, HELLO_INTERVAL, options, 1, DEAD_INTERVAL, dr, bdr)
        else:
            dr, bdr = [p.router.id for p in elected] or [0, 0]
            body = struct.pack("!IIHHII", port.id, 1 << 24 | options, HELLO_INTERVAL, DEAD_INTERVAL, dr, bdr)
        self.send(port, ALL_SPF_ROUTERS, wire.HELLO, body + b"".join(struct.pack("!I", p.router.id) for p in heard))

    def headers(self, lsas: list[Lsa]) -> bytes:
        return b"".join(lsa.pack(self.now)[:20] for lsa in lsas)

    def describe(self, port: Port, to: Port, flags: int, sequence: int, lsas: list[Lsa]) -> None:
        options = OPTIONS[self.net.encoding]
        head = (struct.pack("!HBBI", MTU, options | OPAQUE_OPTION, flags, sequence) if self.net.version == 2
                else struct.pack("!IHxBI", options, MTU, flags, sequence))
        self.send(port, to, wire.DD, head + self.headers(lsas))

    def update(self, port: Port, to: Port | int, lsas: list[Lsa]) -> None:
        """As many packets as the MTU makes it."""
        batches: list[list[bytes]] = [[]]
        for packed in (lsa.pack(self.now) for lsa in lsas):
            if batches[-1] and sum(map(len, batches[-1])) + len(packed) > MTU - 100:
                batches.append([])
            batches[-1].append(packed)
        for batch in batches:
            self.send(port, to, wire.UPDATE, struct.pack("!I", len(batch)) + b"".join(batch))

    def missing(self, port: Port, lsas: list[Lsa]) -> list[Lsa]:
        """Those that may cross the port's link and are news to its router."""
        held = self.databases[port.router]
        return [lsa for lsa in lsas if lsa.link in (0, port.link.number)
                and (lsa.key not in held or held[lsa.key].sequence < lsa.sequence)]

    def group(self, port: Port) -> int:
        return ALL_SPF_ROUTERS if port in port.link.elected else ALL_D_ROUTERS

    def install(self, port: Port, lsas: list[Lsa], acknowledge: bool = True) -> None:
        self.databases[port.router].update((lsa.key, lsa) for lsa in lsas)
        if acknowledge:
            self.send(port, self.group(port), wire.ACK, self.headers(lsas))

    def flood(self, origin: Router, news: list[Lsa]) -> None:
        """RFC 2328 13.3, less the copies that would cross on the wire."""
        queue = deque([(origin, news)])
        while queue:
            router, lsas = queue.popleft()
            for port in router.ports:
                wanted = [lsa for lsa in lsas if any(self.missing(peer, [lsa]) for peer in port.full)]
                if wanted:
                    self.update(port, self.group(port), wanted)
                for peer in sorted(port.full, key=lambda p: -p.router.id):
                    if not peer.router.dead and (fresh := self.missing(peer, wanted)):
                        self.install(peer, fresh)
                        queue.append((peer.router, fresh))

    def exchange(self, slave: Port, master: Port) -> None:
        """RFC 2328 10.6 to 10.9."""
        held = {port: [lsa for lsa in self.databases[port.router].values() if lsa.link in (0, port.link.number)]
                for port in (slave, master)}
        sequence = 1000 * master.router.number + slave.router.number
        self.describe(slave, master, INIT | MORE | MASTER, 1000 * slave.router.number, [])
        self.describe(master, slave, INIT | MORE | MASTER, sequence, [])
        self.describe(slave, master, 0, sequence, held[slave])
        self.describe(master, slave, MASTER, sequence + 1, held[master])
        self.describe(slave, master, 0, sequence + 1, [])
        type_mask = 0xFF if self.net.version == 2 else 0xFFFF
        learned = []
        for port, peer in ((master, slave), (slave, master)):
            if wanted := self.missing(port, held[peer]):
                requests = b"".join(struct.pack("!III", lsa.kind & type_mask, lsa.id, lsa.router) for lsa in wanted)
                self.send(port, peer, wire.REQUEST, requests)
                self.update(peer, port, wanted)
                self.install(port, wanted)
                learned.append((port.router, wanted))
        slave.full.append(master)
        master.full.append(slave)
        for router, lsas in learned:
            self.flood(router, lsas)

    def form_adjacencies(self, link: Link) -> None:
        for a, b in combinations(sorted(link.ports, key=lambda port: -port.router.id), 2):
            if not link.elected or a in link.elected:
                self.exchange(slave=b, master=a)

    def originate(self, router: Router) -> None:
        held, news = self.databases[router], []
        for lsa in (lsas_v2 if self.net.version == 2 else lsas_v3).originate(self.net, router):
            old = held.get(lsa.key)
            if not old or old.body != lsa.body:
                held[lsa.key] = replace(lsa, born=self.now, sequence=old.sequence + 1 if old else lsa.sequence)
                news.append(held[lsa.key])
        self.flood(router, news)

    def hello_round(self, second: int) -> None:
        for link in (link for link in self.net.links if link.up):
            alive = [port for port in link.ports if not port.router.dead]
            for n, port in enumerate(alive):
                heard = [peer for peer in port.peers if peer in alive or peer in port.full] if second else alive[:n]
                self.hello(port, heard, link.elected if second >= DEAD_INTERVAL else [])
            waited = second >= (DEAD_INTERVAL if link.elected else HELLO_INTERVAL)  # the Wait timer
            if waited and alive == link.ports and not alive[0].full:
                self.form_adjacencies(link)

    def run(self) -> list[tuple[int, bytes]]:
        for second in range(0, self.net.duration + 1, MIN_LS_INTERVAL):
            self.now = max(self.now, START + second * SECOND)
            if second in self.net.events:
                self.net.events[second]()
            for router in self.net.routers.values():
                if not router.dead:
                    self.originate(router)
            if second % HELLO_INTERVAL == 0:
                self.hello_round(second)
        return self.frames

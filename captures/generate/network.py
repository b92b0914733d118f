"""A single-area network, described apart from any encoding."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from ipaddress import IPv4Address, IPv4Network, IPv6Address, IPv6Network, ip_interface, ip_network
from typing import Literal

Costs = dict[int, int]  # by MT-ID
Prefix = IPv4Network | IPv6Network
Address = IPv4Address | IPv6Address
Kind = Literal["point-to-point", "broadcast", "hybrid"]
Encoding = Literal["v2", "v2-exclusion", "v3", "v3-mt", "v3-extended"]

MT_V3_IPV4_TOPOLOGIES = (1, 2, 4)


@dataclass(eq=False)
class Router:
    name: str
    number: int
    ports: list[Port] = field(default_factory=list)
    stubs: list[tuple[Prefix, Costs]] = field(default_factory=list)
    externals: list[tuple[Prefix, Costs]] = field(default_factory=list)  # type 2 metrics
    classes: list[tuple[Prefix, Prefix, int]] = field(default_factory=list)  # destination, source, cost
    dead: bool = False

    @property
    def id(self) -> int:
        return int(IPv4Address("10.0.0.0")) + self.number


@dataclass(eq=False)
class Port:
    router: Router
    link: Link
    id: int
    costs: Costs
    neighbor_costs: dict[str, Costs] = field(default_factory=dict)  # RFC 6845 4.2
    full: list[Port] = field(default_factory=list)

    def address(self, family: int) -> Address:
        return self.link.prefix(family)[self.router.number]

    @property
    def link_local(self) -> IPv6Address:
        return IPv6Address(f"fe80::{self.link.number}:{self.router.number}")

    @property
    def peers(self) -> list[Port]:
        return [port for port in self.link.ports if port is not self]

    def costs_to(self, peer: Port) -> Costs:
        return self.neighbor_costs.get(peer.router.name, self.costs)

    def described_peers(self) -> list[Port]:
        """Those that the router-LSA has a point-to-point link to (RFC 6845 4.6)."""
        if self.link.kind == "hybrid":
            return self.peers if self.full else []
        return self.full if self.link.kind == "point-to-point" else []

    @property
    def is_transit(self) -> bool:
        return self.link.kind == "broadcast" and bool(self.full)


@dataclass(eq=False)
class Link:
    number: int
    kind: Kind
    ports: list[Port] = field(default_factory=list)
    up: bool = True

    def drop_adjacencies(self) -> None:
        for port in self.ports:
            port.full.clear()

    def prefix(self, family: int) -> Prefix:
        return ip_network(f"10.1.{self.number}.0/24" if family == 4 else f"2001:db8:1:{self.number}::/64")

    @property
    def elected(self) -> list[Port]:
        """The DR and the BDR: with equal priorities, the highest router ids."""
        ranked = sorted(self.ports, key=lambda port: -port.router.id)
        return [] if self.kind == "point-to-point" else ranked[:2]


class Network:
    def __init__(self, encoding: Encoding, names: str, topologies: tuple[int, ...] = (0,)) -> None:
        self.encoding, self.topologies = encoding, topologies
        self.version = 2 if encoding.startswith("v2") else 3
        self.routers = {name: Router(name, n) for n, name in enumerate(names.split(), 1)}
        self.links: list[Link] = []
        self.duration = 60
        self.events: dict[int, Callable[[], None]] = {}  # by second
        for name, router in self.routers.items():
            self.stub(name, f"10.0.0.{router.number}/32", f"2001:db8::{router.number}/128", cost=0)

    def family(self, topology: int) -> int:
        return 4 if self.version == 2 or topology in MT_V3_IPV4_TOPOLOGIES else 6

    def by_family(self, ipv4: Prefix, ipv6: Prefix, costs: Costs) -> list[tuple[Prefix, Costs]]:
        """Each of the two prefixes, with the costs of the topologies that route its family."""
        split = [(p, {t: c for t, c in costs.items() if self.family(t) == p.version}) for p in (ipv4, ipv6)]
        return [(prefix, part) for prefix, part in split if part]

    def subnets(self, link: Link, costs: Costs) -> list[tuple[Prefix, Costs]]:
        return self.by_family(link.prefix(4), link.prefix(6), costs)

    def own_prefixes(self, router: Router) -> list[tuple[Prefix, Costs]]:
        """What a router advertises as attached to itself, rather than to a transit network."""
        found = list(router.stubs)
        for port in router.ports:
            if port.link.kind == "hybrid":
                ipv4, ipv6 = (ip_interface(port.address(family)).network for family in (4, 6))
                found += self.by_family(ipv4, ipv6, dict.fromkeys(port.costs, 0))
            if port.link.up and not port.is_transit:
                found += self.subnets(port.link, port.costs)
        return found

    def link(self, names: str, costs: Costs, kind: Kind = "point-to-point") -> Link:
        link = Link(len(self.links) + 1, kind)
        for router in (self.routers[name] for name in names.split()):
            port = Port(router, link, len(router.ports) + 1, self.known(costs))
            router.ports.append(port)
            link.ports.append(port)
        self.links.append(link)
        return link

    def stub(self, name: str, ipv4: str, ipv6: str, cost: int) -> None:
        costs = dict.fromkeys(self.topologies, cost)
        self.routers[name].stubs += self.by_family(ip_network(ipv4), ip_network(ipv6), costs)

    def external(self, name: str, ipv4: str, ipv6: str, costs: Costs) -> None:
        self.routers[name].externals += self.by_family(ip_network(ipv4), ip_network(ipv6), self.known(costs))

    def known(self, costs: Costs) -> Costs:
        return {topology: costs[topology] for topology in sorted(costs) if topology in self.topologies}

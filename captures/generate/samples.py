"""The networks of the generated captures."""

from __future__ import annotations

from collections.abc import Callable
from ipaddress import ip_network

from network import Encoding, Network


def campus(encoding: Encoding, multicast: int = -1, fast: int = -1) -> Network:
    """From edge1 to dc2, each of the three topologies goes its own way."""
    topologies = tuple(sorted(t for t in (0, multicast, fast) if t >= 0))
    net = Network(encoding, "edge1 core1 core2 core3 dc1 dc2", topologies)
    net.link("edge1 core1", {0: 10, fast: 5})
    net.link("edge1 core2", {0: 20, multicast: 10, fast: 20})
    net.link("core1 core2", {0: 10, multicast: 10, fast: 5})
    net.link("core1 dc1", {0: 10, multicast: 10})
    net.link("core1 core3", {fast: 5} if encoding == "v2-exclusion" else {0: 30, fast: 5})
    net.link("core2 core3", {0: 20, multicast: 10, fast: 20})
    net.link("core3 dc1 dc2", {0: 10, multicast: 10, fast: 10}, "broadcast")
    net.stub("edge1", "192.0.2.0/24", "2001:db8:100::/64", cost=1)
    net.stub("dc2", "198.51.100.0/24", "2001:db8:200::/64", cost=1)
    net.external("core2", "203.0.113.0/24", "2001:db8:300::/48", {0: 100, fast: 50})
    return net


def eventful() -> Network:
    """A link fails twice, a cost changes, a link joins a topology, and core2 dies."""
    net = campus("v2", multicast=1, fast=32)
    uplink, flapping, core2 = net.links[0], net.links[3], net.routers["core2"]

    def switch(up: bool) -> Callable[[], None]:
        def event() -> None:
            flapping.up = up
            flapping.drop_adjacencies()
        return event

    def join_multicast() -> None:
        for port in uplink.ports:
            port.costs = net.known({**port.costs, 1: 10})

    def kill() -> None:
        core2.dead = True

    def notice() -> None:
        for port in core2.ports:
            port.link.drop_adjacencies()

    net.duration = 240
    net.events = {65: switch(False), 80: switch(True), 105: switch(False), 120: switch(True),
                  145: lambda: uplink.ports[0].costs.update({0: 50}), 165: join_multicast, 185: kill, 220: notice}
    return net


def multihomed() -> Network:
    """Each provider takes only packets from its own prefix; exit-b also reaches a partner."""
    net = Network("v3", "office core1 core2 exit-a exit-b")
    for names in ("office core1", "office core2", "core1 core2", "core1 exit-a", "core2 exit-b"):
        net.link(names, {0: 10})
    for provider in "ab":
        source = ip_network(f"2001:db8:{provider}::/48")
        net.stub("office", "192.0.2.0/24", f"2001:db8:{provider}:1::/64", cost=1)
        net.routers[f"exit-{provider}"].classes.append((ip_network("::/0"), source, 1))
    net.routers["exit-b"].classes.append((ip_network("2001:db8:f00::/48"), ip_network("2001:db8:a:1::/64"), 5))
    return net


def radio(encoding: Encoding = "v2") -> Network:
    """Four radios on one channel, of which the farthest two do better through a relay."""
    net = Network(encoding, "base hill ship truck office")
    costs = [[0, 10, 80, 25], [10, 0, 15, 20], [90, 15, 0, 60], [30, 20, 60, 0]]
    channel = net.link("base hill ship truck", {0: 10}, "hybrid")
    for port, row in zip(channel.ports, costs):
        port.neighbor_costs = {peer.router.name: {0: cost} for peer, cost in zip(channel.ports, row)}
    net.link("base office", {0: 1})
    return net


SAMPLES: dict[str, Callable[[], Network]] = {
    "mt-v2.pcap": lambda: campus("v2", multicast=1, fast=32),
    "mt-exclusion.pcap": lambda: campus("v2-exclusion", multicast=1, fast=32),
    "mt-v3.pcap": lambda: campus("v3-mt", multicast=3, fast=2),
    "extended-v3.pcap": lambda: campus("v3-extended"),
    "dst-src.pcap": multihomed,
    "hybrid.pcap": radio,
    "events.pcap": eventful,
}

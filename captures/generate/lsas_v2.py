"""A router's OSPFv2 LSAs: RFC 2328 A.4, with the MT entries of RFC 4915 appendix B."""

from __future__ import annotations

import struct
from collections.abc import Iterator

from network import Costs, Network, Router
from wire import Lsa, tlv

ROUTER, NETWORK, EXTERNAL, AREA_OPAQUE = 0x0201, 0x0202, 0x0205, 0x420A
POINT_TO_POINT, TRANSIT, STUB = 1, 2, 3
ROUTER_INFORMATION_ID, CAPABILITIES_TLV, HOSTNAME_TLV = 4 << 24, 1, 7


def router_link(net: Network, kind: int, link_id: int, data: int, costs: Costs) -> bytes:
    tagged = {t: cost for t, cost in costs.items() if t or net.encoding == "v2-exclusion"}
    # An excluded link still has a TOS 0 field, which routers ignore (RFC 4915 4.5).
    tos0 = costs.get(0, min(costs.values()))
    entries = b"".join(struct.pack("!BxH", t, cost) for t, cost in tagged.items())
    return struct.pack("!IIBBH", link_id, data, kind, len(tagged), tos0) + entries


def router_links(net: Network, router: Router) -> Iterator[bytes]:
    for port in router.ports:
        own = int(port.address(4))
        if port.is_transit:
            yield router_link(net, TRANSIT, int(port.link.elected[0].address(4)), own, port.costs)
        for peer in port.described_peers():
            yield router_link(net, POINT_TO_POINT, peer.router.id, own, port.costs_to(peer))
    for prefix, costs in net.own_prefixes(router):
        yield router_link(net, STUB, int(prefix.network_address), int(prefix.netmask), costs)


def originate(net: Network, router: Router) -> Iterator[Lsa]:
    links = list(router_links(net, router))
    flags = 2 if router.externals else 0
    yield Lsa(ROUTER, router.id, router.id, struct.pack("!BxH", flags, len(links)) + b"".join(links))
    for port in router.ports:
        if port.is_transit and port is port.link.elected[0]:
            attached = b"".join(struct.pack("!I", p.router.id) for p in (port, *port.full))
            yield Lsa(NETWORK, int(port.address(4)), router.id, port.link.prefix(4).netmask.packed + attached)
    for prefix, costs in router.externals:
        entries = b"".join(struct.pack("!I8x", (0x80 | t) << 24 | cost) for t, cost in costs.items())
        yield Lsa(EXTERNAL, int(prefix.network_address), router.id, prefix.netmask.packed + entries)
    information = tlv(CAPABILITIES_TLV, bytes(4)) + tlv(HOSTNAME_TLV, router.name.encode())
    yield Lsa(AREA_OPAQUE, ROUTER_INFORMATION_ID, router.id, information)

"""A router's OSPFv3 LSAs, in each encoding: RFC 5340, TC-LSAs, RFC 8362 and MT-OSPFv3."""

from __future__ import annotations

import struct
from collections.abc import Iterator

from network import Costs, Network, Port, Prefix, Router
from wire import Lsa, tlv

OPTIONS, MT_OPTION = 0x13, 0x200  # V6, E and R
POINT_TO_POINT, TRANSIT = 1, 2
TYPE_2_METRIC, LOCAL_ADDRESS = 0x04, 0x02


def word(high: int, low: int) -> bytes:
    """One byte, then three."""
    return struct.pack("!I", high << 24 | low)


def significant(prefix: Prefix) -> bytes:
    return prefix.network_address.packed[:(prefix.prefixlen + 31) // 32 * 4]


def prefix_options(prefix: Prefix) -> int:
    return LOCAL_ADDRESS if prefix.prefixlen == prefix.max_prefixlen else 0


def prefix_field(prefix: Prefix, metric: int = 0) -> bytes:
    """RFC 5340 A.4.1."""
    return struct.pack("!BBH", prefix.prefixlen, prefix_options(prefix), metric) + significant(prefix)


def router_head(router: Router, options: int) -> bytes:
    return word(2 if router.externals else 0, options)


def described_links(router: Router) -> Iterator[tuple[int, bytes, Costs]]:
    """The type of each link, the three ids that name it, and its costs."""
    for port in router.ports:
        if port.is_transit:
            dr = port.link.elected[0]
            yield TRANSIT, struct.pack("!III", port.id, dr.id, dr.router.id), port.costs
        for peer in port.described_peers():
            yield POINT_TO_POINT, struct.pack("!III", port.id, peer.id, peer.router.id), port.costs_to(peer)


def default_links(router: Router) -> list[bytes]:
    return [struct.pack("!BxH", kind, costs[0]) + ids for kind, ids, costs in described_links(router)]


def default_prefixes(prefixes: list[tuple[Prefix, Costs]]) -> list[tuple[Prefix, int]]:
    return [(prefix, costs[0]) for prefix, costs in prefixes if 0 in costs]


def led_lans(router: Router) -> list[Port]:
    return [port for port in router.ports if port.is_transit and port is port.link.elected[0]]


def attached_routers(dr: Port) -> bytes:
    return b"".join(struct.pack("!I", port.router.id) for port in (dr, *dr.full))


def intra_area_body(kind: int, lsa_id: int, router: Router, prefixes: list[tuple[Prefix, int]]) -> bytes:
    fields = b"".join(prefix_field(*entry) for entry in prefixes)
    return struct.pack("!HHII", len(prefixes), kind, lsa_id, router.id) + fields


def ordinary(net: Network, router: Router) -> Iterator[Lsa]:
    options = OPTIONS | (MT_OPTION if net.encoding == "v3-mt" else 0)
    yield Lsa(0x2001, 0, router.id, router_head(router, options) + b"".join(default_links(router)))
    yield Lsa(0x2009, 0, router.id, intra_area_body(0x2001, 0, router, default_prefixes(net.own_prefixes(router))))
    for port in router.ports:
        body = word(1, options) + port.link_local.packed + word(0, 1) + prefix_field(port.link.prefix(6))
        yield Lsa(0x0008, port.id, router.id, body, port.link.number)
    for port in led_lans(router):
        yield Lsa(0x2002, port.id, router.id, word(0, options) + attached_routers(port))
        yield Lsa(0x2009, port.id, router.id, intra_area_body(0x2002, port.id, router, [(port.link.prefix(6), 0)]))
    for n, (prefix, cost) in enumerate(default_prefixes(router.externals)):
        yield Lsa(0x4005, n, router.id, word(TYPE_2_METRIC, cost) + prefix_field(prefix))


def traffic_classes(router: Router) -> Iterator[Lsa]:
    """draft-xu-ospf-multi-homing-ipv6-00 section 5."""
    for n, (destination, source, cost) in enumerate(router.classes):
        source_tlv = tlv(1, word(source.prefixlen, 0) + source.network_address.packed)
        yield Lsa(0x2029, n, router.id, intra_area_body(0x2001, 0, router, [(destination, cost)]) + source_tlv)


def extended(net: Network, router: Router) -> Iterator[Lsa]:
    """RFC 8362 section 4."""

    def prefix_tlv(prefix: Prefix, cost: int = 0) -> bytes:
        return tlv(6, word(0, cost) + prefix_field(prefix))

    links = b"".join(tlv(1, link) for link in default_links(router))
    yield Lsa(0xA021, 0, router.id, router_head(router, OPTIONS) + links)
    prefixes = b"".join(prefix_tlv(*entry) for entry in default_prefixes(net.own_prefixes(router)))
    yield Lsa(0xA029, 0, router.id, struct.pack("!2xHII", 0xA021, 0, router.id) + prefixes)
    for port in router.ports:
        body = word(1, OPTIONS) + tlv(7, port.link_local.packed) + prefix_tlv(port.link.prefix(6))
        yield Lsa(0x8028, port.id, router.id, body, port.link.number)
    for port in led_lans(router):
        yield Lsa(0xA022, port.id, router.id, word(0, OPTIONS) + tlv(2, attached_routers(port)))
        reference = struct.pack("!2xHII", 0xA022, port.id, router.id)
        yield Lsa(0xA029, port.id, router.id, reference + prefix_tlv(port.link.prefix(6)))
    for n, (prefix, cost) in enumerate(default_prefixes(router.externals)):
        yield Lsa(0xC025, n, router.id, tlv(5, word(TYPE_2_METRIC, cost) + prefix_field(prefix)))


def mt_block(head: bytes, costs: Costs, layout: str, *fields: int) -> bytes:
    """A block with a sub-TLV for each topology but the default, or nothing if there is none."""
    sub_tlvs = b"".join(tlv(1, struct.pack(layout, t, *fields, cost)) for t, cost in costs.items() if t)
    return sub_tlvs and struct.pack("!H", 2 + len(head) + len(sub_tlvs)) + head + sub_tlvs


def prefix_head(prefix: Prefix) -> bytes:
    return bytes([prefix.prefixlen, 0]) + significant(prefix)


def mt_prefix_blocks(prefixes: list[tuple[Prefix, Costs]]) -> list[bytes]:
    blocks = (mt_block(prefix_head(p), costs, "!BBH", prefix_options(p)) for p, costs in prefixes)
    return [block for block in blocks if block]


def mt_intra_area_body(kind: int, lsa_id: int, router: Router, blocks: list[bytes]) -> bytes:
    return struct.pack("!HHII", len(blocks), kind, lsa_id, router.id) + tlv(1, b"".join(blocks))


def multi_topology(net: Network, router: Router) -> Iterator[Lsa]:
    """draft-ietf-ospf-mt-ospfv3-03 section 20, with RFC2740Compatibility on."""

    def lan_blocks(port: Port) -> list[bytes]:
        return mt_prefix_blocks(net.subnets(port.link, dict.fromkeys(port.costs, 0)))

    options = OPTIONS | MT_OPTION
    links = b"".join(mt_block(bytes([0, kind]) + ids, costs, "!BxH") for kind, ids, costs in described_links(router))
    yield Lsa(0xB001, 0, router.id, router_head(router, options) + tlv(1, links))
    yield Lsa(0xB009, 0, router.id, mt_intra_area_body(0xB001, 0, router, mt_prefix_blocks(net.own_prefixes(router))))
    for port in router.ports:
        body = word(1, options) + tlv(1, port.link_local.packed)
        if any(net.family(topology) == 4 for topology in port.costs):
            body += tlv(2, port.address(4).packed)
        if port.link.kind == "broadcast":
            body += tlv(3, b"".join(lan_blocks(port)))
        yield Lsa(0x9008, port.id, router.id, body, port.link.number)
    for port in led_lans(router):  # the DR has the highest id, so it is the MT-DR too (section 13)
        yield Lsa(0xB009, port.id, router.id, mt_intra_area_body(0x2002, router.id, router, lan_blocks(port)))
    for n, (prefix, costs) in enumerate(router.externals):
        with_flags = {t: cost << 8 | TYPE_2_METRIC for t, cost in costs.items()}
        if block := mt_block(prefix_head(prefix), with_flags, "!BI3x"):
            yield Lsa(0xD005, n, router.id, tlv(1, block))


def originate(net: Network, router: Router) -> Iterator[Lsa]:
    yield from extended(net, router) if net.encoding == "v3-extended" else ordinary(net, router)
    yield from traffic_classes(router)
    if net.encoding == "v3-mt":
        yield from multi_topology(net, router)

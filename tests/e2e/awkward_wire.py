"""The LSAs and packets that awkward.py is made of. Routers are numbered from 0; an LSA is bytes."""

import struct
from ipaddress import IPv4Address, IPv6Address

from harness import Frame
from small_packets import ALL_ROUTERS, START, wire

POINT_TO_POINT, TRANSIT, STUB, VIRTUAL = 1, 2, 3, 4
BORDER, BOUNDARY = 1, 2
HOST = 0xFFFFFFFF
LAN, LAN_MASK = 0x0A000000, 0xFF000000
LINK_LOCAL, DOCUMENTATION = 0xFE80 << 112, 0x20010DB8 << 96


def rid(router):
    return 0x0B000001 + router


def mask(length):
    return HOST << 32 - length & HOST


def lsa(kind, lsid, router, body, version=1, age=1):
    made = wire.Lsa(kind, lsid, rid(router), body, sequence=0x80000000 + version)
    return struct.pack("!H", age) + made.pack(0)[2:]


def link(kind, link_id, data, cost=10, topologies=()):
    entries = b"".join(struct.pack("!BxH", topology, cost + topology) for topology in topologies)
    return struct.pack("!IIBBH", link_id, data, kind, len(topologies), cost) + entries


def to(peer, data=1, **how):
    return link(POINT_TO_POINT, rid(peer), data, **how)


def router_lsa(router, links, flags=0, topologies=(), **how):
    """With a loopback."""
    links = [*links, link(STUB, rid(router), HOST, 0, topologies)]
    return lsa(0x0201, rid(router), router, struct.pack("!BxH", flags, len(links)) + b"".join(links), **how)


def network_lsa(address, netmask, routers):
    return lsa(0x0202, address, routers[0], struct.pack(f"!{1 + len(routers)}I", netmask, *map(rid, routers)))


def summary_lsa(router, prefix, length=32, cost=10, kind=3):
    return lsa(0x0200 | kind, prefix, router, struct.pack("!II", mask(length), cost))


def external_lsa(router, prefix, length=32, cost=20, forward=0, kind=0x0205, **how):
    return lsa(kind, prefix, router, struct.pack("!III4x", mask(length), 1 << 31 | cost, forward), **how)


def router_lsa_v3(router, links, lsid=0, flags=0):
    """Each link is its type, interface id, the neighbor's interface id and the neighbor."""
    body = b"".join(struct.pack("!BxHIII", kind, 10, own, far, rid(peer)) for kind, own, far, peer in links)
    return lsa(0x2001, lsid, router, struct.pack("!I", flags << 24 | 0x13) + body)


def prefix_lsa_v3(router, lsid, prefix, length=128, source=None):
    """With a source, which is an address and a length, it is a TC-LSA."""
    body = struct.pack("!HHIIBxH", 1, 0x2001, 0, rid(router), length, 1)
    body += (prefix >> 128 - length << 128 - length).to_bytes(16, "big")[:(length + 31) // 32 * 4]
    if source:
        body += wire.tlv(1, struct.pack("!B3x", source[1]) + source[0].to_bytes(16, "big"))
    return lsa(0x2029 if source else 0x2009, lsid, router, body)


def link_lsa_v3(router, interface):
    address = (LINK_LOCAL + (interface << 32) + router + 1).to_bytes(16, "big")
    return lsa(0x0008, interface, router, struct.pack("!I16sI", 1 << 24 | 0x13, address, 0))


def packet(router, kind, body, source=LAN + 1, destination=None, area=0, instance=0, time=0):
    """Raw IP: OSPFv3 if the source is too large for IPv4."""
    address = IPv4Address if source <= HOST else IPv6Address
    target = address(destination) if destination else ALL_ROUTERS[address(source).version]
    ip = bytearray(wire.ip_packet(address(source), target, rid(router), kind, body))
    at = 20 if source <= HOST else 40
    added = struct.pack("!IH", area, instance << 8)
    checksum = wire.internet_checksum(bytes(255 - byte for byte in ip[at + 12:at + 14]) + added)
    ip[at + 8:at + 15] = added[:4] + checksum + added[4:5]
    return Frame(START + time, bytes(ip))


def updates(lsas, router=0, **where):
    """Each as full as an Ethernet frame, or with one larger LSA."""
    batches = [[]]
    for one in lsas:
        if batches[-1] and sum(map(len, batches[-1])) + len(one) > 1400:
            batches.append([])
        batches[-1].append(one)
    return [packet(router, wire.UPDATE, struct.pack("!I", len(batch)) + b"".join(batch), **where)
            for batch in batches]


def hello(router, source, neighbors=(), netmask=LAN_MASK, interval=10, dr=0, interface=1, **where):
    if source <= HOST:
        fixed = struct.pack("!IHBBII4x", netmask, interval, 2, 1, 4 * interval, dr)
    else:
        fixed = struct.pack("!IIHHI4x", interface, 0x01000013, interval, 4 * interval, dr)
    heard = struct.pack(f"!{len(neighbors)}I", *map(rid, neighbors))
    return packet(router, wire.HELLO, fixed + heard, source, **where)


def description(router, source, destination, flags, sequence, lsas=(), **where):
    body = struct.pack("!HBBI", 1500, 2, flags, sequence) + b"".join(one[:20] for one in lsas)
    return packet(router, wire.DD, body, source, destination, **where)

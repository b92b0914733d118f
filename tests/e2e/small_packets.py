"""Single OSPF packets for tests, on the sample generator's encoder."""

import struct
import sys
from ipaddress import ip_address

from harness import CAPTURES, Frame

sys.path.append(str(CAPTURES / "generate"))
import wire  # noqa: E402

START = 1_700_000_000
ALL_ROUTERS = {4: ip_address("224.0.0.5"), 6: ip_address("ff02::5")}
OSPF_OFFSET = {4: 14 + 20, 6: 14 + 40}


def number(dotted):
    return int(ip_address(dotted))


def packet(router, kind, body, source="10.1.0.1", time=0):
    source = ip_address(source)
    return Frame(START + time, wire.frame(source, ALL_ROUTERS[source.version], number(router), kind, body))


def hello(router, *neighbors, source="10.1.0.1", time=0):
    if ":" in source:
        fixed = struct.pack("!IIHH8x", 1, 0x01000413, 10, 40)
    else:
        fixed = struct.pack("!IHBBI8x", 0xFFFFFF00, 10, 2, 1, 40)
    body = fixed + b"".join(ip_address(neighbor).packed for neighbor in neighbors)
    return packet(router, wire.HELLO, body, source, time)


def update(router, *lsas, **where):
    """Each LSA has the age 1."""
    return packet(router, wire.UPDATE, struct.pack("!I", len(lsas)) + b"".join(lsa.pack(0) for lsa in lsas), **where)


def router_lsa(router, *neighbors, sequence=1):
    links = [struct.pack("!IIBxH", number(neighbor), 1, 1, 10) for neighbor in neighbors]
    links.append(struct.pack("!IIBxH", number(router), 0xFFFFFFFF, 3, 0))
    body = struct.pack("!2xH", len(links)) + b"".join(links)
    return wire.Lsa(0x0201, number(router), number(router), body, sequence=0x80000000 + sequence)


def lan_member_lsa(router, address, *drs, sequence=1):
    """A router-LSA with a transit link to each of those DRs' addresses."""
    links = b"".join(struct.pack("!IIBxH", number(dr), number(address), 2, 10) for dr in drs)
    body = struct.pack("!2xH", len(drs)) + links
    return wire.Lsa(0x0201, number(router), number(router), body, sequence=0x80000000 + sequence)


def network_lsa(address, *routers):
    """Of a /24, whose DR is the first router."""
    body = struct.pack(f"!I{len(routers)}I", 0xFFFFFF00, *map(number, routers))
    return wire.Lsa(0x0202, number(address), number(routers[0]), body, sequence=0x80000001)


def host_name_lsa(router, name, sequence=1):
    return wire.Lsa(0x420A, 4 << 24, number(router), wire.tlv(7, name), sequence=0x80000000 + sequence)


def ospf_of(frame):
    return frame.data[OSPF_OFFSET[frame.data[14] >> 4]:]


def with_ospf(frame, ospf):
    """The frame with another IP payload."""
    family = frame.data[14] >> 4
    head = bytearray(frame.data[:OSPF_OFFSET[family]])
    if family == 6:
        struct.pack_into("!H", head, 18, len(ospf))
    else:
        struct.pack_into("!H", head, 16, 20 + len(ospf))
        head[24:26] = wire.internet_checksum(bytes(head[14:24] + head[26:]))
    return Frame(frame.time, bytes(head) + ospf)

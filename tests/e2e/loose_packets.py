"""OSPF packets taken out of the sample captures, to be changed and sealed again."""

import struct
from ipaddress import ip_address

from harness import CAPTURES, DATA, Frame, read_frames
from questions import Subjects
from small_packets import wire

RAW_IP = 101
SAMPLES = sorted(CAPTURES.glob("*.pcap*")) + [DATA / "authentication.pcap"]
# Where the OSPF header, the packet's body and an update's first LSA begin, by IP version.
OSPF_AT, BODY_AT, LSA_AT = {4: 20, 6: 40}, {4: 44, 6: 56}, {4: 48, 6: 60}


def kind_of(ip):
    return ip[OSPF_AT[ip[0] >> 4] + 1]


def sealed(ip):
    """With the right lengths and checksums, for a packet that has no trailer and at most one LSA."""
    ip, family = bytearray(ip), ip[0] >> 4
    ospf, lsa = OSPF_AT[family], LSA_AT[family]
    if kind_of(ip) == wire.UPDATE and len(ip) >= lsa + 20:
        struct.pack_into("!I", ip, lsa - 4, 1)
        struct.pack_into("!HH", ip, lsa + 16, 0, len(ip) - lsa)
        ip[lsa + 16:lsa + 18] = wire.fletcher(ip[lsa:])
    struct.pack_into("!H", ip, *((2, len(ip)) if family == 4 else (4, len(ip) - ospf)))
    struct.pack_into("!H", ip, ospf + 2, len(ip) - ospf)
    ip[ospf + 12:ospf + 14] = bytes(2)
    covered = ip[20:36] + ip[44:] if family == 4 else ip[8:] + struct.pack("!II", len(ip) - ospf, wire.OSPF)
    ip[ospf + 12:ospf + 14] = wire.internet_checksum(bytes(covered))
    return bytes(ip)


def _split(ip):
    """An update for each LSA, with what tells it from the others; or another packet, likewise."""
    family = ip[0] >> 4
    ospf, at = OSPF_AT[family], LSA_AT[family]
    end = ospf + int.from_bytes(ip[ospf + 2:ospf + 4], "big")
    if kind_of(ip) != wire.UPDATE:
        flags = ip[BODY_AT[family] + (3 if family == 4 else 7)] if kind_of(ip) == wire.DD else None
        sender = ip[12:16] if family == 4 else ip[8:24]
        yield (kind_of(ip), sender, flags, end if kind_of(ip) == wire.HELLO else None), ip[:end]
        return
    while at < end:
        lsa = ip[at:at + int.from_bytes(ip[at + 18:at + 20], "big")]
        yield (ip[ospf + 8:ospf + 12], lsa[:2] == b"\x0e\x10", lsa[2:]), ip[:LSA_AT[family]] + lsa
        at += len(lsa)


def essence(path):
    return thinned(Frame(time, data[14:]) for time, data in read_frames(path))


def thinned(frames):
    """Raw IP again, with one LSA in an update and little that is said twice."""
    kept = {}
    for time, data in frames:
        for key, ip in _split(data):
            if key not in kept and kind_of(ip) != wire.ACK:
                kept[key] = Frame(time, sealed(ip))
    return list(kept.values())


def subjects_of(frames):
    """The two ends of the first exchange, and the address that some LSA's prefix begins with."""
    family = frames[0].data[0] >> 4
    senders = [ip[OSPF_AT[family] + 4:][:4] for _, ip in frames if kind_of(ip) == wire.DD]
    a, b = list(dict.fromkeys(senders))[:2]
    if family == 4:
        found = [ip[12:16] for _, ip in frames]
    else:
        found = [ip[ip.rindex(b"\x20\x01\x0d\xb8"):][:6] + bytes(9) + b"\1" for _, ip in frames
                 if b"\x20\x01\x0d\xb8" in ip[:-2]] or [bytes(16)]
    return Subjects(*(str(ip_address(packed)) for packed in (a, b, found[-1], found[len(found) // 2])))

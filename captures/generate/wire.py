"""Checksums, headers and the pcap file, written without any of ospfscope's code."""

from __future__ import annotations

import struct
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate

from network import Address

HELLO, DD, REQUEST, UPDATE, ACK = 1, 2, 3, 4, 5
SECOND = 1_000_000
OSPF = 89


def internet_checksum(data: bytes) -> bytes:
    total = int.from_bytes(data + bytes(len(data) % 2), "big") % 0xFFFF
    return ((0xFFFF - total) % 0xFFFF).to_bytes(2, "big")


def fletcher(lsa: bytes) -> bytes:
    """The checksum field of an LSA whose own checksum field is zero."""
    data = lsa[2:]
    c0, c1 = sum(data) % 255, sum(accumulate(data)) % 255
    x = ((len(data) - 15) * c0 - c1) % 255 or 255
    return bytes([x, (510 - c0 - x) % 255 or 255])


def tlv(kind: int, value: bytes) -> bytes:
    return struct.pack("!HH", kind, len(value)) + value + bytes(-len(value) % 4)


@dataclass(frozen=True)
class Lsa:
    kind: int  # the 16 bits after the age: options and type in OSPFv2, the LS type in OSPFv3
    id: int
    router: int
    body: bytes
    link: int = 0  # the number of the link that it is confined to
    sequence: int = 0x80000001
    born: int = 0

    @property
    def key(self) -> tuple[int, int, int]:
        return self.kind, self.id, self.router

    def pack(self, now: int) -> bytes:
        age = (now - self.born) // SECOND + 1
        raw = struct.pack("!HHIII2xH", age, *self.key, self.sequence, 20 + len(self.body)) + self.body
        return raw[:16] + fletcher(raw) + raw[18:]


def ip_packet(source: Address, destination: Address, router: int, kind: int, body: bytes) -> bytes:
    """An OSPF packet of the backbone, without authentication, in its IP header."""
    addresses = source.packed + destination.packed
    if source.version == 4:
        ospf = struct.pack("!BBHI16x", 2, kind, 24 + len(body), router) + body
        header = struct.pack("!BBH4xBB2x", 0x45, 0xC0, 20 + len(ospf), 1, OSPF) + addresses
        header, pseudo = header[:10] + internet_checksum(header) + header[12:], b""
    else:
        ospf = struct.pack("!BBHI8x", 3, kind, 16 + len(body), router) + body
        header = struct.pack("!IHBB", 0x6C000000, len(ospf), OSPF, 1) + addresses
        pseudo = addresses + struct.pack("!II", len(ospf), OSPF)
    return header + ospf[:12] + internet_checksum(pseudo + ospf) + ospf[14:]


def mac(address: Address) -> bytes:
    if not address.is_multicast:
        return b"\x02\0" + address.packed[-4:]
    return b"\x01\0\x5e" + address.packed[-3:] if address.version == 4 else b"\x33\x33" + address.packed[-4:]


def frame(source: Address, destination: Address, router: int, kind: int, body: bytes) -> bytes:
    ether_type = b"\x08\0" if source.version == 4 else b"\x86\xdd"
    return mac(destination) + mac(source) + ether_type + ip_packet(source, destination, router, kind, body)


def pcap(frames: Iterable[tuple[int, bytes]]) -> bytes:
    """A file of Ethernet frames, from their times in microseconds."""
    records = (struct.pack("<4I", *divmod(time, SECOND), len(data), len(data)) + data for time, data in frames)
    return struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 262144, 1) + b"".join(records)

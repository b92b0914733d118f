#!/usr/bin/env python3
"""Compares `ospfscope decode --json` with tshark, field by field.

    compare_tshark.py PROGRAM CAPTURE...

For each frame and each of tshark's fields, the two lists of values must be equal, in order.
Where the programs differ for a reason, a comment at the field gives it.
"""

import ipaddress
import json
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Record = dict[str, Any]
Pairs = Iterator[tuple[str, Any]]
Values = dict[str, list[str]]

PACKET_TYPES = {"hello": 1, "dd": 2, "request": 3, "update": 4, "ack": 5}
LINK_TYPES = {"point-to-point": 1, "transit": 2, "stub": 3, "virtual": 4}
AUTH_TYPES = {"none": 0, "simple": 1, "cryptographic": 2, "extended-sequence": 3}
V2_OPTIONS = {"MT": 1, "E": 2, "MC": 4, "N": 8, "P": 8, "L": 16, "DC": 32, "O": 64, "DN": 128}
V3_OPTIONS = {"V6": 1, "E": 2, "MC": 4, "N": 8, "R": 16, "DC": 32, "AF": 0x100, "L": 0x200,
              "MT": 0x200, "AT": 0x400}
DD_FLAGS = {"MS": 1, "M": 2, "I": 4, "R": 8, "M6": 16}
ROUTER_FLAGS = {"B": 1, "E": 2, "V": 4, "W": 8, "Nt": 16, "H": 128}
PREFIX_OPTIONS = {"NU": 1, "LA": 2, "P": 8, "DN": 16, "N": 32}
EXTERNAL_FLAGS = {"T": 1, "F": 2, "E": 4}

# Our key, and tshark's field after "ospf.", with the names of its values if we print names.
HEADER = {
    "version": "version", "type": ("msg", PACKET_TYPES), "length": "packet_length",
    "router": "srcrouter", "area": "area_id", "checksum": "checksum",
    "mask": "hello.network_mask", "interface_id": "hello.interface_id",
    "hello_interval": "hello.hello_interval", "dead_interval": "hello.router_dead_interval",
    "priority": "hello.router_priority", "dr": "hello.designated_router",
    "bdr": "hello.backup_designated_router", "neighbors": "hello.active_neighbor",
    "mtu": "db.interface_mtu", "flags": ("dbd", DD_FLAGS), "dd_seq": "db.dd_sequence",
    "lsa_count": "ls.number_of_lsas",
}
PACKET = {
    2: {**HEADER, "options": ("v2.options", V2_OPTIONS), "auth_type": ("auth.type", AUTH_TYPES),
        "key_id": "auth.crypt.key_id", "auth_length": "auth.crypt.data_length",
        "auth_seq": "auth.crypt.seq_nbr"},
    3: {**HEADER, "options": ("v3.options", V3_OPTIONS), "instance": "instance_id",
        "key_id": "at.sa_id", "auth_length": "at.auth_data_len", "auth_seq": "at.crypto_seq_nbr"},
}
LSA_HEADER = {"age": "lsa.age", "adv_router": "advrouter", "seq": "lsa.seqnum",
              "checksum": "lsa.chksum", "length": "lsa.length"}
V2_LSA = {**LSA_HEADER, "type": "lsa", "options": ("v2.options", V2_OPTIONS),
          "flags": ("v2.router.lsa.flags", ROUTER_FLAGS), "link_count": "lsa.number_of_links",
          "attached_routers": "lsa.network.attchrtr", "metric": "metric",
          "forwarding_address": "lsa.asext.fwdaddr", "tag": "lsa.asext.extrttag",
          "metric_type": ("lsa.asext.type", {1: 0, 2: 1})}
V2_MASKS = {2: "lsa.network.netmask", 3: "lsa.asbr.netmask", 4: "lsa.asbr.netmask",
            5: "lsa.asext.netmask", 7: "lsa.asext.netmask"}
V2_LINK = {"link_type": ("lsa.router.linktype", LINK_TYPES), "link_id": "lsa.router.linkid",
           "link_data": "lsa.router.linkdata", "mt_count": "lsa.router.nummetrics",
           "metric": "lsa.router.metric0"}
V3_BODY = {
    "options": ("v3.options", V3_OPTIONS), "metric": "metric",
    "link_type": ("v3.lsa.type", LINK_TYPES), "interface_id": "v3.lsa.interface_id",
    "neighbor_interface_id": "v3.lsa.neighbor_interface_id",
    "neighbor": "v3.lsa.neighbor_router_id", "attached_routers": "v3.lsa.attached_router",
    "destination_router": "v3.lsa.destination_router_id", "priority": "v3.lsa.router_priority",
    "referenced_type": "v3.lsa.referenced_ls_type",
    "referenced_id": "v3.lsa.referenced_link_state_id",
    "referenced_adv_router": "v3.lsa.referenced_advertising_router",
    "tag": "v3.lsa.external_route_tag", "prefix_count": "v3.lsa.num_prefixes",
    "prefix_length": "prefix_length", "prefix_options": ("v3.prefix.options", PREFIX_OPTIONS),
}
V3_FLAGS = {"router": ("v3.router.lsa.flags", ROUTER_FLAGS),
            "external": ("v3.as.external.flags", EXTERNAL_FLAGS),
            "nssa": ("v3.as.external.flags", EXTERNAL_FLAGS)}
V3_ADDRESSES = {"prefix": "v3.address_prefix.ipv6",
                "forwarding_address": "v3.lsa.forwarding_address.ipv6",
                "interface_address": "v3.lsa.link_local_interface_address.ipv6"}
# By the TLV's name.
TLVS = {
    "extended-options": {"options": ("lls.ext.options", {"LR": 1, "RS": 2})},
    "host-name": {"host_name": "dynhostname"},
    "grace-period": {"seconds": "v2.grace.period"},
    "interface-address": {"address": "v2.grace.ip"},
    "router-address": {"address": "mpls.routerid"},
    "link-id": {"link_id": "mpls.linkid"},
    "local-address": {"addresses": "mpls.local_addr"},
    "remote-address": {"addresses": "mpls.remote_addr"},
    "te-metric": {"metric": "mpls.te_metric"},
    "admin-group": {"groups": "mpls.linkcolor"},
    "switching-capability": {"encoding": "mpls.encoding", "mtu": "mpls.interface_mtu"},
    "sid-label-range": {"range_size": "tlv.range_size"},
    "sr-local-block": {"range_size": "tlv.range_size"},
    "srms-preference": {"preference": "tlv.preference"},
    "sid-label": {"label": "tlv.sid_label", "index": "tlv.sid_label"},
    "prefix-sid": {"label": "tlv.sid_label", "index": "tlv.sid_label",
                   "mt_id": "tlv.extlink.mt_id"},
    "extended-prefix": {"prefix_length": "prefix_length"},
    "extended-prefix-range": {"prefix_length": "prefix_length", "range_size": "tlv.range_size"},
}
LLS = {"checksum": "lls.checksum"}
OTHER_FIELDS = ["lsa.id", "link_state_id", "v3.lsa", "lsa.donotage", "v3.lsa.do_not_age",
                "lsid_opaque_type", "v3.address_prefix.ipv4", *V2_MASKS.values(),
                *V3_ADDRESSES.values()]


def tshark_fields() -> list[str]:
    tables = [*PACKET.values(), V2_LSA, V2_LINK, V3_BODY, V3_FLAGS, LLS, *TLVS.values()]
    mapped = [entry if isinstance(entry, str) else entry[0]
              for table in tables for entry in table.values()]
    return sorted({*mapped, *OTHER_FIELDS})


def mapped_pairs(record: Record, table: Record) -> Pairs:
    for key, value in record.items():
        entry = table.get(key)
        if isinstance(entry, str):
            yield from ((entry, one) for one in (value if isinstance(value, list) else [value]))
        elif entry and isinstance(value, list):
            yield entry[0], sum(entry[1].get(flag) or int(flag, 0) for flag in value)
        elif entry:
            yield entry[0], entry[1].get(value, value)


def tlv_pairs(record: Record) -> Pairs:
    for tlv in record.get("tlvs", []) + record.get("sub_tlvs", []):
        yield from mapped_pairs(tlv, TLVS.get(tlv["name"], {}))
        yield from tlv_pairs(tlv)
        if "prefix" in tlv:
            yield "v3.address_prefix.ipv4", tlv["prefix"].split("/")[0]


def v2_lsa_pairs(lsa: Record) -> Pairs:
    yield from mapped_pairs(lsa, {**V2_LSA, "mask": V2_MASKS.get(lsa["type"])})
    if "age" not in lsa:
        yield "link_state_id", lsa["id"]
        return
    yield "lsa.donotage", int(lsa.get("do_not_age", False))
    if lsa["name"].startswith("opaque"):  # RFC 5250 3 splits the id, and tshark shows only parts
        yield "lsid_opaque_type", int(lsa["id"].split(".")[0])
    else:
        yield "lsa.id", lsa["id"]
    for link in lsa.get("links", []):
        yield from mapped_pairs(link, V2_LINK)
    yield from tlv_pairs(lsa)


def v3_lsa_pairs(lsa: Record) -> Pairs:
    yield from mapped_pairs(lsa, {**LSA_HEADER, "type": "v3.lsa", "id": "link_state_id",
                                  "flags": V3_FLAGS.get(lsa["name"])})
    if "age" in lsa:
        yield "v3.lsa.do_not_age", int(lsa.get("do_not_age", False))
    for part in [lsa, *lsa.get("links", []), *lsa.get("prefixes", [])]:
        yield from mapped_pairs(part, V3_BODY)
        for key in V3_ADDRESSES.keys() & part.keys():
            # Instances 64 to 127 carry IPv4 (RFC 5838 2.1), which tshark 4.0 shows as IPv6.
            address = ipaddress.ip_interface(part[key]).ip.packed.ljust(16, b"\0")
            yield V3_ADDRESSES[key], ipaddress.IPv6Address(address)


def packet_pairs(packet: Record) -> Pairs:
    yield from mapped_pairs(packet, PACKET[packet["version"]])
    for lsa in packet.get("lsas", []) + packet.get("headers", []) + packet.get("requests", []):
        yield from (v2_lsa_pairs if packet["version"] == 2 else v3_lsa_pairs)(lsa)
    yield from mapped_pairs(packet.get("lls", {}), LLS)
    yield from tlv_pairs(packet.get("lls", {}))


def output(*command: Any) -> list[str]:
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"{command[0]} failed: {done.stderr}")
    return done.stdout.splitlines()


def our_frames(program: str, capture: str) -> dict[int, Values]:
    frames: dict[int, Values] = defaultdict(lambda: defaultdict(list))
    for packet in map(json.loads, output(program, "decode", "--json", capture)):
        for field, value in packet_pairs(packet):
            frames[packet["frame"]][field].append(str(value))
    return frames


def plain(value: str) -> str:
    """Later versions of tshark print booleans as words."""
    if value.startswith("0x"):
        return str(int(value, 16))
    return {"True": "1", "False": "0"}.get(value, value)


def their_frames(captures: list[str]) -> dict[str, dict[int, Values]]:
    """tshark is slow to start, so it reads the files end to end, once."""
    sizes = [int(line.split("\t")[-1]) for line in output("capinfos", "-Trc", *captures)]
    places = [(capture, frame + 1) for capture, size in zip(captures, sizes) for frame in range(size)]
    fields = tshark_fields()
    with tempfile.TemporaryDirectory() as folder:
        joined = Path(folder) / "joined.pcapng"
        output("mergecap", "-a", "-w", joined, *captures)
        # An ICMP error quotes the start of a packet; that is not OSPF traffic.
        lines = output("tshark", "-nr", joined, "-Y", "ospf && !icmp && !icmpv6", "-Tfields",
                       "-eframe.number", *(f"-eospf.{field}" for field in fields))
    frames: dict[str, dict[int, Values]] = defaultdict(dict)
    for line in lines:
        number, *columns = line.split("\t")
        capture, frame = places[int(number) - 1]
        frames[capture][frame] = {field: list(map(plain, column.split(",")))
                                  for field, column in zip(fields, columns) if column}
    return frames


def differences(ours: dict[int, Values], theirs: dict[int, Values]) -> Iterator[str]:
    for frame in sorted(ours.keys() | theirs.keys()):
        if frame not in ours or frame not in theirs:
            yield f"frame {frame} is OSPF only to {'us' if frame in ours else 'tshark'}"
            continue
        for field in sorted(ours[frame].keys() | theirs[frame].keys()):
            mine, other = ours[frame].get(field), theirs[frame].get(field)
            if mine != other:
                yield f"frame {frame}: ospf.{field} is {mine}, and to tshark {other}"


def main() -> int:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    program, *captures = sys.argv[1:]
    theirs = their_frames(captures)
    values = failures = 0
    for capture in captures:
        ours = our_frames(program, capture)
        values += sum(len(column) for frame in ours.values() for column in frame.values())
        found = list(differences(ours, theirs[capture]))
        failures += len(found)
        for difference in found[:5]:
            print(f"{Path(capture).name}: {difference}")
    print(f"{values} values in {len(captures)} files, {failures} differences from tshark")
    return 1 if failures or not values else 0


if __name__ == "__main__":
    sys.exit(main())

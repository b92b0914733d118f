"""Segment routing in routes, path and check. The labels are worked out from RFC 8660, 8665 and 8666."""

import json
import struct
import unittest
from ipaddress import ip_address

from harness import Case, run
from small_packets import number, ospf_of, router_lsa, update, wire, with_ospf

A, B, C, D = (f"10.9.0.{n}" for n in range(1, 5))
NP, M, E = 0x40, 0x20, 0x10
FIRST = 0x80000001
OTHER = "192.0.2.1"
# The example of RFC 8665 3.2.
THREE_RANGES = ((100, 100), (1000, 100), (500, 100))


def lsa(kind, lsa_id, router, body):
    return wire.Lsa(kind, lsa_id, number(router), body, sequence=FIRST)


def srgb(router, *ranges, v3=False):
    body = wire.tlv(8, b"\0")
    for first, size in ranges:
        body += wire.tlv(9, struct.pack("!I", size << 8) + wire.tlv(7 if v3 else 1, first.to_bytes(3, "big")))
    return lsa(0xA00C, 0, router, body) if v3 else lsa(0x420A, 4 << 24, router, body)


def sid_tlv(index, flags=0, topology=0, algorithm=0):
    return wire.tlv(2, struct.pack("!BxBBI", flags, topology, algorithm, index))


def sid(router, prefix, *sids, kind=0x420A):
    body = wire.tlv(1, struct.pack("!BBBBI", 0, 32, 0, 0, number(prefix)) + b"".join(sids))
    return lsa(kind, 7 << 24 | number(prefix) & 0xFFFF, router, body)


def router_of(router, *neighbors, hosts=(), flags=0):
    """Its links and hosts are in topologies 0 and 32."""
    links = [(neighbor, 1, 1) for neighbor in neighbors] + [(host, 0xFFFFFFFF, 3) for host in (router, *hosts)]
    body = b"".join(struct.pack("!IIBBHBxH", number(to), data, kind, 1, 10, 32, 10) for to, data, kind in links)
    return lsa(0x0201, number(router), router, struct.pack("!BxH", flags, len(links)) + body)


def in_area_1(frame):
    ospf = bytearray(ospf_of(frame))
    struct.pack_into("!IH", ospf, 8, 1, 0)
    ospf[12:14] = wire.internet_checksum(bytes(ospf))
    return with_ospf(frame, bytes(ospf))


class Labels(Case):
    def network(self, *lsas, whole=True, **where):
        """An empty update at the end marks a whole database, as in an export."""
        return self.capture([update(A, *lsas, **where)] + [update(A, **where)] * whole)

    def line(self, *lsas, b=((20000, 8000),), hosts=(), **options):
        """A - B - C, where C is an ABR and an ASBR."""
        blocks = [srgb(A, (16000, 8000)), srgb(C, (30000, 8000))] + ([srgb(B, *b)] if b else [])
        return self.network(router_of(A, B, hosts=hosts), router_of(B, A, C), router_of(C, B, hosts=hosts, flags=3),
                            *blocks, *lsas, **options)

    def label(self, capture, router, host, *arguments):
        (row,) = (row for row in self.rows("routes", "-r", router, *arguments, capture) if row["prefix"].split("/")[0] == host)
        (hop,) = row["nexthops"]
        return hop.get("label", hop.get("no_label"))

    def findings(self, capture):
        rows = map(json.loads, run("check", "--json", capture).out.splitlines())
        return [(row["code"], row["routers"]) for row in rows if row["code"].startswith(("sid-", "sr-"))]

    def test_the_index_runs_through_the_next_hops_ranges(self):
        for index, label in {0: 100, 99: 199, 100: 1000, 199: 1099, 200: 500, 300: "beyond-srgb"}.items():
            self.assertEqual(self.label(self.line(sid(C, C, sid_tlv(index)), b=THREE_RANGES), A, C), label)

    def test_the_flags_count_at_the_last_hop_alone(self):
        for flags, label in {0: 3, E: 3, NP: 30007, NP | E: 0}.items():
            capture = self.line(sid(C, C, sid_tlv(7, flags)))
            self.assertEqual((self.label(capture, A, C), self.label(capture, B, C)), (20007, label))

    def test_each_topology_has_its_own_sid(self):
        capture = self.line(sid(C, C, sid_tlv(9, algorithm=128), sid_tlv(7), sid_tlv(8, topology=32)))
        self.assertEqual([self.label(capture, A, C, "--topology", id) for id in ("0", "32")], [20007, 20008])

    def test_two_sids_of_one_router_are_both_ignored(self):
        self.assertIsNone(self.label(self.line(sid(C, C, sid_tlv(7), sid_tlv(8))), A, C))

    def test_overlapping_ranges_void_the_srgb(self):
        self.assertEqual(self.label(self.line(sid(C, C, sid_tlv(7)), b=((100, 100), (150, 100))), A, C), "no-sr")

    def test_inter_area_and_external_prefixes(self):
        summary = lsa(0x0203, number(OTHER), C, struct.pack("!II", 0xFFFFFFFF, 5))
        external = lsa(0x0205, number(OTHER), C, struct.pack("!II8x", 0xFFFFFFFF, 5))
        for route, kind in ((summary, 0x420A), (external, 0x420B)):
            capture = self.line(route, sid(C, OTHER, sid_tlv(7, NP), kind=kind))
            self.assertEqual((self.label(capture, A, OTHER), self.label(capture, B, OTHER)), (20007, 30007))

    def test_a_mapping_server_numbers_a_range(self):
        body = wire.tlv(2, struct.pack("!BBH4xI", 32, 0, 3, number(A)) + sid_tlv(50, M | NP))
        capture = self.line(lsa(0x420A, 7 << 24, A, body))
        self.assertEqual((self.label(capture, A, C), self.label(capture, B, C)), (20052, 3))

    def test_ospfv3(self):
        def router(id, *neighbors):
            links = (wire.tlv(1, struct.pack("!BxHIII", 1, 10, number(to) & 255, number(id) & 255, number(to))) for to in neighbors)
            return lsa(0xA021, 0, id, struct.pack("!I", 0x13) + b"".join(links))

        host = "2001:db8::3"
        prefix = wire.tlv(6, struct.pack("!IB3x", 0, 128) + ip_address(host).packed + wire.tlv(4, struct.pack("!BBxxI", NP | E, 0, 7)))
        capture = self.network(router(A, B), router(B, A, C), router(C, B), *(srgb(id, (20000, 100), v3=True) for id in (A, B, C)),
                               lsa(0xA029, 0, C, struct.pack("!HHII", 0, 0xA021, 0, number(C)) + prefix), source="fe80::1")
        self.assertEqual((self.label(capture, A, host), self.label(capture, B, host)), (20007, 2))

    def test_a_what_if_takes_the_new_next_hops_srgb(self):
        capture = self.network(router_lsa(A, B, C), router_lsa(B, A, C), router_lsa(C, A, B), srgb(A, (16000, 100)),
                               srgb(B, (20000, 100)), srgb(C, (30000, 100)), sid(C, C, sid_tlv(7)))
        self.assertEqual((self.label(capture, A, C), self.label(capture, A, C, "--fail-link", f"{A},{C}")), (3, 20007))

    def test_path_in_each_format(self):
        question = ("path", "--from", A, "--to", C, self.line(sid(C, C, sid_tlv(7))))
        self.assertRegex(self.text(*question), r"(?s)label 20007.*pop")
        self.assertEqual(self.csv_rows(*question)[0]["labels"], "20007 > 3")
        (row,) = self.rows(*question)
        self.assertEqual((row["hops"][0]["sid"], row["hops"][0]["nexthops"][0]["label"]), (7, 20007))
        self.assertNotIn("label_breaks", row)

    def test_a_next_hop_breaks_the_labelled_path(self):
        for b, reason, code in (((), "no-sr", "sr-missing-on-path"), (((100, 7),), "beyond-srgb", "sid-beyond-srgb")):
            capture = self.line(sid(C, C, sid_tlv(7)), b=b)
            (row,) = self.rows("path", "--from", A, "--to", C, capture)
            self.assertEqual((row["outcome"], row["label_breaks"]), ("delivered", [{"from": A, "router": B, "reason": reason}]))
            self.assertEqual(self.findings(capture), [(code, [A, B])])

    def test_a_router_without_the_sid_breaks_the_labelled_path(self):
        """The ABR gives the summary a SID, but its own route is in area 1, where the prefix has none."""
        summary = lsa(0x0203, number(C), B, struct.pack("!II", 0xFFFFFFFF, 10))
        backbone = [update(A, router_of(A, B), router_of(B, A, flags=1), summary, srgb(A, (16000, 100)),
                           srgb(B, (16000, 100)), sid(B, C, sid_tlv(7, NP))), update(A)]
        for sids, expected in (([sid(B, B, sid_tlv(2))], [{"from": A, "router": B, "reason": "no-sid"}]), ([], None)):
            # With no SID at all, area 1 may have been saved without its opaque LSAs.
            other = [in_area_1(update(B, router_of(B, C, flags=1), router_of(C, B), *sids)), in_area_1(update(B))]
            (row,) = self.rows("path", "--from", A, "--to", C, self.capture(backbone + other))
            self.assertEqual(row.get("label_breaks"), expected)

    def test_an_lsa_that_was_not_overheard_is_no_fact(self):
        capture = self.line(sid(C, C, sid_tlv(7)), b=(), whole=False)
        self.assertEqual((self.label(capture, A, C), self.findings(capture)), ("unknown", []))

    def test_a_baseline_without_opaque_lsas_proves_nothing_of_them(self):
        baseline = self.capture([update(A, router_lsa(A, B), router_lsa(B, A, C), router_lsa(C, B)), update(A)], "old.pcap")
        later = self.network(srgb(C, (16000, 100)), sid(C, C, sid_tlv(7)), whole=False, time=60)
        self.assertEqual(self.label(later, A, C, "--baseline", baseline), "unknown")

    def test_an_export_without_opaque_lsas_proves_nothing_of_them(self):
        export = self.capture([update(A, router_lsa(A, B), router_lsa(B, A, C), router_lsa(C, B)), update(A)], "old.pcap")
        later = self.network(srgb(A, (16000, 100)), srgb(C, (16000, 100)), sid(C, C, sid_tlv(7)), whole=False, time=5)
        self.assertEqual(self.label(later, A, C, export), "unknown")
        self.assertNotIn("sr-missing-on-path", run("check", export, later).out)

    def test_path_names_a_prefix_with_the_same_index(self):
        for index, expected in {7: f"{B}/32", 8: None}.items():
            question = ("path", "--from", A, "--to", C, self.line(sid(B, B, sid_tlv(index)), sid(C, C, sid_tlv(7))))
            self.assertEqual(self.rows(*question)[0].get("sid_conflict"), expected)
            self.assertEqual(f"SID index 7 is also used for {B}/32" in self.text(*question), bool(expected))

    def test_a_router_without_sr_off_the_path_is_no_fault(self):
        capture = self.network(router_lsa(A, B, D), router_lsa(B, A), router_lsa(D, A), srgb(A, (16000, 100)),
                               srgb(B, (16000, 100)), sid(A, A, sid_tlv(1)), sid(B, B, sid_tlv(2)))
        self.assertEqual((self.label(capture, D, B), self.findings(capture)), (None, []))

    def test_clashing_sids(self):
        self.assertEqual(self.findings(self.line(sid(A, A, sid_tlv(7)), sid(C, C, sid_tlv(7)))), [("sid-conflict", [A, C])])
        for index, expected in {7: [], 8: [("sid-mismatch", [A, C])]}.items():
            anycast = self.line(sid(A, OTHER, sid_tlv(7)), sid(C, OTHER, sid_tlv(index)), hosts=[OTHER])
            self.assertEqual(self.findings(anycast), expected)


if __name__ == "__main__":
    unittest.main()

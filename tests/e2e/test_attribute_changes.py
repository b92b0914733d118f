"""Changes of segment routing, TE and opaque LSAs, and Flex-Algo. The LSAs are built from the RFCs' layouts."""

import json
import struct
import unittest

from harness import Case
from small_packets import hello, number, router_lsa, update, wire

A, B, C = "10.0.0.1", "10.0.0.2", "10.0.0.3"
tlv = wire.tlv


def words(*values):
    return struct.pack(f"!{len(values)}I", *values)


def lsa(kind, id_, body, sequence, router=A):
    return wire.Lsa(kind, id_, number(router), body, sequence=0x80000000 + sequence)


def opaque(kind, body, sequence=1, router=A):
    return lsa(0x420A, kind << 24, body, sequence, router)


def flushed(one):
    return wire.Lsa(one.kind, one.id, one.router, one.body, sequence=one.sequence, born=-3599 * wire.SECOND)


def block(kind, first, size):
    return tlv(kind, words(size << 8) + tlv(1, first.to_bytes(3, "big")))


def information(first=16000, algorithms=b"\0"):
    return tlv(8, algorithms) + block(9, first, 8000) + block(14, 15000, 1000)


def prefix_sid(index, flags=0):
    return tlv(1, bytes([1, 32, 0, 0x40]) + words(number(A)) + tlv(2, words(flags << 24, index)))


def extended_link(*sub_tlvs):
    return tlv(1, words(1 << 24, number(B), 1) + b"".join(sub_tlvs))


def adjacency_sid(label):
    return extended_link(tlv(2, words(0x60 << 24) + label.to_bytes(3, "big")))


def te(metric=10, delay=500, rate=1.25e8, affinity=1, srlgs=(7, 8), neighbor=tlv(2, words(number(B)))):
    return tlv(2, tlv(1, b"\1") + neighbor + tlv(5, words(metric)) + tlv(6, struct.pack("!f", rate))
               + tlv(9, words(affinity)) + tlv(16, words(*srlgs)) + tlv(27, words(delay)))


def definition(algorithm, metric, priority, *sub_tlvs):
    return tlv(16, bytes([algorithm, metric, 0, priority]) + b"".join(sub_tlvs))


GRAPH = [router_lsa(A, B), router_lsa(B, A)]
SR = [opaque(4, information()), opaque(7, prefix_sid(1)), opaque(8, adjacency_sid(15001))]
TE, UNKNOWN = opaque(1, te()), opaque(200, words(1))


class Changes(Case):
    def story(self, *later, first=(*GRAPH, *SR, TE, UNKNOWN), source="10.1.0.1"):
        return self.capture([update(A, *first, source=source), update(A, *later, time=100, source=source),
                             hello(A, B, time=130, source=source)])

    def events(self, path):
        return [(row["kind"], row["message"]) for row in self.rows("timeline", path) if row["kind"] != "database"]

    def differences(self, path, status=1):
        def values(row, side):
            return row.get(side, {}).get("values")
        return {row["kind"]: (values(row, "before"), values(row, "after"))
                for row in self.rows("diff", "--since", "+50", path, status=status)}

    def test_each_te_attribute(self):
        path = self.story(opaque(1, te(20, 900, 1.25e9, 6, (9, 7)), 2))
        self.assertEqual(self.differences(path), {
            "te-metric": ([10], [20]), "delay": ([500], [900]), "max-bandwidth": ([10**9], [10**10]),
            "affinity": ([1], [6]), "srlg": ([7, 8], [7, 9])})
        (kind, message), = self.events(path)
        self.assertEqual(kind, "te-change")
        self.assertIn(f"{A}: link to {B}, TE metric changed from 10 to 20; delay", message)
        self.assertIn("; maximum bandwidth changed from 1 Gbit/s to 10 Gbit/s;", message)

    def test_blocks_and_sids(self):
        path = self.story(opaque(4, information(20000), 2), opaque(7, prefix_sid(5, 0x40), 2),
                          opaque(8, adjacency_sid(15002), 2))
        self.assertEqual(self.differences(path), {
            "srgb": ([16000, 23999], [20000, 27999]), "prefix-sid": ([1], [5]), "adjacency-sid": ([15001], [15002])})
        (_, message), = self.events(path)
        self.assertIn(f"SID of {A}/32 changed from index 1 to index 5 no-PHP", message)

    def test_turning_sr_off_is_one_change(self):
        path = self.story(*map(flushed, SR))
        self.assertEqual(self.differences(path), {"sr": ([0], None)})
        self.assertEqual(self.events(path), [("sr-change", f"{A}: segment routing turned off")])

    def test_turning_sr_on_names_the_srgb(self):
        path = self.story(*SR, first=GRAPH)
        self.assertEqual(self.differences(path), {"sr": (None, [0]), "srgb": (None, [16000, 23999])})
        self.assertEqual(self.events(path), [("sr-change", f"{A}: segment routing turned on; SRGB set to 16000-23999")])

    def test_any_other_opaque_lsa(self):
        path = self.story(opaque(200, words(2), 2))
        self.assertEqual(list(self.differences(path)), ["opaque"])
        self.assertEqual(self.events(path), [("opaque-change", f"{A}: type 10 LSA 200.0.0.0 changed")])

    def test_a_link_takes_its_attributes_with_it(self):
        path = self.story(router_lsa(A, sequence=2), router_lsa(B, sequence=2), flushed(TE), flushed(SR[2]))
        self.assertEqual(set(self.differences(path)), {"link", "router"})
        self.assertEqual([kind for kind, _ in self.events(path)], ["link-down"])

    def test_a_te_lsa_that_returns_late_is_part_of_its_link(self):
        path = self.capture([
            update(A, *GRAPH, TE),
            update(A, router_lsa(A, sequence=2), router_lsa(B, sequence=2), flushed(TE), time=100),
            update(A, router_lsa(A, B, sequence=3), router_lsa(B, A, sequence=3), time=120),
            update(A, opaque(1, te(), 2), time=140)])
        self.assertEqual([kind for kind, _ in self.events(path)], ["link-down", "link-up"])

    def test_first_sight_and_a_move_to_another_lsa_are_no_change(self):
        for path in (lambda: self.story(opaque(1, te(), 9), first=GRAPH),
                     lambda: self.story(flushed(SR[1]), lsa(0x420A, 7 << 24 | 1, prefix_sid(1), 1))):
            self.assertEqual((self.differences(path(), status=0), self.events(path())), ({}, []))

    def test_what_was_not_overheard_is_no_removal(self):
        old = self.capture([update(A, *GRAPH, *SR, TE)], "old.pcap")
        self.assertEqual(self.rows("diff", old, self.capture([update(A, *GRAPH, time=100)])), [])

    def test_a_removal_is_uncertain_unless_the_database_is_whole(self):
        """RFC 3630 2.2: the opaque id has no meaning, so the link may be back under another one."""
        short = self.story(flushed(TE))
        self.assertEqual({row["uncertain"] for row in self.rows("diff", "--since", "+50", short, status=1)}, {True})
        whole = self.capture([update(A, *GRAPH, TE), update(A, flushed(TE), time=100), update(A, *GRAPH, time=1900)])
        self.assertEqual({row["uncertain"] for row in self.rows("diff", "--since", "+50", whole, status=1)}, {False})

    def test_ospfv3(self):
        def lsas(sequence, metric, label, delay):
            link = words(1 << 24 | 10, 1, 2, number(B)) + tlv(5, words(0x60 << 24) + label.to_bytes(3, "big"))
            link += tlv(11, words(4 << 24, 1 << 28) + tlv(13, words(delay)))
            return (lsa(0xA00A, 1, te(metric, neighbor=tlv(18, words(2, number(B)))), sequence),
                    lsa(0xA021, 0, words(0x13) + tlv(1, link), sequence))
        path = self.story(*lsas(2, 20, 15002, 5), first=lsas(1, 10, 15001, 5), source="fe80::1")
        self.assertEqual(self.differences(path), {"te-metric": ([10], [20]), "adjacency-sid": ([15001], [15002])})
        self.assertEqual(sorted(kind for kind, _ in self.events(path)), ["sr-change", "te-change"])
        self.assertIn('"name":"delay","length":4,"anomalous":false,"microseconds":5', self.text("decode", "--json", path))
        path = self.story(lsas(2, 10, 15001, 6)[1], first=lsas(1, 10, 15001, 5), source="fe80::1")
        self.assertEqual(list(self.differences(path)), ["opaque"])


class FlexAlgo(Case):
    def network(self):
        winner = definition(128, 1, 200, tlv(1, words(5, 1)), tlv(4, words(1 << 31)), tlv(5, words(77)))
        repeats = definition(129, 0, 255, tlv(2, words(1)), tlv(2, words(2)))
        attributes = tlv(10, words(4 << 24, 1 << 28) + tlv(22, words(33)) + tlv(20, words(4)))
        return self.capture([update(
            A, router_lsa(A, B), router_lsa(B, A, C), router_lsa(C, B),
            opaque(4, information(algorithms=b"\0\x80\x81") + definition(128, 2, 200) + repeats),
            opaque(4, information(algorithms=b"\0\x80") + winner + definition(128, 0, 255), router=B),
            opaque(4, information() + definition(128, 0, 199), router=C), opaque(8, extended_link(attributes)),
            opaque(7, tlv(1, bytes([3, 32, 0, 0]) + words(number(C)) + tlv(3, words(128 << 24, 44)))),
            opaque(11, tlv(1, words(number(C)) + tlv(1, words(128 << 24, 55)))))])

    def test_the_highest_priority_and_then_router_id_wins(self):
        row, = self.rows("topologies", self.network())
        first, second = row["flex_algorithms"]
        self.assertEqual((first["members"], first["defined_by"]), ([A, B], [A, B, C]))
        self.assertEqual(first["definition"], {
            "router": B, "priority": 200, "metric_type": "min-delay", "calculation_type": "spf", "prefix_metric": True,
            "exclude_any": [0, 2, 32], "include_any": [], "include_all": [], "exclude_srlgs": [77]})
        self.assertEqual((second["algorithm"], second["definition"], second["members"]), (129, None, [A]))
        self.assertIn("  exclude affinity bits 0, 2, 32\n", self.text("topologies", self.network()))

    def test_the_tlvs_have_names(self):
        found = {}
        json.loads(self.text("decode", "--json", self.network()),
                   object_hook=lambda record: found.setdefault(str(record.get("name")), record) and record)
        self.assertNotIn("unknown", found)
        self.assertEqual([found[name]["metric"] for name in ("te-metric", "flex-algo-prefix-metric", "flex-algo-asbr-metric")],
                         [33, 44, 55])
        self.assertIn("flex-algo", json.dumps(found["application-specific-attributes"]))


if __name__ == "__main__":
    unittest.main()

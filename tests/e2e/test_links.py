"""links, a head end's paths, SRLGs and the TE checks, on networks whose answers are worked out here."""

import random
import struct
import unittest
from collections import namedtuple

from harness import CAPTURES, V2, Case
from small_packets import lan_member_lsa, network_lsa, number, router_lsa, update, wire

A, B, C, D, E, F = ROUTERS = [f"10.9.0.{n}" for n in range(1, 7)]
# `back` overrules what the second router says; None leaves its TE LSA out.
Link = namedtuple("Link", "a b te back", defaults=[{}])


def words(*numbers):
    return struct.pack(f"!{len(numbers)}I", *numbers)


def attributes(metric=None, delay=None, affinity=None, bits=None, srlgs=()):
    """RFC 3630 2.5, RFC 4203 1.3 and RFC 7471 4.1. Each priority has a tenth less than the one before."""
    tlvs = [wire.tlv(kind, words(value)) for kind, value in ((5, metric), (9, affinity), (27, delay)) if value is not None]
    if bits:
        tlvs += [wire.tlv(6, struct.pack("!f", bits / 8)),
                 wire.tlv(8, struct.pack("!8f", *(bits / 80 * (10 - priority) for priority in range(8))))]
    return b"".join(tlvs) + (wire.tlv(16, words(*srlgs)) if srlgs else b"")


def te_lsa(router, serial, kind, link_id, local, **values):
    head = wire.tlv(1, bytes([kind])) + wire.tlv(2, words(number(link_id))) + wire.tlv(3, words(number(local)))
    return wire.Lsa(0x420A, 1 << 24 | serial, number(router), wire.tlv(2, head + attributes(**values)), sequence=0x80000001)


def network(links, version=2):
    """Link n is 10.1.n.0/30, or has the interface id n. Every cost is 10."""
    lsas, entries = [], {}
    for n, link in enumerate(links, 1):
        back = None if link.back is None else {**link.te, **link.back}
        for host, router, far, te in ((1, link.a, link.b, link.te), (2, link.b, link.a, back)):
            local = f"10.1.{n}.{host}"
            if version == 3:
                entries.setdefault(router, []).append(words(1 << 24 | 10, n, n, number(far)))
                body = wire.tlv(1, b"\1") + wire.tlv(18, words(n, number(far))) + attributes(**te)
                lsas.append(wire.Lsa(0xA00A, n, number(router), wire.tlv(2, body), sequence=0x80000001))
                continue
            entries.setdefault(router, [words(number(router), 0xFFFFFFFF, 3 << 24)]).extend(
                [words(number(far), number(local), 1 << 24 | 10), words(number(f"10.1.{n}.0"), 0xFFFFFFFC, 3 << 24 | 10)])
            lsas += [] if te is None else [te_lsa(router, n, 1, far, local, **te)]
    for router, own in entries.items():
        kind, link_id, head = (0x0201, number(router), len(own)) if version == 2 else (0x2001, 0, 0x13)
        lsas.append(wire.Lsa(kind, link_id, number(router), words(head) + b"".join(own), sequence=0x80000001))
    return [update(A, *lsas, source="10.1.1.1" if version == 2 else "fe80::1")]


SQUARE = [Link(A, B, dict(metric=5, delay=900, affinity=1, bits=1e9, srlgs=[7])),
          Link(B, D, dict(metric=5, delay=900, affinity=3, bits=1e9)),
          Link(A, C, dict(metric=20, delay=100, affinity=6, bits=1e10, srlgs=[7, 8])),
          Link(C, D, dict(metric=20, delay=150, affinity=2, bits=1e10))]
LAN = [update(A, network_lsa("10.2.0.1", A, B, C), *(
    lsa for n, router in enumerate((A, B, C), 1) for lsa in (
        lan_member_lsa(router, f"10.2.0.{n}", "10.2.0.1"),
        te_lsa(router, 1, 2, "10.2.0.1", f"10.2.0.{n}", metric=n * 100, srlgs=[n]))))]


class Links(Case):
    def test_both_ends(self):
        for version in (2, 3):
            capture = self.capture(network([SQUARE[0]._replace(back=dict(metric=6)), Link(A, B, {})], version))
            first, second = self.rows("links", capture)
            keys = "router neighbor cost te_metric neighbor_te_metric delay max_bandwidth unreserved_bandwidth affinity srlgs"
            self.assertEqual([first[key] for key in keys.split()], [A, B, 10, 5, 6, 900, 1e9, 3e8, 1, [7]])
            self.assertNotIn("te_metric", second)
            self.assertIn("5 / 6", self.text("links", capture))
            self.assertEqual(self.csv_rows("links", "--router", B, capture)[0]["te_metric"], "6")

    def test_one_sided(self):
        row, = self.rows("links", self.capture([update(A, router_lsa(A), router_lsa(B, A))]))
        self.assertEqual((row["router"], row["neighbor"], row["two_way"], "neighbor_cost" in row), (B, A, False, False))

    def test_a_lan_has_a_row_for_each_router(self):
        self.assertEqual([(row["address"], row["dr"], row["te_metric"]) for row in self.rows("links", self.capture(LAN))],
                         [("10.2.0.1", A, 100), ("10.2.0.2", A, 200), ("10.2.0.3", A, 300)])

    def test_without_te_there_are_no_such_columns(self):
        self.assertNotIn("TE metric", self.text("links", CAPTURES / "mt-v2.pcap"))


class Paths(Case):
    def path(self, capture, options, to=D, status=0):
        return self.rows("path", "--from", A, "--to", to, *options.split(), capture, status=status)[0]

    def test_metrics_and_limits(self):
        for version in (2, 3):
            capture = self.capture(network(SQUARE, version))
            for options, cost, vias in (("--metric igp", 20, [B, C]), ("--metric te", 10, [B]), ("--metric delay", 250, [C]),
                                        ("--exclude-any 1", 40, [C]), ("--include-all 2", 40, [C]),
                                        ("--metric delay --include-any 0x9", 1800, [B]), ("--bandwidth 300M", 10, [B]),
                                        ("--bandwidth 301M", 40, [C]), ("--bandwidth 1G --priority 0", 10, [B])):
                row = self.path(capture, options)
                self.assertEqual((row["cost"], row["paths"]), (cost, [[A, via, D] for via in vias]), options)

    def test_no_path_says_why(self):
        self.assertIn("No link meets the constraints", self.path(self.capture(network(SQUARE)), "--include-all 7", status=1)["reason"])
        inner = {row["area"]: row["router"] for row in self.rows("links", V2)}
        areas = {router: {row["area"] for row in self.rows("links", "--router", router, V2)} for router in inner.values()}
        a, b = next((a, b) for a in areas for b in areas if not areas[a] & areas[b])
        self.assertIn("share no area", self.text("path", "--from", a, "--to", b, "--metric", "igp", V2, status=1))

    def test_a_lan_costs_once(self):
        row = self.path(self.capture(LAN), "--metric te", to=C)
        self.assertEqual((row["cost"], row["paths"]), (100, [[A, C]]))

    def test_any_metrics_against_bellman_ford(self):
        for seed in range(20):
            pick = random.Random(seed)
            metric = lambda: dict(metric=pick.choice([0, 1, 65535, 65536, 70000, 1 << 27]))  # noqa: E731
            pairs = [*zip(ROUTERS, ROUTERS[1:]), *(pick.sample(ROUTERS, 2) for _ in range(4))]
            links = [Link(a, b, metric(), metric()) for a, b in pairs]
            best = {**dict.fromkeys(ROUTERS, 1 << 40), A: 0}
            for link in links * len(ROUTERS):
                best[link.b] = min(best[link.b], best[link.a] + link.te["metric"])
                best[link.a] = min(best[link.a], best[link.b] + link.back["metric"])
            self.assertEqual(self.path(self.capture(network(links)), "--metric te", to=F)["cost"], best[F], seed)


class Groups(Case):
    def test_a_group_fails_together(self):
        capture = self.capture(network(SQUARE))
        self.assertEqual([row["prefix"] for row in self.rows("links", "--fail-srlg", 7, capture)], ["10.1.2.0/30", "10.1.4.0/30"])
        self.assertEqual(len(self.rows("links", "--plan", self.file("plan", "step Cut\nfail-srlg 8"), capture)), 3)
        self.assertIn("no link is in that SRLG", self.refusal("links", "--fail-srlg", 9, capture))
        # A loses 3 loopbacks and 4 subnets; each other router loses A's loopback and 2 subnets.
        lost = {row["srlg"]: row["lost_routes"] for row in self.rows("failures", capture) if row["kind"] == "srlg"}
        self.assertEqual(lost, {7: 7 + 3 * 3, 8: 4})

    def test_a_lan_loses_one_interface(self):
        row, = self.rows("links", "--fail-srlg", 1, self.capture(LAN))
        self.assertEqual((row["router"], row["neighbor"], row["two_way"]), (B, C, True))

    def test_lost_routes_are_those_of_diff(self):
        for seed in range(6):
            pick = random.Random(seed)
            pairs = [*zip(ROUTERS, ROUTERS[1:]), *(pick.sample(ROUTERS, 2) for _ in range(3))]
            capture = self.capture(network([Link(a, b, dict(srlgs=[pick.randrange(3)]), dict(srlgs=[])) for a, b in pairs]))
            for row in self.rows("failures", capture):
                if row["kind"] == "srlg":
                    changes = self.rows("diff", "--router", "all", "--fail-srlg", row["srlg"], capture, status=1)
                    self.assertEqual(row["lost_routes"], sum(change.get("change") == "lost" for change in changes))


class Checks(Case):
    def found(self, frames, status=0):
        later = update(A, time=60)
        return [(row["code"], row["severity"], row["routers"]) for row in self.rows("check", self.capture([*frames, later]), status=status)
                if row["code"].startswith("te-")]

    def test_healthy(self):
        self.assertEqual(self.found(network(SQUARE)) + self.found(LAN), [])

    def test_ends_that_disagree(self):
        for back, code, severity in ((dict(affinity=2), "mismatch", "warning"), (dict(srlgs=[9]), "mismatch", "warning"),
                                     (dict(metric=9), "mismatch", "note"), (None, "one-sided", "note")):
            self.assertEqual(self.found([*network([SQUARE[0]._replace(back=back)]), update(A)], int(severity == "warning")),
                             [(f"te-link-{code}", severity, [A, B])])

    def test_a_te_lsa_that_was_not_overheard_is_no_fact(self):
        """The empty update ends an export, which has no TE LSAs."""
        frames = [*network([Link(A, B, None, None)]), update(A), update(A, te_lsa(A, 1, 1, B, "10.1.1.1"), time=5)]
        self.assertEqual(self.found(frames), [])
        (row,) = self.rows("path", "--from", B, "--to", A, "--metric", "te", self.capture(frames), status=1)
        self.assertTrue(row["incomplete"])

    def test_no_ospf_link(self):
        self.assertEqual(self.found([*network(SQUARE), update(A, te_lsa(A, 9, 1, D, "10.1.9.1"))], 1),
                         [("te-link-without-ospf", "warning", [A, D])])


if __name__ == "__main__":
    unittest.main()

"""A long routing table is made in slices, on several threads."""

import random
import struct
import unittest
from ipaddress import ip_network

from harness import Case
from small_packets import number, router_lsa, update, wire

A, B = "1.1.1.1", "2.2.2.2"
COUNT = 37000  # more than the slices of one round hold


class LongTables(Case):
    def test_every_format_has_every_route_in_order(self):
        rng = random.Random(2328)
        metrics = {ip_network((start << 8, 24)): rng.randrange(1, 900) for start in rng.sample(range(3 << 16, 200 << 16), COUNT)}
        metrics[max(metrics)] = 16000000  # the last row widens a column
        externals = [wire.Lsa(0x0205, int(prefix.network_address), number(B), struct.pack("!II8x", 0xFFFFFF00, metric))
                     for prefix, metric in metrics.items()]
        asbr = router_lsa(B, A)
        asbr = wire.Lsa(0x0201, number(B), number(B), b"\x02" + asbr.body[1:])
        path = self.capture([update(A, router_lsa(A, B), asbr)] +
                            [update(A, *externals[at:at + 1000]) for at in range(0, COUNT, 1000)])
        expected = [(A + "/32", 0), (B + "/32", 10)] + [(str(prefix), 10 + metrics[prefix]) for prefix in sorted(metrics)]
        question = "routes", "--router", A, "--jobs", 3, path
        self.assertEqual([(row["prefix"], row["cost"]) for row in self.rows(*question)], expected)
        self.assertEqual([(row["prefix"], int(row["cost"])) for row in self.csv_rows(*question)], expected)
        result = self.result(*question)
        _, headings, *lines = result.out.splitlines()
        end = headings.index("Cost") + len("Cost")
        self.assertEqual([(line.split()[0], int(line[:end].split()[-1])) for line in lines], expected)
        self.assertEqual(self.result("routes", "--router", A, "--jobs", 1, path), result)


if __name__ == "__main__":
    unittest.main()

"""compare. In captures/generate/samples.py, edge1 has two paths of cost 20 to an E2 route of metric 100."""

import csv
import gzip
import io

from harness import CAPTURES, Case

MT, DATABASE = CAPTURES / "mt-v2.pcap", CAPTURES / "core1-database.txt"
P, A, B = "203.0.113.0/24", "10.1.1.2", "10.1.2.3"
IOS = f"O E2 {P} [110/100] via {A}, 1d, Et0\n [110/100] via {B}, 1d, Et1\n"
FORMS = [
    IOS,
    f"203.0.113.0/24 is subnetted, 1 subnets\nO E2 203.0.113.0\n [110/100] via {A}, Et0\n [110/100] via {B}, Et1\n",
    IOS + " [110/0] via 10.9.9.9, 1d, Gi0/0/0/2 (!)\n",
    f" O E2 {P} [110/100]\n via {A}, Ethernet1\n via {B}, Ethernet2\n",
    f"*> {P}, Ext2, cost 100, fwd cost 20, tag 0\n via {A}, Et0\n via {B}, Et1\n",
    f"O E2 {P}, metric 100\n {A}, from 10.0.0.4, via Gi0\n {B}, from 10.0.0.4, via Gi1\n",
    f"{P}, ubest/mbest: 2/0\n" + "".join(f" *via {a}, Eth1/1, [110/100], 1d, ospf-1, type-2\n" for a in (A, B)),
    f"{P} (type-2)(R) tag 0\n via {A}/Eth1/1 , cost 100\n via {B}/Eth1/2 , cost 100\n",
    f"{P} Ext2 Network IP 100 ge-0/0/0.0 {A}\n ge-0/0/1.0 {B}\n",
    f"{P} *[OSPF/150] 1d, metric 100, tag 0\n > to {A} via ge-0/0/0.0\n to {B} via ge-0/0/1.0\n",
    f"{P} O_ASE 150 100 D {A} GE0/0/0\n O_ASE 150 100 D {B} GE0/0/1\n",
    f"{P} 100 Type2 1 {A} 10.0.0.4\n{P} 100 Type2 1 {B} 10.0.0.4\n",
    "".join(f"Destination: {P} Protocol : O_ASE2\nNextHop : {a} Preference: 150\nInterface : GE0 Cost : 100\n" for a in (A, B)),
    f"N E2 {P} [20/100] tag: 0\n via {A}, eth0\n via {B}, eth1\n",
    f"O>* {P} [110/100] via {A}, eth0, weight 1, 00:01:00\n * via {B}, eth1, weight 1, 00:01:00\n",
    f'{{"{P}":{{"routeType":"N E2","cost":20,"type2cost":100,"nexthops":[{{"ip":"{A}"}},{{"ip":"{B}"}}]}}}}\n',
    f"E2 {P} [20/100] via {A}, port1\n via {B}, port2\n",
    f"{P} unicast [o 10:00:00] * E2 (150/20/100) [10.0.0.4]\n\tvia {A} on e0\n\tvia {B} on e1\n",
    f"{P} {A} Type 2 ext Network 20 00:01:00\n{P} {B} Type 2 ext Network 20 00:01:00\n",
    f"DAo+ {P} {A}%ether1 110\nDAo+ {P} {B}%ether2 110\n",
    f"{P} {A} 1/1/1 - O/E2 [110/100] 01h\n {B} 1/1/2 - [110/100] 01h\n",
]


class Compare(Case):
    def row(self, text, prefix=P):
        rows = self.rows("compare", "--table", self.file("table", text.encode()), "-r", "edge1", MT, status=1)
        return next(row for row in rows if row["prefix"] == prefix)

    def test_each_form(self):
        for text in FORMS:
            with self.subTest(text):
                self.assertEqual(self.row(text)["verdict"], "same")
                self.assertEqual(self.row(text.replace(B, "10.1.2.9"))["verdict"], "differs")
                if "100" in text:
                    self.assertIn("cost", self.row(text.replace("100", "101"))["reason"])

    def test_causes(self):
        self.assertIn("ECMP", self.row(IOS.split("\n")[0])["reason"])
        self.assertIn("another protocol", self.row(f"S {P} [1/0] via {A}\n")["reason"])
        self.assertIn("cut", self.row(f"O 10.0.0.2/32 [110/10] via {A}, Et0\n")["reason"])
        self.assertEqual(self.row(f"O 10.9.0.0/16 [110/1] via {A}, Et0\n", "10.9.0.0/16")["verdict"], "extra")

    def test_router_from_the_prompt_in_a_compressed_file(self):
        table = self.file("table.gz", gzip.compress((CAPTURES / "mt-v2-table.txt").read_bytes()))
        rows = self.rows("compare", "--table", table, MT)
        self.assertEqual({(row["router"], row["verdict"]) for row in rows}, {("10.0.0.1", "same")})

    def test_the_vrf_with_ospf_routes_is_taken(self):
        self.assertEqual(self.row(f"VRF: a\n{IOS}VRF: b\nS {P} [1/0] via {A}\n")["verdict"], "same")

    def test_the_vrf_that_is_asked_for_is_taken(self):
        table = self.file("table", f"VRF: a\n{IOS}VRF: Blue\nS {P} [1/0] via {A}\n".encode())
        rows = self.rows("compare", "--table", table, "--vrf", "Blue", "-r", "edge1", MT, status=1)
        self.assertEqual([row["verdict"] for row in rows if row["prefix"] == P], ["missing"])
        self.assertIn("no table of the VRF", self.result("compare", "--table", table, "--vrf", "c", MT, status=2).err)

    def test_several_routers_in_one_file(self):
        table = self.file("table", f"edge1#show ip route\n{IOS}core1#show ip route\n{IOS}r9#sh ip ro\n{IOS}".encode())
        rows = self.rows("compare", "--table", table, MT, status=1)
        self.assertEqual([(row["router"], row["verdict"]) for row in rows if row["prefix"] == P],
                         [("10.0.0.1", "same"), ("10.0.0.2", "differs")])
        self.assertIn("printed by r9", self.result("compare", "--table", table, MT, status=1).err)

    def test_huaweis_title_names_no_vrf(self):
        table = self.file("table", f"Routing Tables\nRouting for ASEs\n{P} 100 Type2 1 {A} 10.0.0.4\n".encode())
        self.assertNotIn("VRF", self.result("compare", "--table", table, "-r", "edge1", MT, status=1).out)

    def test_ipv6_forms(self):
        """In mt-v3.pcap, 10.0.0.1 reaches the loopback of 10.0.0.2 over one link of cost 10."""
        prefix, hop = "2001:db8::2/128", "fe80::1:2"
        for text in (f"O   {prefix.upper()} [110/10]\n     via {hop.upper()}, Ethernet0/0\n",
                     f"{prefix}\n  *[OSPF3/10] 1d 17:28:54, metric 10\n  >  to {hop} via et-0/0/2.1\n",
                     f"{prefix} Intra Network IP 10\n  NH-interface ge-0/0/0.0, NH-addr {hop}\n",
                     f"Destination : 2001:db8::2 PrefixLength : 128\nNextHop : {hop} Preference : 10\nCost : 10 Protocol : OSPFv3\n",
                     f"Destination: {prefix} Protocol : O_INTRA\nNextHop : {hop} Preference: 10\nInterface : Vlan12 Cost : 10\n",
                     f"O>* {prefix} [110/10] via {hop}, eth0, weight 1, 00:01:00\n"):
            for shown, verdict in (text, "same"), (text.replace("1:2", "1:9"), "differs"):
                with self.subTest(shown):
                    rows = self.rows("compare", "--table", self.file("table", shown.encode()), "-r", "10.0.0.1",
                                     CAPTURES / "mt-v3.pcap", status=1)
                    self.assertEqual([row["verdict"] for row in rows if row["prefix"] == prefix], [verdict])

    def test_rfc1583_as_a_cause(self):
        """RFC 2328 16.4.1: with the setting off, the dearer path to the ASBR wins, since it is not in the backbone."""
        def area(number, cost):
            return f"OSPF database, Area 0.0.0.{number}\n" + "".join(
                f"Router {own}.0.0.0 {own}.0.0.0 0x80000001 1 0x22 0x1 48\nbits 0x3, link count 2\n"
                f"id {3 - own}.0.0.0, data 10.0.{number}.{own}, Type PointToPoint (1)\nTopology count: 0, Default metric: {cost}\n"
                f"id 10.0.{number}.0, data 255.255.255.0, Type Stub (3)\nTopology count: 0, Default metric: {cost}\n"
                for own in (1, 2))

        external = ("Extern 203.0.113.0 2.0.0.0 0x80000001 1 0x22 0x1 36\nmask 255.255.255.0\n"
                    "Topology default (ID 0)\nType: 2, Metric: 7, Fwd addr: 0.0.0.0, Tag: 0.0.0.0\n")
        database = self.file("database", (area(0, 1) + area(1, 10) + external).encode())
        table = self.file("table", f"O E2 {P} [110/7] via 10.0.1.2, 1d, Et1\n".encode())
        words = "compare", "--table", table, "-r", "1.0.0.0", database
        self.assertIn("RFC1583", next(row for row in self.rows(*words, status=1) if row["prefix"] == P)["reason"])
        self.assertEqual({row["verdict"] for row in self.rows(*words, "--rfc1583", "off")}, {"same"})

    def test_csv(self):
        out = self.result("compare", "--table", self.file("table", IOS.encode()), "-r", "edge1", "--csv", MT, status=1).out
        self.assertEqual([row["verdict"] for row in csv.DictReader(io.StringIO(out)) if row["prefix"] == P], ["same"])

    def test_table_and_database_in_one_paste(self):
        paste = self.file("paste", DATABASE.read_bytes() + (CAPTURES / "mt-v2-table.txt").read_bytes())
        self.assertEqual({row["verdict"] for row in self.rows("compare", "--table", paste, "-r", "10.0.0.1")}, {"same"})

    def test_a_table_with_no_prompt_is_the_printing_routers(self):
        rows = self.rows("compare", "--table", self.file("table", IOS.encode()), DATABASE, status=1)
        self.assertEqual({row["router"] for row in rows}, {"10.0.0.2"})

    def test_unreadable_line_is_named_and_not_shown(self):
        table = self.file("table", f"{IOS}O 10.0.0.999/32 secret\n".encode())
        errors = self.result("compare", "--table", table, "-r", "edge1", MT, status=1).err
        self.assertIn("line 3", errors)
        self.assertNotIn("secret", errors)

    def test_a_table_given_as_a_file_gets_a_hint(self):
        self.assertIn("compare --table", self.result("routes", CAPTURES / "mt-v2-table.txt", status=2).err)

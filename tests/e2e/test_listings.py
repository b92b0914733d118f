"""decode, lsdb and summary. Figures for the recorded capture are tshark's, and those for the generated ones
follow from captures/generate/samples.py."""

import shlex
import unittest
from collections import Counter

from harness import CAPTURES, V2, V3, Case, Frame, read_frames
from small_packets import START, hello, ospf_of, packet, router_lsa, update, wire, with_ospf

MT = CAPTURES / "mt-v2.pcap"
V2_TYPES = {"hello": 924, "dd": 82, "request": 25, "update": 282, "ack": 153}
A, B, C = "1.1.1.1", "2.2.2.2", "3.3.3.3"
ARP = Frame(START, bytes(12) + b"\x08\x06" + bytes(28))


class Decode(Case):
    def test_at_keeps_the_packets_up_to_then(self):
        frames = read_frames(V2)
        time = frames[100].time + 0.5
        self.assertEqual([row["frame"] for row in self.rows("decode", "--at", f"@{time:.6f}", V2)],
                         [number for number, frame in enumerate(frames, 1) if frame.time <= time])
        early = self.result("decode", "--at", "1999-01-01", V2)
        self.assertEqual(early.out, "")
        self.assertIn("at or before that time", early.err)

    def test_json_times_have_their_microseconds_and_no_more_digits(self):
        times = ("0.0", "0.25", "7.0", "1714533165.015625", "1714533166.5")
        frame = read_frames(V2)[0]
        capture = self.capture(frame._replace(time=float(time)) for time in times)
        lines = self.text("decode", "--json", capture).splitlines()
        self.assertEqual(len(lines), len(times))
        for line, time in zip(lines, times):
            self.assertIn(f'"time":{time},', line)

    def test_one_line_row_and_object_for_each_packet(self):
        rows = self.rows("decode", V2)
        self.assertEqual(Counter(row["type"] for row in rows), V2_TYPES)
        self.assertEqual([row["frame"] for row in rows], list(range(1, 1467)))
        self.assertEqual([row["router"] for row in self.csv_rows("decode", V2)], [row["router"] for row in rows])
        self.assertEqual(len(self.text("decode", V2).splitlines()), 1466)

    def test_the_fixed_keys(self):
        (row,) = self.rows("decode", self.capture([update(A, router_lsa(B, A, sequence=7), time=0.25)]))
        fixed = {"frame": 1, "time": START + 0.25, "src": "10.1.0.1", "dst": "224.0.0.5", "version": 2,
                 "type": "update", "router": A, "area": "0.0.0.0"}
        self.assertEqual({key: row[key] for key in fixed}, fixed)
        (lsa,) = row["lsas"]
        self.assertEqual([lsa[key] for key in ("type", "id", "adv_router", "seq")], [1, B, B, 0x80000007])
        self.assertEqual([link["metric"] for link in lsa["links"]], [10, 0])

    def test_the_layout_of_a_line(self):
        self.assertEqual(" ".join(self.text("decode", self.capture([hello(A, B)])).split()),
                         "1 22:13:20.000000 10.1.0.1 > 224.0.0.5 v2 hello router 1.1.1.1 area 0 1 neighbor, timers 10/40")

    def test_the_dump_has_the_packets_bytes(self):
        frame = hello(A, B, source="fe80::1")
        self.assertEqual(self.rows("decode", "-x", self.capture([frame]))[0]["bytes"], ospf_of(frame).hex())
        self.assertRegex(self.text("decode", "-x", self.capture([frame])), r"(?s)dead-interval 40.*0000  03010028 01010101")

    def test_selections(self):
        def frames(*words):
            return [row["frame"] for row in self.rows("decode", *words, V2)]

        self.assertEqual(len(frames("--type", "dd,request")), 107)
        self.assertEqual(len(frames("--router", "10.255.18.5")), 101)
        self.assertEqual(frames("--frame", "3,10-12,1465-"), [3, 10, 11, 12, 1465, 1466])
        self.assertEqual({row["area"] for row in self.rows("decode", "--area", "2", V2)}, {"0.0.0.2"})
        self.assertIn("no OSPF packet matches", self.result("decode", "--ospf", "3", V2).err)

    def test_a_malformed_packet_is_named_and_the_rest_goes_on(self):
        broken = with_ospf(hello(A), ospf_of(hello(A))[:30])
        result = self.result("decode", self.capture([broken, hello(B)]))
        self.assertRegex(result.out, r"\[malformed\]\n.*router 2.2.2.2")
        self.assertRegex(result.err, r"frame 1: .*length")


class Lsdb(Case):
    def test_the_newest_instance_at_its_present_age(self):
        capture = self.capture([update(A, router_lsa(A, sequence=2)), update(B, router_lsa(A)), hello(A, time=100)])
        (row,) = self.rows("lsdb", capture)
        self.assertEqual([row[key] for key in ("version", "area", "seq", "age", "frame", "checksum_status")],
                         [2, "0.0.0.0", 0x80000002, 101, 1, "good"])
        self.assertRegex(self.text("lsdb", capture), r"area 0: router-LSAs.*\n.*\n +1.1.1.1 +1.1.1.1 +101  0x80000002")
        self.assertIn("age 101", self.text("lsdb", "-v", capture))

    def test_all_forms_list_the_same(self):
        rows = self.rows("lsdb", V2, V3)
        self.assertEqual({row["version"] for row in rows}, {2, 3})
        self.assertEqual([(row["area"], row["id"]) for row in self.csv_rows("lsdb", V2, V3)],
                         [(row.get("area", ""), row["id"]) for row in rows])
        self.assertEqual(self.text("lsdb", V2, V3).count(" 0x8000"), len(rows))
        self.assertEqual({row["type"] for row in rows if "area" not in row}, {5, 0x4005})

    def test_filters(self):
        def found(*words, capture=MT):
            return [(row["type"], row["id"]) for row in self.rows("lsdb", *words, capture)]

        self.assertEqual(found("--type", "network,5"), [(2, "10.1.7.6"), (5, "203.0.113.0")])
        self.assertEqual(found("--adv-router", "core2"), [(1, "10.0.0.3"), (10, "4.0.0.0"), (5, "203.0.113.0")])
        self.assertEqual(found("--id", "10.0.0.4"), [(1, "10.0.0.4")])
        self.assertEqual(found("--prefix", "203.0.113.9"), [(5, "203.0.113.0")])
        self.assertEqual(found("--prefix", "10.1.1.0/24"), [(1, "10.0.0.1"), (1, "10.0.0.2")])
        self.assertEqual(found("--topology", "32", "--type", "2,5,opaque"), [(2, "10.1.7.6"), (5, "203.0.113.0")])
        self.assertEqual(found("--topology", "multicast", "--type", "external"), [])
        for word in ("5", "0x4005", "external"):
            self.assertEqual({kind for kind, _ in found("--type", word, capture=V3)}, {0x4005})

    def test_a_stub_area_has_no_externals(self):
        self.assertIn(5, {row["type"] for row in self.rows("lsdb", "--area", "1", V2)})
        self.assertEqual({row["area"] for row in self.rows("lsdb", "--area", "2", V2)}, {"0.0.0.2"})

    def test_mistakes_are_explained(self):
        self.assertIn("did you mean 'external'", self.refusal("lsdb", "--type", "extrenal", V2))
        self.assertIn("no area 9", self.refusal("lsdb", "--area", "9", V2))
        self.assertIn("LSAs in the database matches", self.result("lsdb", "--type", "nssa", V2).err)


class Summary(Case):
    def instance(self, *arguments):
        return self.rows("summary", *arguments)[0]["instances"][0]

    def test_counts(self):
        (summary,) = self.rows(V2)
        self.assertEqual((summary["frames"], summary["packet_types"], summary["skipped"]), (1466, V2_TYPES, {}))
        (instance,) = summary["instances"]
        self.assertEqual([area["kind"] for area in instance["areas"]], ["normal", "normal", "stub", "stub"])
        self.assertEqual((len(instance["routers"]), instance["complete"]), (10, True))

    def test_time_skipped_frames_and_faults(self):
        bad = Frame(START + 32.75, hello(A).data[:-1] + b"\x01")
        capture = self.capture([hello(A), ARP, ARP, bad])
        self.assertRegex(self.text(capture), r"2023-11-14 22:13:20 to 22:13:52 UTC \(32.7 s\)\n.*2 hello\n"
                                             r".*2 other traffic\n.*1 bad packet checksum\n")
        (summary,) = self.rows(capture)
        self.assertEqual((summary["skipped"], summary["faults"]), ({"other_traffic": 2}, {"packet_checksum": 1}))

    def test_what_is_missing(self):
        capture = self.capture([update(A, router_lsa(A, B)), packet(A, wire.ACK, router_lsa(C).pack(0)[:20])])
        self.assertEqual(self.instance(capture)["missing"],
                         {"lsas": 1, "newer_instances": 0, "router_lsas": 1, "network_lsas": 0})
        self.assertRegex(self.text(capture), r"incomplete.*\n.*router-LSA 3.3.3.3.*\n.*no router-LSA: 2.2.2.2")

    def test_hellos_alone_get_their_neighbors_and_advice(self):
        capture = self.capture([hello(A, B), hello(B, source="10.1.0.2")])
        self.assertRegex(self.text(capture), r"(?s)only Hellos.*30 minutes.*1.1.1.1 +10.1.0.1 .*10/40 s +2.2.2.2\n")
        self.assertFalse(self.instance(capture)["complete"])

    def test_what_was_inferred_and_from_what(self):
        def inferred(*arguments):
            return [(row["setting"], row["value"], row["from"]) for row in self.instance(*arguments)["inferred"]]

        excluding = CAPTURES / "mt-exclusion.pcap"
        no_hellos = self.capture([frame for frame in read_frames(excluding) if ospf_of(frame)[1] != wire.HELLO])
        self.assertEqual(inferred(MT), [("exclusion", "off", "hellos")])
        self.assertEqual(inferred(excluding), [("exclusion", "on", "hellos")])
        self.assertEqual(inferred(no_hellos), [("exclusion", "on", "lsas")])
        self.assertEqual(inferred("--exclusion", "on", MT), [("exclusion", "on", "option")])
        self.assertEqual(inferred(CAPTURES / "extended-v3.pcap"), [("extended", "full", "lsas")])
        self.assertIn(("rfc1583", "on", "assumed"), inferred(V2))

    def test_the_next_steps_run_as_they_are(self):
        capture = self.file("it's a capture.pcap", MT.read_bytes())
        names = self.file("my names", "10.0.0.6 last\n")
        lines = self.text("--names", names, capture).split("\nNext\n")[1].split("\n\n")[0].splitlines()
        commands = [shlex.split(line[line.index("ospfscope "):])[1:] for line in lines]
        self.assertIn("last", commands[1])
        for words in commands:
            if words[0] not in ("browse",):
                self.assertTrue(self.text(*words))


if __name__ == "__main__":
    unittest.main()

"""Every command on a printout: the sample, which has the LSAs of mt-v2.pcap, and edits of it."""

import json
import re
import tempfile
import unittest
from pathlib import Path

from harness import CAPTURES, run

SAMPLE, CAPTURE = CAPTURES / "core1-database.txt", CAPTURES / "mt-v2.pcap"
TEXT = SAMPLE.read_text()
LISTING = """r1#show ip ospf database
            OSPF Router with ID (1.1.1.1) (Process ID 1)
                Router Link States (Area 0)
Link ID         ADV Router      Age         Seq#       Checksum Link count
1.1.1.1         1.1.1.1         10          0x80000002 0x00A1B2 1
"""


def ask(*words, text=TEXT):
    return run(*words, "-", stdin=text.encode())


def rows(result):
    return [json.loads(line) for line in result.out.splitlines()]


def routes(path):
    found = rows(run("routes", "--router", "all", "--topology", "all", "--json", path))
    return [(row["router"], row["topology"], row["prefix"], row["cost"]) for row in found]


class Printouts(unittest.TestCase):
    def test_routes_are_those_of_the_capture_also_after_an_export(self):
        self.assertTrue(routes(CAPTURE))
        self.assertEqual(routes(SAMPLE), routes(CAPTURE))
        with tempfile.TemporaryDirectory() as folder:
            run("export", "-o", Path(folder) / "x.pcap", SAMPLE)
            self.assertEqual(routes(Path(folder) / "x.pcap"), routes(CAPTURE))
        self.assertEqual(run("diff", SAMPLE, CAPTURE).status, 0)

    def test_lsdb_cites_lines_and_the_prompt_names_the_router(self):
        first = rows(ask("lsdb", "--json"))[0]
        self.assertIn("LS age", TEXT.splitlines()[first["line"] - 1])
        self.assertEqual(first["checksum_status"], "good")
        self.assertEqual(rows(ask("routes", "--router", "core1", "--json"))[0]["router"], "10.0.0.2")

    def test_an_anonymised_paste_is_used_with_one_warning(self):
        text = TEXT.replace("10.0.0.", "10.9.9.")
        result = ask("lsdb", "--json", text=text)
        self.assertEqual(result.err.count("checksum"), 1)
        self.assertEqual(rows(result)[0]["checksum_status"], "bad")
        self.assertEqual(rows(result)[0]["checksum"], rows(ask("lsdb", "--json"))[0]["checksum"])
        self.assertNotIn("checksum", ask("check", text=text).out)

    def test_a_second_process_is_kept_apart(self):
        text = TEXT + TEXT.replace("10.0.0.", "10.9.9.").replace("Process ID 1", "Process ID 2")
        self.assertIn("--process 2", ask("lsdb", text=text).err)
        self.assertNotIn("10.9.9.", ask("lsdb", text=text).out)
        self.assertNotIn("10.0.0.", ask("lsdb", "--process", "2", text=text).out)
        self.assertEqual(ask("lsdb", "--process", "3", text=text).status, 2)

    def test_process_numbers_need_not_match_between_routers(self):
        other = TEXT.replace("core1#", "dc2#").replace("(10.0.0.2) (Process ID 1", "(10.0.0.6) (Process ID 7")
        summary = rows(ask("summary", "--json", text=TEXT + other))[0]
        self.assertEqual([process["used"] for process in summary["processes"]], [True, True])

    def test_a_listing_gets_the_commands(self):
        result = ask("routes", "--router", "all", text=LISTING)
        self.assertEqual(result.status, 2)
        self.assertIn("show ip ospf database router", result.err)

    def test_what_is_missing_is_said(self):
        def missing(text):
            return rows(ask("summary", "--json", text=text))[0]["instances"][0]["missing"]

        self.assertFalse(any(missing(TEXT).values()))
        self.assertEqual(missing(TEXT[:TEXT.rindex("(Link Data)")])["bodies"], 1)
        with_abr = TEXT.replace("  Number of Links", "  Area Border Router\n  Number of Links", 1)
        self.assertIn("the summary-LSAs", ask("lsdb", text=with_abr).err)

    def test_a_cut_inside_an_lsa_never_gives_another_lsa(self):
        def contents(text):
            return {(row["id"], row["length"], row["checksum_status"]) for row in rows(ask("lsdb", "--json", text=text))}

        whole = contents(TEXT)
        second = TEXT.index("LS age", TEXT.index("LS age") + 1)
        ends = [TEXT.index(label, second) for label in ("Checksum", "Length", "Number of Links")]
        ends.append(re.search(r"\d\s*\Z", TEXT[:TEXT.index("LS age", second + 1)]).start())
        for end in ends:
            self.assertLessEqual(contents(TEXT[:end]), whole, TEXT[end - 40:end])
            self.assertIn("left out", ask("lsdb", text=TEXT[:end]).err)

    def test_a_lost_checksum_is_said(self):
        self.assertIn("no checksum is printed for 1 of", ask("lsdb", text=re.sub(r".*Checksum.*\n", "", TEXT, count=1)).err)

    def test_the_printing_router_is_the_default(self):
        self.assertEqual(rows(ask("routes", "--json"))[0]["router"], "10.0.0.2")
        self.assertIn("routes --router core1", ask("summary").out)

    def test_routers_that_print_only_each_other_are_one_network(self):
        def paste(printer, other):
            return (f"OSPF Router with ID ({printer}) (Process ID 1)\nRouter Link States (Area 0)\nLS age: 1\n"
                    f"LS Type: Router Links\nLink State ID: {other}\nAdvertising Router: {other}\n"
                    "LS Seq Number: 80000001\nChecksum: 0x1\nLength: 24\nNumber of Links: 0\n")

        text = paste("1.1.1.1", "2.2.2.2") + paste("2.2.2.2", "1.1.1.1")
        self.assertEqual(len(rows(ask("lsdb", "--json", text=text))), 2)

    def test_junos_instances_are_kept_apart(self):
        text = "me@r> show ospf database extensive instance all\n" + "".join(
            f"Instance: {name}\n\n    OSPF database, Area 0.0.0.0\n"
            f"Router  *{router} {router} 0x80000001 1 0x22 0x1234 24\n  bits 0x0, link count 0\n"
            for name, router in (("master", "1.1.1.1"), ("red", "2.2.2.2")))
        for vrf, router in ("default", "1.1.1.1"), ("red", "2.2.2.2"):
            self.assertEqual([row["id"] for row in rows(ask("lsdb", "--json", "--vrf", vrf, text=text))], [router])

    def test_ospfv3_that_is_not_read_is_counted(self):
        for vendor, text in {
            "Huawei or H3C": "OSPFv3 Router with ID (2.2.2.2) (Process 1)\nLS age: 11\nLS Type: Link-LSA\n",
            "Nokia": "Rtr Base OSPFv3 Instance 0 Link State Database (type: All)\n"
                     "Area Id : 0.0.0.0 Adv Router Id : 1.1.1.1\nLink State Id : 0.0.0.0 (0)\nLSA Type : Router\n",
            "MikroTik": ' 0 SD instance=v3 area=backbone type="router" originator=1.1.1.1 id=0.0.0.0 '
                        "sequence=0x80000003 age=10 checksum=0x1234 body=\n  options=V6|E|R\n"
                        "  type=p2p interface-id=2 neighbor-interface-id=3 neighbor-router-id=2.2.2.2 metric=1\n",
        }.items():
            self.assertIn(f"not supported: 1 {vendor} OSPFv3", ask("lsdb", text=text).err)

    def test_a_prompt_does_not_name_another_vendors_router(self):
        text = (TEXT[:TEXT.index("\ncore1#", TEXT.index("LS age"))] + "\n    OSPF database, Area 0.0.0.0\n"
                "Router  *9.9.9.9 9.9.9.9 0x80000001 1 0x22 0x1234 24\n  bits 0x0, link count 0\n")
        processes = rows(ask("summary", "--json", text=text))[0]["processes"]
        self.assertEqual([process.get("name") for process in processes], ["core1", None])

    def test_nor_does_it_after_a_command_that_printed_no_lsa(self):
        text = (TEXT + "\ncore1#show ip ospf database nssa-external\n  OSPF Router with ID (10.0.0.2) (Process ID 1)\n"
                "    OSPF database, Area 0.0.0.0\n"
                "Router  *9.9.9.9 9.9.9.9 0x80000001 1 0x22 0x1234 24\n  bits 0x0, link count 0\n")
        processes = rows(ask("summary", "--json", text=text))[0]["processes"]
        self.assertEqual([process.get("name") for process in processes], ["core1", None])

    def test_frr_is_named_although_its_titles_are_ciscos(self):
        text = ("  OSPF Router with ID (9.9.9.9)\n  Router Link States (Area 0.0.0.0)\n  LS age: 1\n"
                "  Options: 0x2  : *|-|-|-|-|-|E|-\n  LS Flags: 0x3\n  Flags: 0x0\n  LS Type: router-LSA\n"
                "  Link State ID: 9.9.9.9\n  Advertising Router: 9.9.9.9\n  LS Seq Number: 80000001\n"
                "  Checksum: 0x1234\n  Length: 24\n   Number of Links: 0\n\n")
        self.assertEqual(rows(ask("summary", "--json", text=text + text))[0]["processes"][0]["vendor"], "FRR")

    def test_commands_that_need_packets_say_so(self):
        for name in "decode", "neighbors", "timeline":
            result = ask(name)
            self.assertEqual((result.status, result.err.count("\n")), (2, 1))
            self.assertIn("needs packets", result.err)

    def test_the_other_commands_answer(self):
        for words in ["graph"], ["report"], ["failures"], ["matrix", "--fail-router", "10.0.0.3"]:
            self.assertIn("core1", ask(*words).out, words)


if __name__ == "__main__":
    unittest.main()

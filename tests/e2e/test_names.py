"""Routers' names, from the host name TLV and from --names."""

import unittest

from harness import CAPTURES, Case
from small_packets import hello, host_name_lsa, router_lsa, update

MT = CAPTURES / "mt-v2.pcap"
A, B = "1.1.1.1", "2.2.2.2"


class NamesCase(Case):
    def pair(self, *more):
        return self.capture([hello(A, B), hello(B, A, source="10.1.0.2"),
                             update(A, router_lsa(A, B), router_lsa(B, A)), *more])

    def named(self, a, b):
        return self.pair(update(A, host_name_lsa(A, a), host_name_lsa(B, b)))

    def names(self, *arguments):
        (summary,) = self.rows("summary", *arguments)
        return [router.get("name") for router in summary["instances"][0]["routers"]]


class HostNames(NamesCase):
    def test_shown_from_the_first_packet_on(self):
        self.assertIn("router edge1 ", self.text("decode", MT).splitlines()[0])
        self.assertIn("core1 (10.0.0.2)", self.text("lsdb", MT))

    def test_data_keeps_ids(self):
        self.assertEqual(self.csv_rows("decode", MT)[0]["router"], "10.0.0.1")
        self.assertEqual(self.rows("lsdb", MT)[0]["adv_router"], "10.0.0.1")

    def test_options_take_names_in_any_case_and_without_the_domain(self):
        capture = self.named(b"Core1.example.net", b"core10")
        for command, option in (("routes", "--router"), ("lsdb", "--adv-router"), ("decode", "--router")):
            expected = self.rows(command, option, A, capture)
            self.assertTrue(expected)
            for word in ("Core1.example.net", "core1"):
                self.assertEqual(self.rows(command, option, word, capture), expected)
            self.assertIn("did you mean 'core10'", self.refusal(command, option, "croe10", capture))

    def test_the_latest_name_stays_in_any_order(self):
        old, new = update(A, host_name_lsa(A, b"old"), time=10), update(A, host_name_lsa(A, b"new", 2), time=60)
        for frames in ([old, new], [new, old]):
            self.assertEqual(self.names(self.pair(*frames)), ["new", None])

    def test_a_shared_or_deceptive_name_comes_with_the_id(self):
        capture = self.named(b"Router", b"Router")
        self.assertIn("Router (2.2.2.2)", self.text("decode", capture))
        self.assertIn("names both", self.refusal("routes", "--router", "Router", capture))
        self.assertIn("1.1.1.1 (2.2.2.2)", self.text("decode", self.named(b"a", b"1.1.1.1")))

    def test_hostile_names_stay_text(self):
        capture = self.named(b"\x1b[2J\n\xff%s%n" + "\u202e".encode(), b"$(reboot)'" + b"x" * 245)
        for words in (["summary"], ["decode"], ["decode", "-x"], ["lsdb"], ["lsdb", "-v"], ["lsdb", "--csv"], ["routes"]):
            result = self.result(*words, capture)
            self.assertNotRegex(result.out + result.err, "[\x1b\u202e]")
        self.assertIn(r"\x1b[2J\x0a\xff%s%n\u202e (1.1.1.1)", self.text("lsdb", capture))
        self.assertNotIn("reboot", self.text("summary", capture).split("\nNext\n")[1].split("\n\n")[0])


class NameFiles(NamesCase):
    def test_as_people_save_them(self):
        table = "Router ID;Name\r\n\r\n1.1.1.1;Zürich\r\n2.2.2.2;Köln\r\n;\r\n"
        forms = [
            "# lab\n127.0.0.1\tlocalhost\n::1 localhost\n1.1.1.1\tZürich zrh  # rack 4, left\n  2.2.2.2   Köln",
            'Zürich,1.1.1.1\n"Köln", "2.2.2.2"\n',
            "no,id,site,hostname\n1,001.001.001.001,ch,Zürich\n2,2.2.2.2/32,de,Köln\n",
            table.encode("utf-8-sig"), table.encode("utf-16"), table.encode("utf-16-le"), table.encode("latin-1"),
            "1.1.1.1 Zürich\n".encode() + "2.2.2.2 Köln".encode("latin-1"),
            "Our routers\n" + table, "sep=;\n" + table, table.replace(";", "\t").replace("\r\n", "\r"),
        ]
        capture = self.pair()
        for form in forms:
            with self.subTest(form):
                self.assertEqual(self.names("--names", self.file("names", form), capture), ["Zürich", "Köln"])
                self.assertEqual(self.result("lsdb", "--names", self.folder / "names", capture).err, "")

    def test_characters_beyond_latin_1(self):
        for encoding, name in (("cp1252", "l’Œil"), ("utf-16", "東京 🗼")):
            names = self.file("names", f"1.1.1.1,{name}".encode(encoding))
            self.assertEqual(self.names("--names", names, self.pair()), [name, None])

    def test_an_id_beats_the_host_name_which_beats_an_interface(self):
        names = self.file("names", "1.1.1.1 mine\n10.1.0.2 b-eth0\n")
        self.assertEqual(self.names("--names", names, self.named(b"a", b"b")), ["mine", "b"])
        self.assertEqual(self.names("--names", names, self.pair()), ["mine", "b-eth0"])
        self.assertEqual(self.rows("routes", "--names", names, "--router", "b-eth0", self.pair())[0]["router"], B)

    def test_bad_lines_are_reported_and_the_rest_used(self):
        names = self.file("names", "1.1.1.256 a\n2.2.2.2 b\n3.3.3.3\n2.2.2.2 c\n")
        self.assertEqual(self.names("--names", names, self.pair()), [None, "b"])
        self.assertRegex(self.result("lsdb", "--names", names, self.pair()).err,
                         r"line 1: skipped.*\n.*line 3: 3.3.3.3 has no name\n.*line 4: 2.2.2.2 is already named 'b'")

    def test_files_that_are_no_list_of_names(self):
        for path, cause in ((self.folder / "absent", "no such file"), (self.folder, "directory"), (MT, "not a text file"),
                            (self.file("empty", ""), "no names"), ("/dev/zero", "at most 16 MiB")):
            self.assertIn(cause, self.refusal("lsdb", "--names", path, MT))


if __name__ == "__main__":
    unittest.main()

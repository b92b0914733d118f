"""The labels that FRR's routers had in the recording that data/networks/frr-sr/about.txt describes."""

import re
import tarfile
import unittest

from harness import CAPTURES, DATA, Case

CAPTURE = CAPTURES / "segment-routing.pcapng"
EXPLICIT_NULL, POP = 0, 3
with tarfile.open(DATA / "networks" / "frr-sr" / "shown.tar.xz") as archive:
    SHOWN = {name: archive.extractfile(name).read().decode() for name in archive.getnames()}


def labels_of_frr():
    """{(router, prefix, index, next hop's router): label}. The address 10.0.L.N is router N's."""
    labels, router, sid = {}, None, None
    for line in SHOWN["labels.txt"].splitlines():
        if found := re.search(r"database for ID (\S+)", line):
            router = found[1]
        if found := re.match(r" *(\S+) +SR (?:Pfx \(idx (\d+)|Adj)", line):
            sid = found[2] and (found[1], int(found[2]))
        if sid and (found := re.search(r"(?:Pop\(\d+|Swap\(\d+, (\w+))\) +e\d +10\.0\.\d\.(\d)", line)):
            label = {None: POP, "null": EXPLICIT_NULL}.get(found[1], found[1])
            labels[router, *sid, f"10.255.0.{found[2]}"] = int(label)
    return labels


class SegmentRoutingRecording(Case):
    def test_every_routers_labels_are_frrs_own(self):
        theirs = labels_of_frr()
        self.assertEqual(len(theirs), 6 * 5 + 2)  # two routes have ECMP
        inputs = CAPTURE, *(self.file(name, SHOWN[name].encode()) for name in ("database.txt", "database.json"))
        for path in inputs:
            with self.subTest(path):
                ours = {(row["router"], row["prefix"], row["sid"], hop["router"]): hop.get("label")
                        for row in self.rows("routes", "--router", "all", path) if "sid" in row
                        for hop in row["nexthops"] if "router" in hop}
                self.assertEqual(ours, theirs)

    def test_printed_opaque_lsas_are_the_captured_ones(self):
        """FRR 8.4 prints no adjacency SID as text, and cuts the longer TE LSAs in JSON.

        The text rounds link 4's maximum bandwidth, so no checksum confirms its two LSAs."""
        def lsas(path):
            place = "frame", "line", "file", "time", "age"
            return {(row["id"], row["adv_router"]): {key: row[key] for key in row if key not in place}
                    for row in self.rows("lsdb", path) if row["type"] == 10}

        captured = lsas(CAPTURE)
        link_4 = {("1.0.0.3", "10.255.0.3"), ("1.0.0.2", "10.255.0.5")}
        for name, unread, rounded in ("database.txt", "8.", link_4), ("database.json", "1.", set()):
            with self.subTest(name):
                path = self.file(name, SHOWN[name].encode())
                printed = lsas(path)
                self.assertEqual(set(printed), {key for key in captured if not key[0].startswith(unread)})
                self.assertEqual({key for key in printed if printed[key] != captured[key]}, rounded)
                self.assertIn("not supported: 13 opaque\n", self.result("lsdb", path).err)

    def test_a_capture_corrects_a_printed_lsa_without_a_finding(self):
        for rounded in "1.76258e+08", "1.76257e+08", "1.76259e+08":  # for checksums above and below the real one
            with self.subTest(rounded):
                text = self.file("database.txt", SHOWN["database.txt"].replace("1.76258e+08", rounded).encode())
                self.assertEqual(self.rows("check", text, CAPTURE), [])
                self.assertNotIn("te-change", self.text("timeline", text, CAPTURE))
                self.assertEqual({row.get("checksum_status") for row in self.rows("lsdb", text, CAPTURE)}, {"good"})


if __name__ == "__main__":
    unittest.main()

"""TE and segment routing LSAs in each vendor's words. The printed checksum is that of bytes laid out here from the RFCs."""

import struct
import unittest

from harness import Case

ROUTER, PEER = bytes([192, 0, 2, 1]), bytes([192, 0, 2, 2])


def tlv(kind, *parts):
    value = b"".join(parts)
    return struct.pack("!HH", kind, len(value)) + value + bytes(-len(value) % 4)


def number(value, size=4):
    return value.to_bytes(size, "big")


def checksum(opaque_type, body):
    """RFC 905 annex B, over the LSA without its age."""
    data = bytes([0x22, 10, opaque_type, 0, 0, 1]) + ROUTER + struct.pack("!IHH", 0x80000001, 0, 20 + len(body)) + body
    c0, c1 = sum(data), sum((len(data) - i) * byte for i, byte in enumerate(data))
    x = ((len(data) - 15) * c0 - c1) % 255 or 255
    return x << 8 | ((-c0 - x) % 255 or 255)


def cisco(opaque_type, body, text):
    return (f"OSPF Router with ID (192.0.2.1) (Process ID 1)\nType-10 Opaque Area Link States (Area 7)\nLS age: 5\n"
            f"Options: (No TOS-capability, DC)\nLS Type: Opaque Area Link\nLink State ID: {opaque_type}.0.0.1\n"
            f"Opaque Type: {opaque_type}\nOpaque ID: 1\nAdvertising Router: 192.0.2.1\nLS Seq Number: 80000001\n"
            f"Checksum: {checksum(opaque_type, body):#x}\nLength: {20 + len(body)}\n" + text.replace("|", "\n") + "\n")


def junos(opaque_type, body, text):
    return (f"OSPF database, Area 0.0.0.7\nOpaqArea*{opaque_type}.0.0.1 192.0.2.1 0x80000001 5 0x22 "
            f"{checksum(opaque_type, body):#x} {20 + len(body)}\nOpaque LSA\n" + text.replace("|", "\n") + "\nAging timer 00:59:55\n")


RATE = struct.pack("!f", 312500000)
TE = 1, tlv(2, tlv(1, b"\1"), tlv(2, PEER), tlv(5, number(70)), tlv(6, RATE), tlv(8, RATE * 8), tlv(9, number(18)))
SRGB = 4, tlv(8, b"\0") + tlv(9, number(500, 3), b"\0", tlv(1, number(30000, 3)))
PREFIX = 7, tlv(1, bytes([1, 32, 0, 0x40]), ROUTER, tlv(2, bytes([0x50, 0, 0, 0]), number(41)))
LINK = 8, tlv(1, b"\1\0\0\0", PEER, ROUTER, tlv(2, bytes([0x60, 0, 0, 0]), number(24001, 3)))

CISCO_TE = ("Link connected to Point-to-Point network|Link ID : 192.0.2.2|Admin Metric : 70|Maximum bandwidth : 312500000|"
            "Number of Priority : 8|" + "".join(f"Priority {n} : 312500000  Priority {n + 1} : 312500000|" for n in (0, 2, 4, 6))
            + "Affinity Bit : 0x12|Number of Links : 1")
XR_SID = "SID sub-TLV: Length: 8|Flags : 0x50|MTID : 0|Algo : 0|SID Index : 41"
XR_PREFIX = "Extended Prefix TLV: Length: 20|Route-type: 1|AF : 0|Flags : 0x40|Prefix : 192.0.2.1/32|" + XR_SID
FORMS = [
    cisco(*TE, CISCO_TE),
    cisco(*SRGB, "TLV Type: Segment Routing Algorithm|Length: 1|Algorithm: SPF|TLV Type: Segment Routing Range|Length: 12|"
                 "Range Size: 500|Sub-TLV Type: SID/Label|Length: 3|Label: 30000"),
    cisco(*SRGB, "Segment Routing Algorithm TLV: Length: 1|Algorithm: 0|Segment Routing Range TLV: Length: 12|"
                 "Range Size: 500|SID sub-TLV: Length 3|Label: 30000"),
    cisco(*PREFIX, "TLV Type: Extended Prefix|Length: 20|Prefix : 192.0.2.1/32|AF : 0|Route-type: Intra|Flags : N-bit|"
                   "Sub-TLV Type: Prefix SID|Length: 8|Flags : NP-bit, E-bit|MTID : 0|Algo : SPF|SID : 41"),
    cisco(*PREFIX, XR_PREFIX),
    cisco(*LINK, "TLV Type: Extended Link|Length: 24|Link connected to : another Router (point-to-point)|"
                 "(Link ID) Neighboring Router ID: 192.0.2.2|(Link Data) Interface IP address: 192.0.2.1|"
                 "Sub-TLV Type: Adj SID|Length : 7|Flags : L-Bit, V-bit|MTID : 0|Weight : 0|Label : 24001"),
    junos(*TE, "Link (2), length 76:|Linktype (1), length 1:|1|LinkID (2), length 4:|192.0.2.2|TEMetric (5), length 4:|70|"
               "MaxBW (6), length 4:|2.5Gbps|UnRsvBW (8), length 32:|" + "".join(f"Priority {n}, 2500Mbps|" for n in range(8))
               + "Color (9), length 4:|18"),
    junos(*SRGB, "SR-Algorithm (8), length 1:|Algo (1), length 1:|0|SID/Label Range (9), length 12:|Range Size (1), length 3:|"
                 "500|SID/Label (1), length 3:|Label (1), length 3:|30000"),
    junos(*PREFIX, "Extended Prefix (1), length 20:|Route Type (1), length 1:|1|Prefix Length (2), length 1:|32|"
                   "AF (3), length 1:|0|Flags (4), length 1:|0x40|Prefix (5), length 32:|192.0.2.1|Prefix Sid (2), length 8:|"
                   "Flags (1), length 1:|0x50|MT ID (2), length 1:|0|Algorithm (3), length 1:|0|SID (4), length 4:|41"),
    junos(*LINK, "Extended Link (1), length 24:|Link Type (1), length 1:|1|Link Id (2), length 4:|192.0.2.2|"
                 "Link Data (3), length 4:|192.0.2.1|Adjacency Sid (2), length 7:|Flags (1), length 1:|0x60|"
                 "MT ID (2), length 1:|0|Weight (3), length 1:|0|Label (4), length 3:|24001"),
    cisco(7, tlv(2, bytes([32, 0, 1, 0, 0, 0, 0, 0]), PEER, tlv(2, bytes([0x50, 0, 0, 0]), number(41))),
          "Extended Prefix Range TLV: Length: 24|AF : 0|Prefix : 192.0.2.2/32|Range Size: 256|Flags : 0x0|" + XR_SID),
]


class PrintedTlvs(Case):
    def read(self, text):
        path = self.file("paste.txt", text.encode())
        return self.rows("lsdb", path), self.result("lsdb", path).err

    def test_the_checksum_holds_in_each_form(self):
        for text in FORMS:
            with self.subTest(text):
                rows, _ = self.read(text)
                self.assertEqual([(row["area"], row["checksum_status"]) for row in rows], [("0.0.0.7", "good")])

    def test_a_rounded_bandwidth_is_no_sign_of_an_edit(self):
        rows, messages = self.read(FORMS[6].replace("2.5Gbps", "2.49Gbps"))
        self.assertNotIn("checksum_status", rows[0])
        self.assertIn("cannot be confirmed", messages)
        self.assertNotRegex(messages, "edited|is truncated")

    def test_what_is_not_understood_is_left_out_and_said(self):
        for text, length in [
                (cisco(*TE, CISCO_TE.replace("Admin Metric : 70", "Novel Metric : 70")), 20 + len(TE[1]) - 8),
                (cisco(*TE, CISCO_TE.replace("bandwidth : 312500000", "bandwidth : 312 furlongs") + "|Novel"), 20 + len(TE[1]) - 8),
                (cisco(*PREFIX, XR_PREFIX.replace("0x50", "Q-bit")), 32),
                (cisco(7, PREFIX[1] * 2, XR_PREFIX + "|Novel Range TLV: Length: 20|Flags : 0x80|" + XR_SID), 44)]:
            with self.subTest(text):
                rows, messages = self.read(text)
                self.assertEqual([row["length"] for row in rows], [length])
                self.assertIn("1 opaque (some TLVs only)", messages)
                self.assertNotRegex(messages, "edited|is truncated")

    def test_a_cut_lsa_is_left_out(self):
        for end, message in ("Affinity", "is truncated"), ("2\nNumber of Links", "not supported: 1 opaque\n"):
            rows, messages = self.read(FORMS[4] + FORMS[0][:FORMS[0].rindex(end)])
            self.assertEqual([row["id"] for row in rows], ["7.0.0.1"])
            self.assertIn(message, messages)


if __name__ == "__main__":
    unittest.main()

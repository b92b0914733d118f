"""Unrelated routing domains in one file: each is found, and its option gives its own routes."""

import functools
import unittest

import framings as wrap
from containers import Section
from harness import CAPTURES, V2, V3, Case, Frame, read_frames, run

FIRST, SECOND = V2, CAPTURES / "mt-v2.pcap"
ROUTES = ("routes", "--router", "all", "--json")


@functools.lru_cache(maxsize=None)
def own_routes(path):
    return run(*ROUTES, path).out


def together(*paths, apart=0):
    """(time, which file, IP packet), with the files starting `apart` seconds after each other."""
    packets = []
    for which, frames in enumerate(map(read_frames, paths)):
        shift = 1e9 + which * apart - frames[0].time
        packets += [(time + shift, which, data[14:]) for time, data in frames]
    return sorted(packets, key=lambda packet: packet[0])


def link_of(ip):
    """The sample networks number each link as a /24."""
    return ip[13] * 8 + ip[14] + 1


def tunnel(ip, which):
    ends = bytes([192, 0, 2, 1]), bytes([192, 0, 2, 10 + which])
    return wrap.ethernet(wrap.gre_ip(ip, addresses=b"".join(ends[::1 if ip[15] % 2 else -1])))


SEPARATIONS = {
    "VLAN": (1, lambda ip, which: wrap.vlan(ip, 10 + which)),
    "VLAN or none": (1, lambda ip, which: wrap.vlan(ip, 10) if which else wrap.ethernet(ip)),
    "a VLAN for each link": (1, lambda ip, which: wrap.vlan(ip, link_of(ip) * 2 + which)),
    "inner VLAN": (1, lambda ip, which: wrap.vlan(ip, 7, 10 + which)),
    "outer VLAN": (1, lambda ip, which: wrap.vlan(ip, 10 + which, link_of(ip))),
    "label": (1, lambda ip, which: wrap.mpls(ip, 100 + which)),
    "VNI": (1, lambda ip, which: wrap.ethernet(wrap.vxlan(ip, 100 + which))),
    "GRE key": (1, lambda ip, which: wrap.ethernet(wrap.gre_ip(ip, 0x2000, wrap.u32(which)))),
    "tunnel ends": (1, tunnel),
    "ifindex": (276, lambda ip, which: wrap.cooked_v2(ip, 2 + which)),
    "DLCI": (107, lambda ip, which: wrap.frame_relay(wrap.typed(ip), 100 + which)),
    "Juniper": (178, lambda ip, which: b"MGC\x80\0\3\3\1\1" + wrap.vlan(ip, 10 + which)),
}


class Domains(Case):
    def separated(self, name, packets):
        link_type, convert = SEPARATIONS[name]
        return self.capture((Frame(time, convert(ip, which)) for time, which, ip in packets),
                            link_type=link_type)

    def domains(self, path):
        return self.rows("summary", path)[0]["domains"]

    def expect_both(self, path, option, sources=(FIRST, SECOND)):
        picked = [self.result(*ROUTES, f"--{option}", domain[option], path)
                  for domain in self.domains(path)]
        self.assertEqual([result.err for result in picked], ["", ""])
        self.assertTrue([result.out for result in picked] == list(map(own_routes, sources)))

    def test_each_is_picked_by_a_filter(self):
        packets = together(FIRST, SECOND)
        for name in SEPARATIONS:
            with self.subTest(name):
                self.expect_both(self.separated(name, packets), "filter")

    def test_with_the_same_router_ids(self):
        for names in ("mt-v2.pcap", "hybrid.pcap"), ("mt-v3.pcap", "dst-src.pcap"):
            sources = [CAPTURES / name for name in names]
            path = self.separated("VLAN", together(*sources))
            first, second = self.domains(path)
            self.assertTrue(set(first["routers"]) & set(second["routers"]))
            self.expect_both(path, "filter", sources)

    def test_one_after_the_other(self):
        packets = together(FIRST, SECOND, apart=600)
        self.expect_both(self.separated("VLAN", packets), "filter")
        updates = [packet for packet in packets if wrap.payload_of(packet[2])[1] == 4]
        self.assertEqual(len(self.domains(self.separated("VLAN", updates))), 2)

    def test_each_is_picked_by_its_interface(self):
        section = Section()
        section.interface(name="red")
        section.interface()
        for time, which, ip in together(FIRST, SECOND):
            section.packet(which, time, wrap.ethernet(ip))
        path = self.file("x", bytes(section))
        self.assertEqual([domain["interface"] for domain in self.domains(path)], ["red", "1"])
        self.expect_both(path, "interface")

    def test_summary_says_how_and_other_commands_warn(self):
        path = self.separated("VLAN", together(FIRST, SECOND))
        self.assertRegex(self.text("summary", path),
                         "(?s)2 unrelated routing domains.*--filter 'vlan 10'.*--filter 'vlan 11'")
        self.assertIn("mixes 2 unrelated routing domains", self.result(*ROUTES, path).err)

    def test_without_tags_they_are_found_but_doubtful(self):
        for sources in (FIRST, SECOND), (V3, CAPTURES / "mt-v3.pcap"):
            path = self.capture(Frame(time, wrap.ethernet(ip)) for time, _, ip in together(*sources))
            self.assertEqual([domain["doubtful"] for domain in self.domains(path)], [True, True])
            self.expect_both(path, "filter", sources[::-1])  # by their lowest router ids

    def test_one_network_raises_no_alarm(self):
        self.assertEqual(self.domains(V2) + self.domains(V3), [])
        for name in "a VLAN for each link", "tunnel ends":
            for apart in 0, 86400:  # mirrored twice, or captured on two days
                with self.subTest(name, apart=apart):
                    path = self.separated(name, together(V2, V2, apart=apart))
                    self.assertEqual(self.domains(path), [])

    def test_glimpses_of_one_network_raise_no_alarm(self):
        updates = [ip for _, _, ip in together(SECOND) if wrap.payload_of(ip)[1] == 4]
        for at in range(0, len(updates) - 8, 4):
            glimpses = [(1e9 + 600 * (n // 4), n // 4, ip) for n, ip in enumerate(updates[at:at + 8])]
            self.assertEqual(self.domains(self.separated("VLAN", glimpses)), [])


if __name__ == "__main__":
    unittest.main()

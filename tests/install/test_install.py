"""An installed copy, tried from outside the checkout. `make check-install` stages it in $STAGE."""

import gzip
import ipaddress
import json
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
EVENTS = HERE.parent / "data/v2-events"
STAGE = Path(os.environ["STAGE"])
PREFIX = STAGE / "opt/ospf"
SAMPLE = PREFIX / "share/ospfscope/captures/mt-v2.pcap"
ENVIRONMENT = {**os.environ, "PATH": f"{PREFIX}/bin:{os.environ['PATH']}", "PKG_CONFIG_SYSROOT_DIR": str(STAGE),
               "PKG_CONFIG_PATH": f"{PREFIX}/lib/pkgconfig", "LD_LIBRARY_PATH": f"{PREFIX}/lib"}


def route_line(route):
    """A real router's route, as feed.c prints it."""
    hops = sorted(set(route["nexthops"]), key=ipaddress.ip_address)
    return " ".join(map(str, (route["prefix"], route["type"], route["cost"], route.get("type2_cost", 0), *hops)))


class Installed(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def shell(self, script):
        done = subprocess.run(["bash", "-ec", script], cwd=self.folder, env=ENVIRONMENT, text=True,
                              capture_output=True, check=False)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def example(self, name, number=1):
        """What the man page's program prints, linked with the shared library and with the static one."""
        page = (PREFIX / f"share/man/man3/{name}.3").read_text()
        (self.folder / "example.c").write_text(page.split(".Bd -literal\n")[number].split(".Ed")[0].replace("\\e", "\\"))
        build = f"${{CC:-cc}} -std=c11 -Wall -Wextra -Werror $(pkg-config --cflags {name}) example.c"
        shared = self.shell(f"{build} $(pkg-config --libs {name}) && ./a.out '{SAMPLE}'")
        static = self.shell(f"{build} $(pkg-config --static --libs {name} | sed 's/-l{name}/-l:lib{name}.a/') && "
                            f"LD_LIBRARY_PATH= ./a.out '{SAMPLE}'")
        self.assertEqual(shared, static)
        return shared

    def test_the_program_routes_a_sample(self):
        # edge1, core1, dc1 and the LAN cost 10 each, and the stub 1.
        self.assertRegex(self.shell(f"ospfscope routes -r edge1 '{SAMPLE}'"), r"198.51.100.0/24 +intra +\S+ +31 ")

    def test_the_examples_of_help_find_their_samples(self):
        helps = self.shell("for name in summary compare load plan; do ospfscope $name --help; done; ospfscope --help")
        samples = set(re.findall(r"captures/\S+", helps))
        self.assertIn("captures/core1-database.txt", samples)
        self.assertEqual([name for name in samples if not (PREFIX / "share/ospfscope" / name).exists()], [])

    def test_the_example_of_ospfparse(self):
        # Seven Hellos from each end of six links, and from three routers on a LAN.
        self.assertEqual(self.example("ospfparse"), f"{7 * (2 * 6 + 3)}\n")

    def test_the_example_of_ospfspf(self):
        self.assertIn("198.51.100.0/24 31\n", self.example("ospfspf"))

    def test_the_example_that_feeds_lsas(self):
        self.assertEqual(self.example("ospfspf", 2), "add 192.0.2.0/24 cost 15\ndelete 192.0.2.0/24\n")

    def test_tables_kept_from_changes_equal_real_routers_at_every_rest(self):
        rests = {path: json.loads(gzip.decompress(path.read_bytes()))["routers"] for path in sorted(EVENTS.glob("routes*"))}
        self.assertEqual(len(rests), 4)
        routers = sorted(set().union(*rests.values()))
        changes = self.shell(f"${{CC:-cc}} '{HERE}/feed.c' $(pkg-config --cflags --libs ospfspf ospfparse) && "
                             f"./a.out '{EVENTS}/capture.pcapng.gz' {' '.join(routers)}").splitlines()
        for path, real in rests.items():
            until = float((re.findall(r"\d+", path.name) or ["inf"])[0])
            kept = {router: set() for router in routers}
            for time, router, sign, route in (line.split(" ", 3) for line in changes):
                if float(time) <= until:
                    (kept[router].add if sign == "+" else kept[router].remove)(route)
            for router, table in real.items():
                with self.subTest(rest=path.name, router=router):
                    self.assertEqual(kept[router], set(map(route_line, table["routes"])))

    def test_the_libraries_offer_their_headers_functions_and_no_more(self):
        for name in "ospfparse", "ospfspf":
            declared = set(re.findall(r"_API [^;(]*?(ospf\w+)\(", (PREFIX / f"include/{name}.h").read_text()))
            page = (PREFIX / f"share/man/man3/{name}.3").read_text()
            self.assertEqual({function for function in declared if function not in page}, set())
            for listing in f"-D '{PREFIX}/lib/lib{name}.so'", f"-g '{PREFIX}/lib/lib{name}.a'":
                symbols = re.findall(r"^\w+ \w (\w+)", self.shell(f"nm --defined-only {listing}"), re.M)
                self.assertEqual(set(symbols), declared)

    def complete(self, line):
        words = line.split(" ")
        return self.shell(f"set +e; . '{PREFIX}/share/bash-completion/completions/ospfscope'; "
                          f"COMP_WORDS=({' '.join(map(repr, words))}); COMP_CWORD={len(words) - 1}; "
                          f"_ospfscope ospfscope {words[-1]!r} {words[-2]!r}; echo \"${{COMPREPLY[*]}}\"").split()

    def test_bash_completion(self):
        self.assertEqual(self.complete("ospfscope rou"), ["routes"])
        self.assertEqual(self.complete("ospfscope routes --fi"), ["--fib", "--filter"])
        self.assertEqual(self.complete("ospfscope routes --extended "), ["full", "sparse"])
        self.assertEqual(self.complete("ospfscope routes -t "), ["all"])
        self.assertEqual(self.complete("ospfscope check --only duplicate-r"), ["duplicate-router-id"])


if __name__ == "__main__":
    unittest.main()

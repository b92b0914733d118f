"""Options that cut the work give what the whole work gives. A pipe gets no shortcut."""

import subprocess
import sys
import unittest
from pathlib import Path

from harness import CAPTURES, Case

GENERATOR = Path(__file__).resolve().parent.parent / "bench" / "carrier.py"


class Narrowing(Case):
    def carrier(self):
        path = self.folder / "carrier.pcap"
        subprocess.run([sys.executable, "-B", GENERATOR, path, "4", "10", "12", "24", "1"], check=True)
        return path

    def same_from_a_pipe(self, path, *arguments):
        rows = self.rows(*arguments, path)
        self.assertEqual(rows, self.rows(*arguments, "-", stdin=path.read_bytes()), arguments)
        return rows

    def test_outages_since(self):
        for path in (self.carrier(), CAPTURES / "events.pcap"):
            for since in ("+110", "+190"):
                self.assertTrue(self.same_from_a_pipe(path, "outages", "--since", since))

    def test_routes_of_an_area(self):
        path = self.carrier()
        for router, area in (("10.0.0.1", "1"), ("10.0.0.1", "3"), ("10.0.0.7", "1")):
            rows = self.same_from_a_pipe(path, "timeline", "--routes", router, "--area", area)
            self.assertEqual(any(row.get("routes") for row in rows), (router, area) == ("10.0.0.1", "1"))

    def test_the_audit_of_an_area_is_its_part_of_the_whole(self):
        path = self.carrier()
        for page in self.rows("audit", path):
            self.assertEqual(self.rows("audit", "--area", page["area"], path), [page])

    def test_a_first_reading_repeats_no_warning(self):
        cut = self.file("cut.pcap", (CAPTURES / "events.pcap").read_bytes()[:-10])
        for command, *options in (("outages", "--since", "+9999"), ("timeline", "--routes", "edge1", "--area", "0")):
            warnings = self.result(command, cut).err
            self.assertTrue(warnings)
            self.assertEqual(self.result(command, *options, cut).err, warnings)


if __name__ == "__main__":
    unittest.main()

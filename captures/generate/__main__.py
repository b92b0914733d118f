"""Writes the generated sample captures. The same source always gives the same bytes."""

from __future__ import annotations

import argparse
from pathlib import Path

from conversation import Conversation
from samples import SAMPLES
from wire import pcap


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 captures/generate", description=__doc__)
    parser.add_argument("files", metavar="FILE", nargs="+", type=Path,
                        help=f"where to write; the last part is one of {', '.join(SAMPLES)}")
    files: list[Path] = parser.parse_args().files
    for path in files:
        if path.name not in SAMPLES:
            parser.error(f"no sample is named {path.name}; choose from {', '.join(SAMPLES)}")
    for path in files:
        path.write_bytes(pcap(Conversation(SAMPLES[path.name]()).run()))


if __name__ == "__main__":
    main()

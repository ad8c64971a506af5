"""The safe and the failing drift of real networks, for each single leader.

python benchmarks/radius.py DATA_FOLDER [--timeout SECONDS] [--leaders COUNT]
"""

import argparse
import time
from fractions import Fraction
from pathlib import Path

from peak import Peak

import signherd

FILES = ("Stranke94.net", "tribes.csv")


def percent(drift: str | None) -> str:
    return "-" if drift is None else f"{float(Fraction(drift)):.2%}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help=f"a folder that holds {' and '.join(FILES)}")
    parser.add_argument("--timeout", type=float, default=20)
    parser.add_argument("--leaders", type=int, default=3, help="the first so many nodes of each")
    options = parser.parse_args()
    print("| network | leader | safe | fails | evidence | seconds | MB |")
    print("|---" * 7 + "|")
    for name in FILES:
        network = signherd.read(options.data / name)
        for leader in network.nodes[: options.leaders]:
            started = time.monotonic()
            with Peak() as peak:
                result = signherd.radius(network, [leader], timeout=options.timeout)
            seconds = f"{time.monotonic() - started:.0f}"
            cells = name, leader, percent(result.safe), percent(result.fails), result.evidence
            print("|", " | ".join([*cells, seconds, str(peak)]), "|", flush=True)


if __name__ == "__main__":
    main()

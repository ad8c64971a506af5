"""This checkout beside another, such as a release: their reach, and their time to start."""

from __future__ import annotations

import argparse
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path

from answers import add_options, answers, questions, totals

HERE = Path(__file__).resolve().parents[1]
COMMANDS = (
    "--help",
    "info drift.csv",
    "check drift.csv -l L",
    "certify drift.csv -l a",
    "certify hare.csv -l H",
    "leaders drift.csv --minimum",
    "steer drift.csv -l L",
)


def seconds(checkout: Path, command: str) -> float:
    start = time.perf_counter()
    subprocess.run(
        [sys.executable, "-m", "signherd", *command.split()],
        cwd=HERE / "examples",
        env=os.environ | {"PYTHONPATH": str(checkout.resolve())},
        capture_output=True,
        check=True,
    )
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="the other checkout")
    parser.add_argument("--runs", type=int, default=9, help="of each command")
    add_options(parser)
    options = parser.parse_args()
    checkouts = {"the other": options.other, "this one": HERE}
    print("| command | the other, ms | this one, ms |\n|---|--:|--:|")
    for command in COMMANDS:
        runs = [
            [seconds(path, command) for path in checkouts.values()] for _ in range(options.runs)
        ]
        medians = (f"{1000 * statistics.median(times):.0f}" for times in zip(*runs, strict=True))
        print(f"| `{command}` |", " | ".join(medians), "|", flush=True)
    asked = questions(options)
    print("\n| questions | checkout | decided | checked | rational | seconds |")
    print("|---|---|--:|--:|--:|--:|")
    for group in dict.fromkeys(q["group"] for q in asked):
        part, verdicts = [q for q in asked if q["group"] == group], []
        for name, path in checkouts.items():
            found = answers(path, part, options.timeout)
            verdicts.append([answer["verdict"] for answer in found])
            cells = " | ".join(f"{total:.0f}" for total in totals(found).values())
            print(f"| {len(part)} {group} | {name} | {cells} |", flush=True)
        if any(a != b and "unknown" not in (a, b) for a, b in zip(*verdicts, strict=True)):
            sys.exit("the two checkouts contradict each other")


if __name__ == "__main__":
    main()

"""`certify` on real networks: python benchmarks/real_questions.py QUESTIONS DATA [FILE...]

Each line of QUESTIONS is a JSON object with `file`, `leaders` and `self_loops`.
"""

import argparse
import json
import random
import time
from collections import Counter, defaultdict
from pathlib import Path

from peak import Peak
from whole import row

import signherd

COUNTS = "always", "depends", "never", "unknown", "solver"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("questions", type=Path)
    parser.add_argument("data", type=Path, help="the folder that holds the networks")
    parser.add_argument("files", nargs="*", help="only the questions on these")
    parser.add_argument("--timeout", type=float, default=10, help="seconds for each question")
    parser.add_argument("--leaders", type=int, metavar="SEED", help="draw as many other leaders")
    options = parser.parse_args()
    by_file = defaultdict(list)
    for line in map(json.loads, options.questions.read_text("utf-8").splitlines()):
        if not options.files or line["file"] in options.files:
            by_file[line["file"]].append(line)
    row("network", *COUNTS[:-1], "rest on the solver", "longest seconds", "MB")
    print("|---" + "|--:" * 7 + "|")
    total: Counter[str] = Counter()
    for name, lines in by_file.items():
        network, rng = (
            signherd.read(options.data / name),
            random.Random(f"{name} {options.leaders}"),
        )
        counts, longest, peak = Counter[str](), 0.0, Peak()
        for line in lines:
            leaders, started = line["leaders"], time.monotonic()
            if options.leaders is not None:
                leaders = rng.sample(network.nodes, len(leaders))
            with peak:
                result = signherd.certify(
                    network, leaders, self_loops=line["self_loops"], timeout=options.timeout
                )
            longest = max(longest, time.monotonic() - started)
            counts.update([result.verdict.value, result.evidence.value])
        row(name, *(counts[key] for key in COUNTS), f"{longest:.1f}", peak)
        total += counts
    row("all", *(total[key] for key in COUNTS), "", "")


if __name__ == "__main__":
    main()

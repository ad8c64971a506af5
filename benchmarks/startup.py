"""How long a whole `signherd` process takes on small queries, and how well it keeps --timeout.

python benchmarks/startup.py [--runs 9]
"""

import argparse
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
SMALL = [
    "--help",
    "info drift.csv",
    "check drift.csv -l L",
    "certify drift.csv -l a",
    "certify drift.csv -l L",
    "certify hare.csv -l H",
    "counterexample drift.csv -l L",
    "leaders drift.csv",
    "leaders drift.csv --minimum",
    "radius drift.csv -l L",
    "steer drift.csv -l L",
    "crosscheck drift.csv -l L",
    "encode drift.csv -l L --question every",
]
TIMEOUT = 2


def timed(arguments, folder):
    """Seconds and exit status. Standard input stays open and silent, like a stalled pipe."""
    started = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, "-m", "signherd", *arguments.split()],
        cwd=folder,
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    ) as process:
        status = process.wait()
    return time.perf_counter() - started, status


def children_cpu():
    spent = os.times()
    return spent.children_user + spent.children_system


def write_random(path, nodes, edges):
    rng = random.Random(0)
    pairs = {(rng.randrange(v), v) for v in range(1, nodes)}
    while len(pairs) < edges:
        pairs.add(tuple(sorted(rng.sample(range(nodes), 2))))
    rows = (f"n{u},n{v},{rng.choice((-1, 1)) * rng.randint(1, 9)}\n" for u, v in sorted(pairs))
    path.write_text("# undirected\nsource,target,weight\n" + "".join(rows))


def small_queries(runs):
    print("| command | median, s | CPU with workers, s | exit status |\n|---|---|---|---|")
    for arguments in SMALL:
        timed(arguments, EXAMPLES)
        before = children_cpu()
        seconds, statuses = zip(*(timed(arguments, EXAMPLES) for _ in range(runs)), strict=True)
        median, cpu = statistics.median(seconds), (children_cpu() - before) / runs
        print(f"| `{arguments}` | {median:.2f} | {cpu:.2f} | {max(statuses)} |")


def deadlines(folder):
    print(f"\n| with `--timeout {TIMEOUT}` | past the deadline, s | exit status |\n|---|---|---|")
    write_random(Path(folder, "dense.csv"), 80, 800)
    write_random(Path(folder, "wide.csv"), 6000, 30_000)
    write_random(Path(folder, "huge.csv"), 200_000, 1_500_000)
    for label, arguments in {
        "stalled standard input": "check - -l n0",
        "reading 1,500,000 edges": "check huge.csv -l n0",
        "exact algebra on 6,000 nodes": "check wide.csv -l n0 --json",
        "solvers on 80 nodes, 800 edges": "crosscheck dense.csv -l n0",
        "fewest leaders on the same": "leaders dense.csv --minimum",
        "census of trees": "census --max-nodes 11",
    }.items():
        seconds, status = timed(f"{arguments} --timeout {TIMEOUT}", folder)
        print(f"| {label} | {seconds - TIMEOUT:+.2f} | {status} |")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=9)
    runs = parser.parse_args().runs
    with tempfile.TemporaryDirectory() as folder:
        # An installed package has its bytecode compiled, which a checkout may not.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = os.path.join(folder, "bytecode")
        small_queries(runs)
        deadlines(folder)


if __name__ == "__main__":
    main()

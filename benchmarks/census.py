"""Prints the tables of docs/benchmarks.md.

python benchmarks/census.py counts --max-nodes 10    verdicts, and what each condition covers
python benchmarks/census.py survival                 each condition, tried with `refute`
python benchmarks/census.py scaling                  two workers against one
python benchmarks/census.py estimate                 the cost of larger trees, from samples
"""

import argparse
import random
import time
from contextlib import closing
from functools import cache

import psutil

import signherd
from signherd import paper
from signherd.explore.chunks import Job, Stuck
from signherd.explore.families import Family, Member
from signherd.explore.parallel import Local, ParallelMap
from signherd.explore.records import classify
from signherd.runtime import Budget

SIGNS_ALONE = [
    *("structural-balance", "one-step-cover", "unisigned-layers", "star", "depth-two-signs"),
    *("leader-selection", "leader-selection-as-printed"),
]


def row(*cells):
    print("|", " | ".join(f"{c:,}" if isinstance(c, int) else c for c in cells), "|", flush=True)


def head(*cells):
    row(*cells)
    print("|---" * len(cells) + "|")


def cpu_seconds():
    """Of this process and all its workers, living or ended."""
    me = psutil.Process()
    return sum(sum(process.cpu_times()[:4]) for process in [me, *me.children(recursive=True)])


def counts(options):
    start = time.monotonic()
    result = signherd.census(options.family, options.max_nodes or 9, output=options.output)
    head("nodes", "networks", "always", "depends", "never", "unknown", "checked")
    for size, found in result.counts.items():
        row(size, sum(found.values()), *found.values(), result.checked[size])
    print(f"\n{result.verdict} in {time.monotonic() - start:.0f} s ({cpu_seconds():.0f} s of CPU),")
    print(f"with {result.resumed:,} networks taken from the file. At {size} nodes:\n")
    head("condition holds on", "always", "depends", "never", "share of always")
    for name, covered in result.conditions[size].items():
        share = f"{covered['always'] / found['always']:.1%}"
        row(f"`{name}`", covered["always"], covered["depends"], covered["never"], share)


def survival(options):
    sizes = {"trees": options.max_nodes or 9, "graphs": 5, "digraphs": 4}
    head("`--if`", "`--then`", *(f"{family} to {size}" for family, size in sizes.items()))
    for name in [name for name in paper.CONDITIONS if name != "positive-vector"]:
        conclusion, cells = "always" if name in SIGNS_ALONE else "herdable", []
        for family, size in sizes.items():
            result = signherd.refute(name, conclusion, family=family, max_nodes=size)
            matched = sum(covered["matched"] for covered in result.covered.values())
            cells.append(matched if result.verdict == "survives" else result.verdict)
        row(f"`{name}`", f"`{conclusion}`", *cells)


def scaling(options):
    seconds = {}
    head("workers", "seconds")
    for workers in 1, 2:
        start = time.monotonic()
        signherd.census(options.family, options.max_nodes or 8, workers=workers)
        seconds[workers] = time.monotonic() - start
        row(workers, f"{seconds[workers]:.1f}")
    print(f"\nTwo workers are {seconds[1] / seconds[2]:.2f} times as fast as one.")


def shares(size):
    """For a tree of this size, the weight of each way to split off j copies of a branch of d."""
    splits = [(j, d) for d in range(1, size) for j in range(1, (size - 1) // d + 1)]
    return {(j, d): 2 * d * trees(d) * trees(size - j * d) for j, d in splits}


@cache
def trees(size):
    return sum(shares(size).values()) // (size - 1) if size > 1 else 1


def uniform_tree(size, rng):
    """Each isomorphism class is equally likely: Nijenhuis and Wilf's method, with signed edges."""
    if size == 1:
        return []
    weights = shares(size)
    ((copies, d),) = rng.choices(list(weights), weights.values())
    links, branch = uniform_tree(size - copies * d, rng), uniform_tree(d, rng)
    sign = rng.choice((1, -1))
    for top in range(size - copies * d, size, d):
        links += [(0, top, sign), *((u + top, v + top, w) for u, v, w in branch)]
    return links


def estimate(options):
    budget, rng = Budget.start(None), random.Random(0)
    job = Job.of(Family("trees"), classify, options.network_timeout, budget)
    head("nodes", "trees", "sampled", "unknown", "ms of CPU each", "core hours for the size")
    for size in 10, 12, 14:
        drawn = [Member(size, tuple(uniform_tree(size, rng))) for _ in range(options.samples)]
        before = cpu_seconds()
        with closing(Local(budget.workers)) as executor:
            answers = [
                answer for _, answer in ParallelMap(executor, job, budget, drawn, in_order=False)
            ]
        each = (cpu_seconds() - before) / len(drawn)
        unknown = sum(isinstance(a, Stuck) or a["verdict"] == "unknown" for a in answers)
        hours = f"{each * trees(size) / 3600:,.1f}"
        row(size, trees(size), len(drawn), unknown, f"{each * 1000:.1f}", hours)


if __name__ == "__main__":
    tables = {table.__name__: table for table in (counts, survival, scaling, estimate)}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("table", choices=tables, nargs="?", default="counts")
    parser.add_argument("--family", default="trees")
    parser.add_argument("--max-nodes", type=int)
    parser.add_argument("--output", help="a census file to write or resume")
    parser.add_argument("--samples", type=int, default=2000)
    parser.add_argument("--network-timeout", type=float, default=30)
    arguments = parser.parse_args()
    tables[arguments.table](arguments)

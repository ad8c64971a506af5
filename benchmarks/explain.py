"""How often `explain` finds the exact condition, and the stand-alone checker accepts a verdict.

    python benchmarks/explain.py [--sample N] [--random N] [--seed N] [--rows ROW...] [--audit]

Each question goes through the public function with a limit of 10 s, and so is verified. With
`--audit`, Z3 is asked whether each alternative of each condition holds somewhere on its own.
"""

from __future__ import annotations

import argparse
import contextlib
import io
import json
import random
import time
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

import z3

import signherd
from signherd import Result, standalone
from signherd.engine.portfolio import quick
from signherd.explore.families import Family, problems
from signherd.explore.sampling import samples
from signherd.model.problem import Problem

LIMITS = {"timeout": 10, "workers": 1}


def listed(family: str, most: int) -> list[Problem]:
    return [problem for size in range(2, most + 1) for problem in problems(family, size)]


def explained(candidates: Iterable[Problem], seed: int) -> Iterator[tuple[Result, float]]:
    """The results whose verdict is not `always` or `never`, each with its seconds."""
    for problem in candidates:
        if not quick(problem, seed).proof:
            started = time.perf_counter()
            result = signherd.explain(problem.network, ["0"], seed=seed, **LIMITS)
            if result.verdict not in ("always", "never"):
                yield result, time.perf_counter() - started


def needed(result: Result) -> list[str]:
    """For each alternative, Z3's answer to whether it can hold while no other does."""
    weights = {f"w{k}": z3.Real(f"w{k}") for k in range(len(result.network.links))}
    holds = [
        z3.And([eval(f"{p} {'==0' if r == '=0' else r}", {}, weights) for p, r in alternative])
        for alternative in result.fails_when
    ]
    answers = []
    for k, own in enumerate(holds):
        solver = z3.SolverFor("QF_NRA")
        solver.set(timeout=1000)
        solver.add(own, *(w > 0 for w in weights.values()))
        solver.add([z3.Not(other) for other in holds[:k] + holds[k + 1 :]])
        answers.append(str(solver.check()))
    return answers


def conditions(label: str, results: Iterable[tuple[Result, float]], audit: bool) -> None:
    counts: Counter[str] = Counter()
    slowest = 0.0
    for result, seconds in results:
        counts.update(["all", *["exact"] * result.exact, *["one"] * (len(result.fails_when) == 1)])
        counts.update(
            needed(result) if audit and result.exact and len(result.fails_when) > 1 else ()
        )
        slowest = max(slowest, seconds)
    remarks = f"{counts['one']:,} have one alternative; slowest {slowest:.1f} s"
    if audit:
        remarks += (
            f"; of the others' alternatives, {counts['sat']:,} are needed, {counts['unsat']:,} are "
            f"not, and Z3 leaves {counts['unknown']:,} open"
        )
    print(f"| {label} | {counts['exact']:,} of {counts['all']:,} | {remarks} |", flush=True)


def elementary(candidates: Iterable[Problem], seed: int) -> None:
    counts: Counter[str] = Counter()
    for problem in candidates:
        result = signherd.certify(problem.network, ["0"], elementary=True, seed=seed, **LIMITS)
        document = result.to_dict()
        weights = document.get("counterexample", {}).get("weights", ())
        if any(isinstance(w, dict) for _, _, w in weights):
            counts["irrational"] += 1
            continue
        with contextlib.redirect_stdout(io.StringIO()):
            counts.update(["all", *["valid"] * (standalone.judge(json.dumps(document)) == 0)])
    print(
        "| the stand-alone checker accepts, trees of up to 8 nodes and digraphs of up to 4 "
        f"| {counts['valid']:,} of {counts['all']:,} "
        f"| {counts['irrational']:,} more have an irrational counterexample |"
    )


def main() -> None:
    rows = "trees", "digraphs", "standalone"
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sample", type=int, help="take only so many networks of each full list")
    parser.add_argument("--random", type=int, default=100, help="how many random digraphs")
    parser.add_argument("--seed", type=int, default=random.randrange(10**6))
    parser.add_argument("--rows", nargs="+", choices=rows, default=rows)
    parser.add_argument("--audit", action="store_true")
    parser.add_argument("--all", action="store_true", help="with arcs into the leader, too")
    parser.add_argument(
        "--part", type=int, nargs=2, default=(1, 1), help="part K of N of each list"
    )
    given = parser.parse_args()
    seed = given.seed

    def some(full: list[Problem]) -> list[Problem]:
        full = full[given.part[0] - 1 :: given.part[1]]
        return (
            random.Random(seed).sample(full, min(given.sample, len(full))) if given.sample else full
        )

    print(f"Seed {seed}.\n\n| work | reached | remarks |\n|---|--:|---|")
    if "trees" in given.rows:
        results = explained(some(listed("trees", 8)), seed)
        conditions("exact condition, the `depends` trees of up to 8 nodes", results, given.audit)
    if "digraphs" in given.rows:
        family = Family("digraphs")
        drawn = map(family.problem, samples(family, range(5, 6), 1000 * given.random, seed))
        results = islice(explained(drawn, seed), given.random)
        conditions("exact condition, random `depends` digraphs of 5 nodes", results, given.audit)
    if "standalone" in given.rows:
        # Arcs into the leader play no part in a verdict or a proof, and give 26 times as many.
        digraphs = [p for p in listed("digraphs", 4) if given.all or len(p.arcs) == len(p.given)]
        elementary(some(listed("trees", 8) + digraphs), seed)


if __name__ == "__main__":
    main()

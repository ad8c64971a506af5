"""How often `almost_every` is decided and checked: python benchmarks/almost_every.py --help."""

from __future__ import annotations

import argparse
import json
import statistics
import time
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from families import Pattern, generate, problem_of

import signherd

Question = dict[str, Any]
"""The arguments of `certify`."""


def lines(path: Path) -> list[dict[str, Any]]:
    return [json.loads(line) for line in path.read_text("utf-8").splitlines()]


def real(path: Path, data: Path) -> Iterator[Question]:
    for case in lines(path):
        network = signherd.read(data / case["file"])
        yield {"network": network, "leaders": case["leaders"], "self_loops": case["self_loops"]}


def patterns(cases: Iterable[Pattern]) -> Iterator[Question]:
    for problem in map(problem_of, cases):
        yield {"network": problem.network, "leaders": problem.names(problem.leaders)}


def row(title: str, questions: list[Question], weightings: str, timeout: float) -> str:
    answers: Counter[bool | None] = Counter()
    seconds = []
    for question in questions:
        start = time.perf_counter()
        result = signherd.certify(**question, weightings=weightings, timeout=timeout)
        seconds.append(time.perf_counter() - start)
        proofs = {"almost_every_certificate", "robust_counterexample"} & result.to_dict().keys()
        checked = result.evidence == "checked" or proofs
        answers[result.almost_every if checked else None] += 1
    decided = f"{answers[True] + answers[False]} of {len(questions)}"
    times = f"{statistics.median(seconds):.3f} | {max(seconds):.2f}"
    return f"| {title} | {decided} | {answers[True]} | {answers[False]} | {times} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--real", type=Path, help="questions on real networks, one JSON a line")
    parser.add_argument("--data", type=Path, help="the folder that holds those networks")
    parser.add_argument("--patterns", type=Path, help="sign patterns, as families.py writes them")
    parser.add_argument("--seeds", type=int, nargs="*", default=[], help="draw fresh patterns")
    parser.add_argument(
        "--for", dest="mode", choices=["almost-every", "every"], default="almost-every"
    )
    parser.add_argument("--stride", type=int, default=1, metavar="K", help="take each Kth question")
    parser.add_argument("--timeout", type=float, default=10, help="seconds for each question")
    args = parser.parse_args()
    if bool(args.real) != bool(args.data):
        parser.error("--real and --data go together")
    sets = {"real networks": real(args.real, args.data)} if args.real else {}
    if args.patterns:
        sets["sign patterns"] = patterns(lines(args.patterns))
    sets |= {f"sign patterns, seed {seed}": patterns(generate(seed)) for seed in args.seeds}
    if not sets:
        parser.error("give --real, --patterns or --seeds")
    print("| questions | decided and checked | true | false | median s | longest s |")
    print("|---|--:|--:|--:|--:|--:|")
    for title, questions in sets.items():
        print(row(title, list(questions)[:: args.stride], args.mode, args.timeout), flush=True)


if __name__ == "__main__":
    main()

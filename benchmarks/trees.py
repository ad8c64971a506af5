"""`scale` times whole commands on large trees, and `rules` tries the sign rules."""

from __future__ import annotations

import argparse
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import psutil

from signherd.explore.families import problems
from signherd.methods.always import peeling
from signherd.methods.some import unit_propagation
from signherd.model.finding import Claim

Edges = list[tuple[int, int, int]]


def _signed(parents: list[int], path_signs: list[int]) -> Edges:
    return [(u, v, path_signs[u] * path_signs[v]) for v, u in enumerate(parents, 1)]


def _depths(parents: list[int]) -> list[int]:
    depths = [0]
    for u in parents:
        depths.append(depths[u] + 1)
    return depths


def path(size: int, rng: random.Random) -> Edges:
    return [(v - 1, v, rng.choice((1, -1))) for v in range(1, size)]


def one_sign_a_layer(size: int, rng: random.Random) -> Edges:
    parents = [rng.randrange(v) for v in range(1, size)]
    layers = [1] + [rng.choice((1, -1)) for _ in parents]
    return _signed(parents, [layers[depth] for depth in _depths(parents)])


def random_signs(size: int, rng: random.Random) -> Edges:
    return [(rng.randrange(v), v, rng.choice((1, -1))) for v in range(1, size)]


def path_then_fork(size: int, rng: random.Random) -> Edges:
    end = size - 5
    fork = [(end, end + 1, 1), (end, end + 2, -1), (end + 2, end + 3, 1), (end + 3, end + 4, 1)]
    return path(size - 4, rng) + fork


def depth_three(size: int, rng: random.Random) -> Edges:
    """Positive leaves beside negative branches, so that the first layer has both signs."""
    parents = [0] * (size // 10)
    parents += [rng.randrange(1, size // 20) for _ in range(size // 5)]
    inner = set(parents)
    parents += range(size // 10 + 1, len(parents) + 1)
    parents += rng.choices(parents[-(size // 5) :], k=size - 1 - len(parents))
    return _signed(
        parents, [1] + [1 if v not in inner and v <= size // 10 else -1 for v in range(1, size)]
    )


def run(file: Path) -> str:
    start, peak = time.perf_counter(), 0
    command = [sys.executable, "-m", "signherd", "certify", str(file), "-l", "0", "--json"]
    with tempfile.TemporaryFile("w+") as output:
        process = psutil.Popen(command, stdout=output, stderr=subprocess.DEVNULL)
        while process.poll() is None:
            try:
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            except psutil.Error:
                continue
            time.sleep(0.02)
        seconds = time.perf_counter() - start
        output.seek(0)
        verdict = output.read(200).split('"verdict"')[1].split('"')[1]
    return f"`{verdict}`, {seconds:.1f} s, {peak / 2**20:.0f} MB"


def rules() -> None:
    print("| nodes | always | never |\n|---|---|---|")
    for size in range(2, 11):
        found = (
            unit_propagation.prove(p) or peeling.prove(p, 0, 0) for p in problems("trees", size)
        )
        counts = Counter(finding.claim for finding in found if finding)
        print(f"| {size} | {counts[Claim.ALWAYS]:,} | {counts[Claim.NEVER]:,} |", flush=True)


def scale() -> None:
    sizes = 10_000, 100_000
    print("| tree |", " | ".join(f"{size:,} nodes" for size in sizes), "|")
    print("|---" * (len(sizes) + 1) + "|")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "tree.csv")
        for shape in path, path_then_fork, one_sign_a_layer, depth_three, random_signs:
            cells = []
            for size in sizes:
                rows = (f"{u},{v},{sign}\n" for u, v, sign in shape(size, random.Random(0)))
                file.write_text("# undirected\n" + "".join(rows))
                cells.append(run(file))
            print("|", shape.__name__.replace("_", " "), "|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=["scale", "rules"])
    {"scale": scale, "rules": rules}[parser.parse_args().table]()

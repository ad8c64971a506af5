"""Sets of questions for `certify`, and their answers from any copy of the package.

A copy answers in a process of its own, which runs this file and uses only the public API.
"""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import signherd

Question = dict[str, Any]
Answer = dict[str, Any]


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--patterns", type=Path, help="a file that families.py wrote")
    parser.add_argument("--real", type=Path, help="JSON lines of file, leaders and self_loops")
    parser.add_argument("--data", type=Path, default=Path(), help="the folder of those files")
    parser.add_argument("--timeout", type=float, default=10, help="seconds for each question")


def question(group: str, network: signherd.Network, leaders: Any, **options: Any) -> Question:
    names = [str(v) for v in leaders]
    return {"group": group, "network": network.to_dict(), "leaders": names, "options": options}


def questions(options: argparse.Namespace) -> list[Question]:
    found = []
    for line in _lines(options.patterns):
        nodes = range(line["nodes"])
        network = signherd.Network.from_edges(line["edges"], line["directed"], nodes=nodes)
        found.append(question("patterns", network, line["leaders"]))
    for line in _lines(options.real):
        network = signherd.read(options.data / line["file"])
        found.append(question("real", network, line["leaders"], self_loops=line["self_loops"]))
    return found


def _lines(path: Path | None) -> list[dict[str, Any]]:
    return [json.loads(line) for line in path.read_text("utf-8").splitlines()] if path else []


def answers(checkout: Path, asked: list[Question], timeout: float, **env: str) -> list[Answer]:
    text = subprocess.check_output(
        [sys.executable, __file__, str(timeout)],
        input=json.dumps(asked),
        text=True,
        env=os.environ | {"PYTHONPATH": str(checkout.resolve()), **env},
    )
    return json.loads(text)


def totals(found: list[Answer]) -> dict[str, float]:
    return {
        key: sum(a[key] for a in found) for key in ("decided", "checked", "rational", "seconds")
    }


def _answer(asked: Question, timeout: float) -> Answer:
    trace = Path(os.environ.get("TRACE", os.devnull))
    trace.write_text("")
    network, start = signherd.Network.from_dict(asked["network"]), time.perf_counter()
    result = signherd.certify(network, asked["leaders"], timeout=timeout, **asked["options"])
    decided, depends = result.verdict != "unknown", result.verdict == "depends"
    return {
        "seconds": time.perf_counter() - start,
        "verdict": result.verdict,
        "decided": decided,
        "checked": decided and result.evidence == "checked",
        "rational": depends
        and all(isinstance(w, str) for *_, w in result.counterexample["weights"]),
        "methods": trace.read_text().split(),
    }


if __name__ == "__main__":
    json.dump([_answer(asked, float(sys.argv[1])) for asked in json.load(sys.stdin)], sys.stdout)

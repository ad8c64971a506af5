"""The fewest leaders of the real networks: python benchmarks/real.py DATA [FILE...]."""

import argparse
import time
from pathlib import Path
from typing import Any

import signherd

# Each file's description, and the options that reading it takes.
NETWORKS: dict[str, tuple[str, dict[str, Any]]] = {
    "Stranke94.net": ("Slovene parties", {}),
    "tribes.csv": ("Gahuku-Gama tribes", {}),
    "out.moreno_sampson_sampson": ("Sampson's monastery", {}),
    "network.sif": ("Insulin and EGF signalling", {}),
    "SouthNS_dutch.xlsx": ("Southern North Sea", {}),
    "sclcnetwork.topo": ("Small cell lung cancer", {}),
    "LiverPKNDREAM.sif": ("Liver signalling", {}),
    "Kattegat_WKKEMSSP_2019_final.csv": ("Kattegat", {}),
    "cascade_2.0.sif": ("CASCADE 2.0", {}),
    "congress.csv": ("US Congress debates", {"directed": False}),
    "trrust_rawdata.human.tsv": ("TRRUST", {"unsigned": "drop", "both_signs": "drop"}),
    "soc-sign-bitcoinalpha.csv": ("Bitcoin Alpha", {}),
}
WEIGHTINGS = ("every", "given", "some")
LARGE = 10_000


def cell(network: signherd.Network, weightings: str, timeout: float, seed: int) -> str:
    start = time.perf_counter()
    result = signherd.leaders(
        network, weightings=weightings, minimum=True, timeout=timeout, seed=seed
    )
    seconds = time.perf_counter() - start
    if not result.leaders:
        return f"{result.verdict}, at least {result.lower_bound}"
    size = len(result.leaders)
    text = f"{size} ({seconds:.1f} s)"
    if result.verdict != "optimal":
        text = f"{result.lower_bound} to {size}"
    return text if result.evidence == "checked" else f"{text}, rests on Z3"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds the networks")
    parser.add_argument("files", nargs="*", help="only these files")
    parser.add_argument("--timeout", type=float, default=10, help="seconds for each cell")
    parser.add_argument("--large", type=float, default=55, help=f"the same, past {LARGE} edges")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    for name in sorted(set(args.files) - set(NETWORKS)):
        parser.error(f"{name!r} is not one of {', '.join(NETWORKS)}")
    if not args.data.is_dir():
        parser.error(f"{args.data} is not a folder")
    print("| network | nodes | edges | every weighting | the given weights | some weighting |")
    print("|---|--:|--:|---|---|---|")
    for name in args.files or NETWORKS:
        title, options = NETWORKS[name]
        if not (args.data / name).exists():
            print(f"| {title} | | | {name} is absent | | |")
            continue
        network = signherd.read(args.data / name, **options)
        timeout = args.large if len(network.edges) > LARGE else args.timeout
        cells = [cell(network, weightings, timeout, args.seed) for weightings in WEIGHTINGS]
        sizes = f"{len(network.nodes):,} | {len(network.edges):,}"
        print(f"| {title} | {sizes} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()

"""The fewest leaders of the real networks: python benchmarks/real.py DATA [FILE...]."""

import argparse
import json
import subprocess
import sys
import time
from pathlib import Path

from peak import Peak

# Each file's description, its seconds, and the options that reading it takes.
NETWORKS: dict[str, tuple[str, int, str]] = {
    "Stranke94.net": ("Slovene parties", 10, ""),
    "tribes.csv": ("Gahuku-Gama tribes", 10, ""),
    "out.moreno_sampson_sampson": ("Sampson's monastery", 10, ""),
    "network.sif": ("Insulin and EGF signalling", 10, ""),
    "SouthNS_dutch.xlsx": ("Southern North Sea", 10, ""),
    "sclcnetwork.topo": ("Small cell lung cancer", 10, ""),
    "LiverPKNDREAM.sif": ("Liver signalling", 10, ""),
    "Kattegat_WKKEMSSP_2019_final.csv": ("Kattegat", 10, ""),
    "cascade_2.0.sif": ("CASCADE 2.0", 10, ""),
    "congress.csv": ("US Congress debates", 10, "--undirected"),
    "webs/antarctic-a.csv": ("Antarctic web", 10, ""),
    "webs/christmas_town.csv": ("Christmas Island web", 10, ""),
    "webs/lake-a.csv": ("Lake web A", 10, ""),
    "webs/lake-b.csv": ("Lake web B", 10, ""),
    "webs/macquarie.csv": ("Macquarie Island web", 10, ""),
    "webs/puget_statusquo.csv": ("Puget Sound web", 10, ""),
    "webs/wss1.csv": ("Scotian Shelf web 1", 10, ""),
    "webs/wss6.csv": ("Scotian Shelf web 6", 10, ""),
    "trrust_rawdata.human.tsv": ("TRRUST", 10, "--unsigned drop --both-signs drop"),
    "soc-sign-bitcoinalpha.csv": ("Bitcoin Alpha", 60, ""),
    "soc-sign-epinions.txt.gz": ("Epinions", 120, ""),
}
WEIGHTINGS = ("every", "almost-every", "given", "some")


def cells(path: Path, options: list[str]) -> list[str]:
    command = [sys.executable, "-m", "signherd", "leaders", str(path), "--minimum", "--json"]
    start = time.monotonic()
    with Peak() as peak:
        text = subprocess.run(command + options, capture_output=True, check=False).stdout
    seconds = time.monotonic() - start
    result = json.loads(text or "{}")
    size, bound = len(result.get("leaders", ())), result.get("lower_bound", 1)
    answer = f"{size:,}" if size == bound else f"{bound:,} to {size:,}"
    if not size:
        answer = result.get("verdict", "refused")
    elif result["evidence"] != "checked":
        answer += ", rests on Z3"
    nodes = len(result.get("network", {}).get("nodes", ()))
    return [f"{nodes:,}", f"{result.get('drivers', 0):,}", answer, f"{seconds:.1f}", str(peak)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds the networks")
    parser.add_argument("files", nargs="*", help="only these files")
    parser.add_argument("--for", dest="weightings", nargs="+", choices=WEIGHTINGS)
    parser.add_argument("--timeout", type=float, help="seconds for each row")
    parser.add_argument("--seed", default="0")
    args = parser.parse_args()
    for name in sorted(set(args.files) - set(NETWORKS)):
        parser.error(f"{name!r} is not one of {', '.join(NETWORKS)}")
    if not args.data.is_dir():
        parser.error(f"{args.data} is not a folder")
    print("| network | weightings | nodes | drivers | leaders | seconds | peak MB |")
    print("|---|---|--:|--:|--:|--:|--:|")
    for name in args.files or NETWORKS:
        title, seconds, reading = NETWORKS[name]
        if not (args.data / name).exists():
            print(f"| {title} | {name} is absent | | | | | |")
            continue
        options = [*reading.split(), "--timeout", str(args.timeout or seconds), "--seed", args.seed]
        for weightings in args.weightings or WEIGHTINGS[:2]:
            row = cells(args.data / name, [*options, "--for", weightings])
            print(f"| {title} | {weightings} | {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()

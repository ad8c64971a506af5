"""`steer` beside nctpy's minimum-energy input, and where each input really takes the nodes.

    python benchmarks/steer.py [--sizes 100] [--data FOLDER]

signherd is timed as a whole command, with its choice of horizon and its proof. nctpy is timed for
one call at that horizon, and aims each node at 1.0001, as `steer` does. SciPy's `lsim` replays both
inputs in double precision: ours is constant on each piece, and nctpy's is linear between samples.
"""

import argparse
import json
import tempfile
import time
import warnings
from fractions import Fraction
from pathlib import Path

import numpy as np
from nctpy.energies import get_control_inputs
from pairs import damped
from scipy.io import loadmat
from scipy.signal import lsim
from whole import row, saved, whole_command


def lowest(a, b, inputs, horizon, linear):
    """The lowest final state."""
    size, times = len(a), np.linspace(0, horizon, len(inputs))
    system = a, b, np.zeros((1, size)), np.zeros((1, b.shape[1]))
    return f"{lsim(system, inputs, times, interp=linear)[2][-1].min():#.5g}"


def theirs(a, b, horizon):
    (size, width), start = b.shape, time.monotonic()
    square = np.pad(b, [(0, 0), (0, size - width)])  # nctpy takes no other shape.
    ends = np.zeros(size), np.full(size, 1.0001)
    try:
        with warnings.catch_warnings(action="ignore"):
            inputs = get_control_inputs(a, horizon, square, *ends, "continuous", S=0 * a)[1]
    except np.linalg.LinAlgError:
        return f"{time.monotonic() - start:.1f}", "singular", ""
    seconds, energy = time.monotonic() - start, (inputs**2).sum(axis=1).mean() * horizon
    return f"{seconds:.1f}", f"{energy:.3g}", lowest(a, b, inputs[:, :width], horizon, linear=True)


def compare(name, a, b, *arguments):
    text, _, wall, peak = whole_command("steer", *arguments, "--json")
    result = json.loads(text)
    if result["verdict"] != "reached":
        row(name, result["verdict"], wall, peak, *[""] * 7)
        return
    horizon, energy = (float(Fraction(result[key])) for key in ("horizon", "energy"))
    inputs = np.array([[float(Fraction(u)) for u in step] for step in result["input"]])
    end = lowest(a, b, np.vstack([inputs, inputs[-1]]), horizon, linear=False)
    ours = wall, peak, f"{horizon:g}", result["digits"], f"{energy:.3g}", end
    row(name, "reached", *ours, *theirs(a, b, horizon))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--sizes", type=int, nargs="*", default=(100, 400, 1000))
    parser.add_argument("--data", type=Path, help="the folder with iss.mat")
    options = parser.parse_args()
    ours = "verdict", "wall s", "MB", "horizon", "digits", "energy", "lowest end"
    row("system", *ours, "nctpy: s", "energy", "lowest end")
    row("---", "---", *["--:"] * 9)
    with tempfile.TemporaryDirectory() as folder:
        for size in options.sizes:
            network, a = damped(size, 0), np.zeros((size, size))
            for u, v, w in network.links:
                a[u, v] = a[v, u] = w
            arguments = *saved(network, Path(folder, "damped.csv")), "-l", *network.nodes[::2]
            compare(f"damped, {size:,} nodes", a, np.eye(size)[:, ::2], *arguments)
    if options.data:
        station = loadmat(path := options.data / "iss.mat")
        compare("ISS 1R", station["A"].toarray(), station["B"].toarray(), path)


if __name__ == "__main__":
    main()

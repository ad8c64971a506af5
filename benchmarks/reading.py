"""Time and peak memory of reading one network: python benchmarks/reading.py FILE."""

import argparse
import resource
import sys
import time

import signherd


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file")
    path = parser.parse_args().file
    wall, cpu = time.perf_counter(), time.process_time()
    network = signherd.read(path)
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    # macOS counts in bytes, and Linux in kilobytes.
    unit = 1 if sys.platform == "darwin" else 1024
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6
    print(f"{network!r}: {wall:.1f} s, {cpu:.1f} s of CPU, {peak:.0f} MB at peak")


if __name__ == "__main__":
    main()

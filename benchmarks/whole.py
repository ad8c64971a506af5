"""Measures a whole command, from starting Python to the printed answer."""

import resource
import subprocess
import sys
import tempfile
import time
from contextlib import suppress

import psutil


def whole_command(*arguments):
    """The output, CPU seconds, wall seconds, and the peak megabytes of all its processes."""
    before, start, peak = resource.getrusage(resource.RUSAGE_CHILDREN), time.monotonic(), 0
    command = [sys.executable, "-m", "signherd", *map(str, arguments)]
    with tempfile.TemporaryFile("w+") as output:
        with psutil.Popen(command, stdout=output, stderr=subprocess.DEVNULL) as process:
            while process.poll() is None:
                with suppress(psutil.Error):
                    family = [process, *process.children()]
                    peak = max(peak, sum(member.memory_info().rss for member in family))
                time.sleep(0.05)
        wall = time.monotonic() - start
        output.seek(0)
        text = output.read()
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    cpu = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return text, f"{cpu:.1f}", f"{wall:.1f}", peak // 2**20


def saved(network, path):
    """Write the network as a table of edges, and return the arguments that read it."""
    lines = ["source,target,weight", *(f"{u},{v},{w}" for u, v, w in network.edges)]
    path.write_text("\n".join(lines) + "\n")
    return path, "--directed" if network.directed else "--undirected"


def row(*entries):
    print("|", " | ".join(map(str, entries)), "|", flush=True)

"""Runs the `console` blocks of a page of the manual, as a reader would."""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
RUNNABLE = ("signherd ", "cat ", "head ")


def sessions(page):
    """(command, output shown) for each command. Those that install something are left out."""
    for block in re.findall(r"^```console\n(.*?)^```", page.read_text("utf-8"), re.M | re.S):
        for entry in re.split(r"^\$ ", block.replace("\\\n", ""), flags=re.M)[1:]:
            command, _, shown = entry.partition("\n")
            if command.startswith(RUNNABLE):
                yield command, shown


def replay(page, folder):
    """Run a page's commands in `folder`. A line of "..." stands for any output."""
    shutil.copytree(ROOT / "examples", folder / "examples")
    alias = f'signherd() {{ {shlex.quote(sys.executable)} -m signherd "$@"; }}; '
    commands = list(sessions(page))
    for command, shown in commands:
        done = subprocess.run(
            alias + command,
            shell=True,
            cwd=folder,
            env=os.environ | {"PYTHONPATH": str(ROOT), "PYTHONIOENCODING": "utf-8"},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )
        report = f"$ {command}\n{done.stdout}"
        assert done.returncode == 0 or re.search("^(Error:|Expected)", shown, re.M), report
        flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
        assert doctest.OutputChecker().check_output(shown.strip() or "...", done.stdout, flags), (
            report
        )
    return len(commands)

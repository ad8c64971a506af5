"""Runs signherd as a user would: in this process, as a process of its own, or from a manual."""

import doctest
import io
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import time
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from pathlib import Path

from signherd.cli.dispatch import dispatch

ROOT = Path(__file__).resolve().parents[1]
EXAMPLES = ROOT / "examples"
PROGRAM = [sys.executable, "-m", "signherd"]
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONIOENCODING": "utf-8"}
RUNNABLE = ("signherd ", "python -m signherd.", "cat ", "head ")


@dataclass
class Ran:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


def run(line, *more, merged=False):
    """One command in this process, which keeps its workers and so is many times faster."""
    out = io.StringIO()
    err = out if merged else io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        status = dispatch([*shlex.split(line), *map(str, more)], time.monotonic())
    return Ran(status, out.getvalue(), err.getvalue())


def sessions(page):
    """(command, output shown) for each command. Those that install something are left out."""
    for block in re.findall(r"^```console\n(.*?)^```", page.read_text("utf-8"), re.M | re.S):
        for entry in re.split(r"^\$ ", block.replace("\\\n", ""), flags=re.M)[1:]:
            command, _, shown = entry.partition("\n")
            if command.startswith(RUNNABLE):
                yield command, shown


def shell(command):
    """Exit status and merged output. Only a line that needs a shell pays for one."""
    line = shlex.join(shlex.split(command, comments=True))
    if command.startswith("signherd ") and not re.search(r"[|<>;&$*]", line):
        ran = run(line.removeprefix("signherd "), merged=True)
        return ran.status, ran.out
    done = subprocess.run(
        f'python() {{ {shlex.quote(sys.executable)} "$@"; }};'
        f'signherd() {{ python -m signherd "$@"; }}; {command}',
        shell=True,
        env=ENVIRONMENT,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )
    return done.returncode, done.stdout


def replay(page):
    """Run a page's commands and its Python in the current folder. "..." stands for any output."""
    shutil.copytree(EXAMPLES, "examples")
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    commands = list(sessions(page))
    for command, shown in commands:
        status, output = shell(command)
        report = f"$ {command}\n{output}"
        assert status == 0 or re.search("^(Error:|Expected|Verdict: invalid)", shown, re.M), report
        assert doctest.OutputChecker().check_output(shown.strip() or "...", output, flags), report
    python = "\n".join(re.findall(r"^```pycon\n(.*?)^```", page.read_text("utf-8"), re.M | re.S))
    examples = doctest.DocTestParser().get_doctest(python, {}, page.name, str(page), 0)
    outcome = doctest.DocTestRunner(optionflags=flags).run(examples)
    assert not outcome.failed
    return len(commands) + outcome.attempted

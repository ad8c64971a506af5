"""What Windows does differently, imitated with mocks."""

import errno
import io
import json
import os
import subprocess
import sys
import time
from functools import partial

import jobs
import psutil
import pytest
from console import EXAMPLES

import signherd
from signherd.cli.dispatch import dispatch
from signherd.runtime import Budget, LimitReached, call, portable


@pytest.fixture
def windows(monkeypatch):
    monkeypatch.setattr(portable, "WINDOWS", True)


def test_no_thread_of_a_worker_reads_standard_input():
    assert os.path.samestat(call(Budget.start(), os.fstat, 0), os.stat(os.devnull))


def test_the_watchdog_needs_no_setitimer():
    with pytest.raises(LimitReached, match="crashed"):
        call(Budget.start(), jobs.without_setitimer, [0.05], jobs.stuck)
    nap = partial(time.sleep, 0.6)
    assert call(Budget.start(), jobs.without_setitimer, [0.5, float("inf")], nap) is None


def test_memory_counts_the_child_of_a_launcher(windows):
    child = "held = b'x' * (80 << 20); print(flush=True); input()"
    launch = f"import subprocess, sys; subprocess.run([sys.executable, '-c', {child!r}])"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", launch], **pipes) as launcher:
        launcher.stdout.readline()
        held = portable.megabytes(launcher.pid)
        launcher.communicate(b"\n")
    assert held > 80


@pytest.mark.parametrize("line", [["--help"], ["info", str(EXAMPLES / "hare.csv")]])
def test_a_closed_pipe_is_no_error(windows, line, monkeypatch, tmp_path, capsys):
    class Closed(io.TextIOWrapper):
        def write(self, text):
            raise OSError(errno.EINVAL, "Invalid argument")

    with Closed(io.FileIO(tmp_path / "pipe", "w"), "utf-8") as pipe, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", pipe)
        assert dispatch(line, time.monotonic()) == 0
    assert "rror" not in capsys.readouterr().err
    assert not portable.is_closed_pipe(OSError(errno.EINVAL, "Invalid argument", "a?.csv"))


def test_a_cp1252_console_takes_any_name(monkeypatch, tmp_path):
    network = signherd.Network.from_edges([("α", "b", 1)])
    console = io.TextIOWrapper(io.BytesIO(), "cp1252", newline="\r\n")
    monkeypatch.setattr(sys, "stdout", console)
    signherd.write(network, "-")
    (tmp_path / "piped.csv").write_bytes(console.buffer.getvalue())
    assert signherd.read(tmp_path / "piped.csv") == network
    assert dispatch(["check", str(tmp_path / "piped.csv"), "-l", "α"], time.monotonic()) == 0
    assert b"\\u03b1" in console.buffer.getvalue()


def test_the_census_replaces_no_open_file(monkeypatch, tmp_path):
    path, replaced, replace = tmp_path / "census.jsonl", [], os.replace
    signherd.census("trees", 2, output=path)
    header, first, _ = path.read_text().splitlines()
    unknown = json.loads(first) | {"verdict": "unknown", "evidence": "none", "reason": "slow"}
    path.write_text(f"{header}\n{json.dumps(unknown)}\n")

    def strict(*paths):
        if {file.path for file in psutil.Process().open_files()} & set(paths):
            raise PermissionError(errno.EACCES, "the file is in use")
        replaced.append(replace(*paths))

    monkeypatch.setattr(os, "replace", strict)
    assert signherd.census("trees", 2, output=path).verdict == "complete" and replaced

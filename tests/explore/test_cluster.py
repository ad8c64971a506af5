"""The same work on a real Dask cluster, bound to loopback."""

import json
import os
import pickle
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import Future
from contextlib import contextmanager
from subprocess import PIPE
from types import SimpleNamespace

import pytest
from console import ENVIRONMENT, PROGRAM, run

from signherd import InputError, census, refute
from signherd.explore.cluster import Cluster
from signherd.explore.families import Family
from signherd.explore.parallel import ParallelMap
from signherd.runtime import Budget, listening

distributed = pytest.importorskip("distributed")


@pytest.fixture(scope="module")
def cluster():
    options = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": None}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster:
        yield cluster


def once_under_way(action):
    """Act at the first report of a finished network, while the others are still being worked on."""
    done = []
    return listening(lambda text: "networks" in text and not done and done.append(action()))


def test_a_worker_killed_midway_loses_nothing(cluster, tmp_path):
    path, killed = tmp_path / "census.jsonl", []

    def kill_a_busy_worker():
        busy = max(cluster.scheduler.workers.values(), key=lambda worker: len(worker.processing))
        killed.append(cluster.workers[busy.name].pid)
        os.kill(killed[0], signal.SIGKILL)

    with once_under_way(kill_a_busy_worker):
        result = census("trees", 5, output=path, scheduler=cluster.scheduler_address)
    assert killed and result.verdict == "complete"
    assert result.counts["5"] == {"always": 78, "depends": 6, "never": 23, "unknown": 0}
    records = [json.loads(line) for line in path.read_text().splitlines()[1:]]
    assert len({(record["nodes"], record["rank"]) for record in records}) == len(records) == 142


def test_refute_gives_the_local_answer(cluster):
    claim = ["always", lambda network, leaders: True], "unisigned-layers"
    remote = refute(*claim, max_nodes=6, scheduler=cluster.scheduler_address)
    assert remote.verdict == "refuted"
    assert remote.to_dict() == refute(*claim, max_nodes=6, workers=1).to_dict()


def test_no_scheduler_at_the_address(tmp_path):
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with pytest.raises(InputError, match="cannot reach a Dask scheduler"):
            census("trees", 3, output=tmp_path / "census.jsonl", scheduler=address, timeout=0.5)
    assert not list(tmp_path.iterdir())


@contextmanager
def altered(cluster, change, undo):
    """Run a statement in one worker's own process, and another afterwards."""
    with distributed.Client(cluster, set_as_default=False) as client:
        client.wait_for_workers(2)
        address = min(client.nthreads())
        client.run(exec, f"import sys, distributed; {change}", {}, workers=[address])
        try:
            yield address
        finally:
            client.run(exec, f"import sys, distributed; {undo}", {}, workers=[address])


def hidden(package):
    """Statements that make a package impossible to import, and possible again."""
    loaded = f"[n for n in list(sys.modules) if n.partition('.')[0] == {package!r}]"
    hide = f"sys.kept = {{n: sys.modules.pop(n) for n in {loaded}}}"
    return (
        f"{hide}; sys.modules[{package!r}] = None",
        f"del sys.modules[{package!r}]; sys.modules.update(sys.kept)",
    )


OLD_DASK = (
    "v = distributed.versions; sys.kept = v.get_package_info;"
    "v.get_package_info = lambda names: sys.kept(names) | {'distributed': '2020.1'}",
    "distributed.versions.get_package_info = sys.kept",
)


@pytest.mark.parametrize(
    ("change", "cause"),
    [(hidden("signherd"), "signherd"), (hidden("z3"), "import z3"), (OLD_DASK, "Dask 2020.1")],
)
def test_an_unfit_worker_is_named_before_any_work(cluster, change, cause, tmp_path):
    with altered(cluster, *change) as address:
        ran = run(
            f"census --max-nodes 3 --scheduler {cluster.scheduler_address} -o", tmp_path / "c"
        )
    assert (ran.status, ran.err.count("\n")) == (2, 1) and not list(tmp_path.iterdir())
    assert f"the worker at {address}" in ran.err and cause in ran.err.partition(";")[0]


def test_a_task_that_comes_before_the_probe_fails_without_killing_its_worker(cluster, monkeypatch):
    monkeypatch.setattr(Cluster, "_probe", lambda self, workers: None)
    with (
        altered(cluster, *hidden("signherd")),
        pytest.raises(InputError, match="a worker cannot run this"),
    ):
        census("trees", 6, scheduler=cluster.scheduler_address, timeout=120)


def test_a_scheduler_without_signherd_is_named():
    script = (
        "import asyncio, sys, distributed; sys.modules['signherd'] = None\n"
        "async def serve():\n"
        "    where = {'host': '127.0.0.1', 'port': 0, 'dashboard_address': '127.0.0.1:0'}\n"
        "    async with distributed.Scheduler(**where) as scheduler:\n"
        "        print(scheduler.address, flush=True)\n"
        "        await scheduler.finished()\n"
        "asyncio.run(serve())"
    )
    with subprocess.Popen([sys.executable, "-c", script], stdout=PIPE, text=True) as scheduler:
        try:
            with pytest.raises(InputError, match=r"the scheduler cannot run this: .*signherd"):
                census("trees", 3, scheduler=scheduler.stdout.readline().strip(), timeout=120)
        finally:
            scheduler.kill()


def test_only_the_network_that_kills_workers_is_lost():
    """Dask gives up on every task that the dying workers held, and not only on the guilty one."""
    members = list(Family("trees").members(4))
    held = []

    class Dying(Cluster):
        def __init__(self):
            self.client = SimpleNamespace(status="running")

        def capacity(self):
            return 3

        def submit(self, job, chunk):
            future = Future()
            future.chunk, future.doomed = chunk, False
            held.append(future)
            for other in held:
                other.doomed |= any(members[5] in f.chunk for f in held)
            future.set_result(None)
            return future

        def collect(self, future):
            held.remove(future)
            outcome = Future()
            if future.doomed:
                outcome.set_exception(distributed.KilledWorker("task", None, 3))
            else:
                outcome.set_result(pickle.dumps([member.rank for member in future.chunk]))
            return super().collect(outcome)

    answers = [a for _, a in ParallelMap(Dying(), None, Budget.start(), members, in_order=True)]
    assert "died" in answers.pop(5).reason
    assert answers == [rank for rank in range(26) if rank != 5]


@pytest.mark.parametrize("address", ["tcp://127.0.0.1:port", "tpc://127.0.0.1:0", "tcp://[::1"])
def test_a_malformed_address_gets_one_line(address):
    ran = run("refute --then always --max-nodes 3 --timeout 5 --scheduler", address)
    assert (ran.status, ran.err.count("\n")) == (2, 1) and "cannot reach" in ran.err


def test_a_failed_connection_leaves_nothing_to_print_at_exit():
    line = ["refute", "--then", "always", "--max-nodes", "3", "--scheduler", "tcp://127.0.0.1:port"]
    done = subprocess.run([*PROGRAM, *line], env=ENVIRONMENT, capture_output=True, check=False)
    assert (done.returncode, done.stderr.count(b"\n")) == (2, 1)


def test_losing_the_scheduler_leaves_an_incomplete_census_and_no_traceback(cluster, tmp_path):
    path = tmp_path / "census.jsonl"
    line = ["census", "--max-nodes", "12", "--json", "-o", path]
    command = [*PROGRAM, *line, "--timeout", "120", "--scheduler", cluster.scheduler_address]
    with subprocess.Popen(command, stdout=PIPE, stderr=PIPE, env=ENVIRONMENT) as process:
        while process.poll() is None and not (path.exists() and path.stat().st_size > 500):
            time.sleep(0.02)
        cluster.close()
        out, err = process.communicate()
    assert (process.returncode, err) == (3, b"")
    assert json.loads(out)["verdict"] == "incomplete" and b"scheduler was lost" in out

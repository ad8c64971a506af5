"""The same work on a real Dask cluster, bound to loopback."""

import json
import os
import signal
import socket

import pytest

from signherd import InputError, census, refute
from signherd.runtime import listening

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


def test_losing_the_scheduler_leaves_an_incomplete_census(cluster):
    with once_under_way(cluster.close):
        result = census("trees", 12, scheduler=cluster.scheduler_address, timeout=120)
    assert result.verdict == "incomplete" and "scheduler was lost" in result.reason


def test_no_scheduler_at_the_address(tmp_path):
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        with pytest.raises(InputError, match="cannot reach a Dask scheduler"):
            census("trees", 3, output=tmp_path / "census.jsonl", scheduler=address, timeout=0.5)
    assert not list(tmp_path.iterdir())

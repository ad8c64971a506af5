"""The census: its counts, its file, and what happens when a worker or the run is cut short."""

import json
import os
import subprocess
import sys
import time
from contextlib import closing
from dataclasses import replace

import examiners
import pytest

from signherd import InputError, InternalError, census, paper, verify
from signherd.explore import records
from signherd.explore.census_file import CensusFile
from signherd.explore.chunks import Job, Stuck
from signherd.explore.families import Family
from signherd.explore.instance import Instance
from signherd.explore.parallel import Local, ParallelMap
from signherd.runtime import Budget

# Always, depends, never, and how many meet the layer condition.
TREES = {
    "2": (2, 0, 0, 2),
    "3": (6, 0, 1, 6),
    "4": (22, 0, 4, 18),
    "5": (78, 6, 23, 58),
    "6": (294, 56, 108, 186),
    "7": (1090, 396, 572, 618),
}


def table(result):
    layers = {size: row["unisigned-layers"]["always"] for size, row in result.conditions.items()}
    return {s: (c["always"], c["depends"], c["never"], layers[s]) for s, c in result.counts.items()}


def ranks(path):
    return sorted(
        (r["nodes"], r["rank"]) for r in map(json.loads, path.read_text().splitlines()[1:])
    )


def all_ranks(largest):
    return [(n, rank) for n in range(2, largest + 1) for rank in range(sum(TREES[str(n)][:3]))]


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    path = tmp_path_factory.mktemp("census") / "whole.jsonl"
    return census("trees", 4, output=path, workers=1), path.read_bytes()


def test_the_trees_of_up_to_seven_nodes_after_a_kill(tmp_path):
    path = tmp_path / "census.jsonl"
    script = "import signherd, sys; signherd.census('trees', 7, output=sys.argv[1], workers=1)"
    with subprocess.Popen([sys.executable, "-c", script, path]) as run:
        while run.poll() is None and not (path.exists() and path.stat().st_size > 5000):
            time.sleep(0.01)
        run.kill()
    result = census("trees", 7, output=path)
    assert result.verdict == "complete" and table(result) == TREES
    assert 0 < result.resumed < len(all_ranks(7)) and ranks(path) == all_ranks(7)
    for name in paper.CONDITIONS:
        assert not any(row[name]["never"] for row in result.conditions.values())
    for name in "structural-balance", "one-step-cover", "unisigned-layers", "depth-two-signs":
        assert not any(row[name]["depends"] for row in result.conditions.values())


def test_a_contradicting_condition_is_a_bug(monkeypatch):
    family = Family("trees")
    outcomes = paper.evaluate_all([[0, 1], [1, 0]], [0])
    outcomes["star"] = replace(outcomes["star"], every=False)
    monkeypatch.setattr(records, "evaluate_all", lambda pair: outcomes)
    with pytest.raises(InternalError, match="star contradicts"):
        records.classify(Instance(family.problem(next(family.members(2))), Budget.start()))


def test_other_families_and_several_leaders():
    # A triangle whose edges at the leader differ in sign fails when they are equally heavy.
    counts = census("undirected", 3).counts["3"]
    assert counts == {"always": 10, "depends": 2, "never": 1, "unknown": 0}
    # One follower is herded by any arc into it.
    assert census("digraphs", 3, leaders=2).counts["3"]["never"] == 0


def test_a_file_cut_at_any_point_resumes(finished, tmp_path):
    whole, data = finished
    path, header = tmp_path / "cut.jsonl", data.index(b"\n") + 1
    for cut in 0, 10, header - 1, header, header + 9, len(data) // 2, len(data) - 1, len(data):
        path.write_bytes(data[:cut])
        result = census("trees", 4, output=path, workers=1)
        assert result.resumed == max(0, data[:cut].count(b"\n") - 1)
        assert (result.counts, result.conditions) == (whole.counts, whole.conditions)
        assert result.checked == whole.checked and ranks(path) == all_ranks(4)


def test_unknown_records_are_tried_again_and_replaced(finished, tmp_path):
    whole, data = finished
    lines = data.decode().splitlines()
    unknown = json.loads(lines[5]) | {"verdict": "unknown", "evidence": "none", "reason": "slow"}
    path = tmp_path / "retry.jsonl"
    path.write_text("\n".join([*lines[:5], json.dumps(unknown), *lines[6:20], ""]))
    result = census("trees", 4, output=path)
    assert (result.verdict, result.counts, result.resumed) == ("complete", whole.counts, 18)
    assert ranks(path) == all_ranks(4) and "unknown" not in path.read_text()
    assert list(tmp_path.iterdir()) == [path]


def test_an_undecided_network_is_listed_and_leaves_the_census_incomplete(monkeypatch, tmp_path):
    collect = Local.collect
    monkeypatch.setattr(Local, "collect", lambda *args: [Stuck("too slow"), *collect(*args)[1:]])
    for _ in "first run", "second run":
        result = census("trees", 2, output=tmp_path / "hard.jsonl")
        assert (result.verdict, result.counts["2"]["unknown"]) == ("incomplete", 1)
        assert [case["reason"] for case in result.undecided] == ["too slow"]
        assert ranks(tmp_path / "hard.jsonl") == all_ranks(2)


@pytest.mark.parametrize(
    ("change", "settings", "message"),
    [
        (lambda data: data, {"family": "graphs"}, "other settings: family is 'trees'"),
        (lambda data: data, {"max_nodes": 5}, "other settings: max_nodes is 4"),
        (lambda data: data, {"leaders": 2}, "other settings: leader_count is 1"),
        (lambda data: data.replace(b"census/1", b"census/2"), {}, "other settings: format"),
        (lambda data: b"my notes", {}, "not a census file"),
        (lambda data: b"a,b,1\nb,c,1\n", {}, "not a census file"),
        (lambda data: data.replace(b'"never"', b'"maybe"'), {}, "is not a record"),
        (lambda data: data.replace(b"\n", b"\n{\n", 1), {}, "line 2 is not a record"),
        (lambda data: data + data.splitlines(True)[3], {}, "line 37 repeats a network"),
        (lambda data: data.replace(b"[[0,1,1]]", b"[[0,1,-1]]"), {}, "not the network of its rank"),
    ],
)
def test_a_file_that_is_not_this_census_is_refused_untouched(
    finished, tmp_path, change, settings, message
):
    path = tmp_path / "other.jsonl"
    path.write_bytes(before := change(finished[1]))
    with pytest.raises(InputError, match=message):
        census(**{"family": "trees", "max_nodes": 4} | settings, output=path)
    assert path.read_bytes() == before


def test_two_runs_cannot_share_a_file_even_once_it_is_replaced(finished, tmp_path):
    path = tmp_path / "busy.jsonl"
    path.write_bytes(finished[1])
    with closing(CensusFile(str(path), Family("trees"), range(2, 5))) as file:
        for _ in "before", "after":
            with pytest.raises(InputError, match="another census is writing"):
                census("trees", 4, output=path)
            file.without_unknowns(Budget.start())
    assert census("trees", 4, output=path).resumed == 35


def test_the_deadline_leaves_an_incomplete_census_that_matches_its_file(tmp_path):
    result = census("trees", 30, output=tmp_path / "big.jsonl", timeout=0.3, workers=1)
    assert result.verdict == "incomplete" and "time limit" in result.reason
    counted = sum(sum(row.values()) for row in result.counts.values())
    assert counted == len(ranks(tmp_path / "big.jsonl"))


def mapped(examine, members, seconds=60):
    budget = Budget.start(None, workers=2)
    job = Job.of(Family("trees"), examine, seconds, budget)
    with closing(Local(2)) as executor:
        return list(ParallelMap(executor, job, budget, members, in_order=True))


@pytest.mark.parametrize(
    ("examine", "reason"), [(examiners.hang, "time"), (examiners.crash, "crash")]
)
def test_a_stuck_or_crashing_network_costs_only_itself(examine, reason):
    members = list(Family("trees").members(3))
    answers = mapped(examine, members, seconds=0.1)
    assert [member for member, _ in answers] == members
    lost = [answer for member, answer in answers if answer != member.links]
    assert len(lost) == 1 and reason in lost[0].reason


def test_a_slow_chunk_is_handed_back_and_keeps_its_order():
    members = list(Family("trees").members(4))[:10]
    assert mapped(examiners.dawdle, members) == [(member, member.links) for member in members]


def test_only_a_bounded_part_of_the_family_is_held():
    family, budget, drawn = Family("trees"), Budget.start(None, workers=1), []
    members = (drawn.append(member) or member for member in family.members(20))
    with closing(Local(1)) as executor:
        job = Job.of(family, examiners.crash, 60, budget)
        for taken, _ in zip(
            range(3000), ParallelMap(executor, job, budget, members, in_order=True), strict=False
        ):
            assert len(drawn) - taken < 500


def test_the_verifier_calls_counts_uncertified_and_rejects_inconsistent_ones(finished):
    assert verify(finished[0]).verdict == "uncertified"
    for key, value in (
        ("evidence", "checked"),
        ("max_nodes", 5),
        ("checked", dict.fromkeys("234", 99)),
    ):
        assert verify(finished[0].to_dict() | {key: value}).verdict == "invalid"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"family": "forests"}, "unknown family"),
        ({"max_nodes": 1}, "2 or more"),
        ({"max_nodes": None}, "whole number"),
        ({"leaders": 0}, "number of leaders"),
        ({"leaders": 3}, "4 or more"),
        ({"network_timeout": 0}, "network_timeout"),
        ({"output": "."}, "it is a folder"),
        ({"output": os.devnull}, "regular file"),
        ({"output": "no/such/folder.jsonl"}, "cannot write"),
        ({"scheduler": ""}, "must be an address"),
        ({"family": "digraphs", "leaders": 12, "max_nodes": 13}, "too many to list"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(InputError, match=message):
        census(**{"family": "trees", "max_nodes": 3} | arguments)

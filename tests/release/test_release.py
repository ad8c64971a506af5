"""What release 0.1.0 saved, and what programs written against it use, keeps working."""

import json
import shutil

import pinned
import pytest

import signherd
from signherd import Evidence, Network, Result, Verdict
from signherd.cli.commands import app
from signherd.render.text import render

SAVED = pinned.saved()
API = json.loads((pinned.FOLDER / "api.json").read_text("utf-8"))
KINDS = """positive-vector trajectory obstruction algebraic-obstruction isolated-root implied solver
    peeling boxes cases unreachable balanced-forest sign-cases walks layers prune matchings
    projection combinations orbit minors resolvents fixed"""


def test_every_kind_and_rule_is_among_the_saved_results():
    text = json.dumps(SAVED)
    assert [k for k in KINDS.split() if f'd": "{k}"' not in text and f'e": "{k}"' not in text] == []


@pytest.mark.parametrize("name", SAVED)
def test_a_saved_result_verifies_as_it_did_and_can_be_shown(name):
    document, then = SAVED[name]
    now = signherd.verify(document)
    assert (now.verdict, now.evidence) == (then["verdict"], then["evidence"]), now.reason
    assert now.to_dict().keys() >= then.keys() and now.claim.items() >= then["claim"].items()
    details = dict(document)
    _, question, verdict, evidence = map(details.pop, ("format", "question", "verdict", "evidence"))
    network = Network.from_dict(details.pop("network")) if "network" in details else None
    for result in now, Result(question, Verdict(verdict), Evidence(evidence), network, details):
        assert any(line.startswith(f"Verdict: {result.verdict}") for line in render(result))


def keys(data):
    """Those of an object, and of the objects in it whose keys are not a certificate's own."""
    found = set(data)
    for key in data.keys() & {"network", "example", "counterexample", "critical"}:
        found |= {f"{key}.{inner}" for inner in data[key]}
    return found


@pytest.mark.parametrize("name", pinned.CALLS)
def test_the_same_call_gives_the_same_verdict_with_all_the_keys(name):
    then, now = SAVED[name][0], pinned.ask(name).to_dict()
    assert now["verdict"] == then["verdict"]
    assert keys(now) >= keys(then)


@pytest.mark.parametrize("name", ["census.jsonl", "census-cut.jsonl"])
def test_a_census_file_opens_and_resumes(name, tmp_path):
    path = shutil.copy(pinned.FOLDER / name, tmp_path)
    whole = (pinned.FOLDER / "census.jsonl").read_bytes().count(b"\n") - 1
    kept = (pinned.FOLDER / name).read_bytes().count(b"\n") - 1
    result = signherd.census("trees", 4, output=path, workers=1)
    assert (result.verdict, result.resumed) == ("complete", kept)
    assert sum(sum(row.values()) for row in result.counts.values()) == whole


def test_the_names_arguments_and_flags_are_all_still_there():
    now = pinned.public_api(app)
    for name, parameters in API["names"].items():
        current = now["names"][name]
        placed = [p[:2] for p in parameters if p[1] != "KEYWORD_ONLY"]
        assert [p[:2] for p in current[: len(placed)]] == placed, name
        defaults = {key: default for key, kind, default in current if "VAR_" not in kind}
        for key, kind, default in (p for p in parameters if "VAR_" not in p[1]):
            # A default may become None, which leaves the choice to the input.
            assert defaults.pop(key) in (default, "None") or default is None, (name, key, kind)
        assert None not in defaults.values(), f"{name} has a new argument that must be given"
    for command, flags in API["commands"].items():
        assert {flag for flag in flags if flag[0] == "-"} <= set(now["commands"][command])
    assert set(API["info"]) <= set(now["info"])

"""The verifier says only what it checked, and refuses what is past its limits."""

import copy
import json
from pathlib import Path

import pinned
import pytest
from console import run

import signherd
from signherd import Evidence, InputError, Network, Result, Verdict
from signherd.algebra import allowance
from signherd.checker.document import check_document
from signherd.model.nesting import MAX_DEPTH
from signherd.render.text import render

FILES = Path(__file__).parent / "results"
SAVED = {name: result for name, (result, _) in pinned.saved().items()}


def load(name):
    return json.loads((FILES / f"{name}.json").read_text("utf-8"))


@pytest.mark.parametrize(
    ("name", "status", "words"),
    [
        ("x1-certify-always", 1, "no claim for it"),
        ("d3-nested", 1, "unknown field `summary`"),
        ("s1-junk", 1, "malformed"),
        ("d1-ranges", 0, "b to b: exactly 2"),
        ("n600-nested", 1, "$.reason"),
        ("n-split170", 0, "Verdict: valid"),
        ("m1-dense", 2, "past a limit of the verifier"),
        ("t1-vector", 0, "Target: b"),
    ],
)
def test_an_edited_file(name, status, words):
    ran = run("verify", FILES / f"{name}.json", merged=True)
    assert ran.status == status and words in ran.out


def test_a_vector_is_called_reachable_only_where_it_is():
    network = Network.from_dict(load("t1-vector")["network"])
    lines = render(signherd.check(network, "a", targets="b"))
    assert "Values that it can give the targets: b = 1" in lines


@pytest.mark.parametrize("name", ["steer-obstructed", "steer-unknown", "steer-reached"])
@pytest.mark.parametrize("change", [{"threshold": "-5"}, {"x0": {"nobody": "1"}}, {"discrete": 7}])
def test_the_goal_of_steer_is_checked_whatever_the_verdict(name, change):
    assert signherd.verify(SAVED[name] | change).verdict == "invalid"


def test_no_false_row_is_valid():
    table = SAVED["crosscheck-never"]
    for k, row in enumerate(table["rows"]):
        changes = [{key: True} for key in ("herdable", "every", "some")]
        changes += [{"status": status} for status in ("always", "holds", "herdable", "sat")]
        for change in changes:
            rows = [*table["rows"][:k], row | change, *table["rows"][k + 1 :]]
            # The float's opinion of another weighting is listed as not checked.
            opinion = row["source"] == "float" and row["name"] != "given-weights"
            if rows != table["rows"] and not (opinion and change == {"status": "herdable"}):
                assert signherd.verify(table | {"rows": rows}).verdict != "valid", (row, change)


def test_two_opinions_with_no_certificate_are_not_valid():
    table = SAVED["crosscheck-depends"]
    works = next(row for row in table["rows"] if row["source"] == "exact" and row["herdable"])
    opinion = {"source": "paper", "name": "star", "status": "holds", "reason": ""}
    opinion |= dict.fromkeys(("herdable", "every", "some"), True)
    result = signherd.verify(table | {"rows": [opinion, works]})
    assert result.verdict == "uncertified" and "every weighting is herdable" in result.reason


def test_remarks_are_listed_in_json_and_in_text():
    result = signherd.verify(SAVED["certify-critical"] | {"warnings": ["all is well"]})
    assert result.verdict == "valid"
    assert set(result.unchecked) == {
        *("warnings", "method", "example.method", "critical.edges.*.certificates.*.method")
    }
    assert f"Not checked: {', '.join(result.unchecked)}" in render(result)


def test_the_claim_holds_all_that_narrows_it():
    edges = [("L", f"n{k}", 1, 1, 2) for k in range(30)] + [("n0", "n1", "+?"), ("n0", "x", "?")]
    targets = [f"n{k}" for k in range(30)]
    result = signherd.verify(signherd.certify(Network.from_edges(edges), "L", targets=targets))
    text = "\n".join(render(result))
    assert "n28 and n29" in text and "L to n29: from 1 to 2" in text
    assert "n0 to x: any number" in text and "May be absent: 1 edge\n  n0 to n1" in text
    assert len(result.claim["ranges"]) == 31


def split_many_times(times):
    """As text, since a plain `json.dumps` would not reach so deep."""
    leaf = '{"peeling": [{"rule": "layers", "from": "L", "clears": ["a"]}]}'
    heads = (
        f'{{"split": {{"edge": ["L", "a"], "at": "{k + 1}", "parts": [{leaf}, '
        for k in range(times)
    )
    proof = '{"kind": "boxes", ' + ("".join(heads) + leaf + "]}}" * times)[1:]
    return json.dumps(load("n-split170") | {"certificate": "?"}).replace('"?"', proof)


@pytest.mark.parametrize(("times", "status"), [(664, 0), (667, 2), (50_000, 2)])
def test_a_deep_proof_verifies_up_to_the_stated_limit(times, status, tmp_path):
    (tmp_path / "deep.json").write_text(split_many_times(times))
    ran = run("verify", tmp_path / "deep.json", merged=True)
    assert ran.status == status and (f"{MAX_DEPTH:,} levels" in ran.out) == bool(status)


def test_a_deep_result_can_be_copied_and_a_circular_one_is_refused():
    saved = load("n-split170")
    network = Network.from_dict(saved["network"])
    details = {key: saved[key] for key in ("leaders", "certificate")}
    result = Result("counterexample", Verdict.NONE, Evidence.CHECKED, network, details)
    assert result.certificate["kind"] == "boxes"
    assert signherd.verify(result.to_dict()).verdict == "valid"
    saved["leaders"].append(saved)
    with pytest.raises(InputError, match="levels"):
        signherd.verify(saved)


def test_deep_junk_in_the_claim_is_not_echoed():
    ran = signherd.verify(SAVED["certify-always"] | {"targets": load("n600-nested")["reason"]})
    assert ran.verdict == "invalid" and "targets" not in ran.claim


@pytest.mark.parametrize("name", ["certify-combinations", "certify-isolated", "certify-ranges"])
def test_each_rule_that_expands_polynomials_keeps_to_the_limit(name, monkeypatch):
    monkeypatch.setattr(allowance, "MOST_BYTES", 10)
    with pytest.raises(allowance.TooLarge, match="polynomials need more"):
        check_document(copy.deepcopy(SAVED[name]))

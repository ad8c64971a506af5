"""`almost_every` in the results of `certify`, `census` and `refute`."""

import json
from fractions import Fraction

import pytest
from oracle import herdable, witness_weights

import signherd
from signherd import InputError, Network
from signherd.checker.document import check_document
from signherd.checker.reading import Rejected
from signherd.engine import audit, portfolio
from signherd.render.text import render
from signherd.runtime import LimitReached

HARE = Network.from_edges([("L", "a", 1), ("L", "b", -1), ("a", "a", -1), ("b", "b", -1)])
STAR = Network.from_edges([("L", "a", 1), ("L", "b", -1)])
PATH = Network.from_edges([("L", "a", 1), ("a", "b", -1)])
CROWD = Network.from_edges(zip("LLLaa", "abcbc", (1, -1, 1, -1, 1), strict=True))
CASES = {
    "coincidence": (HARE, ["L"], True, "depends", "almost-always", "fails only by coincidence"),
    "open": (CROWD, ["L"], False, "depends", "depends", "fails on an open set of weights"),
    "never": (STAR, ["L"], False, "never", "never", "Whatever the weights"),
    "always": (PATH, ["L"], True, "always", "almost-always", "can raise a and b"),
}
MODES = ("every", "almost-every")


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize("mode", MODES)
def test_each_class_gets_its_verdict_its_words_and_a_proof(name, mode):
    network, leaders, almost, *verdicts, words = CASES[name]
    result = signherd.certify(network, leaders, weightings=mode)
    assert (result.verdict, result.almost_every) == (verdicts[MODES.index(mode)], almost)
    assert words in " ".join(render(result))
    verified = signherd.verify(result)
    assert (verified.verdict, verified.claim["almost_every"]) == ("valid", almost)
    saved = result.to_dict()
    edits = [saved | {"almost_every": not almost}, saved | {"some": not saved["some"]}]
    edits += [saved | {"every": not saved["every"]}, saved | {"weightings": "some"}]
    proofs = {"certificate", "counterexample", "almost_every_certificate", "robust_counterexample"}
    edits += [{k: v for k, v in saved.items() if k != key} for key in proofs & saved.keys()]
    for edited in edits:
        with pytest.raises(Rejected):
            check_document(edited)


def test_a_coincidence_cannot_pass_for_an_open_set():
    saved = signherd.certify(HARE, ["L"]).to_dict()
    del saved["almost_every_certificate"]
    forged = saved | {"almost_every": False}
    for extra in {"weightings": "almost-every"}, {"robust_counterexample": saved["counterexample"]}:
        with pytest.raises(Rejected, match="open set"):
            check_document(forged | extra)


def test_the_counterexample_still_fails_when_any_weight_moves():
    result = signherd.certify(CROWD, ["L"], weightings="almost-every")
    weights = witness_weights(result.counterexample)
    for k in range(len(weights)):
        near = [w * Fraction(101, 100) if i == k else w for i, w in enumerate(weights)]
        assert not herdable(CROWD, ["L"], near)


@pytest.mark.parametrize(
    ("network", "options", "verdict"),
    [
        (STAR, {"self_loops": "negative"}, "almost-always"),
        (STAR, {"self_loops": "negative", "tolerance": 0}, "almost-always"),
        (STAR, {"targets": ["b"]}, "almost-always"),
        (HARE, {"tolerance": "1%"}, "almost-always"),
        (HARE, {"tolerance": 0}, "never"),
    ],
)
def test_the_options_change_which_weightings_count(network, options, verdict):
    result = signherd.certify(network, ["L"], weightings="almost-every", **options)
    assert result.verdict == verdict


@pytest.mark.parametrize("time_to_verify", [True, False])
def test_an_unknown_carries_it(monkeypatch, time_to_verify):
    def call(budget, function, result):
        if "example" in result.to_dict() and not time_to_verify:
            raise LimitReached("the time limit was reached")
        function(result)

    monkeypatch.setattr(audit, "call", call)
    monkeypatch.setattr(portfolio, "_race", lambda *_: (None, "the time limit was reached"))
    edges = [(0, 1, 1), (0, 2, -2), (1, 1, -1), (2, 2, -2)]
    monkeypatch.setattr(
        portfolio, "collect", lambda _, job: ([f for f in job() if f.claim != "fails"], None)
    )
    result = signherd.certify(Network.from_edges(edges), [0])
    assert (result.verdict, result.almost_every, result.evidence) == ("unknown", True, "checked")
    assert ("example" in result.to_dict()) == time_to_verify
    assert "fails only by coincidence, if at all" in " ".join(render(result))
    assert signherd.verify(result).verdict == "uncertified"


def test_bad_arguments_are_named():
    with pytest.raises(InputError, match="'every' or 'almost-every', not 'some'"):
        signherd.certify(HARE, ["L"], weightings="some")
    with pytest.raises(InputError, match="critical edges"):
        signherd.certify(HARE, ["L"], weightings="almost-every", critical=True)


def test_the_census_counts_both_kinds_even_from_records_that_lack_the_key(tmp_path):
    path = tmp_path / "census.jsonl"
    fresh = signherd.census("trees", 5, output=path, workers=1)
    assert fresh.depends["5"] == {"coincidence": 6, "open-set": 0, "unknown": 0}
    records = [json.loads(line) for line in path.read_text().splitlines()]
    assert sum(record.pop("almost_every", False) for record in records) == 6
    path.write_text("".join(json.dumps(record) + "\n" for record in records))
    resumed = signherd.census("trees", 5, output=path, workers=1)
    assert (resumed.depends, resumed.resumed) == (fresh.depends, len(records) - 1)


def test_refute_states_claims_about_it():
    result = signherd.refute("almost-always", "always", max_nodes=5, workers=1)
    assert len(result.network.nodes) == 5 and signherd.verify(result).verdict == "valid"
    saved = result.to_dict()
    del saved["certificates"]["almost-always"]
    assert signherd.verify(saved).verdict == "invalid"
    assert signherd.refute("not-never", "almost-always", max_nodes=5).verdict == "survives"


def test_refute_shows_an_open_failure_with_its_certificate():
    def sparse(network, leaders):
        return len(network.edges) == 5 and all(u < v for u, v, _ in network.edges)

    result = signherd.refute([sparse, "depends"], "almost-always", family="digraphs", max_nodes=4)
    saved = result.to_dict() | {"premises": ["depends"], "unchecked": [], "evidence": "checked"}
    assert check_document(saved) == "checked"
    saved["certificates"]["robust-counterexample"]["certificate"]["vector"].popitem()
    with pytest.raises(Rejected):
        check_document(saved)

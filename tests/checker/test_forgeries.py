"""The verifier rejects proofs of "always" and isolated roots that were tampered with."""

import copy
import json
import random
from fractions import Fraction
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from oracle import random_network

import signherd
from signherd import Network
from signherd.checker import claims
from signherd.checker.reading import Rejected
from signherd.linear.exact import evaluate
from signherd.methods.always import combinations, orbit, peeling
from signherd.methods.fails.newton.root_isolation import isolate
from signherd.methods.fails.newton.search import _solutions
from signherd.model.codec import to_json
from signherd.model.finding import Claim
from signherd.model.problem import Problem


def undirected(text):
    """Edges written as 0+1 or 0-1."""
    edges = [(*e.replace("-", "+").split("+"), -1 if "-" in e else 1) for e in text.split()]
    return Network.from_edges(edges, directed=False)


PROVED = {
    "layers": "0+1 1-2 1-3",
    "walks": "0+1 0-2 2+3 3+4",
    "matchings": "0+1 0+2 1+3 2+4 2+5 5-6 3+7",
    "combinations": "0+1 0+2 0+3 2-4 1-5 2+6 5-7 5+8 6+9 7+10 10+11",
}


@cache
def proved(rule):
    return signherd.certify(undirected(PROVED[rule]), ["0"]).to_dict()


def verdict(document):
    return signherd.verify(document).verdict


@pytest.mark.parametrize("rule", PROVED)
def test_a_changed_step_is_rejected(rule):
    document = proved(rule)
    steps = document["certificate"]["steps"]
    assert verdict(document) == "valid" and rule in [step["rule"] for step in steps]
    at = [step["rule"] for step in steps].index(rule)
    changes = [{"rule": "trust"}]
    if rule == "combinations":
        first = steps[at]["combinations"][0]
        term = first["terms"][0]
        wrong = [{"times": "0"}, {"times": "1/2"}, {"vector": 11}, {"powers": [[0, -1]]}]
        for change in [*wrong, {"from": "11"}, {"times": str(-int(term["times"]))}]:
            changes.append(
                {"combinations": [first | {"terms": [term | change, *first["terms"][1:]]}]}
            )
    else:
        changes += [{"from": steps[-1]["clears"][-1]}, {"clears": [*steps[at]["clears"], "0"]}]
        changes += [{key: steps[at][key] + 1} for key in ("length", "column") if key in steps[at]]
    for replaced in [[], *([steps[at] | change] for change in changes)]:
        forged = copy.deepcopy(document)
        forged["certificate"]["steps"][at : at + 1] = replaced
        assert verdict(forged) == "invalid", replaced


def test_the_example_of_the_specification_is_a_proof():
    page = (Path(__file__).parents[2] / "docs/certificates/always.md").read_text("utf-8")
    proof = json.loads(page.split("```json")[1].split("```")[0])
    assert verdict(proved("walks") | {"certificate": proof}) == "valid"


def test_a_changed_leader_verdict_or_evidence_is_rejected():
    document = proved("layers")
    for change in {"leaders": ["1"]}, {"verdict": "never"}, {"evidence": "solver"}, {"some": False}:
        assert verdict(document | change) == "invalid", change


def test_a_result_may_state_only_what_is_checked():
    network = Network.from_edges([("L", "a", 1), ("L", "b", -1), ("a", "a", -1)])
    always = signherd.certify(network, "L").to_dict()
    damped = signherd.certify(network, "L", self_loops="negative").to_dict()
    never = signherd.certify(network, "b").to_dict()
    assert signherd.verify(damped, network).claim["self_loops"] == "negative"
    for forged in [
        always | {"self_loops": "negative"},
        damped | {"self_loops": "positive"},
        damped | {"certificate": always["certificate"]},
        always | {"Tolerance": "5"},
        never | {"leaders": []},
        never | {"input_matrix": [{"L": "1"}]},
    ]:
        assert verdict(forged) == "invalid"
    limits = {"min": "-3", "max": "-1", "zero": False}
    for change in [
        {"ranges": [["a", "a", limits], ["a", "a", limits | {"min": "-1"}]]},
        {"tolerance": "5"},
        {"nodes": "Lab"},
        {"edges": ["La1"]},
        {"weighted": "false"},
    ]:
        result = signherd.verify(always | {"network": always["network"] | change})
        assert result.verdict == "invalid" and "malformed" in result.reason


def test_other_questions_may_state_only_what_is_checked():
    network = Network.from_edges(
        [("L", "a", 1), ("L", "b", -1), ("a", "c", 2), ("b", "d", 1)], False
    )
    given = signherd.leaders(network, weightings="given").to_dict()
    table = signherd.crosscheck(network, "L").to_dict()
    rows = [r | {"status": "always"} if r["source"] == "certify" else r for r in table["rows"]]
    refusal = signherd.steer(undirected("0+1 0-2"), "0").to_dict()
    unsigned = signherd.leaders(Network.from_edges([("a", "b", 1)]), weightings="given").to_dict()
    for document, change in [
        (given, {"tolerance": "9/10"}),
        (given, {"bound": []}),
        (table, {"rows": rows}),
        (refusal, {"energy": "1"}),
        (unsigned, {"network": Network.from_edges([("a", "b", "?")]).to_dict()}),
    ]:
        assert (verdict(document), verdict(document | change)) == ("valid", "invalid"), change
    assert "not run again" in signherd.verify(table).reason


def test_no_proof_of_always_survives_a_sign_flip_that_makes_it_false():
    tried, rules = 0, set()
    networks = [random_network(s, 5 + s % 6, s % 3 == 0, s % 2 * 2, s % 5 // 4) for s in range(250)]
    for network in [*map(undirected, PROVED.values()), *networks]:
        problem = Problem(network, (0,))
        if not (proof := peeling.prove(problem, 0, 0) or combinations.prove(problem, 0, 0)):
            continue
        for k, (u, v, w) in enumerate(network.links):
            links = (*network.links[:k], (u, v, -w), *network.links[k + 1 :])
            flipped = Problem(Network(network.nodes, links, network.directed), (0,))
            if evaluate(flipped, flipped.given, "test").claim is Claim.FAILS:
                tried += 1
                rules |= {step.rule for step in proof.certificate.steps}
                with pytest.raises(Rejected):
                    claims.check_always(flipped, proof.certificate)
    assert tried > 50 and rules >= {*PROVED, "prune"}


def test_an_orbit_proof_holds_only_where_nothing_fails():
    proofs = rejected = 0
    for seed in range(500):
        rng = random.Random(seed)
        edges = random_network(seed, 4 + seed % 4, True, 1 + seed % 3, seed % 3).edges
        doubt = rng.choice(["+", "+", "+?", "-?", "?"])
        network = Network.from_edges([*edges[:-1], (*edges[-1][:2], doubt)])
        problem = Problem(network, (0,))
        found = orbit.prove(problem, 0, 0)
        if not found or (step := to_json(found.certificate.steps[-1]))["rule"] != "orbit":
            continue
        proofs += claims.check_always(problem, found.certificate) == "checked"
        for _ in range(6):
            weights = [rng.choice(sorted(r.signs)) * rng.choice((1, 1, 2)) for r in problem.ranges]
            assert evaluate(problem, weights, "test").claim is Claim.WORKS, seed
        for k, (u, v, w) in enumerate(edges[:-1]):
            flipped = Problem(Network.from_edges([*edges[:k], (u, v, -w), *edges[k + 1 :]]), (0,))
            if evaluate(flipped, flipped.given, "test").claim is Claim.FAILS:
                rejected += 1
                with pytest.raises(Rejected):
                    claims.check_always(flipped, found.certificate)
        with pytest.raises(Rejected, match="no contradiction"):
            forged = [*to_json(found.certificate.steps[:-1]), step | {"steps": 0, "cases": []}]
            claims.check_always(problem, {"kind": "peeling", "steps": forged})
    assert proofs > 10 and rejected > 10


def test_a_changed_weight_of_a_counterexample_is_rejected():
    document = signherd.certify(undirected("0+1 0-2 1+3 2+4"), ["0"]).to_dict()
    for weight in "2", "-1", "0", 1, "1.0":
        forged = copy.deepcopy(document)
        forged["counterexample"]["weights"][3][2] = weight
        assert verdict(forged) == "invalid", weight


@cache
def isolated():
    problem = Problem(undirected("0-1 1-2 2+3 0+4 4+5 5+6 5+7"), (0,), tuple(range(1, 8)))
    solutions = _solutions(problem, 0, np.random.default_rng(0))
    return problem, to_json(next(filter(None, map(isolate, solutions))).witness(problem))


def unknowns(witness):
    entries = [w for *_, w in witness["weights"]] + list(witness["certificate"]["vector"].values())
    return [entry for entry in entries if isinstance(entry, dict)]


def moved(witness):
    entry = unknowns(witness)[0]
    centre = Fraction(entry["near"]) * (1 + Fraction(1, 10**20))
    entry |= {"near": str(centre), "approx": float(centre)}


def widened(witness):
    for entry in [*unknowns(witness), witness["certificate"]]:
        entry["within"] = "9/10"


def made_rational(witness):
    row = next(row for row in witness["weights"] if isinstance(row[2], dict))
    row[2] = row[2]["near"]


def fixed_weight_changed(witness):
    row = next(row for row in witness["weights"][::-1] if isinstance(row[2], str))
    row[2] = str(Fraction(row[2]) * Fraction(1001, 1000))


FORGERIES = [
    *(moved, widened, made_rational, fixed_weight_changed),
    lambda witness: unknowns(witness)[0].update(approx=1.0),
    lambda witness: witness["certificate"]["vector"].popitem(),
    lambda witness: witness["certificate"].update(free=list(witness["certificate"]["vector"])),
    lambda witness: witness["weights"][0].__setitem__(2, "1"),
]


@pytest.mark.parametrize("forge", FORGERIES)
def test_a_changed_isolated_root_is_rejected(forge):
    problem, witness = isolated()
    assert claims.check_fails(problem, witness) == "checked"
    forge(forged := copy.deepcopy(witness))
    with pytest.raises(Rejected):
        claims.check_fails(problem, forged)


def test_an_isolated_root_is_orthogonal_to_the_controllability_matrix_in_floats():
    problem, witness = isolated()

    def value(entry):
        return entry["approx"] if isinstance(entry, dict) else float(Fraction(entry))

    a, y = np.zeros((8, 8)), np.zeros(8)
    for (u, v, _), (*_, w) in zip(problem.network.links, witness["weights"], strict=True):
        a[u, v] = a[v, u] = value(w)
    for name, entry in witness["certificate"]["vector"].items():
        y[problem.network.index[name]] = value(entry)
    for power in (np.linalg.matrix_power(a, k)[:, 0] for k in range(8)):
        assert abs(y @ power) <= 1e-12 * (y @ abs(power))

"""Tolerances, bounds, unknown signs, absent edges and targets, against the exact oracle."""

import random
from fractions import Fraction

import oracle
import pytest
from console import ROOT, replay

import signherd
from signherd import Network

FORK = Network.from_edges([("L", "a", 1), ("L", "b", -1), ("a", "c", 1), ("b", "d", 2)], False)
HARE = Network.from_edges(
    [("V", "V", -1), ("P", "P", -2), ("V", "H", 1), ("H", "V", -1), ("H", "P", 1), ("P", "H", -1)]
)
SIZES = [Fraction(1, 3), 1, 2, 5]


def grid(low, high):
    return [low + (high - low) * Fraction(k, 4) for k in range(5)]


def blur(kind, weight, tolerance, rng):
    """An edge as a user would write it, its ends (None: no bound), and some values in range."""
    unit = 1 if weight > 0 else -1
    if kind == "bounds":
        low, high = sorted((Fraction(weight, rng.choice((1, 2))), weight * rng.choice((1, 2))))
        return (weight, low, high), grid(low, high), lambda w: low <= w <= high
    if kind == "unknown":
        return ("?",), [0, *SIZES, *(-s for s in SIZES)], lambda w: True
    if kind == "absent":
        values = [0, *(unit * s for s in SIZES)]
        return ("+?" if unit > 0 else "-?",), values, lambda w: w * unit >= 0
    if tolerance is None:
        return (weight,), [unit * s for s in SIZES], lambda w: w * unit > 0
    values = grid(weight * (1 - tolerance), weight * (1 + tolerance))
    return (weight,), values, lambda w: abs(w - weight) <= abs(weight) * tolerance


def case(kind, seed):
    rng = random.Random(f"{kind} {seed}")
    extra = seed % 3 + 2 * (kind in ("unknown", "absent"))  # Spare routes, or every loss is fatal.
    base = oracle.random_network(seed, 4, seed % 2 == 0, extra=extra, loops=seed % 4, largest=4)
    drifts = [Fraction(1, 10), Fraction(1, 2), *([] if kind == "tolerance" else [None])]
    tolerance, edges, values, allowed = rng.choice(drifts), [], [], []
    for u, v, weight in base.edges:
        written, some, test = blur(kind if rng.random() < 0.4 else None, weight, tolerance, rng)
        edges.append((u, v, *written))
        values.append(some)
        allowed.append(test)
    options = {"tolerance": tolerance, "targets": None}
    if kind == "targets":
        options["targets"] = rng.sample(base.nodes[1:], 2)
    if kind == "self_loops":
        options["self_loops"] = "negative"
        for _ in range(len(base.nodes) - sum(u == v for u, v, _ in edges)):
            values.append([-s for s in SIZES])
            allowed.append(lambda w: w < 0)
    return Network.from_edges(edges, base.directed), options, values, allowed


@pytest.mark.parametrize(
    "kind", ["tolerance", "bounds", "unknown", "absent", "self_loops", "targets"]
)
def test_certify_agrees_with_the_oracle(kind):
    verdicts = set()
    for seed in range(9):
        network, options, values, allowed = case(kind, seed)
        result = signherd.certify(network, ["0"], workers=1, **options)
        document, targets, rng = result.to_dict(), options["targets"], random.Random(seed)
        verdicts.add(result.verdict.value)
        for key, expected in ("example", True), ("counterexample", False):
            rows = document.get(key, {}).get("weights")
            if rows and all(isinstance(w, str) for _, _, w in rows):
                weights = oracle.witness_weights(document[key])
                assert all(test(w) for test, w in zip(allowed, weights, strict=True)), seed
                assert oracle.herdable(result.network, ["0"], weights, targets) == expected, seed
        for _ in range(5 if result.verdict in ("always", "never") else 0):
            weights = [rng.choice(some) for some in values]
            assert oracle.herdable(result.network, ["0"], weights, targets) == result.every, seed
    assert "always" in verdicts and len(verdicts - {"unknown"}) > 1


@pytest.mark.parametrize("seed", range(12))
def test_check_and_counterexample_agree_with_the_oracle_on_targets(seed):
    network = oracle.random_network(seed, 5, seed % 2 == 0, extra=1, loops=1, largest=2)
    targets = random.Random(seed).sample(network.nodes, 3)
    given = oracle.herdable(network, ["0"], targets=targets)
    assert (signherd.check(network, ["0"], targets=targets).verdict == "herdable") == given
    fixed = signherd.certify(network, ["0"], targets=targets, tolerance=0)
    assert (fixed.verdict, fixed.evidence) == ("always" if given else "never", "checked")
    result = signherd.counterexample(network, ["0"], targets=targets, tolerance="40%", workers=1)
    assert result.verdict == "found" or (given and result.verdict == "none")
    if result.verdict == "found":
        weights = oracle.witness_weights(result.counterexample)
        assert not oracle.herdable(network, ["0"], weights, targets)


@pytest.mark.parametrize(("network", "leader"), [(FORK, "L"), (HARE, "H")])
def test_the_threshold_is_a_third(network, leader):
    below = signherd.certify(network, [leader], tolerance="33%", workers=1)
    assert (below.verdict, below.evidence) == ("always", "checked")
    for tolerance in "1/3", "34%":
        above = signherd.certify(network, [leader], tolerance=tolerance, workers=1)
        assert (above.verdict, above.evidence) == ("depends", "checked")
        weights = oracle.witness_weights(above.counterexample)
        assert not oracle.herdable(network, [leader], weights)
        assert sum(w != given for w, (_, _, given) in zip(weights, network.edges, strict=True)) == 2


def test_the_commands_of_the_page_print_what_it_shows(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert replay(ROOT / "docs/reference/robustness.md") > 0


def test_bounds_mix_with_signs():
    def fork(low, *limits):
        edges = [("L", "a", "+", *limits), ("L", "b", "-")]
        return Network.from_edges([*edges, ("a", "c", 1, 1, 2), ("b", "d", 3, low, 3)], False)

    apart, touching = (signherd.certify(fork(low), ["L"], workers=1) for low in ("2.01", 2))
    assert (apart.verdict, apart.evidence) == ("always", "checked")
    assert oracle.witness_weights(touching.counterexample)[2:] == [2, 2]
    # Ends are included, so a stated minimum of zero lets the edge vanish.
    cut = signherd.certify(fork("2.01", 0, None), ["L"], workers=1)
    assert oracle.witness_weights(cut.counterexample)[0] == 0


def test_an_edge_that_may_be_absent_matters_only_when_it_is_needed():
    needed = Network.from_edges([("L", "a", "+"), ("a", "b", "+?")])
    spare = Network.from_edges([("L", "a", "+"), ("a", "b", "+?"), ("L", "b", "+")])
    assert oracle.witness_weights(signherd.certify(needed, ["L"], workers=1).counterexample)[1] == 0
    assert signherd.certify(spare, ["L"]).verdict == "always"

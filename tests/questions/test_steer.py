"""`steer`, against simulations that share no code with it."""

import csv
import json
import random
import runpy
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from oracle import SHARED, herdable, needs_shared, random_network
from scipy.linalg import expm
from scipy.optimize import minimize

import signherd
from signherd import InputError, Network
from signherd.formats import read_system
from signherd.render.text import render

damped = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks/pairs.py"))["damped"]
ARCS = [("V", "V", -1), ("P", "P", -2), ("V", "H", 1), ("H", "V", -1), ("H", "P", 1)]
HARE = Network.from_edges([*ARCS, ("P", "H", -1)])
STAR = Network.from_edges([("a", "b", 1), ("a", "c", -2)], directed=False)


def replay(result):
    """The final state in whole numbers of 2**-600, by Taylor series or exact steps."""
    network, one = result.network, 2**600
    arcs = [*network.edges, *(() if network.directed else [(v, u, w) for u, v, w in network.edges])]
    arcs = list(dict.fromkeys(arcs))
    length = Fraction(result.horizon) / len(result.input)
    state = {v: int(Fraction(result.x0.get(v, 0)) * one) for v in network.nodes}

    def image(x, push):
        total = dict.fromkeys(x, 0) | push
        for u, v, w in arcs:
            total[v] += x[u] * w.numerator // w.denominator
        return total

    for step in result.input:
        push = {v: int(Fraction(u) * one) for v, u in zip(result.leaders, step, strict=True)}
        if result.discrete:
            state = image(state, push)
            continue
        term, order = state, 0
        while order == 0 or max(map(abs, term.values())) > 2**200:
            order += 1
            term = image(term, push if order == 1 else {})
            term = {
                v: x * length.numerator // (length.denominator * order) for v, x in term.items()
            }
            state = {v: x + term[v] for v, x in state.items()}
    return {v: Fraction(x, one) for v, x in state.items()}


def assert_reaches(result, threshold=1):
    assert (result.verdict, result.evidence) == ("reached", "checked")
    state = replay(result)
    assert min(state[v] for v in getattr(result, "targets", state)) >= threshold
    for v, x in result.final.items():
        assert abs(Fraction(x) - state[v]) <= (threshold + abs(state[v])) / 10**6
    assert signherd.verify(json.loads(json.dumps(result.to_dict()))).verdict == "valid"


@pytest.mark.parametrize("discrete", [False, True])
@pytest.mark.parametrize("leader", "VHP")
def test_hare(leader, discrete):
    assert_reaches(signherd.steer(HARE, [leader], discrete=discrete))


@needs_shared
@pytest.mark.parametrize("discrete", [False, True])
def test_tribes(discrete):
    tribes = signherd.read(SHARED / "data" / "tribes.csv", directed=False)
    result = signherd.steer(tribes, ["GAVEV"], x0=-1, discrete=discrete)
    assert_reaches(result)
    assert result.digits <= (19 if discrete else 15)  # Unstable modes tempt the horizon to grow.


@pytest.mark.parametrize("discrete", [False, True])
def test_tree_of_twenty(discrete):
    tree = random_network(18, 20, False, largest=5)
    assert_reaches(signherd.steer(tree, ["0"], discrete=discrete))


@pytest.mark.parametrize("seed", range(30))
def test_random_networks(seed):
    rng = random.Random(seed)
    network = random_network(seed, rng.randint(2, 6), seed % 2 == 0, rng.randint(0, 3), 1, 3)
    leaders = ["0", "1"][: 1 + (seed % 5 == 0)]
    targets = rng.sample(network.nodes, 2) if seed % 4 == 0 else None
    x0, threshold = [rng.randint(-9, 9) for _ in network.nodes], Fraction(rng.randint(1, 50), 7)
    options = {"x0": x0, "threshold": threshold, "targets": targets, "discrete": seed % 3 == 0}
    result = signherd.steer(network, leaders, **options)
    if herdable(network, leaders, targets=targets):
        assert_reaches(result, threshold)
    else:
        assert result.verdict == "not-herdable"
        assert signherd.verify(result).verdict == "valid"


def test_energy_is_least():
    a = np.array([[-1, 0, -1], [0, -2, 1], [1, -1, 0]])
    step = expm(np.block([[a, np.array([[0], [0], [1]])], [np.zeros((1, 4))]]) * 0.5)
    gain = np.array([np.linalg.matrix_power(step[:3, :3], k) @ step[:3, 3] for k in range(8)]).T
    above = {"type": "ineq", "fun": lambda u: gain @ u - 1}
    best = minimize(lambda u: 0.5 * u @ u, np.zeros(8), constraints=above, method="SLSQP")
    result = signherd.steer(Network.from_matrix(a), input_matrix=[0, 0, 1], horizon=4, steps=8)
    assert float(Fraction(result.energy)) == pytest.approx(best.fun, rel=1e-3)


@pytest.mark.parametrize("discrete", [False, True])
def test_many_leaders_in_doubles(discrete):
    network = damped(60, 0)
    result = signherd.steer(network, network.nodes[::2], x0=-0.3, discrete=discrete)
    assert_reaches(result)
    assert result.digits <= 8
    assert len(result.input) <= 20


def test_doubles_and_balls_find_the_same_energy():
    """Idle nodes take the network past the size at which doubles are tried."""
    padded = Network.from_edges(HARE.edges, nodes=[*HARE.nodes, *map(str, range(30))])
    options = {"targets": list("VHP"), "x0": {"V": -2}, "horizon": 3, "steps": 12}
    few, many = (Fraction(signherd.steer(n, ["H"], **options).energy) for n in (HARE, padded))
    assert float(many / few) == pytest.approx(1, abs=1e-4)


@needs_shared
def test_space_station():
    network, inputs = read_system(SHARED / "data" / "iss.mat")[:2]
    result = signherd.steer(network, input_matrix=inputs, horizon=8, steps=200)
    assert result.verdict == "reached"
    assert result.digits <= 15
    assert "Too large to use" in "\n".join(render(result))


def test_cautions():
    assert "Too" not in "\n".join(render(signherd.steer(HARE, ["H"], threshold=10**9)))
    text = "\n".join(render(signherd.steer(HARE, ["H"], horizon="0.00001")))
    assert "Too large to use" in text
    assert "Too finely tuned to use" in text


def test_precision_rises_past_doubles():
    path = Network.from_edges([(k, k + 1, (-1) ** k) for k in range(11)], directed=False)
    result = signherd.steer(path, [0], horizon="0.01", steps=24)
    assert result.digits > 17
    assert_reaches(result)


def test_weights_of_any_size():
    faint = Network.from_edges([(k, k + 1, "0.01") for k in range(11)])
    assert_reaches(signherd.steer(faint, [0]))
    stiff = Network.from_edges([(0, 1, 1), (1, 2, -1), (2, 2, 10**9)])
    assert_reaches(signherd.steer(stiff, [0]))


def test_a_start_that_needs_no_input():
    result = signherd.steer(Network.from_edges([("a", "b", 1)]), ["a"], x0=5)
    assert result.energy == "0"
    assert_reaches(result)


def test_a_missed_threshold_is_never_reported(tmp_path):
    result = signherd.steer(HARE, ["H"], discrete=True, horizon=1, output=tmp_path / "run.csv")
    assert (result.verdict, result.evidence) == ("unknown", "none")
    assert "3 suffice" in result.reason
    assert signherd.verify(result).verdict == "uncertified"
    assert not list(tmp_path.iterdir())


def test_limits_give_unknown():
    assert "time limit" in signherd.steer(HARE, ["H"], timeout=1e-6).reason
    path = Network.from_edges([(k, k + 1, 1) for k in range(2000)])
    assert "herdable, but steering holds up to 2,000" in signherd.steer(path, [0]).reason


@pytest.mark.parametrize(
    "x0", ["1,0,-0.5", "V=1, H=-1/2", {"H": -0.5, "V": 1}, [1, 0, -0.5], np.array([1, 0, -0.5])]
)
def test_ways_to_give_the_start(x0):
    assert signherd.steer(HARE, ["H"], x0=x0, discrete=True).x0 == {"V": "1", "H": "-1/2"}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"x0": "1,2"}, "each of the 3 nodes, but has 2"),
        ({"x0": "v=1"}, "did you mean 'V'"),
        ({"x0": "V=1,V=2"}, "twice"),
        ({"x0": "V=1,P"}, "NODE=NUMBER"),
        ({"x0": float("nan")}, "x0: 'nan' is not a finite number"),
        ({"threshold": 0}, "threshold must be positive"),
        ({"horizon": -1}, "horizon must be positive"),
        ({"horizon": 2.5, "discrete": True}, "whole number"),
        ({"steps": 0}, "whole number"),
        ({"steps": 5, "discrete": True}, "horizon is the number of steps"),
        ({"discrete": "no"}, "True or False"),
        ({"plot": "run.txt"}, "must end in"),
        ({"plot": "run.svg", "output": "run.svg"}, "same file"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(InputError, match=message):
        signherd.steer(HARE, ["H"], **options)


def test_files(tmp_path):
    network = Network.from_edges([("=a,$x$", "_b", -1)])
    table, plot = tmp_path / "run.csv", tmp_path / "run.svg"
    result = signherd.steer(network, ["=a,$x$"], horizon=2, steps=4, output=table, plot=plot)
    head, *rows = csv.reader(table.read_text().splitlines())
    assert head == ["time", "u:=a,$x$", "x:=a,$x$", "x:_b"]
    assert [float(row[0]) for row in rows] == [0, 0.5, 1, 1.5, 2]
    assert [[Fraction(row[1])] for row in rows[:-1]] == [[Fraction(u)] for (u,) in result.input]
    assert list(map(float, rows[-1][2:])) == pytest.approx([*map(float, replay(result).values())])
    assert all(f">{name}<" in plot.read_text() for name in ("=a,$x$", "_b", "threshold"))
    assert (result.output, result.plot) == (str(table), str(plot))


@pytest.mark.parametrize("discrete", [False, True])
def test_forgeries(discrete):
    saved = signherd.steer(HARE, ["H"], discrete=discrete).to_dict()
    flipped = [[str(-Fraction(u))] for (u,) in saved["input"]]
    edges = [[u, v, "-1" if u == v else w] for u, v, w in saved["network"]["edges"]]
    changes = [
        {"input": flipped},
        {"input": saved["input"][::-1]},
        {"input": []},
        {"input": [[*step, "0"] for step in saved["input"]]},
        {"threshold": "1001/1000"},
        {"threshold": "-1"},
        {"x0": {"V": "-100"}},
        {"x0": {"nobody": "1"}},
        {"horizon": "1/2"},
        {"discrete": not discrete},
        {"leaders": ["V"]},
        {"energy": "1"},
        {"digits": 1},
        {"final": saved["final"] | {"H": "1000"}},
        {"final": {}},
        {"network": saved["network"] | {"edges": edges}},
        {"verdict": "not-herdable"},
        {"verdict": "unknown", "evidence": "none"},
    ]
    assert [c for c in changes if signherd.verify(saved | c).verdict != "invalid"] == []


def test_not_herdable():
    result = signherd.steer(STAR, ["a"])
    assert (result.verdict, result.obstruction) == ("not-herdable", ["b", "c"])
    assert signherd.verify(result.to_dict() | {"leaders": ["b"]}).verdict == "invalid"


def test_a_refusal_needs_no_place_for_its_output():
    star = Network.from_edges([("a", "b", 1), ("a", "c", -1)])
    assert signherd.steer(star, ["a"], output="no/such/run.csv").verdict == "not-herdable"

"""The paper's conditions, held against the exact oracle and against their own hypotheses."""

import doctest
import random
from collections import Counter
from dataclasses import FrozenInstanceError
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import oracle
import pytest

from signherd import InputError, Network, paper
from signherd.explore.families import problems
from signherd.paper.conditions import cheapest_first

DOCS = Path(__file__).resolve().parents[2] / "docs"
EXACT = {"positive-vector", "block-reduction", "star", "depth-two"}


def tree(*edges):
    return Network.from_edges(edges, directed=False)


def reweighted(network, rng):
    sizes = [1, 1, 2, Fraction(1, 2), Fraction(7, 3)]
    return network.reweighted([(1 if w > 0 else -1) * rng.choice(sizes) for *_, w in network.links])


def test_what_follows_from_each_condition_is_true():
    held = Counter()
    for seed in range(240):
        rng = random.Random(seed)
        extra, loops = rng.choice([(0, 0), (0, 0), (2, 0), (4, 1)])
        shape = oracle.random_network(seed, rng.randint(2, 6), seed % 3 == 0, extra, loops)
        network, other = reweighted(shape, rng), reweighted(shape, rng)
        leaders = rng.sample(network.nodes, rng.choice([1, 1, 2]))
        given, elsewhere = oracle.herdable(network, leaders), oracle.herdable(other, leaders)
        for name, outcome in paper.evaluate_all(network, leaders).items():
            held[name] += outcome.status == "holds"
            assert outcome.herdable in (None, given), (seed, name)
            assert not outcome.every or elsewhere, (seed, name)
            assert outcome.some is not False or not elsewhere, (seed, name)
            if name in EXACT and outcome.status != "does-not-apply":
                assert outcome.herdable is given, (seed, name)
    assert [name for name, count in held.items() if count < 5] == ["diagonal-pair"]


def test_outcomes_survive_relabelling_and_scaling():
    for seed in range(40):
        rng = random.Random(seed)
        network = oracle.random_network(seed, 6, seed % 2 == 0, extra=seed % 3, largest=2)
        edges = [(u, v, Fraction(w, 1000)) for u, v, w in network.edges]
        rng.shuffle(edges)
        twin = Network.from_edges(edges, network.directed)
        statuses = [
            [o.status for o in paper.evaluate_all(n, ["0"]).values()] for n in (network, twin)
        ]
        assert statuses[0] == statuses[1]


def test_the_three_column_conditions_differ():
    def holding(columns):
        size = len(columns[0])
        outcomes = paper.evaluate_all(np.zeros((size, size)), input_matrix=np.transpose(columns))
        names = "unisigned-columns", "two-stage-cover", "greedy-peeling", "positive-vector"
        return [outcomes[name].status == "holds" for name in names]

    assert holding([[1, 0], [-1, 1]]) == [True, True, True, True]
    assert holding([[1, 0, 0], [-1, 1, 1]]) == [False, True, True, True]
    assert holding([[1, 0, 0], [-1, 1, 0], [0, -1, 1]]) == [False, False, True, True]
    assert holding([[2, -1], [-1, 2]]) == [False, False, False, True]
    assert holding([[1, -1], [-1, 1]]) == [False] * 4


def test_the_layer_conditions_differ():
    def holding(arcs):
        outcomes = paper.evaluate_all(Network.from_edges(arcs), ["a", "b"])
        return [
            outcomes[n].status == "holds"
            for n in ("layer-count", "layer-cover", "block-triangular")
        ]

    assert holding([("a", "x", 1), ("b", "x", -1), ("b", "y", 1)]) == [True] * 3
    arcs = [("a", "x", 1), ("b", "x", -1), ("b", "y", 1), ("b", "z", 1)]
    assert holding(arcs) == [False, True, True]
    arcs = [("a", "x", 2), ("a", "y", -1), ("b", "x", -1), ("b", "y", 2)]
    assert holding(arcs) == [False, False, True]


def test_unisigned_layers_has_the_known_counts_and_algorithm_2_finds_its_leaders():
    counts = Counter()
    for problem in (p for size in range(2, 7) for p in problems("trees", size)):
        network = problem.network
        good = tuple(v for v in network.nodes if paper.unisigned_layers(network, [v]).every)
        assert paper.leader_selection(network).selected == good
        assert set(paper.leader_selection_as_printed(network).selected) <= set(good)
        counts[problem.size] += "0" in good
    assert list(counts.values()) == [2, 6, 18, 58, 186]


def test_a_tree_like_the_papers_example():
    # Nine nodes, depth three, and paths of sign +, -, - to the three layers.
    edges = [
        (1, 2, 1),
        (2, 3, -1),
        (2, 4, -1),
        *((3, v, 1) for v in (5, 6, 7)),
        (4, 8, 1),
        (4, 9, 1),
    ]
    assert paper.unisigned_layers(tree(*edges), [1]).every is True


def test_depth_two_ties_are_exact():
    def herdable(last):
        edges = [
            ("L", "a", 1),
            ("L", "b", -1),
            ("a", "c", "0.3"),
            ("a", "d", "0.4"),
            ("b", "e", last),
        ]
        return paper.depth_two(tree(*edges), ["L"]).herdable

    assert herdable("0.5") is False
    assert herdable("0.50000000000000000001") is True


def test_the_diagonal_lemma_agrees_with_the_criterion():
    rng, seen = random.Random(0), set()
    for _ in range(60):
        matrix = np.diag([rng.randint(-1, 2) for _ in range(4)])
        gains = [rng.choice([-2, -1, 1, 3]) for _ in range(4)]
        herdable = paper.diagonal_pair(matrix, input_matrix=gains).herdable
        assert herdable is paper.positive_vector(matrix, input_matrix=gains).herdable
        seen.add(herdable)
    assert seen == {True, False}


def test_the_reduced_pair_is_herdable_exactly_when_the_network_is():
    for seed in range(20):
        network = oracle.random_network(seed, 5, directed=True, extra=3, loops=1)
        inner, inputs = paper.reduced_pair(network, ["0", "3"])
        herdable = paper.positive_vector(np.array(inner), input_matrix=inputs).herdable
        assert herdable is oracle.herdable(network, ["0", "3"])


PATH = tree((0, 1, 1), (1, 2, 1), (2, 3, 1))
ARC = Network.from_edges([(0, 1, 1)])


@pytest.mark.parametrize(
    ("name", "network", "leaders", "why"),
    [
        ("unisigned-columns", ARC, [1], "zero row for 0"),
        ("two-stage-cover", ARC, [1], "zero row for 0"),
        ("layer-count", ARC, [1], "no walk from a leader reaches 0"),
        ("layer-cover", ARC, [1], "no walk from a leader reaches 0"),
        ("structural-balance", ARC, [0], "not strongly connected"),
        ("unisigned-layers", ARC, [0], "directed"),
        ("unisigned-layers", PATH, [0, 1], "2 leaders"),
        ("unisigned-layers", tree((0, 1, 1), (1, 1, 1)), [0], "not a tree"),
        ("leader-selection", tree((0, 1, 1), (1, 1, 1), (2, 3, 1)), [0], "not a tree"),
        ("star", PATH, [1], "depth 2"),
        ("depth-two", PATH, [0], "depth 3"),
        ("diagonal-pair", PATH, [0], "not diagonal"),
        ("diagonal-pair", [[1, 0], [0, 2]], [0], "zero entry for 1"),
        ("diagonal-pair", [[1, 0], [0, 2]], [0, 1], "2 columns"),
    ],
)
def test_unmet_hypotheses_are_named(name, network, leaders, why):
    outcome = paper.CONDITIONS[name](network, leaders)
    assert (outcome.status, outcome.herdable, outcome.every) == ("does-not-apply", None, None)
    assert why in outcome.reason


def test_balance_counts_self_loops_and_covers_the_remark():
    edges = [("a", "b", -1), ("b", "c", 1)]
    assert " are " in paper.structural_balance(tree(*edges), ["a"]).reason
    assert " include " in paper.structural_balance(tree(*edges), ["a", "c"]).reason
    assert paper.structural_balance(tree(*edges, ("c", "c", -1)), ["a"]).status == "fails"


def test_uncertain_edges_limit_what_follows():
    optional = paper.evaluate_all(tree((0, 1, "+"), (0, 2, "+?")), [0])
    assert optional["star"].herdable and not any(o.every for o in optional.values())
    unsigned = paper.evaluate_all(tree((0, 1, "+"), (0, 2, "?")), [0])
    assert {outcome.status for outcome in unsigned.values()} == {"does-not-apply"}
    # These ranges keep the two sums of squares apart, so the signs alone would mislead.
    ranged = tree((0, 1, 1), (0, 2, -1), (1, 3, 1, 1, 2), (2, 4, 3, 3, 4))
    assert paper.depth_two_signs(ranged, [0]).status == "does-not-apply"


def test_a_selection_matrix_counts_as_leaders():
    system = SimpleNamespace(A=np.array([[0, 1], [1, 0]]), B=np.array([[0], [1]]))
    assert paper.evaluate_all(system) == paper.evaluate_all(system.A, [1])
    general = paper.evaluate_all(system.A, input_matrix=[1, 2])
    assert "canonical" in general["one-step-cover"].reason and general["greedy-peeling"].herdable


def test_cheapest_first_gives_the_same_outcomes():
    assert dict(cheapest_first(PATH, [1])) == paper.evaluate_all(PATH, [1])


def test_an_outcome_is_frozen_and_never_truthy():
    outcome = paper.star(PATH, [0])
    with pytest.raises(TypeError, match="neither true nor false"):
        bool(outcome)
    with pytest.raises(FrozenInstanceError):
        outcome.herdable = True


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: paper.star(PATH, ["x"]), "unknown leader"),
        (lambda: paper.star(PATH, []), "at least one leader"),
        (lambda: paper.greedy_peeling(PATH), "at least one leader"),
        (lambda: paper.greedy_peeling(PATH, [0], input_matrix=[1] * 4), "not both"),
        (lambda: paper.greedy_peeling(PATH, input_matrix=[1, 1]), "B has 2 rows"),
        (lambda: paper.block_triangular_split([[1, 0], [0, 1]], [2], [0]), "from 0 to 1"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_the_examples_in_the_docs_run_and_every_function_is_there():
    results = doctest.testfile(
        str(DOCS / "theory/paper.md"), module_relative=False, encoding="utf-8"
    )
    assert results.attempted > 10 and not results.failed
    text = (DOCS / "theory/paper.md").read_text(encoding="utf-8")
    assert [name for name in paper.__all__ if f"`{name}" not in text] == []

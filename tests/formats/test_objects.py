"""Networks from and to Python's own objects."""

from decimal import Decimal
from fractions import Fraction as F
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

from signherd import InputError, Network
from signherd.formats.objects.convert import as_network
from signherd.formats.objects.matrices import matrix_entries
from signherd.model.ranges import ANY, Range

A = [[0, 0], [0.1, -1]]


def test_edges():
    edges = [(1, "b", 0.1), ("b", "c", "-"), ("c", "d", "?"), ("d", "e", "+?"), ("e", 1, 2, 1, 3)]
    network = Network.from_edges(iter(edges), nodes=["z"])
    assert network.nodes == ("z", "1", "b", "c", "d", "e")
    assert [w for *_, w in network.edges] == [F(1, 10), -1, 0, 1, 2]
    assert (network.ranges, network.optional) == (((2, ANY), (4, Range(1, 3))), {3})
    assert Network.from_networkx(network.to_networkx()) == network
    assert not Network.from_edges([("a", "b", "-")]).weighted


@pytest.mark.parametrize(
    ("edges", "cause"),
    [
        ([], "no nodes"),
        ([("a", "b")], "edge 1: expected"),
        (["ab1"], "edge 1: expected"),
        ([("a", "b", 1), ("b", "c", float("nan"))], "edge 2.*finite"),
        ([("a", "b", "binds")], "not a number or a sign"),
        ([("a", "b", 1j)], "not a real number"),
        ([("a", "b", 1), ("a", "b", -1)], "both signs"),
        ([("a", "b", 1), ("a", "b", 2)], "different weights"),
        ([("a", "b", 5, 1, 2)], "outside"),
    ],
)
def test_bad_edges(edges, cause):
    with pytest.raises(InputError, match=cause):
        Network.from_edges(edges)


@pytest.mark.parametrize(
    "matrix",
    [
        A,
        np.array(A),
        np.array(A, dtype=np.float32),
        np.array(A, dtype=complex),
        np.array([[0, 0], [F(1, 10), Decimal(-1)]]),
        [np.array(row) for row in A],
        [["0", "0"], ["0.1", "-1"]],
        sparse.csr_array(A),
        sparse.lil_matrix(A),
    ],
)
def test_matrices_have_targets_in_rows(matrix):
    assert matrix_entries(matrix, "A") == (2, 2, [(1, 0, F(1, 10)), (1, 1, -1)])
    assert as_network(matrix).edges == (("0", "1", F(1, 10)), ("1", "1", -1))
    assert Network.from_matrix(matrix, "xy", rows="source").edges[0] == ("y", "x", F(1, 10))


def test_vectors_systems_and_symmetry():
    for vector in ([0, 2], np.array([0, 2]), sparse.coo_array(np.array([0, 2]))):
        assert matrix_entries(vector, "B") == (2, 1, [(1, 0, 2)])
    assert as_network(SimpleNamespace(A=A, B=[1, 0])) == as_network(A)
    assert not as_network([[0, 1], [1, 0]]).directed
    assert len(Network.from_matrix([[0, 1], [1, 0]], directed=True).edges) == 2


@pytest.mark.parametrize(
    ("subject", "cause"),
    [
        ("network.csv", "signherd.read"),
        (None, "expected a Network"),
        ([(0, 1, 1), (1, 2, -1), (2, 0, 1)], "from_edges"),
        ([[0, 1], [1]], "differ in length"),
        (np.zeros((2, 3)), "not square"),
        (np.zeros((2, 2, 2)), "3 dimensions"),
        (np.array([[0, np.inf], [0, 0]]), r"A\[0\]\[1\]"),
        (sparse.coo_array(([1, -1], ([0, 0], [1, 1])), shape=(2, 2)), "both signs"),
        (nx.MultiDiGraph([(0, 1, {"weight": 1}), (0, 1, {"weight": -1})]), "both signs"),
        (nx.Graph([(0, 1, {"weight": -1}), (1, 2, {})]), "no sign"),
        (nx.Graph([(0, 1, {"kd": 2})]), "weight="),
        (nx.Graph([(1, "1")]), "two nodes are named '1'"),
    ],
)
def test_what_is_no_network(subject, cause):
    with pytest.raises(InputError, match=cause):
        as_network(subject)


def test_networkx_attributes():
    def weight(name=None, **data):
        return Network.from_networkx(nx.DiGraph([("a", "b", data)]), name).edges[0][2]

    assert weight(sign=-1) == weight(interaction="inhibits") == -1
    assert weight(weight=2, sign=-1) == weight(weight=-2, sign="-") == -2
    assert weight("kd", kd=np.float64(0.1), weight=7) == F(1, 10)
    assert weight() == 1
    graph = Network.from_edges([("a", "b", "-0.1"), ("b", "c", "1/3")], False).to_networkx()
    assert not graph.is_directed()
    assert [data for *_, data in graph.edges(data=True)] == [
        {"weight": -0.1, "sign": -1},
        {"weight": F(1, 3), "sign": 1},
    ]

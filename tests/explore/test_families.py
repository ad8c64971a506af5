"""Each family is listed once up to isomorphism, and samples stay inside it."""

import hashlib
import itertools

import networkx as nx
import pytest

from signherd.checker.results.properties import UnitNetwork
from signherd.explore import properties
from signherd.explore.families import Family, Member
from signherd.explore.instance import Instance
from signherd.explore.sampling import samples, simpler
from signherd.runtime import Budget


def belongs(family, member):
    graph = nx.DiGraph() if family.directed else nx.Graph()
    graph.add_nodes_from(range(member.size))
    graph.add_weighted_edges_from(member.links)
    if len(graph.edges) != len(member.links) or nx.number_of_selfloops(graph):
        return False
    if family.directed:
        return sum(map(len, nx.bfs_layers(graph, list(range(family.leaders))))) == member.size
    return nx.is_tree(graph) if family.name == "trees" else nx.is_connected(graph)


def nauty_form(family, member):
    """Each edge becomes a vertex, coloured by its sign."""
    pynauty = pytest.importorskip("pynauty")
    links = sorted(member.links, key=lambda link: link[2])
    arcs = {v: [] for v in range(member.size + len(links))}
    for middle, (u, v, _) in enumerate(links, member.size):
        arcs[u].append(middle)
        arcs[middle].append(v)
    ends = [0, family.leaders, member.size, member.size + sum(w < 0 for *_, w in links), len(arcs)]
    colours = [set(range(a, b)) for a, b in itertools.pairwise(ends) if a < b]
    return *ends, pynauty.certificate(pynauty.Graph(len(arcs), family.directed, arcs, colours))


def labelled(family, size):
    pairs = (itertools.permutations if family.directed else itertools.combinations)(range(size), 2)
    pairs = list(pairs)
    for count in [size - 1] if family.name == "trees" else range(1, len(pairs) + 1):
        for chosen in itertools.combinations(pairs, count):
            if belongs(family, Member(size, tuple((*pair, 1) for pair in chosen))):
                for signs in itertools.product((1, -1), repeat=count):
                    yield Member(size, tuple((*p, s) for p, s in zip(chosen, signs, strict=True)))


@pytest.mark.parametrize(
    ("name", "size", "leaders"),
    [("trees", 5, k) for k in (1, 2, 3, 4)]
    + [("graphs", 4, k) for k in (1, 2, 3)]
    + [("digraphs", 3, k) for k in (1, 2)],
)
def test_each_isomorphism_class_appears_once(name, size, leaders):
    family = Family(name, leaders)
    listed = [nauty_form(family, member) for member in family.members(size)]
    assert len(set(listed)) == len(listed)
    assert set(listed) == {nauty_form(family, member) for member in labelled(family, size)}


def test_the_numbers_of_trees():
    counts = [sum(1 for _ in Family("trees").members(size)) for size in range(2, 10)]
    assert counts == [2, 7, 26, 107, 458, 2058, 9498, 44947]


@pytest.mark.parametrize(("size", "leaders"), [(5, 1), (5, 2)])
def test_the_two_generators_agree_on_trees(size, leaders):
    graphs = Family("graphs", leaders).members(size)
    trees = itertools.takewhile(lambda member: len(member.links) < size, graphs)
    assert len(list(trees)) == len(list(Family("trees", leaders).members(size)))


def test_the_order_is_the_one_that_census_files_rely_on():
    kinds = [
        ("trees", 1, 8),
        ("trees", 2, 5),
        ("graphs", 1, 4),
        ("graphs", 2, 4),
        ("digraphs", 1, 3),
    ]
    listed = [[m.links for m in Family(name, k).members(size)] for name, k, size in kinds]
    assert hashlib.sha256(repr(listed).encode()).hexdigest()[:16] == "ee0de12e4a645a97"


@pytest.mark.parametrize("leaders", [1, 3])
@pytest.mark.parametrize("name", ["trees", "graphs", "digraphs"])
def test_samples_and_their_simpler_neighbours_stay_in_the_family(name, leaders):
    family = Family(name, leaders)
    drawn = list(samples(family, range(6, 10), 8, seed=1))
    assert drawn == list(samples(family, range(6, 10), 8, seed=1))
    assert drawn != list(samples(family, range(6, 10), 8, seed=2))
    assert [member.size for member in drawn] == [6, 6, 7, 7, 8, 8, 9, 9]
    for member in drawn:
        neighbours = list(simpler(family, member))
        assert min(neighbours).size < member.size
        assert all(belongs(family, other) for other in [member, *neighbours])


def test_the_verifier_and_the_search_agree_on_every_property():
    certified = {"always", "depends", "never", "herdable", "positive-vector", "block-reduction"}
    certified |= {"almost-always", "block-triangular"}
    names = properties.PROPERTIES.keys() - certified - {"depth-at-most-K"}
    seen = {name: set() for name in [*names, "depth-at-most-2"]}
    for family in (Family(name, k) for name in ("trees", "graphs", "digraphs") for k in (1, 2)):
        small = family.members(5) if family == Family("trees") else []
        for member in [*small, *samples(family, range(3, 8), 60, seed=0)]:
            problem = family.problem(member)
            instance, unit = Instance(problem, Budget.start()), UnitNetwork(problem)
            for name, values in seen.items():
                values.add(value := properties.evaluate(name, instance).true)
                assert unit.has(name) is value, (name, family, member)
    assert [name for name, values in seen.items() if len(values) < 2] == ["diagonal-pair"]

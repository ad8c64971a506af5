"""The search for counterexamples, and the verifier's reading of what it finds."""

import copy
import doctest
from pathlib import Path

import oracle
import pytest

from signherd import InputError, certify, paper, read, refute, verify
from signherd.explore.chunks import Stuck
from signherd.explore.parallel import Local


def size(result):
    return len(result.network.nodes)


@pytest.fixture(scope="module")
def missed(tmp_path_factory):
    path = tmp_path_factory.mktemp("refute") / "found.csv"
    return refute("always", "unisigned-layers", max_nodes=8, output=path)


def test_the_smallest_tree_that_the_layer_condition_misses(missed):
    assert (missed.verdict, missed.evidence, size(missed)) == ("refuted", "checked", 4)
    assert (missed.smallest, missed.exhaustive_to) == (True, 3)
    assert verify(missed.to_dict(), read(missed.output)).verdict == "valid"
    assert certify(missed.network, missed.leaders).verdict == "always"
    assert paper.unisigned_layers(missed.network, missed.leaders).status == "fails"


def test_the_result_does_not_depend_on_the_workers(missed):
    alone = refute("always", "unisigned-layers", max_nodes=8, workers=1)
    assert alone.to_dict() == missed.to_dict() | {"output": None}


def test_shortest_walks_can_cancel():
    result = refute("layer-count-unguarded", "herdable", family="digraphs", max_nodes=4)
    assert (size(result), len(result.network.edges), result.evidence) == (4, 4, "checked")
    assert not oracle.herdable(result.network, result.leaders)


def test_algorithm_2_as_printed_is_stricter():
    result = refute("unisigned-layers", "leader-selection-as-printed", max_nodes=5)
    assert result.network.edges == (("0", "1", 1), ("1", "2", -1))


@pytest.mark.parametrize(
    ("premises", "conclusion", "family", "nodes"),
    [
        ((), "not-never", "trees", 3),
        ((), "not-depends", "graphs", 3),
        (["not-never", "not-depends", "not-path"], "never", "trees", 4),
        (["not-always", "not-tree"], "positive-vector", "graphs", 3),
        ("block-reduction", "block-triangular", "trees", 4),
        ("block-triangular", "depth-at-most-2", "trees", 4),
        ("NOT_not_balanced", "depends", "digraphs", 2),
    ],
)
def test_every_kind_of_property_is_verified(premises, conclusion, family, nodes):
    result = refute(premises, conclusion, family=family, max_nodes=4)
    assert (size(result), verify(result).verdict) == (nodes, "valid")
    opposite = ("not-" + result.conclusion).removeprefix("not-not-")
    assert verify(result.to_dict() | {"conclusion": opposite}).verdict == "invalid"


def test_survives_says_what_was_covered():
    result = refute("unisigned-layers", "always", max_nodes=5)
    assert (result.verdict, result.exhaustive_to, result.undecided) == ("survives", 5, [])
    assert result.covered["5"] == {
        "examined": 107,
        "matched": 58,
        "undecided": 0,
        "exhaustive": True,
    }
    assert verify(result).verdict == "uncertified"
    for forged in {"max_nodes": 6}, {"evidence": "checked"}, {"verdict": "refuted"}:
        assert verify(result.to_dict() | forged).verdict == "invalid"


def flip_a_sign(document):
    edge = document["network"]["edges"][0]
    edge[2] = str(-int(edge[2]))


@pytest.mark.parametrize(
    "forge",
    [
        flip_a_sign,
        lambda d: d.update(leaders=["3"]),
        lambda d: d.update(targets=["0"]),
        lambda d: d.update(tolerance="0"),
        lambda d: d.update(family="digraphs"),
        lambda d: d.update(conclusion="depth-two"),
        lambda d: d.update(conclusion="function:anything"),
        lambda d: d.update(conclusion="no-such-property"),
        lambda d: d.update(premises=["never"]),
        lambda d: d.update(premises=["always", "positive"]),
        lambda d: d.update(certificates={}),
        lambda d: d.update(exhaustive_to=2),
        lambda d: d.update(verdict="survives"),
        lambda d: d["certificates"]["always"]["steps"].pop(),
    ],
)
def test_forged_results_are_rejected(missed, forge):
    document = copy.deepcopy(missed.to_dict())
    forge(document)
    assert verify(document).verdict == "invalid"


def test_a_weighting_other_than_unit_does_not_show_herdable():
    document = refute("depends", "herdable", max_nodes=5).to_dict()
    document["certificates"]["herdable"] = document["certificates"]["example"]
    assert verify(document | {"conclusion": "not-herdable"}).verdict == "invalid"


def test_closures_run_in_the_caller_once_for_each_network():
    seen = []
    result = refute(
        lambda net, leaders: seen.append((net.edges, *leaders)) or True, "tree", max_nodes=4
    )
    assert result.verdict == "survives" and len(set(seen)) == len(seen) == 35


def test_a_function_is_guarded_by_the_premises_before_it():
    def shallow(network, leaders):
        assert paper.depth_two(network, leaders).status != "does-not-apply"
        return True

    result = refute(["depth-at-most-2", shallow], shallow, max_nodes=4)
    assert result.verdict == "survives" and result.covered["4"]["matched"] == 18


def test_a_claim_with_a_function_is_not_called_checked():
    result = refute(["always", lambda n, _: len(n.nodes) > 2], lambda n, _: False, max_nodes=4)
    assert result.unchecked == ["function:lambda", "function:lambda'"]
    assert (size(result), result.evidence, verify(result).verdict) == (3, "none", "uncertified")
    assert verify(result.to_dict() | {"evidence": "checked"}).verdict == "invalid"
    assert verify(result.to_dict() | {"certificates": {}}).verdict == "invalid"


def test_the_papers_functions_stand_for_their_names():
    assert refute(paper.star, paper.unisigned_layers, max_nodes=3).premises == ["star"]


def test_a_functions_mistakes_reach_the_caller():
    with pytest.raises(ZeroDivisionError, match="on the edges"):
        refute((), lambda net, leaders: 1 / 0, max_nodes=3)
    with pytest.raises(InputError, match="return True, False or None"):
        refute((), lambda net, leaders: certify(net, leaders).verdict, max_nodes=3)


def test_undecided_cases_are_listed_and_are_no_support(monkeypatch):
    def unsure(network, leaders):
        return {2: True, 3: None, 4: False}[len(network.nodes)]

    result = refute((), unsure, max_nodes=3)
    assert (result.verdict, result.exhaustive_to, len(result.undecided)) == ("unknown", 2, 7)
    assert result.covered["3"]["matched"] == 0
    assert verify(result.to_dict() | {"verdict": "survives"}).verdict == "invalid"
    assert refute((), unsure, max_nodes=4).smallest is False
    monkeypatch.setattr(Local, "collect", lambda executor, future: [Stuck("too slow")])
    assert refute((), "always", max_nodes=2).covered["2"]["undecided"] == 2


@pytest.mark.parametrize("family", ["trees", "graphs", "digraphs"])
def test_a_sample_is_shrunk(family):
    result = refute((), "depth-at-most-7", family=family, max_nodes=30, random=30, seed=1)
    assert result.shrunk_from > 9 and result.smallest is False
    assert size(result) == 9 and [weight for *_, weight in result.network.edges] == [1] * 8


def test_samples_are_not_called_exhaustive():
    result = refute("positive", "balanced", max_nodes=9, random=12)
    assert (result.verdict, result.exhaustive_to, result.random) == ("survives", 6, 12)
    assert [(row["examined"], row["exhaustive"]) for row in result.covered.values()][-4:] == [
        (458, True), (4, False), (4, False), (4, False),
    ]  # fmt: skip


def test_the_deadline_gives_unknown():
    result = refute(lambda net, leaders: False, "always", max_nodes=40, timeout=0.2)
    assert result.verdict == "unknown" and "time limit" in result.reason


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"conclusion": "alwys"}, "did you mean 'always'"),
        ({"conclusion": "depth-at-most-K"}, "did you mean 'depth-at-most-2'"),
        ({"conclusion": None}, "name the conclusion"),
        ({"premises": [3]}, "a property is a name"),
        ({"random": 0}, "number of samples"),
        ({"output": "found.xlsx"}, "use .csv"),
        ({"output": "no/such/folder.csv"}, "there is no folder"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(InputError, match=message):
        refute(**{"conclusion": "tree", "max_nodes": 3} | arguments)


def test_the_examples_in_the_docs_run():
    page = Path(__file__).resolve().parents[2] / "docs/reference/refute.md"
    results = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert results.attempted and not results.failed

"""The rules for almost every weighting: each condition is needed, and is enforced."""

import random
from dataclasses import replace

import pytest
from oracle import random_network

from signherd import Network
from signherd.checker import claims
from signherd.checker.reading import Rejected
from signherd.engine.portfolio import quick
from signherd.model.codec import to_json
from signherd.model.problem import Problem
from signherd.model.ranges import Range


def problem(text, leaders="L", targets=None, directed=True):
    """Edges such as "L+a". After one, ? makes it optional and ! fixes it at ±1."""
    words = text.split()
    edges = [(w[0], w[2], 1 if w[1] == "+" else -1) for w in words]
    network = Network.from_edges(edges, directed=directed)
    fixed = tuple((k, Range(e[2], e[2])) for k, e in enumerate(edges) if "!" in words[k])
    optional = frozenset(k for k, word in enumerate(words) if "?" in word)
    network = replace(network, ranges=fixed, optional=optional)
    only = targets and tuple(network.index[v] for v in targets)
    return Problem(network, tuple(network.index[v] for v in leaders), only)


def generic(*steps, **rest):
    return {"kind": "generic", "steps": list(steps), **rest}


def matching(pairs, rows="all"):
    return generic({"rule": "matching", "rows": rows, "pairs": [list(p) for p in pairs.split()]})


def image(sources):
    return generic({"rule": "image", "sources": list(sources)})


def rank(nodes, cut, rows="all"):
    step = {"rule": "rank", "rows": rows, "nodes": list(nodes)}
    return step if cut is None else step | {"cut": [list(layer) for layer in cut]}


def unrolled(cut, source, clears, rows="all"):
    walk = {"rule": "walks", "from": source, "length": 1, "clears": [f"0:{v}" for v in clears]}
    layers = [list(layer) for layer in cut]
    return {"rule": "unrolled", "rows": rows, "cut": layers, "peeling": [walk], "clears": [*clears]}


HARE, STAR = "L+a L-b a-a b-b", "L+a L-b"

SOUND = [
    (problem(HARE), matching("aa bb")),
    (problem(HARE + " a+b?"), matching("aa bb")),
    (problem("L+a L-b M+a M+b", "LM"), matching("La Mb", "live")),
    (problem("L+a L-b a+c", targets="ab", directed=False), matching("Lb ca", "live")),
    (problem("L+a L-b a+c", targets="ab", directed=False), image("cL")),
    (problem("L+a L-b a-a! b+b!"), generic(rank("ab", []))),
    (problem("L+a L-b a+a b+b L+c L+d", targets="ab"), generic(rank("ab", ["L"]))),
    (problem("L+a! L-b! L+c a+a! b+b! c+c", targets="c"), generic(rank("c", None))),
    (problem("L+a L-b a+c a+d b+b", targets="cd"), generic(unrolled("a", "1:a", "cd", "live"))),
]
FORGED = {
    "fixed edge": (problem("L+a L-b a-a! b-b!"), matching("aa bb")),
    "no sure arc": (problem("L+a L-b a-a? b-b?"), matching("aa bb")),
    "also moves": (problem(STAR, targets="ab"), matching("La")),
    "also moves a node": (problem("L+a L-b?"), matching("La")),
    "names a node twice": (problem(STAR), matching("La Lb")),
    "'a' cannot be a source": (problem("L+a? L-b a-a b-b"), matching("aa bb")),
    "'b' cannot be a source": (problem("L+a L+b a+c b-d", targets="cd"), matching("bd ac")),
    "'a' cannot be a source in": (problem("L+a L+b a+c b-d"), matching("ac bd", "live")),
    "not among the live": (problem(HARE, targets="a"), matching("aa bb", "live")),
    "needs an undirected": (problem("L+a L+b a+c b-d", targets="cd"), image("ab")),
    "clear no node": (problem(STAR, directed=False), image("L")),
    "out of the leaders' reach": (problem("L+a? a+b", directed=False), image("ab")),
    "the image rule cannot take": (problem("L+a L-b a+c! b+d!", directed=False), image("cdab")),
    "have rank 2": (problem("L+a L-b a-a! b-b!"), generic(rank("ab", []))),
    "shown to have rank 2": (problem("L+a L-b a-a?"), generic(rank("ab", []))),
    "not shown to have rank 2": (problem(STAR), generic(rank("a", None))),
    "may be absent": (problem("L+a L-b a-a?! b+b!"), generic(rank("ab", []))),
    "a walk avoids": (problem(STAR), generic(rank("a", []))),
    "from a leader avoids": (problem(STAR), generic(rank("a", [""]))),
    "rows are not shown": (problem("L+a L+b a+c b-d"), generic(unrolled(["Lab"], "1:a", "c"))),
    "does not clear": (problem(STAR), generic(unrolled("L", "1:L", "ab"))),
    "never clears": (problem(STAR), generic()),
    "not a kind of proof": (problem(STAR), generic(then={"kind": "solver"})),
}


@pytest.mark.parametrize(("subject", "proof"), SOUND)
def test_a_sound_proof_is_accepted_but_not_as_one_of_always(subject, proof):
    assert claims.check_almost_always(subject, proof) == "checked"
    with pytest.raises(Rejected, match="not a kind of proof"):
        claims.check_always(subject, proof)


@pytest.mark.parametrize("reason", FORGED)
def test_a_forged_proof_is_refused(reason):
    with pytest.raises(Rejected, match=reason):
        claims.check_almost_always(*FORGED[reason])


def witness(subject, vector, by, weights=None):
    rows = zip(subject.network.edges, weights or subject.given, strict=True)
    proof = {"kind": "robust-obstruction", "vector": dict.fromkeys(vector, "1"), "by": by}
    return {"weights": [[u, v, str(w)] for (u, v, _), w in rows], "certificate": proof}


@pytest.mark.parametrize("by", ["cut", "expansion"])
@pytest.mark.parametrize(
    ("subject", "vector", "weights", "lasts"),
    [
        (problem(STAR), "ab", None, True),
        (problem("L+a L+b a+c b-d"), "cd", None, True),
        (problem("L+a L-b a-a?"), "ab", [1, -1, 0], True),
        (problem(HARE), "ab", None, False),
        (problem("L+a L-b M+a M-b", "LM"), "ab", None, False),
        (problem("L+a L-b a+a! b+b"), "ab", None, False),
        (problem(STAR), "ab", [1, -2], False),
        (problem(STAR, targets="a"), "ab", None, False),
        (problem(STAR), "Lab", None, False),
        (problem(STAR), "", None, False),
    ],
)
def test_only_a_failure_that_lasts_is_accepted_as_robust(subject, vector, weights, lasts, by):
    data = witness(subject, vector, by, weights)
    for rule in claims.check_fails_robustly, claims.check_fails:
        if lasts:
            assert rule(subject, data) == "checked"
        else:
            with pytest.raises(Rejected):
                rule(subject, data)


def test_equal_fixed_weights_are_no_coincidence():
    subject = problem("L+a L-b a-a! b-b!")
    found = quick(subject, 0, every=False, some=False, almost=True).robust
    assert found.certificate.by == "expansion"
    assert claims.check_fails_robustly(subject, found.witness(subject)) == "checked"
    plain = to_json(found.witness(subject))
    plain["certificate"] = {"kind": "obstruction", "vector": plain["certificate"]["vector"]}
    with pytest.raises(Rejected, match="not a kind of proof of a failure on an open set"):
        claims.check_fails_robustly(subject, plain)


def test_no_proof_carries_over_to_a_network_that_fails_on_an_open_set():
    """Change one edge of a proved network, and offer the same proof."""
    tried = 0
    for seed in range(250):
        rng = random.Random(seed)
        network = random_network(seed, 7, seed % 3 > 0, extra=3, loops=seed % 2)
        found = quick(Problem(network, (0,)), 0, every=False, some=False, almost=True).almost
        for k in rng.sample(range(len(network.links)), 3) if found else ():
            u, v, w = network.links[k]
            flipped = (*network.links[:k], (u, v, -w), *network.links[k + 1 :])
            for other in replace(network, links=flipped), replace(network, optional=frozenset([k])):
                subject = Problem(other, (0,))
                if quick(subject, 0, every=False, some=False, almost=True).almost_every is False:
                    tried += 1
                    with pytest.raises(Rejected):
                        claims.check_almost_always(subject, found.certificate)
    assert tried > 50

"""Random networks in each dialect come back equal, warned of, or refused."""

import contextlib
import csv
import io
import random
from fractions import Fraction as F
from itertools import pairwise
from pathlib import Path

import pytest

import signherd
from signherd import InputError

PLAIN = "kelp urchin otter crab snail algae"
POOLS = [
    *[PLAIN] * 3,
    "1 2 3 4 5 6",
    "ERK1/2 NF-kB é 007 p53 Ca2+",
    "source target weight type from sign",
    "up down inhibitor activator same friend",
]
ENDS = [("source", "target"), ("From", "To"), ("Von", "Nach"), ("kuka", "kenelle")]


def listing(*columns):
    """A dialect whose columns are (name, function of the weight), in any order."""

    def write(rng, _names, edges):
        order = rng.sample(columns, len(columns))
        header = [*rng.choice(ENDS), *(name for name, _ in order)]
        return [header, *([u, v, *(say(w) for _, say in order)] for (u, v), w in edges.items())]

    return write


def says(plus, minus):
    return lambda weight: plus if weight > 0 else minus


def matrix(corner, rows, say=str, zero="0", remark=False):
    def write(rng, names, edges):
        def cell(u, v):
            pair = (u, v) if rows == "source" else (v, u)
            return say(edges[pair]) if pair in edges else zero

        body = [[u, *(cell(u, v) for v in names), *["seen"] * remark] for u in names]
        return [[corner, *names, *["Notes"] * remark], *rng.sample(body, len(body))]

    return write


def cytoscape(_rng, _names, edges):
    word = says("activates", "inhibits")
    rows = ([f"{u} ({word(w)}) {v}", word(w), "false"] for (u, v), w in edges.items())
    return [["shared name", "interaction", "selected"], *rows]


SIZE = ("strength", abs)
# True marks those that ordinary names must get through with no warning.
DIALECTS = {
    "weights": (listing(("weight", str)), True),
    "bare": (lambda _, __, edges: [[*pair, w] for pair, w in edges.items()], True),
    "sif": (lambda _, __, e: [[u, says("+", "-")(w), v] for (u, v), w in e.items()], True),
    "words": (listing(("effect", says("activates", "inhibits")), SIZE), True),
    "loops": (listing(("Type", says("Same", "Opposite")), SIZE), True),
    "letters": (listing(("polarity", says("s", "o"))), True),
    "ends": (listing(("Type", lambda w: {2: "--", -2: "-+"}.get(w) or says("++", "+-")(w))), False),
    "signor": (listing(("effect", says("up-regulates", "down-regulates activity"))), True),
    "qpress": (listing(("Group", lambda _: 0), ("Type", says("P", "N"))), True),
    "flags": (listing(("is_stimulation", says(1, 0)), ("is_inhibition", says(0, 1))), True),
    "one flag": (listing(("inhibits", says(False, True)), SIZE), True),
    "absolute": (listing(("weight", abs), ("r", str)), True),
    "foreign words": (listing(("laji", says("lisää", "vähentää")), SIZE), False),
    "foreign flag": (listing(("estää", says(0, 1)), SIZE), False),
    "foreign names": (listing(("laji", says("lisää", "vähentää")), ("koko", abs)), False),
    "cytoscape": (cytoscape, True),
    "map": (matrix("", "source", zero="", remark=True), False),
    "grades": (matrix("", "source", says("++", "---"), ""), False),
    "corner": (matrix("cols regulators/rows targets", "target"), True),
    "foreign corner": (matrix("kenelle \\ kuka", "target"), False),
}


def random_table(dialect, seed):
    rng = random.Random(seed)
    pool = rng.choice(POOLS)
    names = rng.sample(pool.split(), rng.randint(3, 6))
    pairs = [(u, v) for u in names for v in names if u != v]
    # A path through all the nodes, and then any further arcs.
    pairs = [*pairwise(names), *rng.sample(pairs, rng.randint(0, 4))]
    weights = [2, -2, *(rng.choice([1, -1, 0.5, -0.25, 3]) for _ in pairs)]
    edges = dict(zip(dict.fromkeys(pairs), weights, strict=False))
    writer = csv.writer(text := io.StringIO(), delimiter=rng.choice(",;\t"))
    writer.writerows(DIALECTS[dialect][0](rng, names, edges))
    return text.getvalue(), edges, pool == PLAIN


@pytest.mark.parametrize("dialect", DIALECTS)
def test_no_table_is_misread_in_silence(dialect, seeds=range(60)):
    for seed in seeds:
        text, edges, plain = random_table(dialect, seed)
        try:
            network = signherd.read(io.BytesIO(text.encode()), directed=True, strict=True)
        except InputError:
            assert not (plain and DIALECTS[dialect][1] and "kuka" not in text), text
            continue
        if not network.weighted:
            edges = {pair: 1 if w > 0 else -1 for pair, w in edges.items()}
        assert set(network.edges) == {(*pair, F(w)) for pair, w in edges.items()}, text
        assert set(network.nodes) == {name for pair in edges for name in pair}, text


PIECES = [*',;\t"|#%\n -+?0é²\u200b', "", "1e9", "#N/A", "mutual", "--", "1,000", "\n% 9 9 9\n"]
OPTIONS = [
    *({}, {}, {"unsigned": "positive", "skip_bad_lines": True}, {"format": "matrix"}),
    *({"signs": "0=-,same=+"}, {"names": "merge", "split": "|"}, {"drop": "a"}),
    *({"sign_column": 3}, {"weight_column": 3}, {"header": True}, {"header": False}),
]


def test_mutated_tables_raise_only_input_errors(seeds=range(1500)):
    files = sorted((Path(__file__).parent / "tables").iterdir())
    texts = [path.read_text(encoding="utf-8") for path in files if path.suffix != ".xlsx"]
    answered = 0
    for seed in seeds:
        rng = random.Random(seed)
        text = rng.choice(texts)
        for _ in range(rng.randint(1, 4)):
            start = rng.randrange(len(text) + 1)
            text = text[:start] + rng.choice(PIECES) + text[start + rng.choice([0, 1, 4, 30]) :]
        with contextlib.suppress(InputError):
            answered += bool(signherd.read(io.BytesIO(text.encode()), **rng.choice(OPTIONS)).nodes)
    assert answered > len(seeds) // 10

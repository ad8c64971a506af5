"""The technical lemma on diagonal pairs."""

from __future__ import annotations

from collections import defaultdict

from signherd.model.numbers import Exact
from signherd.paper.outcome import Outcome, Unmet, holds, refutes, statement
from signherd.paper.pair import Pair, one_sign


@statement
def diagonal_pair(
    network: object, leaders: object = None, *, input_matrix: object = None
) -> Outcome:
    """A diagonal pair is herdable exactly when equal entries of A have entries of B of one sign.

    The technical lemma (`vandermonde`). B must be one column with no zero entry.

    >>> diagonal_pair([[1, 0], [0, 2]], input_matrix=[1, -1]).herdable
    True
    >>> diagonal_pair([[2, 0], [0, 2]], input_matrix=[1, -1]).herdable
    False
    """
    pair = Pair.of(network, leaders, input_matrix)
    if any(v != u for u, column in enumerate(pair.out) for v in column):
        raise Unmet("A is not diagonal")
    if len(pair.inputs) != 1:
        raise Unmet(f"B has {len(pair.inputs)} columns, not one")
    gains = pair.inputs[0]
    if zero := set(range(pair.size)) - gains.keys():
        raise Unmet(f"B has a zero entry for {pair.spell(zero)}")
    groups: dict[Exact, list[int]] = defaultdict(list)
    for v, column in enumerate(pair.out):
        groups[column.get(v, 0)].append(v)
    for group in groups.values():
        if not one_sign(gains[v] for v in group):
            return refutes(f"{pair.spell(group)} have equal entries in A, and both signs in B")
    return holds("equal entries of A have entries of B of one sign")

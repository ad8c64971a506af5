"""Faulty sources for `crosscheck`, in a module that its workers can import."""

import time

from signherd.engine import crosscheck


def careless_paper(problem):
    """The layer count as the paper states it, trusting that no layer block has a zero row."""
    for row in crosscheck.paper(problem):
        if row["name"] == "layer-count":
            row |= {"status": "holds", "herdable": True, "some": True}
        yield row


def stuck(*_):
    time.sleep(600)
    yield


def hopeful_floats(problem, seed):
    honest, crosscheck.oracle = crosscheck.oracle, lambda _: True
    try:
        yield from crosscheck.weightings(problem, seed)
    finally:
        crosscheck.oracle = honest

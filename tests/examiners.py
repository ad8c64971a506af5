"""Ways to examine a network that misbehave on one of them. Workers import this by name."""

import os
import time


def _is_chosen(case):
    return case.problem.network.links == ((0, 1, 1), (1, 2, -1))


def hang(case):
    if _is_chosen(case):
        time.sleep(600)
    return case.problem.network.links


def crash(case):
    if _is_chosen(case):
        os._exit(9)
    return case.problem.network.links


def dawdle(case):
    time.sleep(0.2)
    return case.problem.network.links

"""Ways to examine a network that misbehave on one of them. Workers import this by name."""

import os
import time


def _is_chosen(instance):
    return instance.problem.network.links == ((0, 1, 1), (1, 2, -1))


def hang(instance):
    if _is_chosen(instance):
        time.sleep(600)
    return instance.problem.network.links


def crash(instance):
    if _is_chosen(instance):
        os._exit(9)
    return instance.problem.network.links


def dawdle(instance):
    time.sleep(0.2)
    return instance.problem.network.links

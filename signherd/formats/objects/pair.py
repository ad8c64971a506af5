"""What `check` and `steer` share: the pair (A, B) that a user's arguments state."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from signherd.formats.objects.convert import as_network
from signherd.formats.objects.matrices import matrix_columns, require_inputs_fit
from signherd.formats.objects.problem import as_problem
from signherd.formats.objects.systems import is_system
from signherd.model.errors import InputError
from signherd.model.network import Network
from signherd.model.numbers import Exact, to_text
from signherd.model.system import System


def pose_pair(
    network: Any, leaders: object, input_matrix: object, targets: object, named: object = None
) -> tuple[Network, System, dict[str, Any]]:
    """The network, its pair, and the keys that record the inputs and targets in a result.

    `named` holds any further nodes that the question names.
    """
    if leaders is not None and input_matrix is not None:
        raise InputError("give leaders or an input matrix, not both")
    if leaders is None and input_matrix is None:
        if not is_system(network):
            raise InputError("name at least one leader, or give an input matrix")
        input_matrix = network.B
    problem = as_problem(as_network(network, leaders, targets, named), leaders, targets)
    problem.network.require_weights()
    system, stated = problem.system(), problem.details()
    if input_matrix is not None:
        inputs = _columns(input_matrix, problem.network)
        system = replace(system, inputs=inputs)
        del stated["leaders"]
        columns = [{system.nodes[v]: to_text(x) for v, x in column.items()} for column in inputs]
        stated = {"input_matrix": columns} | stated
    return problem.network, system, stated


def _columns(matrix: Any, network: Network) -> list[dict[int, Exact]]:
    height, columns = matrix_columns(matrix, "B")
    require_inputs_fit(height, len(columns), network)
    order = row_order(matrix, network)
    return [{order[i]: value for i, value in column.items()} for column in columns]


def row_order(matrix: Any, network: Network) -> list[int]:
    """The node of each row: by label for a pandas object that has labels, else by position."""
    labels = [str(label) for label in matrix.index] if hasattr(matrix, "loc") else []
    positions = list(range(len(network.nodes)))
    if not labels or (labels == list(map(str, positions)) and set(labels) != set(network.nodes)):
        return positions
    order = network.find(labels, "row label")
    if len(order) < len(labels):
        raise InputError("two rows have the same label")
    return list(order)

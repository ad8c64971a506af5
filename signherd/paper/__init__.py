"""The conditions of De Pasquale and Valcher, each as a function that tests its own hypotheses.

"Algebraic and Graph-Theoretic Conditions for the Herdability of Linear Time-Invariant Systems",
arXiv:2108.01579. Its versions number the results differently, so docstrings cite the labels in its
LaTeX source. The arithmetic is exact, and runs in the calling process with no deadline.
"""

from signherd.paper.columns import greedy_peeling, two_stage_cover, unisigned_columns
from signherd.paper.conditions import CONDITIONS, evaluate_all
from signherd.paper.corollaries import one_step_cover, structural_balance
from signherd.paper.diagonal import diagonal_pair
from signherd.paper.layers import layer_count, layer_cover
from signherd.paper.outcome import Outcome, Status
from signherd.paper.positive import (
    block_reduction,
    block_triangular,
    block_triangular_split,
    positive_vector,
    reduced_pair,
)
from signherd.paper.selection import leader_selection, leader_selection_as_printed
from signherd.paper.trees import depth_two, depth_two_signs, star, unisigned_layers

__all__ = [
    "CONDITIONS",
    "Outcome",
    "Status",
    "block_reduction",
    "block_triangular",
    "block_triangular_split",
    "depth_two",
    "depth_two_signs",
    "diagonal_pair",
    "evaluate_all",
    "greedy_peeling",
    "layer_count",
    "layer_cover",
    "leader_selection",
    "leader_selection_as_printed",
    "one_step_cover",
    "positive_vector",
    "reduced_pair",
    "star",
    "structural_balance",
    "two_stage_cover",
    "unisigned_columns",
    "unisigned_layers",
]

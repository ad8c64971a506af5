"""`leaders --rank energy`: each figure is the least energy of a node with the required ones."""

from __future__ import annotations

from signherd.algebra.gramian import Gramians
from signherd.checker.energies import check_energy
from signherd.checker.reading import require
from signherd.checker.results.base import OnPattern
from signherd.model.energy import LeastEnergy
from signherd.model.numbers import exact, from_text
from signherd.model.problem import Problem


class Ranked(OnPattern, frozen=True, kw_only=True):
    rank: str | None = None
    horizon: str | None = None
    energies: dict[str, int | float | None] | None = None
    """None for a node claims nothing."""
    energy_certificates: dict[str, LeastEnergy] | None = None

    def check_ranking(
        self, problem: Problem, required: frozenset[int], forbidden: frozenset[int], minimum: bool
    ) -> None:
        if (self.rank, self.horizon, self.energies, self.energy_certificates) == (None,) * 4:
            return
        require(self.rank == "energy" and not minimum, "only single leaders are ranked, by energy")
        problem.network.require_weights()
        energies, proofs = self.energies or {}, self.energy_certificates or {}
        index, horizon = problem.network.index, from_text(self.horizon)
        require(horizon > 0, "the horizon is not positive")
        pool = {name for name, v in index.items() if v not in required and v not in forbidden}
        require(energies.keys() == pool, "'energies' lists the wrong nodes")
        figures = {name: exact(x) for name, x in energies.items() if x is not None}
        require(figures.keys() == proofs.keys(), "'energy_certificates' does not match 'energies'")
        if figures:
            gramians = Gramians(problem.system(), horizon)
            for name, energy in figures.items():
                check_energy(gramians, required | {index[name]}, energy, proofs[name])

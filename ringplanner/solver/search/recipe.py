"""The settings of one annealing run, and how they turn into the inner loop's knobs.

Energies are in units of the first objective's smallest step: the cheapest carrier, or the
narrowest lightpath over one link. So the same recipe suits any catalogue and any network.
"""

from dataclasses import dataclass
from statistics import fmean
from typing import Any

from ringplanner.domain.scenario import Objective
from ringplanner.solver.problem import Problem

_NO_LIMIT = 1e15
_QUENCH_FROM = 0.93


@dataclass(frozen=True)
class Recipe:
    """How hot a run is, and what it minds besides the first objective."""

    hottest: float = 0.22
    coldest: float = 0.07
    second_weight: float = 0.05  # of a typical lightpath's second objective
    load_weight: float = 0.6  # of a carrier's worth of traffic on one more lightpath
    first_limit: float = _NO_LIMIT  # set while breaking ties


class Scales:
    """A problem's typical sizes."""

    def __init__(self, problem: Problem, tie_break_limit: float) -> None:
        self.problem = problem
        self.tie_break_limit = min(tie_break_limit, _NO_LIMIT)
        self.cost_first = problem.scenario.options.objective is Objective.TRANSCEIVERS
        routes = [route for route in problem.routes if route.kinds]
        routes = sorted(routes, key=lambda route: route.km)[: (len(routes) + 3) // 4 * 2]
        kinds = {kind for route in routes for kind in route.kinds}
        fibres = [len(route.fibres) for route in routes] or [1]
        self.width = min((kind.slices for kind in kinds), default=1) + problem.guard
        self.cost = min((kind.cost for kind in kinds), default=1.0)
        self.slices = self.width * (fmean(fibres) if self.cost_first else min(fibres))
        self.gbps = fmean(
            [max(k.gbps for k in r.kinds if k.cost == r.kinds[0].cost) for r in routes] or [1]
        )
        self.smallest_offer = min(circuit.offered_gbps / 2 for circuit in problem.circuits)

    def prepare(self, knobs: Any, recipe: Recipe) -> None:
        """Set the knobs that stay the same throughout a run."""
        problem, partial = self.problem, self.problem.scenario.options.allow_partial
        cost_weight, slice_weight = problem.ranked(1.0, recipe.second_weight)
        knobs["cost_first"] = self.cost_first
        knobs["cost_weight"] = cost_weight / self.cost
        knobs["slice_weight"] = slice_weight / self.slices
        knobs["load_weight"] = recipe.load_weight / self.gbps if problem.grooming_sites else 0
        most_cost, most_ghz = problem.ranked(recipe.first_limit, self.tie_break_limit)
        knobs["most_cost"] = most_cost - problem.locked_cost + 1e-6
        most_slices = most_ghz / problem.scenario.grid.slice_ghz
        knobs["most_slices"] = most_slices - problem.locked_slices + 1e-6
        knobs["cost_limit_weight"] = 0.5 / self.cost
        knobs["slice_limit_weight"] = 0.5 / self.slices
        knobs["may_leave_out"] = partial
        knobs["left_out_weight"] = 20 / self.gbps if partial else 1e5 / self.smallest_offer
        knobs["overflow_weight"] = 1e6 if partial else 0.3 / self.width
        largest = max(leg.gbps for leg in problem.legs)
        knobs["margin"] = min(problem.band, 4 * self.width * (2 + largest // self.gbps))
        knobs["favour_limit"] = 1.2 + recipe.second_weight
        knobs["favour_chance"] = 0.3 if problem.grooming_sites else 0
        for name, value in _MOVES.items():
            knobs[name] = value

    def cool(self, knobs: Any, recipe: Recipe, done: float) -> None:
        """Set the knobs that follow the share of the run that is `done`."""
        share = min(1.0, done / _QUENCH_FROM)
        quench = max(0.0, done - _QUENCH_FROM) / (1 - _QUENCH_FROM)
        temperature = recipe.hottest * (recipe.coldest / recipe.hottest) ** share
        knobs["temperature"] = temperature * 0.03**quench
        soft = self.problem.grooming_sites and not quench
        knobs["excess_base"] = 0.0 if soft else _NO_LIMIT
        knobs["excess_weight"] = 3 * 2**share / self.gbps


_MOVES = {
    "noise": 0.3,
    "shed_chance": 0.2,
    "more_chance": 0.6,
    "more_shed_chance": 0.05,
    "stray_chance": 0.05,
    "sort_chance": 0.7,
}

"""Cuts: stretches of adjacent sites whose traffic must leave on a few fibres."""

import math
from collections import defaultdict
from dataclasses import replace

from ringplanner.solver import explain
from ringplanner.solver.board import Infeasible
from ringplanner.solver.construction import first_plans, is_instant
from ringplanner.solver.legs import Leg
from ringplanner.solver.problem import Problem

_EFFORT = 2_000_000  # legs looked at, over all cuts
_SWITCH_NAMES = {
    "regeneration": "regeneration",
    "grooming": "grooming",
    "variable_modulation": "variable modulation",
    "variable_baud_rate": "variable baud rate",
}


def stretches(problem: Problem) -> list[frozenset[str]]:
    """The sites along each route, and all the others; the least even splits first."""
    sites = frozenset(problem.scenario.network.nodes)
    found = {frozenset(route.path[:-1]): None for route in problem.routes}
    found |= {sites - inside: None for inside in found}
    return sorted(found, key=lambda inside: min(len(inside), len(sites) - len(inside)))


def leaving(problem: Problem, inside: frozenset[str]) -> list[Leg]:
    """The legs that need spectrum on the fibres out of a stretch."""
    two_way = problem.scenario.options.duplex
    return [
        leg
        for leg in problem.legs
        if (leg.source in inside) != (leg.target in inside) and (two_way or leg.source in inside)
    ]


def bottleneck(problem: Problem) -> Infeasible | None:
    """A proof of infeasibility by counting, from the cut that is most overfull."""
    if problem.scenario.locked or not problem.legs:
        return None  # what rides a locked lightpath needs no spectrum; the MILP accounts for that
    need = _Needs(problem)
    worst: tuple[float, Infeasible] | None = None
    for inside in stretches(problem)[::-1][: _EFFORT // len(problem.legs)]:
        out = [n for n, (a, b) in enumerate(problem.fibres) if a in inside and b not in inside]
        legs = leaving(problem, inside)
        # The last lightpath on a fibre needs no guard after it.
        needed = need.slices(legs) - problem.guard * len(out)
        free = sum(problem.room[fibre] - problem.guard for fibre in out)
        if free < needed < math.inf and (worst is None or needed - free > worst[0]):
            fibres = tuple(problem.fibres[fibre] for fibre in out)
            demands = sorted({n for leg in legs for n in problem.circuits[leg.circuit].demands})
            reason = (
                f"{does_not_fit(problem)}. However it is routed, the traffic that must cross "
                f"{explain.fibre_list(fibres)} needs at least {needed:,.0f} slices there in all, "
                f"and {max(0, free):,} are free."
            )
            worst = needed - free, Infeasible(reason, fibres, tuple(demands))
    return worst and replace(worst[1], reason=f"{worst[1].reason} {remedies(problem)}")


def does_not_fit(problem: Problem) -> str:
    """The start of every explanation of a lack of spectrum."""
    return f"The traffic does not fit in the band of {problem.scenario.grid.slices:,} slices"


def remedies(problem: Problem) -> str:
    """What would help. Only a switch with which a plan is in fact found is named as sure."""
    scenario = problem.scenario
    sure: list[str] = []
    unsure: list[str] = []
    for switch, name in _SWITCH_NAMES.items():
        if not getattr(scenario.options, switch):
            options = replace(scenario.options, **{switch: True})  # type: ignore[arg-type]
            richer = replace(scenario, options=options)
            routes = problem.topology.routes_per_pair
            works = is_instant(richer) and any(first_plans(Problem(richer, routes)))
            (sure if works else unsure).append(name)
    advice = ["More spectrum would help."]
    if sure:
        advice.append(f"It would fit with {' or '.join(sure)}.")
    if unsure:
        advice.append(f"Switching on {' or '.join(unsure)} may help.")
    return " ".join(advice)


class _Needs:
    """The fewest slices that legs take where they cross a cut."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        kinds = {kind for route in problem.routes for kind in route.kinds}
        self.per_gbps = min(kind.slices / kind.gbps for kind in kinds)
        self.alone = (
            {} if problem.grooming_sites else {leg: self._alone(leg) for leg in problem.legs}
        )

    def slices(self, legs: list[Leg]) -> float:
        """Legs that could share a lightpath need at least as much as the widest of them alone."""
        if self.problem.grooming_sites:
            return math.ceil(self.per_gbps * sum(leg.gbps for leg in legs) - 1e-6)
        sharing: dict[frozenset[str], list[Leg]] = defaultdict(list)
        for leg in legs:
            sharing[frozenset((leg.source, leg.target))].append(leg)
        return sum(max(self.alone[leg] for leg in pair) for pair in sharing.values())

    def _alone(self, leg: Leg) -> float:
        fronts = (ride.route.ladder.front(leg.gbps) for ride in self.problem.rides_for(leg))
        return min((self.problem.width(front[-1]) for front in fronts if front), default=math.inf)

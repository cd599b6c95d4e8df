"""Why traffic cannot be carried, in a planner's words."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from ringplanner.domain.demands import LATENCY_MS_PER_KM
from ringplanner.domain.network import Fibre
from ringplanner.solver.bundles import GBPS_TOLERANCE
from ringplanner.solver.chains import ChainFinder, chain_km
from ringplanner.solver.legs import ANYWHERE, NOWHERE, Leg
from ringplanner.solver.problem import Problem
from ringplanner.solver.routes import Path


@lru_cache(maxsize=1)
def obstacles(problem: Problem) -> dict[int, str]:
    """For each circuit that could not be carried even on its own, the reason."""
    shortest = ChainFinder(problem, lambda ride: ride.route.km)
    found: dict[int, str] = {}
    for leg in problem.legs:
        if leg.circuit not in found and (reason := _obstacle(problem, leg, shortest)):
            found[leg.circuit] = reason
    return found


def why_left_out(problem: Problem, circuit: int) -> str:
    """The reason to give for a circuit that a partial plan does not carry."""
    no_room = "No free spectrum was found for it beside the traffic that is carried."
    return obstacles(problem).get(circuit, no_room)


def fibre_list(fibres: Sequence[Fibre], most: int = 4) -> str:
    """Some fibres by name, and the number of the others."""
    named = ", ".join(f"{a} → {b}" for a, b in fibres[:most])
    return named + (f" and {len(fibres) - most} more" if len(fibres) > most else "")


def _obstacle(problem: Problem, leg: Leg, shortest: ChainFinder) -> str:
    grid = problem.scenario.grid
    if leg.corridor == NOWHERE:
        return (
            "It is protected, but no two disjoint routes join its sites. Another link would help."
        )
    chain = shortest.chain(leg)
    if not chain and not problem.carriers.modes:
        if any(grid.kind in transceiver.grids for transceiver in problem.scenario.transceivers):
            return (
                f"No transceiver of this variant fits in the band of {grid.band_ghz:g} GHz. "
                "More spectrum would help."
            )
        return f"No transceiver is allowed on the {grid.kind} grid. Allow one in the catalogue."
    if not chain:
        return _beyond_reach(problem, leg)
    departures = (r.route for r in problem.rides_from[leg.source] if r.within(leg.corridor))
    usable = (
        r for r in departures if problem.grooming_sites or leg.target in (r.path[0], r.path[-1])
    )
    if not any(
        r.ladder.front(leg.gbps) or r.locked_gbps >= leg.gbps - GBPS_TOLERANCE for r in usable
    ):
        return (
            f"It is wider than the band of {grid.slices:,} slices by itself. "
            "More spectrum would help, or entering it as several smaller demands."
        )
    if (km := chain_km(problem, chain)) > leg.max_km:
        return (
            f"Its shortest usable route{_which(problem, leg)} of {km:,.0f} km takes "
            f"{km * LATENCY_MS_PER_KM:.3g} ms, and its latency limit is "
            f"{leg.max_km * LATENCY_MS_PER_KM:.3g} ms."
        )
    return ""


def _beyond_reach(problem: Problem, leg: Leg) -> str:
    options, topology = problem.scenario.options, problem.topology
    reach_km = problem.carriers.longest_reach_km
    paths = [
        path
        for path in (
            *topology.between(leg.source, leg.target),
            *(topology.disjoint_pair(leg.source, leg.target) if leg.corridor != ANYWHERE else ()),
        )
        if not topology.steps(path) & ~leg.corridor
    ]
    refreshing = problem.carriers.regenerating | problem.grooming_sites

    def longest_stretch(path: Path) -> tuple[float, Path]:
        stops = [0, *(i for i in range(1, len(path) - 1) if path[i] in refreshing), len(path) - 1]
        return max((topology.km(path[i : j + 1]), path[i : j + 1]) for i, j in pairwise(stops))

    km, stretch = min(map(longest_stretch, paths))
    margin = " with the margin" if options.reach_margin_percent else ""
    reason = (
        f"Its best route{_which(problem, leg)} runs {km:,.1f} km from {stretch[0]} to "
        f"{stretch[-1]} without regeneration, which is {km - reach_km:,.1f} km beyond the longest "
        f"reach ({reach_km:,.0f} km{margin})."
    )
    if any(all(topology.km(link) <= reach_km for link in pairwise(path)) for path in paths):
        if options.regeneration or options.grooming:
            return f"{reason} Allowing regeneration or grooming at more sites would help."
        return f"{reason} Regeneration or grooming would help."
    return f"{reason} A link is too long by itself: it needs another site or a longer-reach mode."


def _which(problem: Problem, leg: Leg) -> str:
    legs = [problem.legs[number] for number in problem.circuits[leg.circuit].legs]
    if leg is not legs[0]:
        return " for the backup"
    return " in the forced direction" if len(legs) == 1 and leg.corridor != ANYWHERE else ""

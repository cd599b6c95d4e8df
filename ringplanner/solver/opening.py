"""The first moments of the default method: plain obstacles, a first plan and a first bound.

Without grooming and with room to spare, each pair of sites is a problem of its own, and this
alone finds and proves the optimum.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from ringplanner.domain.plan import Plan
from ringplanner.domain.scenario import Scenario
from ringplanner.solver import explain
from ringplanner.solver.board import Board, Bound, Infeasible, Note
from ringplanner.solver.bundles import GBPS_TOLERANCE, Bundle
from ringplanner.solver.chains import Chain, ChainFinder, chain_km
from ringplanner.solver.design import Design, route_loads, to_plan
from ringplanner.solver.placement import first_fit
from ringplanner.solver.problem import Problem, Ride, Route
from ringplanner.solver.settings import Settings


def is_instant(scenario: Scenario) -> bool:
    """Whether the opening takes less time than starting a process for it would."""
    modes = sum(len(transceiver.modes) for transceiver in scenario.transceivers)
    return (
        len(scenario.network.nodes) <= 16
        and len(scenario.network.links) <= 20
        and len(scenario.demands) <= 300
        and scenario.grid.slices <= 800
        and modes <= 30
    )


def run(scenario: Scenario, settings: Settings, board: Board) -> Problem:
    """Post what can be had without a solver."""
    problem = Problem(scenario, settings.routes_per_pair)
    for note in problem.notes:
        board.post(Note(note))
    blocked = explain.obstacles(problem)
    if blocked and not scenario.options.allow_partial:
        board.post(_verdict(problem, blocked))
        return problem
    left_out = round(sum(problem.circuits[circuit].offered_gbps for circuit in blocked), 7)
    board.post(Bound((), left_out))
    for bound in _bounds(problem, blocked, left_out):
        board.post(bound)
    for plan in first_plans(problem):
        board.post(plan)
    return problem


def first_plans(problem: Problem) -> Iterator[Plan]:
    """Plans by rule of thumb: direct lightpaths, and with grooming also link by link."""
    for chains in _routings(problem, explain.obstacles(problem)):
        for narrowest in (False, True):
            bundles = _equip(problem, chains, narrowest)
            if bundles is not None and (placement := first_fit(problem, bundles)) is not None:
                yield to_plan(problem, Design(chains, bundles), placement)
                break
    if problem.scenario.options.allow_partial:
        yield to_plan(problem, Design([()] * len(problem.legs), {}), {})


def _verdict(problem: Problem, blocked: Mapping[int, str]) -> Infeasible:
    demands = sorted(number for c in blocked for number in problem.circuits[c].demands)
    circuit, reason = next(iter(blocked.items()))
    first = problem.scenario.demands[problem.circuits[circuit].demands[0]]
    text = f"Demand {first} cannot be carried. {reason}"
    if len(demands) > 1:
        text += f" In all, {len(demands)} demands cannot be carried."
    return Infeasible(text, demands=tuple(demands))


def _routings(problem: Problem, blocked: Mapping[int, str]) -> Iterator[list[Chain]]:
    yield _direct(problem, blocked)
    if problem.grooming_sites:
        shortest = ChainFinder(problem, lambda ride: ride.route.km)
        # A locked lightpath could overflow, so it is left to the search.
        by_link = ChainFinder(
            problem, lambda ride: 1e9 if ride.route.locked else len(ride.route.fibres) ** 1.1
        )
        chains = []
        for leg in problem.legs:
            chain = () if leg.circuit in blocked else by_link.chain(leg)
            chains.append(chain if chain_km(problem, chain) <= leg.max_km else shortest.chain(leg))
        yield chains


def _direct(problem: Problem, blocked: Mapping[int, str]) -> list[Chain]:
    """Each leg on the direct route that adds least; on a tie, on the emptier fibres."""
    chains: list[Chain] = [()] * len(problem.legs)
    loads: dict[int, float] = defaultdict(float)
    traffic = [0.0] * len(problem.fibres)
    shortest = ChainFinder(problem, lambda ride: ride.route.km)

    def burden(ride: Ride, gbps: float) -> tuple[float, float, float]:
        route = ride.route
        before = _price(problem, route, loads[route.number])
        after = _price(problem, route, loads[route.number] + gbps)
        busiest = max(traffic[fibre] for fibre in route.fibres)
        if math.isinf(after[0]):
            return math.inf, math.inf, busiest
        return round(after[0] - before[0], 7), round(after[1] - before[1], 7), busiest

    for number, leg in sorted(enumerate(problem.legs), key=lambda each: -each[1].gbps):
        if leg.circuit in blocked:
            continue
        rides = [
            r for r in problem.rides_between[leg.source, leg.target] if problem.may_ride(leg, r)
        ]
        best = min(rides, key=lambda ride: burden(ride, leg.gbps), default=None)
        chains[number] = (best.number,) if best else shortest.chain(leg)
        for ride in chains[number]:
            route = problem.rides[ride].route
            loads[route.number] += leg.gbps
            for fibre in route.fibres:
                traffic[fibre] += leg.gbps
    return chains


def _price(problem: Problem, route: Route, gbps: float) -> tuple[float, float]:
    """The least that a load on a route adds to the two objectives, the first before the second."""
    if route.locked and gbps <= route.locked_gbps + GBPS_TOLERANCE:
        return 0.0, 0.0
    ghz = len(route.fibres) * problem.scenario.grid.slice_ghz
    prices = (problem.ranked(b.cost, ghz * problem.width(b)) for b in route.ladder.front(gbps))
    return min(prices, default=(math.inf, math.inf))


def _equip(problem: Problem, chains: Sequence[Chain], narrowest: bool) -> dict[int, Bundle] | None:
    bundles = {}
    for number, gbps in route_loads(problem, chains).items():
        route = problem.routes[number]
        if math.isinf(_price(problem, route, gbps)[0]):
            return None
        if not route.locked:
            front = route.ladder.front(gbps)
            best = min(front, key=lambda bundle: problem.ranked(bundle.cost, bundle.slices))
            bundles[number] = front[-1] if narrowest else best
    return bundles


def _bounds(problem: Problem, blocked: Mapping[int, str], left_out: float) -> Iterator[Bound]:
    ghz = problem.locked_slices * problem.scenario.grid.slice_ghz
    first, second = problem.ranked(problem.locked_cost, ghz)
    if problem.grooming_sites:
        yield Bound((left_out,), round(first + _bound_by_sites(problem, blocked), 7))
        return
    # Legs that could share a lightpath cost at least as much as the dearest of them alone.
    sharing: dict[frozenset[str] | tuple[str, str], list[int]] = defaultdict(list)
    for number, leg in enumerate(problem.legs):
        if leg.circuit not in blocked:
            ends = (leg.source, leg.target)
            sharing[frozenset(ends) if problem.scenario.options.duplex else ends].append(number)
    for numbers in sharing.values():
        rides = [problem.rides_for(problem.legs[number]) for number in numbers]
        prices = [
            min(_price(problem, ride.route, problem.legs[number].gbps) for ride in choices)
            for number, choices in zip(numbers, rides, strict=True)
        ]
        users = Counter(ride.route for choices in rides for ride in choices)
        for price in prices if max(users.values()) == 1 else [max(prices)]:
            first, second = first + price[0], second + price[1]
    if math.isfinite(first):
        yield Bound((left_out,), round(first, 7))
        yield Bound((left_out, round(first, 7)), round(second, 7))


def _bound_by_sites(problem: Problem, blocked: Mapping[int, str]) -> float:
    """Each site needs enough carriers to send its own traffic."""
    duplex = problem.scenario.options.duplex
    sent: dict[str, float] = defaultdict(float)
    for leg in problem.legs:
        if leg.circuit not in blocked:
            for site in (leg.source, leg.target) if duplex else (leg.source,):
                sent[site] += leg.gbps
    total = 0.0
    for site, gbps in sent.items():
        routes = [ride.route for ride in problem.rides_from[site]]
        kinds = {kind for route in routes for kind in route.kinds}
        gbps -= sum(route.locked_gbps for route in routes) + GBPS_TOLERANCE
        if kinds and gbps > 0:
            ghz = problem.scenario.grid.slice_ghz * (1 + duplex)
            least = min(problem.ranked(kind.cost, kind.slices * ghz)[0] for kind in kinds)
            total += least * math.ceil(gbps / max(kind.gbps for kind in kinds))
    return total / (1 + duplex)  # a two-way carrier was counted at both its ends

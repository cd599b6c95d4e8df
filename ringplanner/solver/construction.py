"""First plans by rule of thumb, in milliseconds."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from ringplanner.domain.plan import Plan
from ringplanner.domain.scenario import Scenario
from ringplanner.solver import explain
from ringplanner.solver.bundles import GBPS_TOLERANCE, Bundle
from ringplanner.solver.chains import Chain, ChainFinder, chain_km
from ringplanner.solver.design import Design, route_loads, to_plan
from ringplanner.solver.legs import Leg
from ringplanner.solver.placement import first_fit
from ringplanner.solver.problem import Problem, Ride, Route


def is_instant(scenario: Scenario) -> bool:
    """Whether a first plan takes less time than starting a process for it would."""
    modes = sum(len(transceiver.modes) for transceiver in scenario.transceivers)
    return (
        len(scenario.network.nodes) <= 16
        and len(scenario.network.links) <= 20
        and len(scenario.demands) <= 300
        and scenario.grid.slices <= 800
        and modes <= 30
    )


def first_plans(problem: Problem) -> Iterator[Plan]:
    """Plans with direct lightpaths, and with grooming also link by link and by filling up."""
    routings = [_direct, _link_by_link] if problem.grooming_sites else [_direct]
    # With locks it is worth a few seconds, as only this routing grooms into their spare capacity.
    effort = 5_000_000 if problem.scenario.locked else 150_000
    if problem.grooming_sites and len(problem.legs) * len(problem.rides) <= effort:
        routings.append(_filling_up)
    for routing in routings:
        chains = routing(problem)
        for narrowest in (False, True):
            bundles = _equip(problem, chains, narrowest)
            if bundles is not None and (placement := first_fit(problem, bundles)) is not None:
                yield to_plan(problem, Design(chains, bundles), placement)
                break
    if problem.scenario.options.allow_partial:
        yield to_plan(problem, Design([()] * len(problem.legs), {}), {})


def least_price(problem: Problem, route: Route, gbps: float) -> tuple[float, float]:
    """The least that a load on a route adds to the two objectives, the first before the second."""
    if route.locked and gbps <= route.locked_gbps + GBPS_TOLERANCE:
        return 0.0, 0.0
    ghz = len(route.fibres) * problem.scenario.grid.slice_ghz
    prices = (problem.ranked(b.cost, ghz * problem.width(b)) for b in route.ladder.front(gbps))
    return min(prices, default=(math.inf, math.inf))


class _Routing:
    """Chains chosen one leg at a time, and the traffic that they put on routes and fibres."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.chains: list[Chain] = [()] * len(problem.legs)
        self.loads: dict[int, float] = defaultdict(float)
        self.traffic = [0.0] * len(problem.fibres)
        self.shortest = ChainFinder(problem, lambda ride: ride.route.km)

    def legs(self) -> list[tuple[int, Leg]]:
        """Large ones first, and a pair's two directions together: they balance each other."""
        blocked = explain.obstacles(self.problem)
        return sorted(
            (each for each in enumerate(self.problem.legs) if each[1].circuit not in blocked),
            key=lambda each: (
                -each[1].gbps,
                round(chain_km(self.problem, self.shortest.chain(each[1])), 3),
                sorted((each[1].source, each[1].target)),
            ),
        )

    def busiest(self, chain: Chain) -> float:
        """The traffic on the fullest fibre of a chain."""
        rides = self.problem.rides
        return max(self.traffic[fibre] for ride in chain for fibre in rides[ride].route.fibres)

    def take(self, number: int, chain: Chain) -> None:
        """Put a leg on a chain, or on its shortest if that one will not do."""
        leg = self.problem.legs[number]
        if not chain or chain_km(self.problem, chain) > leg.max_km:
            chain = self.shortest.chain(leg)
        self.chains[number] = chain
        for route in (self.problem.rides[ride].route for ride in chain):
            self.loads[route.number] += leg.gbps
            for fibre in route.fibres:
                self.traffic[fibre] += leg.gbps


def _direct(problem: Problem) -> list[Chain]:
    """Each leg on the direct route that adds least; on a tie, on the emptier fibres."""
    routing = _Routing(problem)

    def burden(ride: Ride, gbps: float) -> tuple[float, float, float]:
        load = routing.loads[ride.route.number]
        before, after = (least_price(problem, ride.route, each) for each in (load, load + gbps))
        if math.isinf(after[0]):
            return after[0], after[1], 0.0
        busiest = routing.busiest((ride.number,))
        return round(after[0] - before[0], 7), round(after[1] - before[1], 7), busiest

    for number, leg in routing.legs():
        rides = problem.rides_between[leg.source, leg.target]
        allowed = (ride for ride in rides if problem.may_ride(leg, ride))
        best = min(allowed, key=lambda ride: burden(ride, leg.gbps), default=None)
        routing.take(number, (best.number,) if best else ())
    return routing.chains


def _link_by_link(problem: Problem) -> list[Chain]:
    """Each leg over the fewest links, on the shortest lightpaths: the most frugal with spectrum."""

    def finder(leaning: float) -> ChainFinder:
        # The two fibres of a link have an even and an odd number, so the sign of `leaning` picks
        # between equally short ways. A locked lightpath could overflow, so it is a last resort.
        return ChainFinder(
            problem,
            lambda ride: (
                len(ride.route.fibres) ** 1.1
                + leaning * (ride.steps.bit_length() % 2)
                + 1e6 * (ride.route.locked is not None)
            ),
        )

    routing, finders = _Routing(problem), (finder(-1e-6), finder(1e-6))
    for number, leg in routing.legs():
        routing.take(number, min((each.chain(leg) for each in finders), key=routing.busiest))
    return routing.chains


def _filling_up(problem: Problem) -> list[Chain]:
    """Each leg on spare capacity where there is any, and on the cheapest carriers elsewhere."""
    routing = _Routing(problem)
    spare = [route.locked_gbps for route in problem.routes]
    new = [least_price(problem, route, 1e-6)[0] if route.kinds else 1e9 for route in problem.routes]
    ridden = 0.01 * min(new)
    for number, leg in routing.legs():
        needed = leg.gbps - GBPS_TOLERANCE

        def length(ride: Ride, needed: float = needed) -> float:
            route = ride.route.number
            return ridden * len(ride.route.fibres) + (spare[route] < needed) * new[route]

        routing.take(number, ChainFinder(problem, length).chain(leg))
        for route in (problem.rides[ride].route for ride in routing.chains[number]):
            front = route.ladder.front(load := routing.loads[route.number])
            spare[route.number] = (front[0].gbps if front else route.locked_gbps) - load
    return routing.chains


def _equip(problem: Problem, chains: Sequence[Chain], narrowest: bool) -> dict[int, Bundle] | None:
    bundles = {}
    for number, gbps in route_loads(problem, chains).items():
        route = problem.routes[number]
        if math.isinf(least_price(problem, route, gbps)[0]):
            return None
        if not route.locked:
            front = route.ladder.front(gbps)
            best = min(front, key=lambda bundle: problem.ranked(bundle.cost, bundle.slices))
            bundles[number] = front[-1] if narrowest else best
    return bundles

"""How a scenario changes when one of its parameters is swept."""

import math
from dataclasses import dataclass, replace
from enum import StrEnum
from statistics import fmean

from ringplanner.domain import traffic
from ringplanner.domain import validation as valid
from ringplanner.domain.errors import InputError
from ringplanner.domain.limits import MAX_SITES
from ringplanner.domain.network import Network
from ringplanner.domain.scenario import Scenario

MOST_VALUES = 100


class Parameter(StrEnum):
    """What a sweep varies."""

    TRAFFIC = "traffic"
    RADIUS = "radius"
    NODES = "nodes"
    REGENERATOR_COST = "regenerator-cost"

    @property
    def heading(self) -> str:
        """Its name on an axis or above a column."""
        return _HEADINGS[self]


_HEADINGS = {
    Parameter.TRAFFIC: "Traffic (Gb/s)",
    Parameter.RADIUS: "Radius (km)",
    Parameter.NODES: "Nodes",
    Parameter.REGENERATOR_COST: "Regenerator cost Γ",
}


@dataclass(frozen=True)
class Sweep:
    """A parameter and its values, which are kept in rising order."""

    parameter: Parameter
    values: tuple[float, ...]

    def __post_init__(self) -> None:
        valid.store(self, parameter=valid.choice(self.parameter, Parameter, "parameter"))
        values = sorted({float(f"{self._checked(value):.10g}") for value in self.values})
        if not 1 <= len(values) <= MOST_VALUES:
            raise InputError(
                f"The sweep has {len(values):,} values.", f"Give 1 to {MOST_VALUES}.", "values"
            )
        valid.store(self, values=tuple(values))

    def _checked(self, value: float) -> float:
        if self.parameter is Parameter.NODES:
            return valid.whole_number(value, "values", 3, MAX_SITES)
        free = self.parameter is Parameter.REGENERATOR_COST
        return valid.quantity(value, "values", zero_allowed=free)


def swept(scenario: Scenario, parameter: Parameter, value: float) -> Scenario:
    """The scenario with this value of the parameter."""
    match parameter:
        case Parameter.REGENERATOR_COST:
            return replace(scenario, options=replace(scenario.options, regenerator_cost=value))
        case Parameter.TRAFFIC:
            factor = value / _mean_gbps(scenario)
            return replace(scenario, demands=traffic.scaled(scenario.demands, factor))
    if not scenario.network.ring_order:
        raise InputError(
            f"Only a ring can be swept over its {parameter}, and this network is a mesh.",
            "Sweep the traffic or the regenerator cost.",
            "sweep",
        )
    if parameter is Parameter.RADIUS:
        factor = value / _radius_km(scenario.network)
        links = [replace(link, km=round(link.km * factor, 6)) for link in scenario.network.links]
        return replace(scenario, network=replace(scenario.network, links=tuple(links)))
    if scenario.locked or scenario.reserved:
        raise InputError(
            "Locked lightpaths and reserved spectrum have no place on a ring of other sites.",
            "Remove them, or sweep something else.",
            "sweep",
        )
    return regular_ring_like(scenario, int(value))


def regular_ring_like(scenario: Scenario, nodes: int) -> Scenario:
    """Evenly spaced sites on a ring of the same radius, with like traffic at the mean rate."""
    network = Network.regular_ring(nodes, _radius_km(scenario.network))
    gbps = round(_mean_gbps(scenario), 3) or _mean_gbps(scenario)
    demands = (
        traffic.one_to_all(network.nodes, network.nodes[0], gbps)
        if _has_gateway(scenario)
        else traffic.all_to_all(network.nodes, gbps)
    )
    if all(demand.protected for demand in scenario.demands):
        demands = tuple(replace(demand, protected=True) for demand in demands)
    return Scenario(
        name=scenario.name,
        network=network,
        demands=demands,
        transceivers=scenario.transceivers,
        grid=scenario.grid,
        options=scenario.options,
    )


def meaning(scenario: Scenario, parameter: Parameter) -> str:
    """What a sweep of this parameter does to the scenario, in a sentence."""
    match parameter:
        case Parameter.TRAFFIC:
            return "All demands are scaled together, so that their mean rate has each value."
        case Parameter.RADIUS:
            return "All links are stretched together, so that the ring has each radius."
        case Parameter.REGENERATOR_COST:
            return "One regenerator costs as much as Γ transceivers."
    pattern = "1-to-all" if _has_gateway(scenario) else "all-to-all"
    return (
        f"Sites are evenly spaced on a ring of radius {_radius_km(scenario.network):,.0f} km, with "
        f"{pattern} traffic of {_mean_gbps(scenario):,.4g} Gb/s and no rules for single sites or "
        "demands."
    )


def suggested_values(scenario: Scenario, parameter: Parameter) -> tuple[float, ...]:
    """Values around the scenario's own."""
    match parameter:
        case Parameter.NODES:
            return (4, 5, 6, 7, 8)
        case Parameter.REGENERATOR_COST:
            return (0.4, 0.8, 1.2, 1.6, 2)
        case Parameter.RADIUS:
            own, factors = _radius_km(scenario.network), [0.25, 0.5, 1, 1.5, 2]
        case Parameter.TRAFFIC:
            own, factors = _mean_gbps(scenario), [0.5, 1, 1.5, 2, 3]
    return tuple(float(f"{own * factor:.3g}") for factor in factors)


def _mean_gbps(scenario: Scenario) -> float:
    if not scenario.demands:
        raise InputError("The scenario has no traffic.", "Add demands first.")
    return fmean(demand.gbps for demand in scenario.demands)


def _radius_km(network: Network) -> float:
    """Of the ring with as many sites and the same mean link."""
    return fmean(link.km for link in network.links) * len(network.nodes) / (2 * math.pi)


def _has_gateway(scenario: Scenario) -> bool:
    ends = [{demand.source, demand.target} for demand in scenario.demands]
    return bool(ends) and len(set.intersection(*ends)) == 1

"""The equipment that a plan needs at each site."""

from collections import Counter
from dataclasses import dataclass
from enum import StrEnum

from ringplanner.analysis.inspection import Inspection


class Equipment(StrEnum):
    """What stands at the end of a carrier, and what stands along it."""

    TRANSCEIVER = "transceiver"
    REGENERATOR = "regenerator"


@dataclass(frozen=True)
class Item:
    """Equipment of one type at one site. `existing` of the `quantity` are on locked lightpaths."""

    site: str
    equipment: Equipment
    transceiver: str
    quantity: int
    existing: int
    unit_cost: float

    @property
    def to_buy(self) -> int:
        """How many are not there yet."""
        return self.quantity - self.existing

    @property
    def cost(self) -> float:
        """Its share of the plan's transceiver cost."""
        return self.quantity * self.unit_cost


def bill_of_materials(inspection: Inspection) -> list[Item]:
    """The items site by site, in the network's order. Their costs add up to the plan's."""
    needed: Counter[tuple[str, Equipment, str]] = Counter()
    existing: Counter[tuple[str, Equipment, str]] = Counter()
    for lightpath in inspection.lightpaths.values():
        for carrier in lightpath.carriers:
            name, ends = carrier.transceiver.name, (lightpath.path[0], lightpath.path[-1])
            units = [(site, Equipment.TRANSCEIVER, name) for site in ends]
            units += [(site, Equipment.REGENERATOR, name) for site in carrier.regenerators]
            needed.update(units)
            if lightpath.locked:
                existing.update(units)
    scenario = inspection.scenario
    factors = {Equipment.TRANSCEIVER: 1.0, Equipment.REGENERATOR: scenario.options.regenerator_cost}
    return [
        Item(*unit, needed[unit], existing[unit], transceiver.price * factor)
        for site in scenario.network.nodes
        for equipment, factor in factors.items()
        for transceiver in scenario.transceivers
        if (unit := (site, equipment, transceiver.name)) in needed
    ]

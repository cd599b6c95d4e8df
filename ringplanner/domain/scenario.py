"""Everything that defines a planning problem."""

from dataclasses import dataclass, field
from enum import StrEnum

from ringplanner.domain import validation as valid
from ringplanner.domain.catalogue import Transceiver
from ringplanner.domain.demands import Demand
from ringplanner.domain.errors import InputError
from ringplanner.domain.grid import Grid
from ringplanner.domain.limits import MAX_DEMANDS, MAX_TRANSCEIVERS
from ringplanner.domain.network import Network

SWITCHES = ("grooming", "regeneration", "variable_modulation", "variable_baud_rate")


class Objective(StrEnum):
    """What is minimised first. The other one breaks ties."""

    TRANSCEIVERS = "transceivers"
    SPECTRUM = "spectrum"


@dataclass(frozen=True, kw_only=True)
class Options:
    """The variant's four switches, the objective, and the cost of a regenerator (Γ)."""

    grooming: bool = False
    regeneration: bool = False
    variable_modulation: bool = True
    variable_baud_rate: bool = False
    objective: Objective = Objective.TRANSCEIVERS
    regenerator_cost: float = 1.2

    def __post_init__(self) -> None:
        for switch in SWITCHES:
            valid.switch(getattr(self, switch), switch)
        valid.store(
            self,
            objective=valid.choice(self.objective, Objective, "objective"),
            regenerator_cost=valid.quantity(
                self.regenerator_cost, "regenerator_cost", zero_allowed=True
            ),
        )

    @property
    def variant(self) -> str:
        """The paper's name for the four switches, such as "RSA-RG Mf-Br"."""
        letters = "R" * self.regeneration + "G" * self.grooming
        elastic = ["Mf"] * self.variable_modulation + ["Br"] * self.variable_baud_rate
        return f"RSA-{letters}".rstrip("-") + " " + ("-".join(elastic) or "Fx")


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """A network with its traffic, its catalogue of transceivers and the rules to plan by."""

    network: Network
    transceivers: tuple[Transceiver, ...]
    demands: tuple[Demand, ...] = ()
    grid: Grid = field(default_factory=Grid)
    options: Options = field(default_factory=Options)
    name: str = "Untitled"
    description: str = ""

    def __post_init__(self) -> None:
        valid.store(self, transceivers=tuple(self.transceivers), demands=tuple(self.demands))
        valid.name(self.name, "name")
        if not self.transceivers:
            raise InputError("The catalogue is empty.", "Add a transceiver.", "transceivers")
        valid.require_at_most(
            len(self.transceivers), MAX_TRANSCEIVERS, "transceivers", "transceivers"
        )
        valid.require_unique((t.name for t in self.transceivers), "transceiver", "transceivers")
        valid.require_at_most(len(self.demands), MAX_DEMANDS, "demands", "demands")
        sites = set(self.network.nodes)
        for number, demand in enumerate(self.demands, 1):
            valid.require_site(demand.source, sites, f"demand {number}, source")
            valid.require_site(demand.target, sites, f"demand {number}, target")

"""The transceivers that a plan may use."""

from dataclasses import dataclass

from ringplanner.domain import validation as valid
from ringplanner.domain.errors import InputError
from ringplanner.domain.grid import GridKind
from ringplanner.domain.limits import MAX_MODES


@dataclass(frozen=True)
class Mode:
    """One way to run a transceiver: its capacity, and how far it goes without regeneration."""

    modulation: str
    gbps: float
    reach_km: float

    def __post_init__(self) -> None:
        valid.store(
            self,
            modulation=valid.name(self.modulation, "modulation"),
            gbps=valid.quantity(self.gbps, "gbps"),
            reach_km=valid.quantity(self.reach_km, "reach_km"),
        )


@dataclass(frozen=True)
class Transceiver:
    """A type of transceiver. Without variable modulation only its first mode is used.

    `price` is that of one transceiver; a regenerator of this type costs Γ times as much.
    """

    name: str
    gbaud: float
    bandwidth_ghz: float
    modes: tuple[Mode, ...]
    grids: tuple[GridKind, ...] = (GridKind.FLEXIBLE, GridKind.FIXED)
    price: float = 1.0

    def __post_init__(self) -> None:
        valid.store(
            self,
            name=valid.name(self.name, "name"),
            gbaud=valid.quantity(self.gbaud, "gbaud"),
            bandwidth_ghz=valid.quantity(self.bandwidth_ghz, "bandwidth_ghz"),
            price=valid.quantity(self.price, "price"),
            modes=tuple(self.modes),
            grids=tuple(dict.fromkeys(valid.choice(g, GridKind, "grids") for g in self.grids)),
        )
        if not self.modes:
            raise InputError(f'"{self.name}" has no mode.', "Add at least one.", "modes")
        if not self.grids:
            raise InputError(f'"{self.name}" is allowed on no grid.', "Name one or both.", "grids")
        valid.require_at_most(len(self.modes), MAX_MODES, "modes", "modes")
        valid.require_unique((mode.modulation for mode in self.modes), "modulation", "modes")

"""Frequency slots of ITU-T G.694.1: centre 193.1 THz + n × 6.25 GHz, width m × 12.5 GHz."""

import math
from dataclasses import dataclass, replace

from ringplanner.domain.errors import InputError
from ringplanner.domain.grid import Grid
from ringplanner.domain.scenario import Scenario

ANCHOR_THZ = 193.1
CENTRE_STEP_GHZ = 6.25
WIDTH_STEP_GHZ = 12.5

_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Slot:
    """Adjacent slices as a frequency slot. `n` and `m` are None where no whole number fits."""

    centre_thz: float
    width_ghz: float
    n: int | None
    m: int | None

    @property
    def conforms(self) -> bool:
        """Whether G.694.1 has this slot."""
        return self.n is not None and self.m is not None

    @property
    def fault(self) -> str:
        """Why G.694.1 does not have this slot, or nothing."""
        if self.m is None:
            return f"{self.width_ghz:g} GHz has no whole m"
        return "the centre has no whole n" if self.n is None else ""


def slot(grid: Grid, first_slice: int, slices: int) -> Slot:
    """The slot of `slices` slices from `first_slice`."""
    centre_thz, width_ghz = grid.edge_thz(first_slice + slices / 2), slices * grid.slice_ghz
    return Slot(
        centre_thz, width_ghz, _whole(_steps(centre_thz)), _whole(width_ghz / WIDTH_STEP_GHZ)
    )


def always_conforms(grid: Grid) -> bool:
    """Whether every carrier and superchannel on this grid has a slot, whatever the plan."""
    return slot(grid, 0, 1).conforms


def conforming_grid(grid: Grid) -> Grid:
    """The nearest grid inside the same band on which `always_conforms` holds.

    Slices widen to a multiple of 12.5 GHz, the guard band never narrows, and the band's start
    moves up to a multiple of 6.25 GHz from 193.1 THz.
    """
    if always_conforms(grid):
        return grid
    width_ghz = WIDTH_STEP_GHZ * max(1, math.ceil(grid.slice_ghz / WIDTH_STEP_GHZ - _TOLERANCE))
    steps = math.ceil(_steps(grid.start_thz) - _TOLERANCE)
    start_thz = round(ANCHOR_THZ + steps * CENTRE_STEP_GHZ / 1000, 6)
    slices = math.floor((grid.edge_thz(grid.slices) - start_thz) * 1000 / width_ghz + _TOLERANCE)
    if slices < 1:
        raise InputError("The band is too narrow for one ITU-T slot.", "Add slices.", "grid")
    return replace(grid.with_slice_width(width_ghz), slices=slices, start_thz=start_thz)


def with_conforming_grid(scenario: Scenario) -> Scenario:
    """The scenario on its `conforming_grid`, so that any plan has only G.694.1 slots."""
    grid = conforming_grid(scenario.grid)
    if scenario.locked and grid != scenario.grid:
        raise InputError(
            "Other slices would move the locked lightpaths.", "Unlock them first.", "grid"
        )
    return replace(scenario, grid=grid)


def _steps(thz: float) -> float:
    return (thz - ANCHOR_THZ) * 1000 / CENTRE_STEP_GHZ


def _whole(value: float) -> int | None:
    return round(value) if abs(value - round(value)) < _TOLERANCE else None

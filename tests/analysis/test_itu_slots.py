import random
from dataclasses import replace

import pytest

from ringplanner.analysis.itu_slots import conforming_grid, slot, with_conforming_grid
from ringplanner.domain.errors import InputError
from ringplanner.domain.grid import Grid, GridKind
from tests.files.plans import operated


def test_a_slot_has_the_numbers_of_the_standard():
    found = slot(Grid(start_thz=193.1), first_slice=4, slices=8)
    assert (found.centre_thz, found.width_ghz) == (pytest.approx(193.15), 50)
    assert (found.n, found.m, found.fault) == (8, 4, "")


def test_the_default_fixed_grid_conforms():
    grid = Grid().with_kind(GridKind.FIXED)
    assert (slot(grid, 0, 1).n, slot(grid, 0, 1).m) == (-280, 4)
    assert conforming_grid(grid) is grid


def test_what_does_not_conform_says_why():
    assert slot(Grid(), 0, 5).fault == "31.25 GHz has no whole m"
    assert slot(Grid(start_thz=191.301), 0, 6).fault == "the centre has no whole n"


@pytest.mark.parametrize("seed", range(20))
def test_a_conforming_grid_has_only_slots_and_stays_in_the_band(seed):
    chance = random.Random(seed)
    grid = Grid(
        slice_ghz=chance.choice((3.125, 6.25, 10, 12.5, 33, 50)),
        slices=chance.randrange(40, 400),
        guard_slices=chance.randrange(4),
        start_thz=round(chance.uniform(186, 194), 3),
    )
    fit = conforming_grid(grid)
    assert all(slot(fit, first, width).conforms for first in range(9) for width in range(1, 9))
    assert fit.start_thz >= grid.start_thz
    assert fit.edge_thz(fit.slices) <= grid.edge_thz(grid.slices) + 1e-9
    assert fit.guard_slices * fit.slice_ghz >= grid.guard_slices * grid.slice_ghz


def test_locked_lightpaths_are_not_moved():
    with pytest.raises(InputError, match="locked"):
        with_conforming_grid(replace(operated()[0], grid=Grid()))

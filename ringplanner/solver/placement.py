"""Quick placement of a design: first fit on bit masks, with reordering.

Failing here proves nothing. The search's packer tries harder, and the position model decides.
"""

from collections.abc import Mapping

from ringplanner.solver.bundles import Bundle
from ringplanner.solver.design import Placement, fibre_loads
from ringplanner.solver.problem import Problem

_EFFORT = 200_000  # fibre visits over all attempts, about a twentieth of a second
_MOST_ATTEMPTS = 60


def first_fit(problem: Problem, bundles: Mapping[int, Bundle]) -> Placement | None:
    """Positions for all bundles, or None. Blocks that did not fit go first in the next attempt."""
    loads = fibre_loads(problem, bundles)
    if any(load > room for load, room in zip(loads, problem.room, strict=True)):
        return None
    placement = {
        route: [0] * len(problem.blocks(problem.routes[route], bundle))
        for route, bundle in bundles.items()
    }
    order = [
        (problem.routes[route].fibres, width, route, index)
        for route, bundle in bundles.items()
        for index, width in enumerate(problem.blocks(problem.routes[route], bundle))
    ]
    order.sort(key=lambda block: (-len(block[0]), -block[1]))
    visits = 1 + sum(len(block[0]) for block in order)
    for _ in range(min(_MOST_ATTEMPTS, 1 + _EFFORT // visits)):
        taken = list(problem.taken)
        failed = set()
        for block in order:
            fibres, width, route, index = block
            busy = 0
            for fibre in fibres:
                busy |= taken[fibre]
            starts = free_starts(busy, width, problem.band)
            if starts:
                lowest = starts & -starts
                placement[route][index] = lowest.bit_length() - 1
                for fibre in fibres:
                    taken[fibre] |= (lowest << width) - lowest
            else:
                failed.add(block)
        if not failed:
            return placement
        order.sort(key=failed.__contains__, reverse=True)
    return None


def free_starts(busy: int, width: int, band: int) -> int:
    """A bit for each slice where `width` free slices begin."""
    starts = ~busy & ((1 << band) - 1)
    covered = 1
    while covered < width:
        step = min(covered, width - covered)
        starts &= starts >> step
        covered += step
    return starts

"""Explains a scenario that is proven infeasible for want of spectrum."""

import math
from dataclasses import replace

from ringplanner.solver import explain, highs
from ringplanner.solver.board import Board, Infeasible
from ringplanner.solver.bottleneck import does_not_fit, remedies
from ringplanner.solver.design import fibre_loads
from ringplanner.solver.formulations.design_model import DesignModel, flow_count
from ringplanner.solver.problem import Problem

_SECONDS = 2.0
_MOST_FLOWS = 10_000


def explain_shortage(problem: Problem, board: Board) -> None:
    """Post the verdict at once, and again with the fibres at fault and what would help."""
    verdict = does_not_fit(problem)
    if math.isfinite(board.tie_break_limit):
        board.post(Infeasible(f"{verdict} within the limit set on the second objective."))
        return
    board.post(Infeasible(f"{verdict}. More spectrum would help.", final=False))
    detail = _shortage(problem, min(_SECONDS, board.seconds_left / 2))
    reason = " ".join(filter(None, (f"{verdict}.", detail.reason, remedies(problem))))
    board.post(replace(detail, reason=reason))


def _shortage(problem: Problem, seconds: float) -> Infeasible:
    """Find the least spectrum that the fullest fibres need, however the traffic is routed."""
    scenario = problem.scenario
    if flow_count(problem) > _MOST_FLOWS:
        return Infeasible("")
    model = DesignModel(problem, elastic=True)
    # The small second term keeps other fibres from filling up for no reason.
    slices = model.equipment.all_slices()
    model.set_objective(model.extra_slices + slices / (100 * len(problem.fibres) * problem.band))
    outcome = highs.minimise(model.model, seconds, confirm_infeasible=False)
    design = model.design(outcome.values) if outcome.values else None
    if design is None:
        return Infeasible("")
    loads = fibre_loads(problem, design.bundles)
    excess = [load - room for load, room in zip(loads, problem.room, strict=True)]
    fullest = tuple(
        f for f, each in zip(problem.fibres, excess, strict=True) if each == max(excess)
    )
    named, needed = explain.fibre_list(fullest), scenario.grid.slices + max(excess)
    if max(excess) <= 0:
        return Infeasible(
            "Each fibre's load fits by itself, but a lightpath needs the same slices on all its "
            f"links, and no placement gives them that. The fullest fibres are {named}.",
            fullest,
        )
    routing = "at best" if outcome.ending is highs.Ending.OPTIMAL else "in the best routing found"
    fibres = "Fibres {} need" if len(fullest) > 1 else "Fibre {} needs"
    return Infeasible(
        f"{fibres.format(named)} {needed} slices {routing}, {max(excess)} more than there are.",
        tuple(f for f, each in zip(problem.fibres, excess, strict=True) if each > 0),
    )

"""The second of the default method's two processes: annealing runs, each longer than the last."""

import math
import time
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ringplanner.domain.scenario import Scenario
from ringplanner.solver import explain
from ringplanner.solver.board import FIRST, LEFT_OUT, Board
from ringplanner.solver.bundles import Bundle
from ringplanner.solver.chains import Chain
from ringplanner.solver.design import Design, chains_of, design_score, to_plan
from ringplanner.solver.placement import first_fit
from ringplanner.solver.problem import Problem, Route
from ringplanner.solver.search import annealing
from ringplanner.solver.search.packer import pack
from ringplanner.solver.search.recipe import Recipe, Scales
from ringplanner.solver.search.space import Layout
from ringplanner.solver.settings import Settings

_FIRST_STEPS_PER_LEG = 30
_STAGES = 100
_STAGE_S = 0.02
_REPORT_S = 0.25
_PACKING_EFFORT = (3e7, 6e8)


def run(scenario: Scenario, settings: Settings, board: Board) -> None:
    """Search until the board is settled or time is up."""
    search(Problem(scenario, settings.routes_per_pair), settings, board)


def search(problem: Problem, settings: Settings, board: Board, runs: float = math.inf) -> None:
    """As `run`, for a problem that is already built, and for at most so many runs."""
    blocked = explain.obstacles(problem)
    hopeless = blocked and not problem.scenario.options.allow_partial
    if not hopeless and len(blocked) < len(problem.circuits):
        _Search(problem, board, settings.seed).run(runs)


class _Search:
    def __init__(self, problem: Problem, board: Board, seed: int) -> None:
        self.problem = problem
        self.board = board
        self.chance = np.random.default_rng(seed)
        self.layout = Layout(problem, self.chance)
        self.scales = Scales(problem, board.tie_break_limit)
        self.knobs = self.layout.space.knobs[0]
        self.steps_per_s = 20_000.0
        self.spare_slices = 0  # held back on each fibre, while designs prove too tight to place
        self.packing_effort = _PACKING_EFFORT[0]
        self.reporting_s = 0.0
        annealing.seed(seed)

    @property
    def over(self) -> bool:
        # The last plan must be placed, sent and checked before the deadline.
        out_of_time = self.board.seconds_left < 0.05 + 4 * self.reporting_s
        return out_of_time or self.board.settled or self.board.infeasible is not None

    def run(self, runs: float) -> None:
        steps = float(_FIRST_STEPS_PER_LEG * len(self.problem.legs))
        chains: Sequence[Chain] = [()] * len(self.problem.legs)
        while runs > 0 and not self.over:
            runs -= 1
            if self.board.proven(LEFT_OUT) and self.board.proven(FIRST):
                self.break_ties(steps, hot=self.chance.random() < 0.7)
                steps *= 1.2
                continue
            affordable = 0.9 * self.board.seconds_left * self.steps_per_s
            roomy = self.spare_slices == 0 and self.packing_effort == _PACKING_EFFORT[0]
            if roomy and 12 * steps > affordable > 2 * steps:
                steps = affordable  # one long run does better than two of middling length
            design = self.anneal(self.recipe(steps), chains, steps)
            chains = design.chains if design else chains
            self.break_ties(min(steps / 12, 2e6), hot=False)
            steps *= 1.1 if not roomy else 2 if len(self.problem.legs) > 100 else 1.4

    def recipe(self, steps: float) -> Recipe:
        """Long runs take the tuned recipe; short ones vary it, as problems differ."""
        recipe = Recipe() if self.scales.cost_first else Recipe(load_weight=0.2)
        if steps > 5 * self.steps_per_s:
            return recipe
        return replace(
            recipe,
            load_weight=recipe.load_weight * self.chance.choice([0.2, 1, 1.5]),
            second_weight=recipe.second_weight * self.chance.choice([0.3, 1, 4]),
        )

    def break_ties(self, steps: float, hot: bool) -> None:
        """Go on from the best plan, minding the second objective as much as the first allows."""
        best, score = self.board.best, self.board.score
        if best and score and not self.over and (chains := chains_of(self.problem, best)):
            recipe = Recipe(
                hottest=0.25 if hot else 0.06,
                coldest=0.06 if hot else 0.02,
                second_weight=self.chance.choice([0.1, 0.3, 0.8]) if hot else 0.4,
                load_weight=self.chance.choice([0.1, 0.5]),
                first_limit=score[FIRST],
            )
            self.anneal(recipe, chains, steps)

    def anneal(self, recipe: Recipe, chains: Sequence[Chain], steps: float) -> Design | None:
        """One run. It reports as it goes, and returns its best design."""
        space, scales = self.layout.space, self.scales
        self.layout.reset(chains, self.spare_slices)
        scales.prepare(self.knobs, recipe)
        scales.cool(self.knobs, recipe, 1.0)
        annealing.anneal(space, 1, True)
        started = reported = time.monotonic()
        seconds = max(1e-3, 0.92 * (self.board.seconds_left - 4 * self.reporting_s))
        taken, done, offered = 0, 0.0, ()
        while done < 1 and not self.over:
            scales.cool(self.knobs, recipe, done)
            stage = 1 + int(min(steps / _STAGES, _STAGE_S * self.steps_per_s))
            annealing.anneal(space, stage, False)
            self.adapt_overflow_weight()
            taken, now = taken + stage, time.monotonic()
            self.steps_per_s = taken / max(1e-4, now - started)
            done = max(taken / steps, (now - started) / seconds)
            if now - reported > _REPORT_S + 10 * self.reporting_s:
                if offered != (offered := tuple(space.best_score)):
                    self.offer(self.best_design(), insist=False)
                self.take_unplaced()
                reported = time.monotonic()
        design = self.best_design()
        self.offer(design, insist=True)
        self.take_unplaced()
        if design is None:
            self.spare_slices //= 2
        return design

    def adapt_overflow_weight(self) -> None:
        """Keep the search near the edge of the band, where the good designs are."""
        if not self.knobs["may_leave_out"]:
            factor = 1.15 if self.layout.space.totals[0]["overflow"] else 0.9
            weight = self.knobs["overflow_weight"] * factor * self.scales.width
            self.knobs["overflow_weight"] = min(100, max(0.03, weight)) / self.scales.width

    def best_design(self) -> Design | None:
        if math.isinf(self.layout.space.best_score[LEFT_OUT]):
            return None
        design = self.layout.best_design()
        return design if all(design.chains) or self.knobs["may_leave_out"] else None

    def take_unplaced(self) -> None:
        """Try the packer on a design from the MILP."""
        design, self.board.unplaced = self.board.unplaced, None
        if design and self.board.improves(design_score(self.problem, design)):
            self.pack(design)

    def offer(self, design: Design | None, insist: bool) -> None:
        """Post a design that would be the best, if it can be placed."""
        if design is None or not self.board.improves(design_score(self.problem, design)):
            if insist:
                self.spare_slices //= 2
            return
        started = time.monotonic()
        if (placement := first_fit(self.problem, design.bundles)) is not None:
            self.board.post(to_plan(self.problem, design, placement))
        self.reporting_s = time.monotonic() - started
        if placement is None and insist and not self.pack(design):
            self.spare_slices += max(1, self.problem.band // 100, self.spare_slices // 2)
            self.packing_effort = min(1.5 * self.packing_effort, _PACKING_EFFORT[1])

    def pack(self, design: Design) -> bool:
        """Post what the packer makes of a design, and say whether that was a better plan."""
        cost_weight, slice_weight = self.problem.ranked(1.0, 0.002)
        scales = self.scales

        def worth(route: Route, bundle: Bundle) -> float:
            slices = len(route.fibres) * self.problem.width(bundle)
            return cost_weight * bundle.cost / scales.cost + slice_weight * slices / scales.slices

        packed = pack(self.problem, design, worth, self.packing_effort, lambda: self.over)
        if packed is None or not self.board.improves(design_score(self.problem, packed[0])):
            return False
        self.board.post(to_plan(self.problem, *packed))
        return True

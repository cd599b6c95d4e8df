"""The judge of plans.

Every rule is written here a second time, on purpose: the checker shares no logic with the
solvers, so that one mistake cannot hide another.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise

from ringplanner.domain.grid import GridKind
from ringplanner.domain.network import Fibre
from ringplanner.domain.plan import Carrier, Lightpath, Plan
from ringplanner.domain.scenario import Scenario

_TOLERANCE = 1e-6


class Rule(StrEnum):
    """The rules that a plan can break."""

    ROUTE = "route"
    CARRIER = "carrier"
    VARIANT = "variant"
    REGENERATOR = "regenerator"
    REACH = "reach"
    BAND = "band"
    SUPERCHANNEL = "superchannel"
    OVERLAP = "overlap"
    GUARD = "guard"
    DEMAND = "demand"
    CHAIN = "chain"
    CAPACITY = "capacity"
    FIGURES = "figures"


@dataclass(frozen=True)
class Violation:
    """One breach of a rule, in words."""

    rule: Rule
    message: str

    def __str__(self) -> str:
        return self.message


def check_plan(scenario: Scenario, plan: Plan) -> list[Violation]:
    """Every breach of the rules by `plan`. An empty list means that it is valid."""
    checker = _Checker(scenario, plan)
    # The other rules mean nothing on links or transceivers that do not exist.
    return [*checker.routes(), *checker.catalogue()] or [
        *checker.variant(),
        *checker.reach(),
        *checker.bands(),
        *checker.fibres(),
        *checker.demands(),
        *checker.chains(),
        *checker.capacity(),
        *checker.figures(),
    ]


class _Checker:
    def __init__(self, scenario: Scenario, plan: Plan) -> None:
        self.scenario = scenario
        self.plan = plan
        self.grid = scenario.grid
        self.options = scenario.options
        self.km = scenario.network.fibre_km
        self.by_id = {lightpath.id: lightpath for lightpath in plan.lightpaths}
        self.modes = {(t.name, m.modulation): m for t in scenario.transceivers for m in t.modes}
        self.widths = {
            t.name: max(1, math.ceil(round(t.bandwidth_ghz / self.grid.slice_ghz, 9)))
            for t in scenario.transceivers
        }

    def routes(self) -> Iterator[Violation]:
        for name, count in Counter(lightpath.id for lightpath in self.plan.lightpaths).items():
            if count > 1:
                yield Violation(Rule.ROUTE, f"{count} lightpaths share the id {name}.")
        first_on: dict[tuple[str, ...], Lightpath] = {}
        for lightpath in self.plan.lightpaths:
            path = lightpath.path
            if len(path) < 2 or len(set(path)) < len(path):
                yield _breach(Rule.ROUTE, lightpath, "must visit two or more sites, each once")
            for a, b in pairwise(path):
                if (a, b) not in self.km:
                    yield _breach(Rule.ROUTE, lightpath, f"goes {a} → {b}, where there is no link")
            first = first_on.setdefault(path, lightpath)
            if first is not lightpath:
                yield _breach(Rule.ROUTE, lightpath, f"lies on the same route as {first.id}")

    def catalogue(self) -> Iterator[Violation]:
        for lightpath in self.plan.lightpaths:
            if not lightpath.carriers:
                yield _breach(Rule.CARRIER, lightpath, "has no carrier")
        for lightpath, carrier in self._carriers():
            if (carrier.transceiver, carrier.modulation) not in self.modes:
                used = f"{carrier.transceiver} in {carrier.modulation}"
                yield _breach(Rule.CARRIER, lightpath, f"uses {used}, which the catalogue lacks")

    def variant(self) -> Iterator[Violation]:
        on_grid = [t.name for t in self.scenario.transceivers if self.grid.kind in t.grids]
        first_mode = {t.name: t.modes[0].modulation for t in self.scenario.transceivers}
        for lightpath, carrier in self._carriers():
            name = carrier.transceiver
            if name not in on_grid:
                fault = f"uses {name}, which is not allowed on the {self.grid.kind} grid"
            elif name != on_grid[0] and not self.options.variable_baud_rate:
                fault = f"uses {name}, but a fixed baud rate allows only {on_grid[0]}"
            elif carrier.modulation != first_mode[name] and not self.options.variable_modulation:
                fault = f"uses {carrier.modulation}, but the modulation is fixed"
            elif carrier.regenerators and not self.options.regeneration:
                fault = "has regenerators, but regeneration is off"
            else:
                continue
            yield _breach(Rule.VARIANT, lightpath, fault)

    def reach(self) -> Iterator[Violation]:
        for lightpath, carrier in self._carriers():
            for site, count in Counter(carrier.regenerators).items():
                if site not in lightpath.path[1:-1]:
                    fault = f"has a regenerator at {site}, which is not an intermediate site"
                    yield _breach(Rule.REGENERATOR, lightpath, fault)
                elif count > 1:
                    fault = f"regenerates one carrier {count} times at {site}"
                    yield _breach(Rule.REGENERATOR, lightpath, fault)
            reach_km = self.modes[carrier.transceiver, carrier.modulation].reach_km
            start, km = lightpath.path[0], 0.0
            for a, b in pairwise(lightpath.path):
                km += self.km[a, b]
                if b in carrier.regenerators or b == lightpath.path[-1]:
                    if km > reach_km + _TOLERANCE:
                        fault = (
                            f"runs {km:g} km from {start} to {b} in {carrier.modulation}, "
                            f"which reaches {reach_km:g} km"
                        )
                        yield _breach(Rule.REACH, lightpath, fault)
                    start, km = b, 0.0

    def bands(self) -> Iterator[Violation]:
        for lightpath in self.plan.lightpaths:
            spans = self._spans(lightpath)
            for first, end in spans:
                if first < 0 or end > self.grid.slices:
                    fault = (
                        f"uses slices {first} to {end - 1}, "
                        f"outside the band's 0 to {self.grid.slices - 1}"
                    )
                    yield _breach(Rule.BAND, lightpath, fault)
            for (_, end), (first, _) in pairwise(spans):
                if first < end:
                    yield _breach(Rule.OVERLAP, lightpath, f"has two carriers on slice {first}")
                elif first > end and self.grid.kind is GridKind.FLEXIBLE:
                    fault = f"has a hole between its carriers at slice {end}"
                    yield _breach(Rule.SUPERCHANNEL, lightpath, fault)

    def fibres(self) -> Iterator[Violation]:
        on_fibre: dict[Fibre, list[tuple[int, int, str]]] = defaultdict(list)
        for lightpath in self.plan.lightpaths:
            spans = [(first, end, lightpath.id) for first, end in self._spans(lightpath)]
            for fibre in pairwise(lightpath.path):
                on_fibre[fibre] += spans
        for (a, b), spans in on_fibre.items():
            spans.sort()
            _, top, below = spans[0]
            for first, end, above in spans[1:]:
                if above != below and first < top + self.grid.guard_slices:
                    pair = f"On fibre {a} → {b}, lightpaths {below} and {above}"
                    if first < top:
                        yield Violation(Rule.OVERLAP, f"{pair} both use slice {first}.")
                    else:
                        yield Violation(
                            Rule.GUARD,
                            f"{pair} are {first - top} slices apart, "
                            f"and the guard band needs {self.grid.guard_slices}.",
                        )
                if end > top:
                    top, below = end, above

    def demands(self) -> Iterator[Violation]:
        wanted = Counter((d.source, d.target, d.gbps) for d in self.scenario.demands)
        served = Counter((d.source, d.target, d.gbps) for d in self.plan.demands)
        for excess, fault in (
            (wanted - served, "is missing from the plan"),
            (served - wanted, "is in the plan but not in the scenario"),
        ):
            for source, target, gbps in excess.elements():
                yield Violation(Rule.DEMAND, f"Demand {source} → {target} ({gbps:g} Gb/s) {fault}.")

    def chains(self) -> Iterator[Violation]:
        for demand in self.plan.demands:
            name = f"Demand {demand.source} → {demand.target}"
            unknown = [each for each in demand.lightpaths if each not in self.by_id]
            if unknown:
                yield Violation(Rule.CHAIN, f"{name} rides {unknown[0]}, which is not in the plan.")
                continue
            paths = [self.by_id[each].path for each in demand.lightpaths]
            boarded = [*(path[0] for path in paths), demand.target]
            reached = [demand.source, *(path[-1] for path in paths)]
            if boarded != reached:
                yield Violation(
                    Rule.CHAIN, f"{name} has no unbroken chain of lightpaths to its target."
                )
            if len(paths) > 1 and not self.options.grooming:
                yield Violation(
                    Rule.VARIANT, f"{name} rides {len(paths)} lightpaths, but grooming is off."
                )

    def capacity(self) -> Iterator[Violation]:
        on_board: dict[str, list[float]] = defaultdict(list)
        for demand in self.plan.demands:
            for each in demand.lightpaths:
                on_board[each].append(demand.gbps)
        for lightpath in self.plan.lightpaths:
            load = math.fsum(on_board[lightpath.id])
            capacity = math.fsum(
                self.modes[c.transceiver, c.modulation].gbps for c in lightpath.carriers
            )
            if load > capacity + _TOLERANCE:
                fault = f"carries {load:g} Gb/s on a capacity of {capacity:g} Gb/s"
                yield _breach(Rule.CAPACITY, lightpath, fault)

    def figures(self) -> Iterator[Violation]:
        cost = math.fsum(
            2 + self.options.regenerator_cost * len(carrier.regenerators)
            for _, carrier in self._carriers()
        )
        spectrum_ghz = self.grid.slice_ghz * sum(
            (len(lightpath.path) - 1)
            * (sum(self.widths[c.transceiver] for c in lightpath.carriers) + self.grid.guard_slices)
            for lightpath in self.plan.lightpaths
        )
        for name, stated, true in (
            ("transceiver cost", self.plan.transceiver_cost, cost),
            ("spectrum", self.plan.spectrum_ghz, spectrum_ghz),
        ):
            if stated is not None and not math.isclose(stated, true, abs_tol=_TOLERANCE):
                yield Violation(
                    Rule.FIGURES,
                    f"The plan states a {name} of {stated:.10g}; its lightpaths give {true:.10g}.",
                )
        if self.plan.value is not None and self.plan.bound > self.plan.value + _TOLERANCE:
            yield Violation(
                Rule.FIGURES,
                f"The lower bound {self.plan.bound:g} is above the plan's own {self.plan.value:g}.",
            )

    def _carriers(self) -> Iterator[tuple[Lightpath, Carrier]]:
        for lightpath in self.plan.lightpaths:
            for carrier in lightpath.carriers:
                yield lightpath, carrier

    def _spans(self, lightpath: Lightpath) -> list[tuple[int, int]]:
        """The first slice of each carrier and the one after its last, from low to high."""
        return sorted(
            (c.first_slice, c.first_slice + self.widths[c.transceiver]) for c in lightpath.carriers
        )


def _breach(rule: Rule, lightpath: Lightpath, fault: str) -> Violation:
    return Violation(rule, f"Lightpath {lightpath.id} {fault}.")

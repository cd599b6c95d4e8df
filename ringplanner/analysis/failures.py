"""What the loss of one link or one site does to a plan."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import pairwise

from ringplanner.analysis.figures import Chain, DemandFigures
from ringplanner.analysis.inspection import Inspection

Cut = tuple[str, ...]
"""One site, or the two ends of a link. A link loses both fibres, and a site passes no light."""


class Fate(StrEnum):
    """What a cut does to a demand, from the worst to the best."""

    LOST = "lost"
    LOST_WITH_SITE = "lost with its site"  # It starts or ends there, so no plan could save it.
    LEFT_OUT = "left out of the plan"
    ON_BACKUP = "survives on its backup"
    BACKUP_LOST = "survives without backup"
    UNAFFECTED = "unaffected"


@dataclass(frozen=True)
class Failure:
    """A cut with the lightpaths that go dark. `hit` has the demands that lose a chain."""

    cut: Cut
    lightpaths: frozenset[str]
    hit: dict[int, Fate]
    demands: Sequence[DemandFigures]

    @property
    def name(self) -> str:
        """The site, or the link by its ends."""
        return " – ".join(self.cut)

    @property
    def kind(self) -> str:
        """Whether it is a site or a link."""
        return "site" if len(self.cut) == 1 else "link"

    def fate(self, demand: DemandFigures) -> Fate:
        """What becomes of a demand."""
        return self.hit.get(
            demand.position, Fate.UNAFFECTED if demand.lightpaths else Fate.LEFT_OUT
        )

    def chain(self, demand: DemandFigures) -> Chain | None:
        """The chain that carries a demand after the cut, if any."""
        fate = self.fate(demand)
        if fate is Fate.ON_BACKUP:
            return demand.backup
        return demand if fate in (Fate.UNAFFECTED, Fate.BACKUP_LOST) else None

    def having(self, *fates: Fate) -> list[DemandFigures]:
        """The demands with one of these fates, in the scenario's order."""
        return [demand for demand in self.demands if self.fate(demand) in fates]

    @property
    def lost(self) -> list[DemandFigures]:
        """The demands that were carried before the cut, and are not after it."""
        return self.having(Fate.LOST, Fate.LOST_WITH_SITE)

    @property
    def lost_gbps(self) -> float:
        """The traffic that is lost, each direction counted."""
        return self.gbps(Fate.LOST, Fate.LOST_WITH_SITE)

    def gbps(self, *fates: Fate) -> float:
        """The traffic with one of these fates."""
        return math.fsum(demand.gbps for demand in self.having(*fates))


def single_failures(inspection: Inspection) -> list[Failure]:
    """The failure of each link, then of each site. Nothing is rerouted but onto a backup."""
    dark: dict[frozenset[str], set[str]] = defaultdict(set)
    for lightpath in inspection.lightpaths.values():
        for element in _elements(lightpath.path):
            dark[element].add(lightpath.id)
    hit: dict[frozenset[str], dict[int, Fate]] = defaultdict(dict)
    for demand in inspection.demands:
        working = set(_elements(demand.path))
        backup = set(_elements(demand.backup.path)) if demand.backup else working
        ends = ({demand.source}, {demand.target})
        for element in working | backup:
            if element in ends:
                fate = Fate.LOST_WITH_SITE
            elif element not in working:
                fate = Fate.BACKUP_LOST
            else:
                fate = Fate.LOST if element in backup else Fate.ON_BACKUP
            hit[element][demand.position] = fate
    network = inspection.scenario.network
    cuts: list[Cut] = [(link.a, link.b) for link in network.links]
    cuts += [(site,) for site in network.nodes]
    return [
        Failure(cut, frozenset(dark[frozenset(cut)]), hit[frozenset(cut)], inspection.demands)
        for cut in cuts
    ]


def _elements(path: Sequence[str]) -> Iterator[frozenset[str]]:
    yield from (frozenset((site,)) for site in path)
    yield from map(frozenset, pairwise(path))

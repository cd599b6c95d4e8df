"""The figures of a checked plan, per lightpath, demand, fibre and site, for views and exports."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from itertools import pairwise

from ringplanner.domain.catalogue import Mode, Transceiver
from ringplanner.domain.network import Fibre
from ringplanner.domain.plan import Carrier, Lightpath, Plan
from ringplanner.domain.scenario import Scenario


class Direction(StrEnum):
    """The way round a ring. Clockwise follows `Network.ring_order`."""

    CLOCKWISE = "clockwise"
    COUNTER_CLOCKWISE = "counter-clockwise"


@dataclass(frozen=True)
class Stretch:
    """A part of a route that a carrier travels without regeneration."""

    start: str
    end: str
    km: float
    reach_km: float

    @property
    def margin_km(self) -> float:
        """How much longer it could be."""
        return max(0.0, self.reach_km - self.km)


@dataclass(frozen=True)
class CarrierFigures:
    """A carrier with its mode and its place in the band. `number` counts from 1, low to high."""

    lightpath_id: str
    number: int
    transceiver: Transceiver
    mode: Mode
    first_slice: int
    slices: int
    low_thz: float
    high_thz: float
    regenerators: tuple[str, ...]
    stretches: tuple[Stretch, ...]

    @property
    def last_slice(self) -> int:
        """The highest slice that it takes."""
        return self.first_slice + self.slices - 1

    @property
    def centre_thz(self) -> float:
        """The middle of its slices."""
        return (self.low_thz + self.high_thz) / 2

    @property
    def longest_stretch_km(self) -> float:
        """The stretch that decides whether the mode reaches."""
        return max(stretch.km for stretch in self.stretches)

    @property
    def margin_km(self) -> float:
        """The reach that is left on the longest stretch."""
        return min(stretch.margin_km for stretch in self.stretches)


@dataclass(frozen=True)
class LightpathFigures:
    """A lightpath with its share of both objectives. `demands` are positions in the plan."""

    id: str
    path: tuple[str, ...]
    km: float
    direction: Direction | None
    carriers: tuple[CarrierFigures, ...]
    capacity_gbps: float
    load_gbps: float
    demands: tuple[int, ...]
    transceiver_cost: float
    spectrum_ghz: float

    @property
    def fibres(self) -> tuple[Fibre, ...]:
        """The fibres of the route, in order."""
        return tuple(pairwise(self.path))

    @property
    def fill(self) -> float:
        """Load over capacity, from 0 to 1."""
        return self.load_gbps / self.capacity_gbps

    @property
    def first_slice(self) -> int:
        """The lowest slice of any carrier."""
        return self.carriers[0].first_slice

    @property
    def last_slice(self) -> int:
        """The highest slice of any carrier."""
        return self.carriers[-1].last_slice

    @property
    def slices(self) -> int:
        """How many slices the carriers take, without the guard."""
        return sum(carrier.slices for carrier in self.carriers)

    @property
    def modulations(self) -> tuple[str, ...]:
        """The modulations in use, each once, from the lowest carrier up."""
        return tuple(dict.fromkeys(carrier.mode.modulation for carrier in self.carriers))

    @property
    def regenerators(self) -> int:
        """How many regenerators the carriers have in all."""
        return sum(len(carrier.regenerators) for carrier in self.carriers)

    @property
    def regenerator_sites(self) -> tuple[str, ...]:
        """Where any carrier is regenerated, in the order of the route."""
        sites = {site for carrier in self.carriers for site in carrier.regenerators}
        return tuple(site for site in self.path if site in sites)

    @property
    def margin_km(self) -> float:
        """The least margin of any carrier."""
        return min(carrier.margin_km for carrier in self.carriers)


@dataclass(frozen=True)
class DemandFigures:
    """A demand with its chain. `path` holds every site passed, from source to target."""

    position: int
    source: str
    target: str
    gbps: float
    lightpaths: tuple[str, ...]
    path: tuple[str, ...]
    grooming_sites: tuple[str, ...]
    km: float


@dataclass(frozen=True)
class Block:
    """Adjacent slices of a fibre: a carrier, or (`carrier` is None) a lightpath's guard band."""

    first_slice: int
    slices: int
    lightpath_id: str
    carrier: CarrierFigures | None


@dataclass(frozen=True)
class FibreFigures:
    """A fibre with its blocks from low to high. A guard band lies above its lightpath.

    `use` is the share of the band taken by carriers and guard bands.
    """

    fibre: Fibre
    km: float
    direction: Direction | None
    lightpaths: tuple[str, ...]
    blocks: tuple[Block, ...]
    carrier_slices: int
    guard_slices: int
    free_slices: int
    largest_free_block: int
    use: float
    load_gbps: float


@dataclass(frozen=True)
class SiteFigures:
    """A site with its equipment and traffic. Groomed traffic changes lightpath here."""

    site: str
    transmitters: int
    receivers: int
    regenerators: int
    added_gbps: float
    dropped_gbps: float
    groomed_gbps: float
    groomed_demands: int


class Inspection:
    """The figures of `plan`, which the checker has passed for `scenario`.

    Each collection is worked out on first use. Without a found plan, fibres and sites are idle.
    """

    def __init__(self, scenario: Scenario, plan: Plan) -> None:
        self.scenario = scenario
        self.plan = plan
        self._km = scenario.network.fibre_km
        self._modes = {
            (t.name, mode.modulation): (t, mode) for t in scenario.transceivers for mode in t.modes
        }
        order = scenario.network.ring_order
        self._clockwise = set(pairwise((*order, order[0]))) if order else None
        self._routed = plan.demands if plan.found else ()

    @cached_property
    def lightpaths(self) -> dict[str, LightpathFigures]:
        """By id, in the plan's order."""
        on_board: dict[str, list[int]] = defaultdict(list)
        for position, demand in enumerate(self._routed):
            for lightpath_id in demand.lightpaths:
                on_board[lightpath_id].append(position)
        return {lp.id: self._lightpath(lp, on_board[lp.id]) for lp in self.plan.lightpaths}

    @cached_property
    def carriers(self) -> tuple[CarrierFigures, ...]:
        """Lightpath by lightpath."""
        return tuple(c for lightpath in self.lightpaths.values() for c in lightpath.carriers)

    @cached_property
    def demands(self) -> tuple[DemandFigures, ...]:
        """In the plan's order."""
        figures = []
        for position, demand in enumerate(self._routed):
            chain = [self.lightpaths[each] for each in demand.lightpaths]
            figures.append(
                DemandFigures(
                    position=position,
                    source=demand.source,
                    target=demand.target,
                    gbps=demand.gbps,
                    lightpaths=demand.lightpaths,
                    path=(demand.source, *(site for lp in chain for site in lp.path[1:])),
                    grooming_sites=tuple(lightpath.path[0] for lightpath in chain[1:]),
                    km=math.fsum(lightpath.km for lightpath in chain),
                )
            )
        return tuple(figures)

    @cached_property
    def fibres(self) -> dict[Fibre, FibreFigures]:
        """On a ring the clockwise fibres in order, then their opposites; else link by link."""
        order = self.scenario.network.ring_order
        fibres = list(pairwise((*order, order[0]))) if order else list(self._km)
        if order:
            fibres += [(b, a) for a, b in fibres]
        passing: dict[Fibre, list[LightpathFigures]] = {fibre: [] for fibre in fibres}
        for lightpath in sorted(self.lightpaths.values(), key=lambda each: each.first_slice):
            for fibre in lightpath.fibres:
                passing[fibre].append(lightpath)
        blocks = {each.id: self._blocks(each) for each in self.lightpaths.values()}
        return {fibre: self._fibre(fibre, passing[fibre], blocks) for fibre in fibres}

    @cached_property
    def sites(self) -> dict[str, SiteFigures]:
        """By name, in the network's order."""
        transmitters: Counter[str] = Counter()
        receivers: Counter[str] = Counter()
        for lightpath in self.lightpaths.values():
            transmitters[lightpath.path[0]] += len(lightpath.carriers)
            receivers[lightpath.path[-1]] += len(lightpath.carriers)
        regenerators = Counter(site for carrier in self.carriers for site in carrier.regenerators)
        added: dict[str, list[float]] = defaultdict(list)
        dropped: dict[str, list[float]] = defaultdict(list)
        groomed: dict[str, list[float]] = defaultdict(list)
        for demand in self.demands:
            added[demand.source].append(demand.gbps)
            dropped[demand.target].append(demand.gbps)
            for site in demand.grooming_sites:
                groomed[site].append(demand.gbps)
        return {
            site: SiteFigures(
                site=site,
                transmitters=transmitters[site],
                receivers=receivers[site],
                regenerators=regenerators[site],
                added_gbps=math.fsum(added[site]),
                dropped_gbps=math.fsum(dropped[site]),
                groomed_gbps=math.fsum(groomed[site]),
                groomed_demands=len(groomed[site]),
            )
            for site in self.scenario.network.nodes
        }

    @property
    def transceiver_cost(self) -> float:
        """The plan's cost, also where its file states none."""
        return math.fsum(lightpath.transceiver_cost for lightpath in self.lightpaths.values())

    @property
    def spectrum_ghz(self) -> float:
        """The plan's spectrum, also where its file states none."""
        return math.fsum(lightpath.spectrum_ghz for lightpath in self.lightpaths.values())

    @property
    def regenerators(self) -> int:
        """How many regenerators the plan has."""
        return sum(len(carrier.regenerators) for carrier in self.carriers)

    @property
    def busiest_fibre(self) -> FibreFigures:
        """The fibre with the least free spectrum."""
        return max(self.fibres.values(), key=lambda fibre: fibre.use)

    def direction(self, fibre: Fibre) -> Direction | None:
        """The way that a fibre runs round the ring, or None in a mesh."""
        if self._clockwise is None:
            return None
        return Direction.CLOCKWISE if fibre in self._clockwise else Direction.COUNTER_CLOCKWISE

    def _lightpath(self, lightpath: Lightpath, on_board: list[int]) -> LightpathFigures:
        grid, fibres = self.scenario.grid, lightpath.fibres
        ordered = sorted(lightpath.carriers, key=lambda carrier: carrier.first_slice)
        carriers = tuple(self._carrier(lightpath, n, c) for n, c in enumerate(ordered, 1))
        regenerators = sum(len(carrier.regenerators) for carrier in carriers)
        slices = sum(carrier.slices for carrier in carriers) + grid.guard_slices
        return LightpathFigures(
            id=lightpath.id,
            path=lightpath.path,
            km=math.fsum(self._km[fibre] for fibre in fibres),
            direction=self.direction(fibres[0]),
            carriers=carriers,
            capacity_gbps=math.fsum(carrier.mode.gbps for carrier in carriers),
            load_gbps=math.fsum(self._routed[position].gbps for position in on_board),
            demands=tuple(on_board),
            transceiver_cost=2 * len(carriers)
            + self.scenario.options.regenerator_cost * regenerators,
            spectrum_ghz=len(fibres) * slices * grid.slice_ghz,
        )

    def _carrier(self, lightpath: Lightpath, number: int, carrier: Carrier) -> CarrierFigures:
        grid = self.scenario.grid
        transceiver, mode = self._modes[carrier.transceiver, carrier.modulation]
        slices = grid.slices_for(transceiver.bandwidth_ghz)
        stretches, start, km = [], lightpath.path[0], 0.0
        for fibre in pairwise(lightpath.path):
            km += self._km[fibre]
            if fibre[1] in carrier.regenerators or fibre[1] == lightpath.path[-1]:
                stretches.append(Stretch(start, fibre[1], km, mode.reach_km))
                start, km = fibre[1], 0.0
        return CarrierFigures(
            lightpath_id=lightpath.id,
            number=number,
            transceiver=transceiver,
            mode=mode,
            first_slice=carrier.first_slice,
            slices=slices,
            low_thz=grid.edge_thz(carrier.first_slice),
            high_thz=grid.edge_thz(carrier.first_slice + slices),
            regenerators=tuple(stretch.start for stretch in stretches[1:]),
            stretches=tuple(stretches),
        )

    def _blocks(self, lightpath: LightpathFigures) -> list[Block]:
        grid = self.scenario.grid
        blocks = [Block(c.first_slice, c.slices, lightpath.id, c) for c in lightpath.carriers]
        above = lightpath.last_slice + 1
        if guard := min(grid.guard_slices, grid.slices - above):
            blocks.append(Block(above, guard, lightpath.id, None))
        return blocks

    def _fibre(
        self, fibre: Fibre, passing: list[LightpathFigures], blocks_of: dict[str, list[Block]]
    ) -> FibreFigures:
        band = self.scenario.grid.slices
        blocks = [block for lightpath in passing for block in blocks_of[lightpath.id]]
        blocks.sort(key=lambda block: block.first_slice)
        starts = [*(block.first_slice for block in blocks), band]
        ends = [0, *(block.first_slice + block.slices for block in blocks)]
        gaps = [start - end for start, end in zip(starts, ends, strict=True)]
        free, guards = sum(gaps), sum(block.slices for block in blocks if block.carrier is None)
        return FibreFigures(
            fibre=fibre,
            km=self._km[fibre],
            direction=self.direction(fibre),
            lightpaths=tuple(lightpath.id for lightpath in passing),
            blocks=tuple(blocks),
            carrier_slices=band - free - guards,
            guard_slices=guards,
            free_slices=free,
            largest_free_block=max(gaps),
            use=(band - free) / band,
            load_gbps=math.fsum(lightpath.load_gbps for lightpath in passing),
        )

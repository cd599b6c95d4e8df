"""The paths on which a lightpath may lie. This is all that the solver knows of topology."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import islice, pairwise, permutations
from typing import TYPE_CHECKING

from ringplanner.domain.demands import Direction
from ringplanner.domain.errors import InputError
from ringplanner.domain.scenario import Scenario

if TYPE_CHECKING:
    import networkx as nx

Path = tuple[str, ...]

# Beyond these sizes, merely listing the routes of every pair would take minutes and gigabytes.
_MOST_RING_SITES = 100
_MOST_MESH_SITES = 60
_MOST_ROUTE_LINKS = 5_000_000


class Topology:
    """Candidate paths: both ways round a ring, or the shortest few of a mesh."""

    def __init__(self, scenario: Scenario, routes_per_pair: int) -> None:
        self.scenario = scenario
        self.routes_per_pair = routes_per_pair
        self.ring = scenario.network.ring_order
        self.restrictions: dict[str, None] = {}
        self._position = {site: number for number, site in enumerate(self.ring or ())}
        self._number = {fibre: number for number, fibre in enumerate(scenario.network.fibre_km)}
        self._disjoint: dict[tuple[str, str], tuple[Path, ...]] = {}

    def paths(self) -> list[Path]:
        """Every candidate path; one of its two directions if lightpaths are two-way."""
        found: dict[Path, None] = {}
        links = 0
        for path in self._candidates():
            found[min(path, path[::-1]) if self.scenario.options.duplex else path] = None
            links += len(path) - 1
            if links > _MOST_ROUTE_LINKS:
                raise InputError(
                    f"The routes of this network cross more than {_MOST_ROUTE_LINKS:,} links.",
                    "Plan fewer sites or demands at a time.",
                )
        return list(found)

    def around(self, source: str, target: str, direction: Direction) -> Path:
        """The path between two sites of a ring, one way round."""
        assert self.ring
        if direction is Direction.COUNTER_CLOCKWISE:
            return self.around(target, source, Direction.CLOCKWISE)[::-1]
        first, last = self._position[source], self._position[target]
        if first < last:
            return self.ring[first : last + 1]
        return self.ring[first:] + self.ring[: last + 1]

    def disjoint_pair(self, source: str, target: str) -> tuple[Path, ...]:
        """The two disjoint paths of least total length, shorter first, or () if there are none."""
        if (source, target) not in self._disjoint:
            pair = self.between(source, target) if self.ring else self._two_units(source, target)
            self._disjoint[source, target] = tuple(sorted(pair, key=self.km))
        return self._disjoint[source, target]

    def fibres(self, path: Path) -> list[int]:
        """The numbers of the fibres along a path."""
        return [self._number[fibre] for fibre in pairwise(path)]

    def steps(self, path: Path) -> int:
        """The fibres along a path, as a bit mask."""
        return sum(1 << fibre for fibre in self.fibres(path))

    def km(self, path: Path) -> float:
        """The length of a path."""
        fibre_km = self.scenario.network.fibre_km
        return sum(fibre_km[fibre] for fibre in pairwise(path))

    def _candidates(self) -> Iterator[Path]:
        network, grooming = self.scenario.network, self.scenario.options.grooming
        pairs = list(dict.fromkeys((d.source, d.target) for d in self.scenario.demands))
        if grooming and len(network.nodes) <= (_MOST_RING_SITES if self.ring else _MOST_MESH_SITES):
            pairs = list(permutations(network.nodes, 2))
        elif grooming:
            yield from network.fibre_km
            self.restrictions["lightpaths over one link or between the ends of a demand"] = None
        for source, target in pairs:
            yield from self.between(source, target)
        if not self.ring:
            yield from self._protection_paths()

    def _protection_paths(self) -> Iterator[Path]:
        for circuit in self.scenario.circuits:
            demands = [self.scenario.demands[number] for number in circuit]
            if any(demand.protected for demand in demands):
                for path in self.disjoint_pair(demands[0].source, demands[0].target):
                    self.restrictions["the shortest disjoint pair of each protected demand"] = None
                    yield path
                    if self.scenario.options.grooming:
                        yield from (path[i:j] for j in range(len(path) + 1) for i in range(j - 1))

    def between(self, source: str, target: str) -> list[Path]:
        """The candidate paths from one site to another."""
        if self.ring:
            return [self.around(source, target, direction) for direction in Direction]
        import networkx as nx

        count = self.routes_per_pair
        shortest = nx.shortest_simple_paths(self._graph, source, target, weight="km")
        paths = [tuple(path) for path in islice(shortest, count + 1)]
        if len(paths) > count:
            routes = f"{count} shortest routes" if count > 1 else "shortest route"
            self.restrictions[f"the {routes} of each pair of sites"] = None
        return paths[:count]

    def _two_units(self, source: str, target: str) -> list[Path]:
        """A cheapest flow of two units, in a graph where each site has an entrance and an exit."""
        import networkx as nx

        graph: nx.DiGraph[tuple[str, str]] = nx.DiGraph()
        through = 1 if self.scenario.options.site_disjoint else 2
        for site in self.scenario.network.nodes:
            graph.add_edge((site, "in"), (site, "out"), capacity=through, weight=0)
        for (a, b), km in self.scenario.network.fibre_km.items():
            graph.add_edge((a, "out"), (b, "in"), capacity=1, weight=1 + round(km * 1000))
        graph.nodes[source, "out"]["demand"] = -2
        graph.nodes[target, "in"]["demand"] = 2
        try:
            flow = nx.min_cost_flow(graph)
        except nx.NetworkXUnfeasible:
            return []
        paths = []
        for _ in range(2):
            path = [source]
            while path[-1] != target:
                leaving = flow[path[-1], "out"]
                entrance = max(leaving, key=lambda node: leaving[node])
                leaving[entrance] -= 1
                path.append(entrance[0])
            paths.append(tuple(path))
        return paths

    @cached_property
    def _graph(self) -> nx.Graph[str]:
        return self.scenario.network.graph()

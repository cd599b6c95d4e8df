"""Sites and the links between them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING

from ringplanner.domain import validation as valid
from ringplanner.domain.errors import InputError
from ringplanner.domain.limits import MAX_LINKS, MAX_SITES

if TYPE_CHECKING:
    import networkx as nx

Fibre = tuple[str, str]
"""One direction of a link: the site that the light leaves, and the site that it reaches."""


@dataclass(frozen=True)
class Link:
    """Two fibres between sites `a` and `b`, one for each direction."""

    a: str
    b: str
    km: float

    def __post_init__(self) -> None:
        valid.name(self.a, "a")
        valid.name(self.b, "b")
        valid.store(self, km=valid.quantity(self.km, "km"))
        if self.a == self.b:
            raise InputError(f'The link joins "{self.a}" to itself.', "Name two different sites.")


@dataclass(frozen=True)
class Location:
    """Where a site is, in degrees. It serves drawings only: lengths come from the links."""

    site: str
    latitude: float
    longitude: float

    def __post_init__(self) -> None:
        valid.name(self.site, "site")
        for field, most in (("latitude", 90), ("longitude", 180)):
            value = getattr(self, field)
            is_number = isinstance(value, int | float) and not isinstance(value, bool)
            if not (is_number and -most <= value <= most):
                raise InputError(
                    f"This is not a {field}.", f"Enter degrees from -{most} to {most}.", field
                )


@dataclass(frozen=True)
class Network:
    """A connected set of sites (`nodes`) and links: a ring or a mesh."""

    nodes: tuple[str, ...]
    links: tuple[Link, ...]
    locations: tuple[Location, ...] = ()

    def __post_init__(self) -> None:
        valid.store(
            self, nodes=tuple(self.nodes), links=tuple(self.links), locations=tuple(self.locations)
        )
        self._validate_sites()
        self._validate_links()
        self._validate_connected()

    @classmethod
    def ring(cls, sites: Sequence[str], lengths_km: Sequence[float]) -> Network:
        """A ring through `sites`; each length is that of the link to the next site."""
        if len(sites) < 3:
            raise InputError("A ring needs at least three sites.", "Add a site.", "nodes")
        if len(lengths_km) != len(sites):
            raise InputError(
                f"A ring of {len(sites)} sites has {len(sites)} links, not {len(lengths_km)}.",
                "Give one length for each link.",
                "links",
            )
        valid.require_unique(sites, "site", "nodes")
        ends = pairwise([*sites, sites[0]])
        links = (Link(a, b, km) for (a, b), km in zip(ends, lengths_km, strict=True))
        return cls(tuple(sites), tuple(links))

    @classmethod
    def regular_ring(cls, node_count: int, radius_km: float) -> Network:
        """Sites N1, N2, … evenly spaced on a circle."""
        count = valid.whole_number(node_count, "node_count", 3, MAX_SITES)
        km = 2 * math.pi * valid.quantity(radius_km, "radius_km") / count
        return cls.ring([f"N{number + 1}" for number in range(count)], [km] * count)

    @cached_property
    def fibre_km(self) -> dict[Fibre, float]:
        """The length of every fibre, in the order of the links, `a` to `b` first."""
        return {
            fibre: link.km for link in self.links for fibre in ((link.a, link.b), (link.b, link.a))
        }

    @cached_property
    def ring_order(self) -> tuple[str, ...] | None:
        """The sites in clockwise order from the first, or None if this is not a ring."""
        graph = self.graph()
        if any(degree != 2 for _, degree in graph.degree):
            return None
        order = [self.nodes[0], min(graph[self.nodes[0]], key=self.nodes.index)]
        while len(order) < len(self.nodes):
            order.append(next(site for site in graph[order[-1]] if site != order[-2]))
        return tuple(order)

    def graph(self) -> nx.Graph[str]:
        """A new networkx graph whose edges have a `km` attribute."""
        import networkx as nx  # Late: solver processes start a tenth of a second sooner.

        graph: nx.Graph[str] = nx.Graph()
        graph.add_nodes_from(self.nodes)
        graph.add_edges_from((link.a, link.b, {"km": link.km}) for link in self.links)
        return graph

    def _validate_sites(self) -> None:
        valid.require_at_most(len(self.nodes), MAX_SITES, "sites", "nodes")
        for number, site in enumerate(self.nodes, 1):
            valid.name(site, f"node {number}")
        valid.require_unique(self.nodes, "site", "nodes")
        if len(self.nodes) < 2:
            raise InputError("A network needs at least two sites.", "Add a site.", "nodes")
        sites = set(self.nodes)
        for number, location in enumerate(self.locations, 1):
            valid.require_site(location.site, sites, f"location {number}")
        valid.require_unique((location.site for location in self.locations), "site", "locations")

    def _validate_links(self) -> None:
        valid.require_at_most(len(self.links), MAX_LINKS, "links", "links")
        sites = set(self.nodes)
        numbers: dict[frozenset[str], int] = {}
        for number, link in enumerate(self.links, 1):
            valid.require_site(link.a, sites, f"link {number}, a")
            valid.require_site(link.b, sites, f"link {number}, b")
            first = numbers.setdefault(frozenset((link.a, link.b)), number)
            if first != number:
                raise InputError(
                    f'It runs parallel to link {first}, between "{link.a}" and "{link.b}".',
                    "Keep one of them, or put a site of its own on the second.",
                    f"link {number}",
                )

    def _validate_connected(self) -> None:
        import networkx as nx

        largest = max(nx.connected_components(self.graph()), key=len)
        cut_off = [site for site in self.nodes if site not in largest]
        if cut_off:
            named = ", ".join(f'"{site}"' for site in cut_off[:5])
            more = f" and {len(cut_off) - 5} more" if len(cut_off) > 5 else ""
            raise InputError(
                f"The network is disconnected: no link joins {named}{more} to the other sites.",
                "Add the missing links, or remove those sites.",
                "links",
            )

"""Edits of a scenario. Each returns a new scenario, or raises `InputError` and changes nothing."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import reduce
from itertools import chain, count, pairwise
from typing import Any, TypeVar

from ringplanner.domain import validation as valid
from ringplanner.domain.demands import Demand
from ringplanner.domain.errors import InputError
from ringplanner.domain.lightpath import Carrier, Lightpath
from ringplanner.domain.network import Link, Location, Network
from ringplanner.domain.scenario import Scenario

Pair = tuple[str, str]
"""The source and the target of a demand."""

Item = TypeVar("Item")


def unused_name(stem: str, taken: Collection[str], first_number: int = 1) -> str:
    """`stem` with the first number after it that gives a new name."""
    return next(name for n in count(first_number) if (name := f"{stem}{n}") not in taken)


def link_between(network: Network, a: str, b: str) -> int:
    """The position of the link that joins two sites, in either direction."""
    for position, link in enumerate(network.links):
        if {link.a, link.b} == {a, b}:
            return position
    raise InputError(f'No link joins "{a}" and "{b}".', "Choose two neighbouring sites.")


def rename_site(scenario: Scenario, old: str, new: str) -> Scenario:
    """Rename a site wherever the scenario names it."""
    network = scenario.network
    valid.require_site(old, network.nodes, "site")
    valid.name(new, "name")

    def named(site: str) -> str:
        return new if site == old else site

    nodes = tuple(map(named, network.nodes))
    valid.require_unique(nodes, "site", "name")
    network = replace(
        network,
        nodes=nodes,
        links=tuple(replace(k, a=named(k.a), b=named(k.b)) for k in network.links),
        locations=tuple(replace(at, site=named(at.site)) for at in network.locations),
    )
    demands = (replace(d, source=named(d.source), target=named(d.target)) for d in scenario.demands)
    locked = (
        replace(
            lightpath,
            path=tuple(map(named, lightpath.path)),
            carriers=tuple(
                replace(c, regenerators=tuple(map(named, c.regenerators)))
                for c in lightpath.carriers
            ),
        )
        for lightpath in scenario.locked
    )
    return replace(
        scenario,
        network=network,
        demands=tuple(demands),
        no_regeneration_sites=tuple(map(named, scenario.no_regeneration_sites)),
        no_grooming_sites=tuple(map(named, scenario.no_grooming_sites)),
        reserved=tuple(
            replace(r, source=named(r.source), target=named(r.target)) for r in scenario.reserved
        ),
        locked=tuple(locked),
    )


def insert_site(scenario: Scenario, a: str, b: str, name: str | None = None) -> Scenario:
    """Put a new site halfway along the link between `a` and `b`.

    Reserved spectrum and locked lightpaths on that link pass through the new site.
    """
    network = scenario.network
    position = link_between(network, a, b)
    link = network.links[position]
    site = _new_site(network, name)
    halves = (replace(link, b=site, km=link.km / 2), replace(link, a=site, km=link.km / 2))
    # The order of the nodes decides which way round a ring is clockwise, so it must not flip.
    order = network.ring_order or network.nodes
    closes_ring = network.ring_order is not None and {a, b} == {order[0], order[-1]}
    place = len(order) if closes_ring else network.nodes.index(max(a, b, key=order.index))
    locations = network.locations
    if len(ends := [at for at in locations if at.site in (a, b)]) == 2:
        latitude = (ends[0].latitude + ends[1].latitude) / 2
        locations += (Location(site, latitude, (ends[0].longitude + ends[1].longitude) / 2),)
    network = replace(
        network,
        nodes=(*network.nodes[:place], site, *network.nodes[place:]),
        links=_spliced(network.links, position, *halves),
        locations=locations,
    )

    def through_site(path: tuple[str, ...]) -> tuple[str, ...]:
        steps = ((site, y) if {x, y} == {a, b} else (y,) for x, y in pairwise(path))
        return (*path[:1], *chain.from_iterable(steps))

    reserved = tuple(
        replace(reservation, source=source, target=target)
        for reservation in scenario.reserved
        for source, target in pairwise(through_site(reservation.fibre))
    )
    locked = tuple(replace(each, path=through_site(each.path)) for each in scenario.locked)
    return replace(scenario, network=network, reserved=reserved, locked=locked)


def attach_site(scenario: Scenario, neighbour: str, km: float, name: str | None = None) -> Scenario:
    """Add a site with one link, to `neighbour`."""
    network = scenario.network
    site = _new_site(network, name)
    links = (*network.links, Link(neighbour, site, km))
    return replace(scenario, network=replace(network, nodes=(*network.nodes, site), links=links))


def remove_site(scenario: Scenario, site: str) -> Scenario:
    """Remove a site and its own traffic. Where it had two links, they become one."""
    network = scenario.network
    valid.require_site(site, network.nodes, "site")
    if network.ring_order is not None and len(network.nodes) == 3:
        raise InputError("A ring needs at least three sites.", "Insert another site first.")
    links = [link for link in network.links if site not in (link.a, link.b)]
    cut = [link for link in network.links if site in (link.a, link.b)]
    beyond: dict[str, str] = {}
    if len(cut) == 2:
        arriving, leaving = cut if cut[0].b == site else cut[::-1]
        a, b = (link.a if link.b == site else link.b for link in (arriving, leaving))
        if (a, b) not in network.fibre_km:
            joined = replace(arriving, a=a, b=b, km=round(arriving.km + leaving.km, 9))
            before = network.links[: network.links.index(arriving)]
            links.insert(sum(link not in cut for link in before), joined)
            beyond = {a: b, b: a}
    network = replace(
        network,
        nodes=tuple(each for each in network.nodes if each != site),
        links=tuple(links),
        locations=tuple(at for at in network.locations if at.site != site),
    )
    reserved = (
        replace(
            r,
            source=beyond[r.target] if r.source == site else r.source,
            target=beyond[r.source] if r.target == site else r.target,
        )
        for r in scenario.reserved
        if beyond or site not in r.fibre
    )
    return replace(
        scenario,
        network=network,
        demands=tuple(d for d in scenario.demands if site not in (d.source, d.target)),
        no_regeneration_sites=tuple(s for s in scenario.no_regeneration_sites if s != site),
        no_grooming_sites=tuple(s for s in scenario.no_grooming_sites if s != site),
        reserved=tuple(dict.fromkeys(reserved)),
        locked=tuple(_bypassing(each, site, bool(beyond)) for each in scenario.locked),
    )


def remove_sites(scenario: Scenario, sites: Iterable[str]) -> Scenario:
    """Remove several sites, as `remove_site` does."""
    return reduce(remove_site, sites, scenario)


def locate_site(scenario: Scenario, site: str, degrees: tuple[float, float] | None) -> Scenario:
    """Set the latitude and longitude of a site, or forget them."""
    locations = tuple(at for at in scenario.network.locations if at.site != site)
    if degrees is not None:
        locations += (Location(site, *degrees),)
    return replace(scenario, network=replace(scenario.network, locations=locations))


def set_length(scenario: Scenario, a: str, b: str, km: float) -> Scenario:
    """Set the length of the link between two sites."""
    return change_link(scenario, link_between(scenario.network, a, b), km=km)


def change_link(scenario: Scenario, position: int, **fields: Any) -> Scenario:
    """Set fields of one link."""
    links = scenario.network.links
    return _with_links(scenario, _spliced(links, position, replace(links[position], **fields)))


def add_link(scenario: Scenario, a: str, b: str, km: float) -> Scenario:
    """Join two sites. On a ring this makes a mesh."""
    return _with_links(scenario, (*scenario.network.links, Link(a, b, km)))


def remove_links(scenario: Scenario, positions: Collection[int]) -> Scenario:
    """Remove links, unless that would disconnect the network."""
    return _with_links(scenario, _without(scenario.network.links, positions))


def rates_by_pair(demands: Iterable[Demand]) -> dict[Pair, list[float]]:
    """The traffic matrix: the rate of each demand, for every pair that has any."""
    rates: dict[Pair, list[float]] = defaultdict(list)
    for demand in demands:
        rates[demand.source, demand.target].append(demand.gbps)
    return dict(rates)


def set_rates(
    scenario: Scenario, cells: Mapping[Pair, Sequence[float]], *, mirror: bool = False
) -> Scenario:
    """Give each pair in `cells` one demand per rate. Other demands keep their order.

    With `mirror` the opposite direction gets the same rates, unless `cells` names it too.
    """
    opposite = {(b, a): rates for (a, b), rates in cells.items()} if mirror else {}
    waiting = {pair: list(rates) for pair, rates in {**opposite, **cells}.items()}
    demands = []
    for demand in scenario.demands:
        rates = waiting.get((demand.source, demand.target))
        if rates is None:
            demands.append(demand)
        elif rates:
            demands.append(replace(demand, gbps=rates.pop(0)))
    demands += [Demand(*pair, gbps) for pair, rates in waiting.items() for gbps in rates]
    return replace(scenario, demands=tuple(demands))


def replace_traffic(scenario: Scenario, demands: Iterable[Demand]) -> Scenario:
    """Put other demands in the place of all of them."""
    return replace(scenario, demands=tuple(demands))


def add_demands(scenario: Scenario, demands: Iterable[Demand]) -> Scenario:
    """Add demands at the end, beside any that join the same sites."""
    return replace(scenario, demands=(*scenario.demands, *demands))


def change_demand(scenario: Scenario, position: int, **fields: Any) -> Scenario:
    """Set fields of one demand."""
    changed = replace(scenario.demands[position], **fields)
    return replace(scenario, demands=_spliced(scenario.demands, position, changed))


def remove_demands(scenario: Scenario, positions: Collection[int]) -> Scenario:
    """Remove demands by position."""
    return replace(scenario, demands=_without(scenario.demands, positions))


def change_transceiver(scenario: Scenario, position: int, **fields: Any) -> Scenario:
    """Set fields of one transceiver."""
    old = scenario.transceivers[position]
    new = replace(old, **fields)
    scenario = replace(scenario, transceivers=_spliced(scenario.transceivers, position, new))
    return _change_locked_carriers(scenario, old.name, None, transceiver=new.name)


def copy_transceiver(scenario: Scenario, position: int) -> Scenario:
    """Add a copy of a transceiver at the end, under a new name."""
    name = unused_name("Transceiver ", [t.name for t in scenario.transceivers])
    copy = replace(scenario.transceivers[position], name=name)
    return replace(scenario, transceivers=(*scenario.transceivers, copy))


def remove_transceivers(scenario: Scenario, positions: Collection[int]) -> Scenario:
    """Remove transceivers by position."""
    if not (left := _without(scenario.transceivers, positions)):
        raise InputError("The catalogue needs at least one transceiver.", "Add another first.")
    return replace(scenario, transceivers=left)


def make_first_transceiver(scenario: Scenario, position: int) -> Scenario:
    """Move a transceiver to the top, where a fixed baud rate takes it from."""
    return replace(scenario, transceivers=_to_front(scenario.transceivers, position))


def change_mode(scenario: Scenario, transceiver: int, position: int, **fields: Any) -> Scenario:
    """Set fields of one mode."""
    owner = scenario.transceivers[transceiver]
    old = owner.modes[position]
    new = replace(old, **fields)
    scenario = change_transceiver(scenario, transceiver, modes=_spliced(owner.modes, position, new))
    return _change_locked_carriers(scenario, owner.name, old.modulation, modulation=new.modulation)


def copy_mode(scenario: Scenario, transceiver: int, position: int) -> Scenario:
    """Add a copy of a mode at the end, under a new name."""
    modes = scenario.transceivers[transceiver].modes
    name = unused_name("Mode ", [mode.modulation for mode in modes], len(modes) + 1)
    copy = replace(modes[position], modulation=name)
    return change_transceiver(scenario, transceiver, modes=(*modes, copy))


def remove_modes(scenario: Scenario, transceiver: int, positions: Collection[int]) -> Scenario:
    """Remove modes by position."""
    if not (left := _without(scenario.transceivers[transceiver].modes, positions)):
        raise InputError("A transceiver needs at least one mode.", "Add another first.")
    return change_transceiver(scenario, transceiver, modes=left)


def make_first_mode(scenario: Scenario, transceiver: int, position: int) -> Scenario:
    """Move a mode to the top, where a fixed modulation takes it from."""
    modes = _to_front(scenario.transceivers[transceiver].modes, position)
    return change_transceiver(scenario, transceiver, modes=modes)


def _new_site(network: Network, name: str | None) -> str:
    if name is None:
        return unused_name("N", network.nodes, len(network.nodes) + 1)
    valid.require_unique((*network.nodes, valid.name(name, "name")), "site", "name")
    return name


def _bypassing(lightpath: Lightpath, site: str, links_joined: bool) -> Lightpath:
    if site not in lightpath.path:
        return lightpath
    regenerated = any(site in carrier.regenerators for carrier in lightpath.carriers)
    if regenerated or not links_joined or site not in lightpath.path[1:-1]:
        raise InputError(f'The locked lightpath {lightpath.id} needs "{site}".', "Unlock it first.")
    return replace(lightpath, path=tuple(each for each in lightpath.path if each != site))


def _change_locked_carriers(
    scenario: Scenario, name: str, mode: str | None, **fields: Any
) -> Scenario:
    def changed(carrier: Carrier) -> Carrier:
        matches = carrier.transceiver == name and mode in (None, carrier.modulation)
        return replace(carrier, **fields) if matches else carrier

    locked = (replace(lp, carriers=tuple(map(changed, lp.carriers))) for lp in scenario.locked)
    return replace(scenario, locked=tuple(locked))


def _with_links(scenario: Scenario, links: tuple[Link, ...]) -> Scenario:
    return replace(scenario, network=replace(scenario.network, links=links))


def _spliced(items: tuple[Item, ...], position: int, *new: Item) -> tuple[Item, ...]:
    return (*items[:position], *new, *items[position + 1 :])


def _without(items: tuple[Item, ...], positions: Collection[int]) -> tuple[Item, ...]:
    dropped = set(positions)
    return tuple(item for position, item in enumerate(items) if position not in dropped)


def _to_front(items: tuple[Item, ...], position: int) -> tuple[Item, ...]:
    return (items[position], *_spliced(items, position))

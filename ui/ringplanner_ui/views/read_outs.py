"""A few words about the thing under the mouse."""

from ringplanner.analysis.figures import LightpathFigures
from ringplanner.analysis.inspection import Inspection
from ringplanner.domain.network import Network
from ringplanner_ui import wording
from ringplanner_ui.selection import Selection


def ends(lightpath: LightpathFigures) -> str:
    """Where a lightpath starts and ends."""
    return f"{lightpath.path[0]} {'↔' if lightpath.two_way else '→'} {lightpath.path[-1]}"


def describe(item: Selection, inspection: Inspection, network: Network) -> str:
    """A tooltip for one lightpath, site or fibre. `network` gives the lengths."""
    lines = []
    for name in item.lightpaths:
        lightpath = inspection.lightpaths[name]
        carriers = wording.counted(len(lightpath.carriers), "carrier")
        lines += [
            f"Lightpath {name}: {ends(lightpath)}, {wording.km(lightpath.km)}",
            f"{carriers} in {', '.join(lightpath.modulations)}",
            f"{wording.number(lightpath.load_gbps)} of {wording.rate(lightpath.capacity_gbps)}",
        ]
    for name in item.sites:
        site = inspection.sites[name]
        lines.append(name)
        if inspection.plan.found:
            lines += [
                wording.counted(site.transceivers, "transceiver"),
                wording.counted(site.regenerators, "regenerator"),
                wording.counted(site.groomed_demands, "demand") + " groomed here",
            ]
    for pair in item.fibres:
        fibre = inspection.fibres[pair]
        lines.append(f"{wording.route(pair)}, {wording.km(network.fibre_km[pair])}")
        if inspection.plan.found:
            lightpaths = wording.counted(len(fibre.lightpaths), "lightpath")
            lines.append(f"{wording.percent(fibre.use)} of its slices in use, by {lightpaths}")
    return "\n".join(lines)

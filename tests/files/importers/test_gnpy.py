import json

import pytest

from ringplanner.domain.errors import InputError
from ringplanner.domain.grid import GridKind
from tests.files.importers.builders import (
    LINKS,
    SITES,
    TRAFFIC,
    edited,
    imported,
    links_of,
    questions,
    ring,
    sample,
    sample_text,
    text,
    traffic_of,
    workbook,
)

RING = [["A", "B", 10], ["B", "C", 20], ["C", "D", 30], ["D", "A", 40]]


def gnpy_book(types, links, services=(), sides=("east cable", "west cable")):
    top = [[None]] * 3
    sheets = {
        "Nodes": [*top, [None], ["Type", "City"], *([kind, name] for name, kind in types.items())],
        "Links": [
            *top,
            [None, None, *sides],
            ["Node A", "Node Z", "Distance (km)", "Distance (km)"],
            *links,
        ],
    }
    if services:
        sheets["Service"] = [*top, [None], ["Source", "Destination", "path bandwidth"], *services]
    return workbook(sheets)


def test_the_workbook_folds_amplifiers_and_takes_a_blank_as_80_km():
    scenario, notes = imported(sample("gnpy.xls"))
    assert scenario.network.nodes == SITES
    assert (links_of(scenario), traffic_of(scenario)) == (LINKS, TRAFFIC)
    assert "80 km, as in GNPy: Olten – Zürich" in notes
    assert 'folded into the links: "Basel" and "Olten"' in notes


def test_an_untyped_ring_keeps_its_sites():
    book = gnpy_book(dict.fromkeys("ABCD"), RING)
    scenario, notes = imported(book)
    assert scenario.network.ring_order == tuple("ABCD")
    assert "Kept as sites, though GNPy reads" in notes
    with pytest.raises(InputError, match="fewer than two sites"):
        imported(book, untyped="amplifiers")


def test_untyped_nodes_become_amplifiers_on_request():
    book = gnpy_book({"A": "ROADM", "B": None, "C": "roadm", "D": "ROADM"}, RING)
    assert links_of(imported(book, untyped="amplifiers")[0])["A", "C"] == 30


@pytest.mark.parametrize(
    ("sides", "expected"), [(("east", "west"), [10, 80, 35]), (("west", "east"), [80, 20, 35])]
)
def test_west_copies_east_wherever_their_columns_are(sides, expected):
    links = [["A", "B", 10], ["B", "C", None, 20], ["C", "A", 30, 35]]
    scenario, notes = imported(gnpy_book(dict.fromkeys("ABC", "ROADM"), links, sides=sides))
    assert [link.km for link in scenario.network.links] == expected
    assert "East and west differ" in notes


def test_two_amplified_lines_between_two_sites_are_parallel_links():
    book = gnpy_book({"A": "ROADM", "B": "ILA", "C": "ROADM", "D": "FUSED"}, RING)
    scenario, notes = imported(book)
    assert links_of(scenario) == {("A", "C"): 30}
    assert "Parallel links A – C: 30 km is kept, 70 km left out" in notes


def test_an_amplifier_with_three_links_stays_a_site():
    types = {"A": "ILA", **dict.fromkeys("BCD", "ROADM")}
    scenario, notes = imported(gnpy_book(types, [*RING, ["A", "C", 5]]))
    assert "A" in scenario.network.nodes
    assert "needs two links" in notes


@pytest.mark.parametrize(
    ("links", "services", "message"),
    [
        ([*RING[:3], ["D", "E", 1]], (), 'sheet "Links", row 9: There is no site named "E"'),
        ([*RING[:3], ["D", "A", -1]], (), "row 9, column C: -1 is negative"),
        (RING, [["A", "B", 100]], 'sheet "Service", row 6: "B" is an amplifier'),
        (RING, [["A", "C", None]], "row 6, column C: The cell is empty"),
    ],
)
def test_faults_in_the_workbook(links, services, message):
    types = {"A": "ROADM", "B": "ILA", "C": "ROADM", "D": "ROADM"}
    with pytest.raises(InputError, match=message):
        imported(gnpy_book(types, links, services))


def test_json_topology_and_services_agree_with_the_workbook():
    scenario, _ = imported(sample("gnpy-services.json"), sample("gnpy-topology.json"))
    assert (links_of(scenario), traffic_of(scenario)) == (LINKS, TRAFFIC)
    assert scenario.network.locations == imported(sample("gnpy.xls"))[0].network.locations


def test_services_find_the_sites_of_a_scenario():
    services = edited("gnpy-services.json", ('"bidirectional": false', '"bidirectional": true'))
    scenario, _ = imported(services, base=ring())
    assert traffic_of(scenario) == sorted([*TRAFFIC, ("Zürich", "Köln", 100)])


def test_services_find_a_roadm_whose_city_has_another_name():
    topology = edited("gnpy-topology.json", ('"city": "Köln"', '"city": "Cologne"'))
    scenario, _ = imported(topology, sample("gnpy-services.json"))
    assert ("Cologne", "Zürich", 100) in traffic_of(scenario)


def test_the_yang_based_form_is_read():
    data = json.loads(sample_text("gnpy-topology.json").replace('"length": 720', '"length": "720"'))
    wrapped = text(json.dumps({"gnpy-network-topology:topology": data}))
    assert links_of(imported(wrapped)[0]) == LINKS


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"length": 400', '"length": -4', 'fibre "fibre 0a", length: -4 is negative'),
        ('"length_units": "km"', '"length_units": "mi"', "not a unit of length"),
        ('"to_node": "amplifier 0"', '"to_node": "amp"', 'There is no node "amp"'),
        ('"to_node": "fibre 0b"', '"to_node": "fibre 0a"', "branches, merges or loops"),
        ('"RamanFiber"', '"Fibre"', '"Fibre", is not known'),
        ('"uid": "fibre 0b"', '"uid": "fibre 0a"', 'The uid "fibre 0a" is repeated'),
    ],
)
def test_faults_in_the_topology(old, new, message):
    with pytest.raises(InputError, match=message):
        imported(edited("gnpy-topology.json", (old, new)))


def test_a_reach_is_asked_for_every_mode_and_never_invented():
    asked = questions(sample("gnpy-equipment.json"), base=ring(), reach={"Coherent/long": "900"})
    assert [(q.subject, q.default) for q in asked] == [
        ("Coherent/short", None),
        ("Coherent/wide", None),
    ]


def test_modes_are_grouped_by_baud_rate_and_spacing():
    reaches = {"": "300", "Coherent/long": "2000"}
    narrow, wide = imported(sample("gnpy-equipment.json"), base=ring(), reach=reaches)[
        0
    ].transceivers
    assert (narrow.name, narrow.gbaud, narrow.bandwidth_ghz) == ("Coherent 32 GBd", 32, 37.5)
    assert [(mode.gbps, mode.reach_km) for mode in narrow.modes] == [(100, 2000), (200, 300)]
    assert (wide.bandwidth_ghz, wide.grids) == (75, (GridKind.FLEXIBLE,))

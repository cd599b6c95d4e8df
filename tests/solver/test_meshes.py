from dataclasses import replace

import pytest

from ringplanner import Demand, Link, Network, Options, Scenario, Settings, solve, table_i
from tests.solver.in_process import prove, search_alone

# Two triangles that meet at M, and a long way round it.
LINKS = {"AB": 100, "AM": 100, "BM": 100, "MC": 100, "MD": 100, "CD": 100, "BC": 900}
BOW_TIE = Network("ABMCD", [Link(*ends, km) for ends, km in LINKS.items()])


def mesh(demands, **options):
    return Scenario(
        network=BOW_TIE, transceivers=table_i(), demands=demands, options=Options(**options)
    )


def test_a_proof_on_some_routes_says_so():
    scenario = mesh([Demand("A", "D", 100)])
    assert solve(scenario, Settings(routes_per_pair=2)).notes == (
        "Bounds and proofs hold only for the 2 shortest routes of each pair of sites.",
    )
    assert solve(scenario, Settings(routes_per_pair=50)).notes == ()


@pytest.mark.parametrize("grooming", [False, True])
@pytest.mark.parametrize(("site_disjoint", "through_the_middle"), [(False, 2), (True, 1)])
def test_protection_avoids_a_shared_site_on_request(grooming, site_disjoint, through_the_middle):
    demands = [Demand("A", "D", 100, protected=True)]
    plan = prove(mesh(demands, grooming=grooming, site_disjoint=site_disjoint)).best
    assert sum("M" in lightpath.path[1:] for lightpath in plan.lightpaths) == through_the_middle


def test_the_search_and_the_model_agree_on_a_groomed_mesh():
    scenario = mesh([Demand(a, b, 40) for a, b in ("AD", "BD", "MD", "AC", "CA")], grooming=True)
    for each in (scenario, replace(scenario, no_grooming_sites=["M"])):
        prove(each).assert_settled_at(search_alone(each, rounds=3).score)

import csv
from pathlib import Path

import pytest

from mcc.network import Network
from mcc.network.routing import Topology, derive_matrix, follow
from mcc.settings import BadSettingError
from mcc.settings.network import NetworkSettings

NETWORK = Network(NetworkSettings())


def with_routes(**routes):
    return Network(NetworkSettings(routes=routes))


def test_every_cell_of_table_4_1():
    expected = {}
    for row in csv.DictReader(Path(__file__).with_name("routing.csv").read_text().splitlines()):
        destination = row.pop("destination")
        for here, cell in row.items():
            expected[here, destination] = here if cell == "national" else cell
    assert len(expected) == 1089
    derived = {(a, b): NETWORK.next_hop(a, b) for a in NETWORK.mccs for b in NETWORK.mccs}
    assert derived == expected


@pytest.mark.parametrize(
    "hops",
    ["FMCC", "UKMCC NMCC", "CMCC USMCC CHMCC", "ASMCC AUMCC FMCC UKMCC", "USMCC JAMCC HKMCC"],
)
def test_a_route_includes_both_ends(hops):
    hops = tuple(hops.split())
    assert NETWORK.route(hops[0], hops[-1]) == hops


def test_a_bilateral_link_serves_one_direction_and_those_behind_it():
    network = with_routes(aumcc={"inmcc": "inmcc"})
    assert network.route("ASMCC", "INMCC") == ("ASMCC", "AUMCC", "INMCC")
    assert network.route("INMCC", "AUMCC") == ("INMCC", "CMC", "AUMCC")


@pytest.mark.parametrize(
    ("routes", "key", "problem"),
    [
        ({"USMCC": {"FMCC": "CMCC"}}, "USMCC.FMCC", "a loop: USMCC -> CMCC -> USMCC"),
        ({"CMC": {"FMCC": "CMCC"}, "USMCC": {"FMCC": "CMCC"}}, "USMCC.FMCC", "a loop"),
        ({"USMCC": {"FMCC": "USMCC"}}, "USMCC.FMCC", "a dead end"),
        ({"USMCC": {"USMCC": "FMCC"}}, "USMCC.USMCC", "no route to itself"),
        ({"USMCC": {"FMCC": "XMCC"}}, "USMCC.FMCC", "no MCC is named XMCC"),
        ({"USMCC": {"XMCC": "FMCC"}}, "USMCC.XMCC", "no MCC is named XMCC"),
        ({"XMCC": {"FMCC": "FMCC"}}, "XMCC", "no MCC is named XMCC"),
    ],
)
def test_a_route_that_would_not_arrive_is_refused(routes, key, problem):
    with pytest.raises(BadSettingError, match=problem) as caught:
        with_routes(**routes)
    assert caught.value.key == f"network.routes.{key}"


def test_routes_follow_a_nodal_role_that_moves():
    # A.001 5.3.19: while JAMCC is down, its members send everything to USMCC.
    nodal_of = {name: m.nodal.replace("JAMCC", "USMCC") for name, m in NETWORK.mccs.items()}
    matrix = derive_matrix(Topology(nodal_of, frozenset({"FMCC"})), {})
    assert follow(matrix, "HKMCC", "NMCC") == ("HKMCC", "USMCC", "FMCC", "NMCC")
    assert follow(matrix, "HKMCC", "KOMCC") == ("HKMCC", "USMCC", "KOMCC")

"""A.001 3.5, 4.1.6 and Table 4-2."""

from collections import Counter

import pytest

from mcc.core import MemoryState
from tests.core.system.system_sits import (
    CMCC,
    DAY,
    FMCC,
    GRMCC,
    ITMCC,
    LOW,
    MEDIUM,
    USMCC,
    alarms,
    destinations,
    element_sit,
    narrative,
    orbit_sit,
    sarp_sit,
    sarr_sit,
    status,
)
from tests.support.desk import FRANCE, ITALY, LUT, Desk, doppler, envelope, epirb, text_to

# The System Status row of Table 4-2.
REGIONS = {
    "AUMCC": "ASMCC IDMCC SIMCC THMCC",
    "CMC": "INMCC PAMCC",
    "FMCC": "CYMCC GRMCC ITMCC NMCC TRMCC UKMCC",
    "JAMCC": "CNMCC HKMCC KOMCC TAMCC VNMCC",
    "SPMCC": "AEMCC ALMCC NIMCC QAMCC SAMCC",
    "USMCC": "ARMCC BRMCC CHMCC CMCC PEMCC",
}
NODAL_OF = {name: nodal for nodal, names in REGIONS.items() for name in (nodal, *names.split())}
CENTRAL = REGIONS["FMCC"].split()
LUTS = ("luts.2271.kind=leolut", "luts.2272.kind=geolut", "luts.2273.kind=meolut")


@pytest.fixture(scope="module")
def world():
    return {name: Desk(name) for name in NODAL_OF}


def spread(world, origin, text):
    """Every link that the message crosses."""
    for desk in world.values():
        desk.state = MemoryState()
    links, waiting = [], [(origin, text)]
    while waiting:
        here, text = waiting.pop(0)
        for sent in world[here].take(text).sent:
            links.append((here, sent.to))
            waiting.append((sent.to, sent.text))
        assert len(links) < 200
    return links


@pytest.mark.parametrize("text", [status(sender=LUT), orbit_sit(sender=LUT)], ids=["605", "215"])
def test_from_any_originator_each_mcc_gets_it_once_by_table_4_2(world, text):
    assert len(world) == 33
    for origin, first in NODAL_OF.items():
        expected = [(origin, first)] * (origin != first) + [
            (first if name == nodal else nodal, name)
            for name, nodal in NODAL_OF.items()
            if name not in (origin, first)
        ]
        assert sorted(spread(world, origin, text)) == sorted(expected)


@pytest.mark.parametrize("via", ["USMCC", "ITMCC"])
def test_a_link_of_the_tree_may_be_routed_through_another_mcc(world, via):
    routes = f"network.routes.FMCC.JAMCC={via}", "network.routes.ITMCC.JAMCC=JAMCC"
    changed = world | {name: Desk(name, *routes) for name in ("FMCC", "ITMCC")}
    links = spread(changed, "FMCC", status(sender=LUT))
    assert (via, "JAMCC") in links
    assert Counter(to for _, to in links) == Counter([*(set(world) - {"FMCC"}), via])


def test_a_narrative_goes_hop_by_hop_with_its_mf_5(world):
    links = spread(world, "ITMCC", narrative("HELLO", sender=LUT, to=CMCC))
    assert links == [("ITMCC", "FMCC"), ("FMCC", "USMCC"), ("USMCC", "CMCC")]


@pytest.mark.parametrize(
    ("text", "luts"),
    [
        (orbit_sit(), ["LUT-2271"]),
        (orbit_sit(sit=216), ["LUT-2271"]),
        (orbit_sit().replace("/64512", "/6451"), ["LUT-2271"]),
        (element_sit(*MEDIUM), ["LUT-2273"]),
        (element_sit(*LOW, "", *MEDIUM, "QQQQ"), ["LUT-2271", "LUT-2273"]),
        (sarp_sit(sit=415), ["LUT-2271"]),
        (sarp_sit(), ["LUT-2271"]),
        (sarr_sit(1), ["LUT-2271"]),
        (status("\n".join(["  some elements  ", *LOW])), []),
    ],
)
def test_it_goes_unchanged_to_members_and_the_right_luts(text, luts):
    outcome = Desk("FMCC", *LUTS).process(text)
    assert outcome.refusal is None
    assert destinations(outcome) == sorted(CENTRAL + luts)
    (decision,) = outcome.decisions
    assert {each.purpose for each in decision.sent} == {"system"}
    expected = text.replace(f"/{FMCC}", f"/{ITMCC}", 1)
    assert text_to(decision, "ITMCC").splitlines()[1:] == expected.splitlines()[1:]


def test_a_body_that_does_not_fit_draws_a_warning():
    (warning,) = Desk().take(orbit_sit().replace("/64512", "/6451")).warnings
    assert "MF 7" in warning


@pytest.mark.parametrize("sender", ["2271", "9876", ITMCC])
def test_from_a_lut_a_stranger_or_itself_it_starts_here(sender):
    outcome = Desk("ITMCC", "luts.2271.kind=leolut").process(orbit_sit(sender=sender, to=ITMCC))
    assert destinations(outcome) == ["FMCC"] + ["LUT-2271"] * (sender != "2271")


@pytest.mark.parametrize(
    ("first", "again", "is_new"),
    [(0, 5, False), (0, 11 * 60, False), (715, 725, False), (0, 20 * 60, True), (0, DAY, True)],
)
def test_the_same_status_is_new_only_on_a_later_day(first, again, is_new):
    desk = Desk()
    assert alarms(desk.process(status(minutes=first))) == ["status"]
    outcome = desk.process(status("LUT  3661 IS DOWN ", minutes=again, sender=GRMCC, number=9))
    assert (bool(destinations(outcome)), bool(outcome.alarms)) == (is_new, is_new)


def test_the_same_data_is_never_new():
    desk = Desk("FMCC", *LUTS)
    desk.process(orbit_sit())
    again = orbit_sit(sender=GRMCC).replace("25 069 1200\n", "25 071 0900\n")
    assert destinations(desk.process(again)) == []


@pytest.mark.parametrize("sit", [416, 425, 435, 445, 515, 525, 535, 545])
def test_commands_and_telemetry_go_unchanged_by_mf_5(sit):
    text = envelope(sit, "/013/X", ["/a  b", "QQQQ"], sender=ITMCC, to=CMCC)
    decision = Desk().take(text)
    assert text_to(decision, "USMCC").splitlines()[1:] == text.splitlines()[1:]
    assert decision.warnings


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        (narrative("HELLO"), "narrative"),
        (narrative("HELLO", to="9999"), "undeliverable"),
        (narrative("HELLO", to=CMCC), "undeliverable"),
        (narrative("HELLO", sit=185), "unhandled"),
        (narrative("HELLO", sit=777), "unhandled"),
        (narrative("HELLO\n" + doppler(epirb(), FRANCE, ITALY)), "narrative"),
    ],
)
def test_what_ends_here_is_shown_to_the_operator(text, kind):
    desk = Desk()
    (whole,) = desk.core.split(text.encode())
    outcome = desk.process(whole)
    assert (destinations(outcome), alarms(outcome)) == ([], [kind])
    assert "HELLO" in outcome.alarms[0].text


def test_a_narrative_in_a_routing_loop_dies_out():
    desk = Desk()
    texts = [narrative("HELLO", sender=ITMCC, to=USMCC, number=n) for n in (1, 1, 2, 3, 4, 5, 6)]
    outcomes = [desk.process(text) for text in texts]
    assert [len(destinations(each)) for each in outcomes] == [1, 0, 1, 1, 1, 1, 0]
    assert alarms(outcomes[-1]) == ["undeliverable"]


def alert(category):
    return (
        f"1.  {category} COSPAS-SARSAT INITIAL LOCATED ALERT\n2.  MSG NO 00016  USMCC REF 01020\n"
        "    HEX ID 2DD3002000BFDFF\nEND OF MESSAGE"
    )


@pytest.mark.parametrize("category", ["DISTRESS", "DISTRESS TRACKING"])
@pytest.mark.parametrize("before", ["", "\n", "FOR YOUR RCC\n", alert("SHIP SECURITY") + "\n"])
@pytest.mark.parametrize("to", [FMCC, "9999"])
def test_a_distress_alert_in_a_narrative_reaches_the_national_rcc(category, before, to):
    outcome = Desk().process(narrative(before + alert(category), to=to))
    (sent,) = outcome.decisions[0].sent
    assert (sent.to, sent.sit, sent.purpose) == ("SPOC-FR", 185, "alert")
    assert f"/185/RCFR\n/\n{alert(category)}\nQQQQ\n" in sent.text
    assert outcome.alarms


@pytest.mark.parametrize(
    "text", [alert("SHIP SECURITY"), alert("DISTRESS").replace("HEX", "SHIP SECURITY\nHEX")]
)
def test_a_ship_security_alert_in_a_narrative_does_not(text):
    outcome = Desk().process(narrative(text))
    assert destinations(outcome) == []
    assert "SHIP SECURITY" in outcome.decisions[0].reason


def test_the_operator_sends_a_status_once_a_day():
    desk = Desk("ITMCC")
    (sent,) = desk.command("send-status", text="mail ops@example.org").decisions[0].sent
    assert (sent.to, sent.sit, sent.purpose) == ("FMCC", 605, "system")
    assert "/605/2270\n/MAIL OPS(AT)EXAMPLE.ORG\nQQQQ" in sent.text
    assert "repeat" in desk.command("send-status", text="mail ops@example.org").refusal


@pytest.mark.parametrize(
    ("to", "hop", "code"), [("cmcc", "USMCC", CMCC), ("SPOC-FR", "SPOC-FR", "RCFR")]
)
def test_the_operator_sends_a_narrative(to, hop, code):
    (sent,) = Desk().command("send-narrative", to=to, text="hello").decisions[0].sent
    assert (sent.to, sent.purpose) == (hop, "narrative")
    assert f"/915/{code}\n/HELLO\n" in sent.text


@pytest.mark.parametrize(
    ("to", "text"),
    [("FMCC", "X"), ("XMCC", "X"), ("SPOC-XX", "X"), ("SPOC-US", "X"), ("CMCC", " \n")],
)
def test_a_narrative_that_cannot_go_is_refused(to, text):
    assert Desk().command("send-narrative", to=to, text=text).refusal.startswith(("to:", "text:"))

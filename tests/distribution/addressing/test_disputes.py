"""Alerts that could only go back to their sender, the record of addressing, and the last guard."""

from pathlib import Path

import pytest

from mcc.beacon import decode
from mcc.distribution.addressing.record import Obstacle
from tests.support.desk import (
    ALGERIA,
    FRANCE,
    GERMANY,
    ITALY,
    SPAIN,
    USA,
    Desk,
    alerts,
    at,
    doppler,
    elt_dt,
    epirb,
    meosar,
    plain,
    sent,
    ship_security,
    text_to,
)

SPMCC, ITMCC, USMCC = "2240", "2470", "3660"
BORDER = (42.39, 2.86)
"""In Spain, 8 km from France."""
KEPT = {("SPOC-FR", 185), ("SPMCC", 915)}
NOT_KEEPING = "rules.safeguards.keep_disputed_alerts=false"


def from_spain(position, area, beacon=None, **more):
    """With `area` in MF 24."""
    text = meosar(beacon or epirb(), position, sender=SPMCC, **more)
    return text.replace("/-000/", f"/-{area}/").replace("/+000/", f"/+{area}/")


def record(decision):
    return [(it.authority, it.way, it.via, it.cause) for it in decision.addressed]


def kinds(outcome):
    return [alarm.kind for alarm in outcome.alarms]


@pytest.mark.parametrize(
    "text",
    [
        from_spain(BORDER, "227"),
        from_spain(BORDER, "000"),
        from_spain(BORDER, "224"),  # Nothing else explains it, so MF 24 may be wrong.
        from_spain(BORDER, "227", sit=147, mark="+"),
        plain(epirb(BORDER), sender=SPMCC),
        plain(epirb(country=224), sender=SPMCC),
    ],
)
def test_it_is_kept_and_the_sender_and_the_operator_are_told(text):
    outcome = Desk().process(text)
    assert (sent(outcome.decisions[0]), kinds(outcome)) == (KEPT, ["misrouted"])
    assert "MAY BE FOR SPOC-ES" in text_to(outcome.decisions[0], "SPOC-FR")


@pytest.mark.parametrize(
    ("position", "sender", "spoc"), [((39.5, -6.8), SPMCC, "SPOC-PT"), (USA, USMCC, "SPOC-FR")]
)
def test_it_goes_to_the_nearest_spoc_or_else_the_national_rcc(position, sender, spoc):
    assert alerts(Desk().take(plain(epirb(position), sender=sender))) == {(spoc, 185)}


def test_it_is_kept_though_it_also_goes_back_in_another_sit():
    decision = Desk().take(meosar(epirb(), GERMANY), from_spain(BORDER, "227", minutes=5))
    assert sent(decision) == {*KEPT, ("SPMCC", 146), ("SPOC-DE", 185)}


def test_two_alerts_that_cross_are_not_both_redundant():
    desk = Desk()
    assert alerts(desk.take(meosar(epirb(), BORDER))) == {("SPMCC", 145)}
    decision = desk.take(from_spain(BORDER, "227"))
    assert (sent(decision), decision.cause) == (KEPT, "new_region")


def test_the_later_alerts_follow_and_nobody_is_told_twice_of_the_dispute():
    desk = Desk()
    desk.take(from_spain(BORDER, "227"))
    for later in (
        meosar(epirb(), BORDER, minutes=40),
        meosar(epirb(), BORDER, minutes=60),
        from_spain(BORDER, "227", minutes=80, sit=147, mark="+"),
    ):
        outcome = desk.process(later)
        assert "MAY BE FOR SPOC-ES" in text_to(outcome.decisions[0], "SPOC-FR")
        assert (sent(outcome.decisions[0], "narrative"), outcome.alarms) == (set(), ())


def test_it_goes_on_to_the_mcc_that_mf_24_names_which_then_keeps_it():
    passed_on = text_to(Desk().take(from_spain(BORDER, "247")), "ITMCC")
    assert "/-247/" in passed_on
    assert alerts(Desk("ITMCC").take(passed_on)) == {("SPOC-IT", 185)}


@pytest.mark.parametrize(
    ("history", "told"),
    [
        ([doppler(epirb(), SPAIN, FRANCE, sender=SPMCC)], {"SPOC-FR"}),
        ([plain(epirb(SPAIN), sit=132, sender=SPMCC)], {"SPOC-FR", "SPMCC"}),
        ([plain(epirb(BORDER), sit=132, sender=SPMCC)], {"SPOC-FR", "SPMCC"}),
        ([plain(elt_dt(ITALY, country=247), sender=ITMCC)], {"ADR"}),
        (
            [from_spain(GERMANY, "227"), from_spain(SPAIN, "224", sit=147, mark="+", minutes=40)],
            {"SPOC-DE"},
        ),
    ],
    ids=["other side", "NOCR", "NOCR near the border", "repository", "previous recipient"],
)
def test_one_that_is_explained_is_not_kept(history, told):
    desk = Desk()
    outcome = [desk.process(text) for text in history][-1]
    assert ({each.to for each in outcome.decisions[0].sent}, outcome.alarms) == (told, ())
    assert all("MAY BE FOR" not in each.text for each in outcome.decisions[0].sent)


def test_an_explained_one_is_kept_within_50_km_if_it_has_no_mf_24():
    near, far = (44.5, 7.3), (44.8, 8.5)  # In Italy, some 25 and 100 km from France.
    feeds = [Desk().take(plain(elt_dt(each, country=247), sender=ITMCC)) for each in (near, far)]
    assert [alerts(each) for each in feeds] == [{("SPOC-FR", 185)}, set()]


def test_a_far_position_that_the_sender_calls_its_own_only_raises_the_alarm():
    outcome = Desk().process(from_spain((38, -3), "224"))
    assert (alerts(outcome.decisions[0]), kinds(outcome)) == (set(), ["misrouted"])


def test_a_disputed_aircraft_reaches_the_repository():
    assert ("ADR", 145) in sent(Desk().take(from_spain(BORDER, "227", elt_dt())))


def test_the_record_says_what_became_of_each_authority():
    desk = Desk("FMCC", "destinations.SPOC-DE.reachable=false")
    desk.take(doppler(epirb(country=247), FRANCE, GERMANY))
    decision = desk.take(
        doppler(epirb(country=247), SPAIN, USA, minutes=100, sit=126, sender=SPMCC)
    )
    assert record(decision) == [
        ("SPOC-ES", "not_sent", None, "sender_has_it"),
        ("SPOC-US", "through", "USMCC", None),
        ("SPOC-FR", "direct", None, None),
        ("SPOC-DE", "through", "SPOC-FR", "unreachable"),
    ]
    kept = desk.site(decision).addressed
    assert set(decision.addressed) < set(kept)
    assert "SPOC-IT (NOCR): sent through ITMCC" in map(str, kept)


def test_an_authority_that_was_sent_an_alert_stays_so_in_the_record():
    desk = Desk("FMCC", "destinations.SPOC-FR.after_confirmation=false")
    decision = desk.take(*(meosar(epirb(), FRANCE, minutes=minutes) for minutes in (0, 40, 80)))
    assert record(decision) == [("SPOC-FR", "not_sent", None, "after_confirmation")]
    assert record(desk.site(decision)) == [("SPOC-FR", "direct", None, None)]


def test_the_last_guard_sends_what_the_rules_left_with_nobody_to_the_national_rcc():
    desk = Desk("FMCC", NOT_KEEPING)
    outcome = desk.process(from_spain(BORDER, "227"))
    (decision,) = outcome.decisions
    assert (alerts(decision), kinds(outcome)) == ({("SPOC-FR", 185)}, ["nobody_told"])
    assert "NOBODY ELSE" in decision.sent[-1].text
    assert record(decision)[0] == ("SPOC-ES", "not_sent", None, "leads_back")
    later = desk.process(from_spain(BORDER, "227", minutes=40))
    assert (("SPOC-FR", 185) in sent(later.decisions[0]), later.alarms) == (True, ())


@pytest.mark.parametrize(("spoc", "position", "told"), [("DE", GERMANY, 1), ("FR", FRANCE, 0)])
def test_it_fires_if_the_operator_has_suppressed_the_only_authority(spoc, position, told):
    desk, beacon = Desk(), epirb(country={"DE": 211, "FR": 227}[spoc])
    until = at(60).isoformat()
    desk.command("suppress", hex_id=decode(beacon).hex_id, only_for=f"SPOC-{spoc}", until=until)
    outcome = desk.process(meosar(beacon, position))
    assert (len(outcome.decisions[0].sent), kinds(outcome)) == (told, ["nobody_told"])


def test_a_ship_security_alert_that_can_only_go_back_raises_the_alarm_alone():
    outcome = Desk().process(from_spain(ALGERIA, "605", ship_security(country=224)))
    assert (outcome.decisions[0].sent, kinds(outcome)) == ((), ["nobody_told"])


def test_it_waits_for_a_lone_burst_to_be_corroborated():
    assert Desk().process(meosar(epirb(FRANCE), lasting=0, satellites=(401,))).alarms == ()


@pytest.mark.parametrize("cause", Obstacle)
def test_the_manual_explains_each_cause(cause):
    assert f"| `{cause}` |" in (Path(__file__).parents[3] / "docs/safeguards.md").read_text()


def test_the_sender_and_the_operator_hear_of_it_though_our_spoc_wants_no_more():
    desk = Desk()
    hex_id = desk.take(meosar(elt_dt(FRANCE))).hex_id
    desk.command("suppress", hex_id=hex_id, only_for="SPOC-FR", until=at(60).isoformat())
    outcome = desk.process(from_spain(BORDER, "227", elt_dt(), minutes=40))
    assert kinds(outcome) == ["misrouted"]
    assert "HAS ALERTED NOBODY" in text_to(outcome.decisions[0], "SPMCC", 915)


def test_a_second_dispute_for_the_same_spoc_is_announced_too():
    from_italy = meosar(epirb(), (45.05, 6.95), minutes=40, sender=ITMCC)
    decision = Desk().take(from_spain(BORDER, "227"), from_italy.replace("/-000/", "/-227/"))
    assert ("ITMCC", 915) in sent(decision)
    assert "MAY BE FOR SPOC-IT" in text_to(decision, "SPOC-FR")

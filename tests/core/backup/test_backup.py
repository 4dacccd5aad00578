"""One MCC standing in for another: A.001 3.7.1 and 5.3."""

from datetime import timedelta

import pytest

from mcc.beacon import Identity, Kind, Protocol, encode
from mcc.core.state import ALL, BACKUPS
from tests.support.desk import (
    FRANCE,
    GREECE,
    ITALY,
    SPAIN,
    USA,
    Desk,
    alerts,
    doppler,
    elt_dt,
    envelope,
    epirb,
    meosar,
    plain,
    sent,
    ship_security,
    text_to,
    title,
)

ORBITOGRAPHY = "D6E10E1A4324920458B9D555555555"
RLS = encode(Protocol.RLS, 224, Identity(tac=1001, serial=1), kind=Kind.EPIRB, position=SPAIN)
ARGENTINA = (-35.0, -64.0)


def start(desk, mcc="FMCC", backup="SPMCC", **fields):
    outcome = desk.command("start-backup", mcc=mcc, backup=backup, **fields)
    assert outcome.refusal is None
    return outcome


def backed_up(here):
    desk = Desk(here)
    start(desk)
    return desk


def all_sent(outcome, purpose=None):
    return set().union(*(sent(each, purpose) for each in outcome.decisions))


@pytest.mark.parametrize(
    ("here", "text", "expected"),
    [
        ("SPMCC", meosar(epirb(), FRANCE), {("SPOC-FR", 185)}),
        ("SPMCC", meosar(epirb(country=247), ITALY), {("ITMCC", 145)}),
        ("SPMCC", meosar(ship_security(), SPAIN), {("SSAS-FR", 185)}),
        ("SPMCC", meosar(epirb(), SPAIN), {("SPOC-ES", 185), ("SPOC-FR", 185)}),
        ("SPMCC", meosar(RLS, SPAIN), {("SPOC-ES", 185), ("RLSP-GALILEO", 139)}),
        ("SPMCC", plain(elt_dt(FRANCE)), {("SPOC-FR", 185), ("ADR", 122)}),
        ("ITMCC", meosar(epirb(), FRANCE), {("SPMCC", 145)}),
        ("ITMCC", meosar(epirb(country=366), USA), {("SPMCC", 145)}),
        ("ITMCC", meosar(epirb(country=237), GREECE), {("GRMCC", 145)}),
        ("ITMCC", plain(elt_dt(ITALY, country=247)), {("SPOC-IT", 185), ("SPMCC", 122)}),
        ("ITMCC", plain(ORBITOGRAPHY), {("FMCC", 122)}),
        ("USMCC", meosar(epirb(country=247), ITALY), {("SPMCC", 145)}),
    ],
)
def test_every_duty_moves_to_the_backup_but_qms(here, text, expected):
    assert sent(backed_up(here).take(text)) == expected


def test_the_backup_takes_what_is_addressed_to_the_failed_mcc():
    narrative = envelope(915, "", ["/HELLO", "QQQQ"], sender="3660", to="2270")
    assert sent(Desk("SPMCC").take(narrative)) == {("FMCC", 915)}
    assert [alarm.kind for alarm in backed_up("SPMCC").process(narrative).alarms] == ["narrative"]


def test_the_notices_ask_for_an_acknowledgement_on_a_link_unused_for_six_hours():
    desk = Desk("SPMCC")
    start(desk)
    desk.archive(desk.command("send-narrative", to="SPOC-FR", text="X").decisions[0])
    desk.state.apply({(BACKUPS, ALL): None})
    desk.now += timedelta(hours=6)
    notices = start(desk).decisions[0]

    nodal, own = ("USMCC", "AUMCC", "CMC", "JAMCC"), ("ALMCC", "AEMCC", "SAMCC", "NIMCC", "QAMCC")
    central = ("ITMCC", "GRMCC", "NMCC", "TRMCC", "UKMCC", "CYMCC")
    assert sent(notices, "system") == {(mcc, 605) for mcc in (*nodal, *own, *central)}
    assert {(to, 915) for to in (*central, "SPOC-FR", "SPOC-DE")} < sent(notices, "narrative")
    assert "SPMCC BACKUP OF FMCC" in text_to(notices, "USMCC")
    assert all("PLEASE ACKNOWLEDGE" in text_to(notices, to, 915) for to in ("SPOC-FR", "GRMCC"))


def test_a_link_in_use_needs_no_acknowledgement_and_a_bystander_announces_nothing():
    desk = Desk("FMCC", "destinations.SPOC-IT.layout=sections")
    desk.archive(desk.command("send-narrative", to="SPOC-IT", text="X").decisions[0])
    desk.now += timedelta(hours=5.9)
    notices = start(desk, "ITMCC", "FMCC").decisions[0]
    assert "ACKNOWLEDGE" not in text_to(notices, "SPOC-IT")
    assert all_sent(start(Desk("USMCC"))) == set()


def test_open_sites_go_to_the_backup_and_come_back():
    desk = Desk("ITMCC")
    desk.take(meosar(epirb(serial=9), FRANCE, minutes=-19 * 60), now=desk.now)
    desk.take(doppler(epirb(), FRANCE, ITALY), doppler(epirb(), FRANCE, GREECE, minutes=100))
    desk.take(meosar(epirb(country=247, serial=2), ITALY))

    _, brought = start(desk).decisions

    assert sent(brought) == {("SPMCC", 127)}
    at_backup = backed_up("SPMCC").take(text_to(brought, "SPMCC"))
    assert (at_backup.input, title(at_backup)) == ("I5", "POSITION CONFIRMED ALERT")
    assert all_sent(desk.command("end-backup", mcc="FMCC")) == {("FMCC", 127)}


def test_the_backup_tells_its_new_spocs_of_every_position_that_it_knows():
    desk = Desk("SPMCC")
    desk.take(meosar(epirb(), FRANCE), meosar(epirb(), SPAIN))
    told = [each for each in start(desk).decisions[1].sent if each.to == "SPOC-FR"]
    assert ["DOA - 46 30.0N" in each.text for each in told] == [True, False]


@pytest.mark.parametrize(
    ("here", "expected"),
    [
        ("ITMCC", [("SPMCC", 145), ("SPMCC", 137), ("SPMCC", 915)]),
        ("SPMCC", [("SPOC-FR", 185), ("SPOC-DE", 185)]),
    ],
)
def test_waiting_messages_are_redirected_once(here, expected):
    desk, own = Desk(here), {"ITMCC": ITALY, "SPMCC": SPAIN}[here]
    texts = [meosar(epirb(), FRANCE), meosar(epirb(country=211), own), plain(ORBITOGRAPHY)]
    for text in texts:
        desk.archive(desk.take(text), delivered=False)
    note = desk.command("send-narrative", to="FMCC", text="X").decisions[0]
    desk.archive(note, delivered=False)

    outcome = start(desk)

    assert [(m.to, m.sit) for each in outcome.decisions[1:] for m in each.sent] == expected
    assert outcome.withdrawn == (("FMCC", 1), ("FMCC", 2), ("FMCC", 4))[: len(expected)]


def test_an_alert_that_comes_just_after_the_release_is_not_sent_back_and_lost():
    desk, text = Desk("CHMCC"), meosar(epirb(country=701), ARGENTINA, sender="3660")
    assert [alarm.kind for alarm in Desk("CHMCC").process(text).alarms] == ["misrouted"]
    start(desk, "ARMCC", "CHMCC")
    desk.command("end-backup", mcc="ARMCC")
    assert alerts(desk.take(text)) == {("ARMCC", 145)}


@pytest.mark.parametrize(
    ("here", "hop"), [("FMCC", "AUMCC"), ("AUMCC", "CMCC"), ("CMCC", "SPOC-US")]
)
def test_two_mccs_share_the_work_of_usmcc(here, hop):
    desk = Desk(here)
    start(desk, "USMCC", "CMCC", duties="area")
    start(desk, "USMCC", "AUMCC", duties="nodal")
    assert {each.to for each in desk.take(meosar(epirb(country=366), USA)).sent} == {hop}


def test_a_backup_that_fails_too_passes_the_work_on():
    desk = Desk("USMCC")
    start(desk, "ITMCC", "FMCC")
    start(desk)
    assert alerts(desk.take(meosar(epirb(country=247), ITALY))) == {("SPMCC", 145)}


@pytest.mark.parametrize(
    ("name", "fields", "problem"),
    [
        ("start-backup", {"mcc": "SPMCC", "backup": "FMCC"}, "nobody would do the work"),
        ("start-backup", {"mcc": "ITMCC"}, "nobody would do the work"),
        ("start-backup", {"mcc": "FMCC", "backup": "SPMCC"}, "already"),
        ("start-backup", {"mcc": "XMCC"}, "XMCC"),
        ("start-backup", {"mcc": "GRMCC", "duties": "nodal"}, "no nodal role"),
        ("end-backup", {"mcc": "GRMCC"}, "nobody stands in"),
    ],
)
def test_refusals(name, fields, problem):
    assert problem in backed_up("ITMCC").command(name, **fields).refusal

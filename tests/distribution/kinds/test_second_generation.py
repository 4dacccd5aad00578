"""SGBs: A.001 3.2.3, 3.2.3.2, 3.2.12, 3.7.10 and 4.2.1.1.5."""

import pytest

from mcc.beacon import Identity, Kind, Status
from tests.support.desk import (
    FRANCE,
    ITALY,
    Desk,
    alerts,
    epirb,
    meosar,
    plain,
    sent,
    sgb,
    text_to,
    title,
)

SECOND = 1 / 60
RCC = {("SPOC-FR", 185)}


def active_for(hours, position=FRANCE):
    return sgb(position, status=Status(hours_active=hours))


@pytest.mark.parametrize(
    ("text", "sit"),
    [
        (plain(sgb(ITALY)), 322),
        (meosar(sgb(ITALY)), 342),
        (meosar(sgb(), ITALY), 345),
        (meosar(sgb(FRANCE), ITALY), 346),
        (meosar(sgb(ITALY), ITALY), 347),
    ],
)
def test_sits(text, sit):
    decision = Desk().take(text)
    assert ("ITMCC", sit) in alerts(decision)
    assert len(decision.hex_id) == 23


@pytest.mark.parametrize(("edition", "status"), [("2019", "Sw1"), ("2024", "Sw0")])
def test_which_digits_make_the_same_beacon(edition, status):
    ships = (Identity(tac=12000, serial=1, mmsi=mmsi) for mmsi in ("227000001", "227000002"))
    texts = (plain(sgb(identity=ship)) for ship in ships)
    assert Desk("FMCC", f"rules.edition={edition}").take(*texts).status == status


@pytest.mark.parametrize("position", [None, FRANCE])
@pytest.mark.parametrize(
    ("hours", "minutes", "due"), [(1, 10, True), (1, 10 - SECOND, False), (0, 60, False)]
)
def test_a_changed_rotating_field_is_sent_after_10_minutes(hours, minutes, due, position):
    history = plain(active_for(0, position)), plain(active_for(hours, position), minutes=minutes)
    decision = Desk().take(*history)
    assert alerts(decision) == (RCC if due else set())
    assert not due or title(decision) == "ROTATING FIELD UPDATE ALERT"


@pytest.mark.parametrize("first", [plain(sgb(ITALY)), meosar(sgb(ITALY), ITALY)])
@pytest.mark.parametrize("position", [None, ITALY])
def test_a_new_type_of_rotating_field_goes_at_once_and_is_no_conflict(first, position):
    desk, national = Desk(), plain(sgb(position, rotating_field=3))
    assert alerts(desk.take(first, national)) == {("ITMCC", 322)}
    assert desk.take(national).sent == ()


@pytest.mark.parametrize(("new_km", "better"), [(3.48, True), (3.49, False)])
def test_a_better_doa_needs_3_519_km(new_km, better):
    history = (meosar(sgb(), FRANCE, error=error) for error in (7, new_km))
    assert bool(Desk().take(*history).sent) == better


def test_uncorrectable_errors_leave_only_the_doa_position():
    assert Desk().take(plain(sgb(FRANCE)).replace("\n/0/", "\n/N/")).sent == ()
    decision = Desk().take(meosar(sgb(ITALY), FRANCE).replace("\n/0/", "\n/N/"))
    assert sent(decision) == RCC
    assert "IS NOT RELIABLE" in text_to(decision, "SPOC-FR")


@pytest.mark.parametrize("options", [{"test": True}, {"self_test": True}, {"kind": Kind.SYSTEM}])
def test_test_self_test_and_system_beacons_alert_nobody(options):
    assert Desk().take(meosar(sgb(**options), FRANCE)).sent == ()


def test_sit_985_follows_the_first_alert_to_each_authority_once():
    desk = Desk()
    first, second = desk.take(plain(sgb())), desk.take(plain(sgb((51, 10)), minutes=1))
    assert [(each.to, each.sit) for each in first.sent] == [("SPOC-FR", 185), ("SPOC-FR", 985)]
    assert sent(second, "narrative") == {("SPOC-DE", 985)}


def test_they_can_be_switched_off():
    assert Desk("FMCC", "rules.distribute_sgb=false").take(meosar(sgb(), FRANCE)).sent == ()


@pytest.mark.parametrize("switch", ["distribute_sgb", "distribute_elt_dt"])
def test_neither_switch_touches_another_beacon(switch):
    assert alerts(Desk("FMCC", f"rules.{switch}=false").take(plain(epirb()))) == RCC


def test_each_type_of_rotating_field_has_its_own_time():
    desk = Desk()
    desk.take(plain(active_for(0)), plain(sgb(FRANCE, rotating_field=3), minutes=30))
    later = [plain(active_for(1), minutes=minutes) for minutes in (10, 25)]
    assert [alerts(desk.take(text)) for text in later] == [RCC, set()]


def test_a_rotating_field_is_compared_with_the_one_detected_last():
    desk = Desk()
    desk.take(plain(active_for(1), minutes=20), plain(active_for(0, ITALY)))
    assert desk.take(plain(active_for(1), minutes=31)).sent == ()
    assert desk.take(plain(active_for(2), minutes=32)).sent != ()
    assert desk.take(plain(active_for(2), minutes=50)).sent == ()


@pytest.mark.parametrize(
    ("history", "position", "action"),
    [
        ([plain(sgb())], None, "Aw1"),
        ([meosar(sgb(FRANCE), FRANCE, minutes=20)], FRANCE, "Ct3"),
    ],
)
def test_a_rotating_field_raises_srf(history, position, action):
    decision = Desk().take(*history, plain(sgb(position, rotating_field=3), minutes=21))
    assert (decision.action, decision.flags["SRF"]) == (action, 1)
    assert title(decision) == "ROTATING FIELD UPDATE ALERT"


def test_an_elt_dts_new_rotating_field_goes_between_its_updates():
    def burst(minutes, field, **options):
        beacon = sgb(FRANCE, kind=Kind.ELT_DT, rotating_field=field, **options)
        return plain(beacon, minutes=minutes)

    desk = Desk()
    decision = desk.take(burst(0, 1), burst(20, 1), burst(21, 3))
    assert (decision.action, decision.flags) == ("Aw3", {"SRF": 1})
    assert title(decision) == "ROTATING FIELD UPDATE ALERT"
    assert "3.2.3.2" in decision.reason
    assert alerts(desk.take(burst(22, 3))) == set()
    changed = [burst(23 + hours, 0, status=Status(hours_active=hours)) for hours in (0, 1)]
    assert [alerts(desk.take(text)) for text in changed] == [RCC, set()]

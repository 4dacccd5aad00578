"""A.001 3.2.6 and 4.2.8, where the first messages are damaged and go by their position."""

import pytest

from mcc.beacon import decode
from tests.support.desk import (
    FRANCE,
    Desk,
    at,
    flipped,
    meosar,
    plain,
    sent,
    ship_security,
    text_to,
    title,
)

DAMAGED = [meosar(flipped(ship_security(), 106), FRANCE, minutes=minutes) for minutes in (0, 60)]
FLAG_STATE = {("SSAS-FR", 185)}


@pytest.mark.parametrize(
    ("damaged", "valid", "heading"),
    [
        (DAMAGED[:1], plain(ship_security()), "INITIAL ALERT (UNLOCATED)"),
        (DAMAGED[:1], meosar(ship_security(), FRANCE), "INITIAL LOCATED ALERT"),
        (DAMAGED, meosar(ship_security(), FRANCE, minutes=60), "POSITION CONFIRMED ALERT"),
    ],
)
def test_the_first_valid_message_reaches_the_flag_state_though_it_is_redundant(
    damaged, valid, heading
):
    desk = Desk()
    assert sent(desk.take(*damaged)) == {("SPOC-FR", 185)}
    decision = desk.take(valid)
    assert (sent(decision), title(decision, "SSAS-FR")) == (FLAG_STATE, heading)
    assert "SHIP SECURITY" in text_to(decision, "SSAS-FR")
    assert "3.2.6" in decision.reason
    assert desk.take(valid).sent == ()


@pytest.mark.parametrize("damaged", [DAMAGED[:1], DAMAGED])
def test_the_rcc_that_had_a_damaged_message_hears_no_more_once_it_is_known(damaged):
    desk, valid = Desk(), meosar(ship_security(), (44, 2), minutes=60)
    desk.take(*damaged, valid)
    desk.command("force", hex_id=decode(ship_security()).hex_id, until=at(120).isoformat())
    assert sent(desk.take(valid)) == FLAG_STATE


def test_a_valid_message_may_confirm_a_damaged_one():
    decision = Desk().take(DAMAGED[0], meosar(ship_security(), FRANCE, minutes=60))
    assert (decision.action, sent(decision)) == ("Aw5", FLAG_STATE)
    assert decision.flags["DDM"] == 1

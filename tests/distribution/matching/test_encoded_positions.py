"""A.001 3.2.3.2.1: coarse and refined encoded positions. The MCC is ITMCC, so SITs show."""

import pytest

from tests.support.desk import FRANCE, Desk, alerts, east, epirb, meosar, north, plain

# 11 km from FRANCE, which is the nearest quarter degree.
OFF_GRID = north(FRANCE, 11)


def refined(position, minutes=0):
    return plain(epirb(position), minutes=minutes)


def coarse(position, minutes=0):
    """As a LUT sends a message whose second field it could not confirm."""
    return plain(epirb(position)[:22] + "F" * 8, minutes=minutes)


@pytest.mark.parametrize(
    ("history", "sit"),
    [
        ([refined(FRANCE), refined(north(FRANCE, 2.8), 1)], None),
        ([refined(FRANCE), refined(north(FRANCE, 3.2), 1)], 123),
        ([coarse(FRANCE), refined(FRANCE, 1)], 122),
        ([coarse(OFF_GRID), refined(OFF_GRID, 1)], 122),
        ([coarse(FRANCE), coarse(FRANCE, 1)], None),
        ([coarse(FRANCE), coarse(north(FRANCE, 28), 1)], 123),
        ([refined(OFF_GRID), coarse(OFF_GRID, 1)], None),
        ([refined(OFF_GRID), coarse(north(FRANCE, 28), 1)], 123),
        ([coarse(FRANCE), refined(OFF_GRID, 1), refined(FRANCE, 2)], 123),
        ([refined(FRANCE), refined(OFF_GRID, 10), refined(FRANCE, 20)], 123),
        ([refined((FRANCE, OFF_GRID)[step % 2], step) for step in range(4)], 123),
        ([refined(FRANCE), refined(OFF_GRID, 10), refined(FRANCE, 5)], None),
        ([refined(FRANCE), refined(OFF_GRID, 10), refined(FRANCE, 10)], None),
    ],
)
def test_what_an_encoded_position_adds(history, sit):
    assert alerts(Desk("ITMCC").take(*history)) == ({("FMCC", sit)} if sit else set())


def test_a_first_refined_position_is_an_update_after_confirmation_too():
    decision = Desk("ITMCC").take(coarse(OFF_GRID), meosar(epirb(), FRANCE), refined(OFF_GRID, 1))
    assert (decision.action, alerts(decision)) == ("Ct3", {("FMCC", 122)})


def test_the_first_encoded_position_is_sent_even_with_a_dependent_doa():
    decision = Desk("ITMCC").take(
        meosar(epirb(), FRANCE),
        meosar(epirb(), FRANCE, minutes=40),
        meosar(epirb(east(FRANCE, 1)), FRANCE, minutes=41),
    )
    assert (decision.action, alerts(decision)) == ("Ct7", {("FMCC", 147)})

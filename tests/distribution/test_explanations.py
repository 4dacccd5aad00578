"""Every decision says why, and names the part of A.001 that an operator can look up."""

import pytest

from mcc.beacon import Identity, Protocol, encode
from tests.support.desk import (
    FRANCE,
    ITALY,
    SPAIN,
    Desk,
    doppler,
    elt_dt,
    epirb,
    flipped,
    meosar,
    north,
    plain,
    sgb,
)

TEST_CODED = encode(Protocol.STANDARD_TEST, 227, Identity(free_bits=5))
FIRST_DOA, FIRST_PASS = meosar(epirb(), FRANCE), doppler(epirb(), FRANCE, ITALY)
CONFIRMATION = meosar(epirb(FRANCE), FRANCE)
LONE = meosar(epirb(), lasting=0, satellites=(401,))
CANCELS = [plain(sgb(cancellation=True), minutes=seconds / 60) for seconds in (10, 20, 30)]
CONFLICTS = [meosar(epirb(), north(FRANCE, -30 * step)) for step in range(6)]


def doa(km, *, encoded=None, **options):
    return meosar(epirb(encoded), north(FRANCE, km), **options)


def tracked(*times):
    return [plain(elt_dt(FRANCE), minutes=minutes) for minutes in times]


REASONS = [
    ([meosar(epirb(), sync="FFFED0")], "self-test", "4.2.1.1.3"),
    ([meosar(epirb(), sync="FFFF2F")], "frame sync", "4.2.1.1.3"),
    ([plain(TEST_CODED)], "test-coded", "3.2.3"),
    ([plain(flipped(epirb(), 106))], "BCH", "4.2.1.1.4 e"),
    ([plain(epirb())], "no position", "3.2.8"),
    ([plain(epirb())] * 2, "Redundant", "3.2.8"),
    ([plain(epirb(FRANCE))], "First position, encoded", "Table 4-10"),
    ([FIRST_DOA], "First position, DOA", "Table 4-10"),
    ([doa(30, encoded=FRANCE)], "30.0 km apart", "4.2.2"),
    ([doa(10, encoded=FRANCE)], "10.0 km apart", "3.2.4"),
    ([doa(0, sit=147, mark="+", sender="3660")], "by the MCC that sent it", "Table 4-10"),
    ([FIRST_DOA, doa(10, minutes=60)], "confirmed: 10.0 km", "Table 4-12"),
    ([FIRST_DOA, doa(30)], "conflict: the DOA solution", "Table 4-12"),
    ([FIRST_DOA, doa(0, minutes=6)], "over 5 minutes", "Table 4-12"),
    ([FIRST_DOA] * 2, "DOA solution sent for a dependent event", "Table 4-12"),
    ([FIRST_PASS] * 2, "Doppler solution sent for the same event", "Table 4-12"),
    ([FIRST_PASS, doppler(epirb(), SPAIN, ITALY, window=2)], "Table 4-8", "Table 4-12"),
    (CONFLICTS, "4 DOA conflicts", "Table 4-12"),
    ([*CONFLICTS, doa(99, error=5)], "none sent, and its expected error of 5 km", "3.2.3.2.3"),
    ([plain(epirb(FRANCE))] * 2, "matches an encoded position", "Table 4-13"),
    ([doa(30, encoded=FRANCE)] * 2, "Redundant", "Table 4-14"),
    ([CONFIRMATION, doa(10)], "Redundant: the DOA position is 10.0 km", "dependent event"),
    ([CONFIRMATION, doa(30)], "Position conflict: the DOA position is 30.0 km", "Table 4-15"),
    ([CONFIRMATION, doa(0, error=5)], "Update: ", "3.2.3.2.3"),
    ([CONFIRMATION, plain(epirb(ITALY))], "differs from the encoded positions", "3.2.5"),
    ([LONE], "kept from SPOCs", "4.2.1.4"),
    ([LONE] * 2, "Redundant", "4.2.1.4"),
    ([plain(sgb()), plain(sgb(rotating_field=3))], "rotating field", "3.2.3.2"),
    (tracked(0), "first alert", "3.2.3.2.2"),
    (tracked(0, 1), "every burst", "3.2.3.2.2"),
    (tracked(0, 20), "10 minutes", "3.2.3.2.2"),
    (tracked(0, 20, 21), "Redundant", "3.2.3.2.2"),
    (CANCELS[:1], "unconfirmed cancellation", "4.2.11 a"),
    (CANCELS, "3 bursts within 110 seconds", "4.2.11 c"),
    ([*CANCELS, CANCELS[0]], "Filtered", "4.2.11 d"),
]


@pytest.mark.parametrize(("history", "why", "where"), REASONS, ids=[each[1] for each in REASONS])
def test_the_reason(history, why, where):
    reason = Desk().take(*history).reason
    assert why in reason
    assert where in reason
    assert "None" not in reason


@pytest.mark.parametrize(
    ("history", "distances"),
    [
        ([doa(30, encoded=FRANCE)], {"DEM": 30}),
        ([doa(10, encoded=FRANCE)], {"DEM": 10}),
        ([FIRST_PASS, doppler(epirb(), north(FRANCE, 5), north(ITALY, 7))], {"DDM": 5}),
        ([FIRST_PASS, doppler(epirb(), north(FRANCE, 50), SPAIN)], {"DDM": 50}),
        (
            [doa(100, encoded=FRANCE), doa(170, encoded=north(FRANCE, 10))],
            {"DEM": 90, "DDM": 70, "EEM": 10},
        ),
        ([CONFIRMATION, doa(50, encoded=north(FRANCE, 10))], {"DRM": 50, "EEM": 10}),
    ],
)
def test_the_distance_of_each_matching_test_is_recorded(history, distances):
    assert Desk().take(*history).distances_km == pytest.approx(distances, abs=0.1)

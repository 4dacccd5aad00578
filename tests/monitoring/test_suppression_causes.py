"""A.006 Annex C note 5: each cause goes through the real core, and comes out under its code."""

import pytest

from mcc.beacon import Identity, Protocol, decode, encode
from mcc.distribution.causes import Cause, cause_in
from tests.support.archived import ArchivedMcc
from tests.support.desk import (
    FRANCE,
    ITALY,
    USA,
    at,
    doppler,
    east,
    elt_dt,
    epirb,
    flipped,
    meosar,
    plain,
    sgb,
)

ORBITOGRAPHY = encode(Protocol.ORBITOGRAPHY, 227, Identity(station="TOULOUS"))
TEST_CODED = encode(Protocol.STANDARD_TEST, 227, Identity(free_bits=1))
SUPPRESSED = epirb(serial=2)
CONFIRMING = [doppler(epirb(), FRANCE, ITALY), meosar(epirb(), FRANCE, minutes=10)]
# In another region and from its MCC, or each would have a row for its copy to the repository.
FLYING = [plain(elt_dt(east(USA, 20 * n)), minutes=n, sender="3660") for n in (0, 3)]

# The rules, the messages, and how the last of them is reported.
CASES = {
    Cause.OUT_OF_RANGE: ("", [doppler(epirb(), (95.0, 0.0), FRANCE)], "SO RANGE"),
    Cause.SELF_TEST: ("", [meosar(epirb(), FRANCE, sync="FFFED0")], "SO SELFTEST"),
    Cause.WRONG_SYNC: ("", [meosar(epirb(), FRANCE, sync="FFFE00")], "SO SYNC"),
    Cause.OLD: ("", [plain(epirb(), minutes=-5 * 24 * 60)], "SO OLD"),
    Cause.OPERATOR: ("", [plain(SUPPRESSED)], "SN OPERATOR"),
    Cause.SGB_OFF: ("distribute_sgb = false", [meosar(sgb(), FRANCE)], "SN TYPE OFF"),
    Cause.ELT_DT_OFF: ("distribute_elt_dt = false", FLYING[:1], "SN TYPE OFF"),
    Cause.INVALID: ("", [plain(flipped(epirb(), 50, 60, 70, 80))], "SO INVALID"),
    Cause.REFERENCE_BEACON: ("", [plain(ORBITOGRAPHY)], "SO REF BCN"),
    Cause.TEST_BEACON: ("", [plain(TEST_CODED)], "SO TEST BCN"),
    Cause.CONFIRMED: (
        "continue_after_confirmation = false",
        [*CONFIRMING, doppler(epirb(), FRANCE, ITALY, minutes=35, spacecraft=13)],
        "SN CONFIRMD",
    ),
    Cause.HELD: ('edition = "2024"', FLYING, "SO HELD"),
    Cause.BETTER_ONE_HELD: (
        'edition = "2024"',
        [*FLYING, plain(elt_dt(), minutes=30, sender="3660")],
        "PV LADR",  # Unlocated, it goes by its country code to the repository, and nowhere else.
    ),
}


@pytest.mark.parametrize("cause", Cause, ids=lambda cause: cause.name)
def test_each_cause_has_its_code(tmp_path, cause):
    rules, texts, expected = CASES[cause]
    with ArchivedMcc(tmp_path, settings=f"[rules]\n{rules}") as centre:
        centre.command("suppress", hex_id=decode(SUPPRESSED).hex_id, until=at(60))
        (decision,) = centre.take(*texts, now=at(40))[-1].decisions
        row = centre.report("alert-summary")["alerts"][-1]
    assert cause_in(decision.reason) is cause
    assert f"{row['DISP']} {row['COMMENTS']}" == expected


def test_the_words_in_existing_archives_are_still_known():
    """Add to these, and change none: a store opens in every later release."""
    stored = {
        "Suppressed by A.001 Table 4-5: Solution 1": Cause.OUT_OF_RANGE,
        "Filtered: a self-test burst (A.001 4.2.1.1.3).": Cause.SELF_TEST,
        "Filtered: the frame sync is wrong (A.001 4.2.1.1.3).": Cause.WRONG_SYNC,
        "Filtered: detected over 48 hours ago (A.001 3.2.10).": Cause.OLD,
        "Filtered: the operator has suppressed this beacon.": Cause.OPERATOR,
        "Filtered: second-generation beacons are switched off (A.001 3.7.10).": Cause.SGB_OFF,
        "Filtered: first-generation ELT(DT)s are switched off (A.001 3.7.10).": Cause.ELT_DT_OFF,
        "Filtered: an invalid beacon message with no Doppler or DOA position": Cause.INVALID,
        "Filtered: an orbitography or reference beacon raises no alert": Cause.REFERENCE_BEACON,
        "Filtered: a test-coded beacon (A.001 3.2.3).": Cause.TEST_BEACON,
        "Not sent: transmission stops at confirmation here (A.001 3.2.5).": Cause.CONFIRMED,
        "Held: the best position so far for the next update.": Cause.HELD,
        "A better position, held since 12:03:00, is the update.": Cause.BETTER_ONE_HELD,
    }
    assert {reason: cause_in(reason) for reason in stored} == stored
    assert set(stored.values()) == set(Cause)

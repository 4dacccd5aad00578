"""A.006 Annex C note 5: each cause goes through the real core, and comes out under its code."""

import pytest

from mcc.beacon import Identity, Protocol, decode, encode
from mcc.distribution.causes import Cause
from tests.support.archived import ArchivedMcc
from tests.support.daemon import query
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
    Cause.CORRUPT: ("", [meosar(epirb(), FRANCE).replace("/500/", "/5/")], "SO CORRUPT"),
    Cause.NEWS: ("", [doppler(epirb(), FRANCE, east(FRANCE, 100))], "PP None"),
    Cause.REDUNDANT: ("", [plain(epirb()), plain(epirb(), minutes=1)], "SV None"),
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
    Cause.HELD_ONE_SENT: (
        'edition = "2024"',
        [*FLYING, plain(elt_dt(), minutes=30, sender="3660")],
        "PV LADR",  # Unlocated, it goes by its country code to the repository, and nowhere else.
    ),
}


def run(centre, texts):
    centre.command("suppress", hex_id=decode(SUPPRESSED).hex_id, until=at(60))
    (decision,) = centre.take(*texts, now=at(40))[-1].decisions
    return decision


@pytest.mark.parametrize("cause", CASES)
def test_each_cause_has_its_code_however_the_reason_is_worded(tmp_path, cause):
    rules, texts, expected = CASES[cause]
    with ArchivedMcc(tmp_path, settings=f"[rules]\n{rules}") as centre:
        assert run(centre, texts).cause is cause
        rows = centre.report("alert-summary")["alerts"]
        query(centre.settings.store.path, "UPDATE decisions SET reason = 'Reworded.'")
        assert centre.report("alert-summary")["alerts"] == rows
    assert f"{rows[-1]['DISP']} {rows[-1]['COMMENTS']}" == expected


@pytest.mark.parametrize("cause", [Cause.CORRUPT, Cause.OUT_OF_RANGE])
def test_what_is_salvaged_is_no_solution_for_a_report(tmp_path, cause):
    with ArchivedMcc(tmp_path) as centre:
        assert run(centre, CASES[cause][1]).hex_id == decode(epirb()).hex_id
        assert not any(seen.alert for seen in centre.period().observations())
        (row,) = centre.report("alert-summary")["alerts"]
    assert (row["A_LAT"], row["B_LAT"], row["CALC_TCA"]) == (None, None, None)

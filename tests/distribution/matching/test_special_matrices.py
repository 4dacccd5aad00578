"""Every cell of A.001 Tables 4-12 to 4-15, reached with alerts.

Each case builds the history and the alert that the definitions of 4.2.5.4.1 say must raise the
row's flags. The expected actions are typed from the standard.
"""

from itertools import product

import pytest

from mcc.distribution.matching import tables
from tests.support.desk import FRANCE, Desk, doppler, east, epirb, meosar, north, plain

# DEM SBE DDM PQF EEM SRF, then the action's subscript for each input that is not shaded.
TABLE_4_12 = {
    "1X1000": {4: 7},
    "1X0000": {3: 7, 4: 7},
    "011000": {2: 0, 4: 4},
    "011001": {2: 2, 4: 4},
    "010100": {2: 0, 4: 4},
    "010101": {2: 2, 4: 4},
    "010000": {2: 2, 3: 4, 4: 4},
    "001000": {2: 5, 4: 6},
    "000000": {2: 2, 3: 4, 4: 4},
}
TABLE_4_13 = {
    "100010": {4: 7, 6: 7},
    "100000": {2: 7, 4: 7, 5: 7, 6: 7},
    "000010": {3: 0, 4: 4, 6: 6},
    "000000": {2: 4, 3: 3, 4: 4, 5: 6, 6: 6},
}
TABLE_4_14 = {
    "1X1000": {2: 7, 4: 7, 5: 7, 6: 7},
    "1X0000": {2: 7, 3: 7, 4: 7, 5: 7, 6: 7},
    "011011": {4: 4, 6: 6},
    "011010": {4: 0, 6: 6},
    "011001": {2: 2, 4: 4, 5: 6, 6: 6},
    "011000": {2: 0, 4: 4, 5: 6, 6: 6},
    "010111": {4: 4, 6: 6},
    "010110": {4: 0, 6: 6},
    "010101": {2: 2, 4: 4, 5: 6, 6: 6},
    "010100": {2: 0, 4: 4, 5: 6, 6: 6},
    "0X0010": {3: 0, 4: 4, 6: 6},
    "0X0000": {2: 4, 3: 4, 4: 4, 5: 6, 6: 6},
    "001010": {4: 6, 6: 6},
    "001000": {2: 6, 4: 6, 5: 6, 6: 6},
}
# SBE DRM PQF EEM SRF
TABLE_4_15 = {
    "11011": {4: 7, 6: 6, 7: 7},
    "11010": {4: 0, 6: 0, 7: 0},
    "11001": {2: 5, 5: 5, 6: 6, 7: 7},
    "11000": {2: 0, 4: 4, 5: 0, 6: 6, 7: 7},
    "10110": {4: 0, 6: 0, 7: 0},
    "10101": {2: 2, 4: 4, 5: 5, 6: 6, 7: 7},
    "10100": {2: 0, 4: 4, 5: 0, 6: 6, 7: 7},
    "10010": {3: 0, 4: 4, 6: 6, 7: 7},
    "10000": {2: 2, 3: 3, 4: 4, 5: 5, 6: 6, 7: 7},
    "01010": {4: 7, 6: 6, 7: 7},
    "01000": {2: 5, 4: 4, 5: 5, 6: 6, 7: 7},
    "00010": {3: 7, 4: 4, 6: 6, 7: 7},
    "00000": {2: 2, 3: 3, 4: 4, 5: 5, 6: 6, 7: 7},
}
BEFORE_CONFIRMATION = {2: TABLE_4_12, 3: TABLE_4_13, 4: TABLE_4_14}

FIRST = FRANCE
FIRST_ENCODED = east(FIRST, 30)
FAR = [north(FIRST, -100 * step) for step in range(1, 10)]
USMCC = "3660"


def solution(kind, position, encoded=None, *, same_event=True, confirmed=False, **quality):
    """A Doppler or DOA alert. Every Doppler pair has an image of its own."""
    beacon, minutes = epirb(encoded), 0 if same_event else 100
    origin = {"sender": USMCC, "sit": 127 if kind == "Doppler" else 147} if confirmed else {}
    if kind == "DOA":
        error = 5 if quality.get("better") else 20
        mark = "+" if confirmed else "-"
        return meosar(beacon, position, minutes=minutes, error=error, mark=mark, **origin)
    image = east(position, -300 if same_event else -600)
    deviation = 25 if quality.get("poor") else 5
    marks = "+-" if confirmed else "++"
    return doppler(
        beacon, position, image, minutes=minutes, marks=marks, deviation=deviation, **origin
    )


def cells(table):
    for row, actions in table.items():
        for flags in product(*("01" if flag == "X" else flag for flag in row)):
            for (word, action), kind in product(actions.items(), ("Doppler", "DOA")):
                # Only a DOA position raises SRF for a first-generation beacon.
                if not (kind == "Doppler" and flags[-1] == "1"):
                    yield row, "".join(flags), word, action, kind


def cases_before_confirmation():
    for status, table in BEFORE_CONFIRMATION.items():
        for row, flags, word, action, kind in cells(table):
            # An encoded position alone has no beacon event.
            if not (word == 3 and flags[1] == "1"):
                yield status, row, flags, word, action, kind


def cases_after_confirmation():
    for row, flags, word, action, kind in cells(TABLE_4_15):
        # A dependent DOA conflict always raises PQF.
        no_doa = kind == "DOA" and flags.startswith("100") and word != 3
        if not no_doa and (word, flags) != (3, "10000"):
            yield row, word, action, kind


def check_flags(decision, flags):
    raised = "".join(map(str, decision.flags.values()))
    assert raised[:-1] == flags[:-1]
    # SRF is looked at only for an alert that is otherwise redundant.
    assert raised[-1] <= flags[-1]


@pytest.mark.parametrize(
    ("status", "row", "flags", "word", "action", "kind"), list(cases_before_confirmation())
)
def test_before_confirmation(status, row, flags, word, action, kind):
    dem, sbe, ddm, pqf, eem, srf = (flag == "1" for flag in flags)
    desk = Desk()
    if status == 3:
        desk.take(plain(epirb(FIRST_ENCODED)))
    else:
        desk.take(solution(kind, FIRST, FIRST_ENCODED if status == 4 else None))
    if pqf and kind == "DOA":
        desk.take(*(solution(kind, place) for place in FAR[2:6]))

    encoded = east(FIRST_ENCODED, -2.5) if eem else FAR[1]
    position = east(FIRST, -5) if ddm else FAR[0]
    if dem and (status == 2 or word == 3):
        encoded, position = east(FIRST, -15), east(FIRST, 15) if ddm else FAR[0]
    elif dem:
        position = east(FIRST, 15) if ddm else east(FIRST_ENCODED, 19)
    if word == 3:
        alert = plain(epirb(encoded), minutes=5)
    else:
        encoded = encoded if word in (4, 6) else None
        quality = {"poor": pqf, "better": srf}
        alert = solution(kind, position, encoded, same_event=sbe, confirmed=word > 4, **quality)
    decision = desk.take(alert)

    assert (decision.status, decision.input) == (f"Sw{status}", f"I{word}")
    assert decision.action == f"Aw{action}"
    assert bool(decision.sent) == bool(action)
    check_flags(decision, flags)


@pytest.mark.parametrize(("flags", "word", "action", "kind"), list(cases_after_confirmation()))
def test_after_confirmation(flags, word, action, kind):
    sbe, drm, pqf, eem, srf = (flag == "1" for flag in flags)
    position = east(FIRST, 5) if drm else FAR[0]
    encoded = {2: None, 5: None, 7: position}.get(word, FAR[1])
    earlier_encoded = encoded if eem else FAR[2]
    if word == 3 and eem and not sbe:
        encoded, earlier_encoded = east(FIRST, 10), None
    desk = Desk()
    desk.take(solution(kind, FIRST, earlier_encoded, confirmed=True))
    if pqf and kind == "DOA":
        desk.take(solution(kind, FAR[3]))

    if word == 3:
        alert = plain(epirb(encoded), minutes=5)
    else:
        quality = {"poor": pqf, "better": srf, "confirmed": word in (5, 6)}
        alert = solution(kind, position, encoded, same_event=sbe, **quality)
    decision = desk.take(alert)

    assert decision.status in ("Sw5", "Sw6", "Sw7")
    assert (decision.input, decision.action) == (f"I{word}", f"Ct{action}")
    assert bool(decision.sent) == bool(action)
    check_flags(decision, flags)


def test_the_cases_reach_every_row_that_the_product_has():
    reached = {(status, row) for status, row, *_ in cases_before_confirmation()}
    reached |= {(5, row) for row, *_ in cases_after_confirmation()}
    matrices = {**tables.SPECIAL_MATRICES, 5: tables.CONFIRMED}
    assert reached == {
        (status, row.replace(" ", "")) for status, matrix in matrices.items() for row in matrix.rows
    }

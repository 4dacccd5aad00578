"""Our SIT 185 for the alerts behind other MCCs' samples: the same content, in the same words."""

import re
from datetime import UTC, datetime

import pytest

from mcc.beacon import Identity, Kind, Protocol, Status, encode
from tests.support.desk import START, Desk, doppler, meosar, plain, sgb, text_to
from tests.support.outside import outside

# What only the MCC that wrote a sample could know, and the envelope.
THEIR_OWN = re.compile(r"MSG NO|LUT|REGISTRATION AT|AFTN:|PHONE:|FAX:|EMAIL:|^/(\d|$)|^QQQQ|^/[LE]")


def minutes_at(*moment):
    return (datetime(*moment, tzinfo=UTC) - START).total_seconds() / 60


def body(text):
    lines = (line for line in text.splitlines() if line.strip() and not THEIR_OWN.search(line))
    return [" ".join(line.split()) for line in lines]


def take(desk, *texts):
    desk.now = datetime(2000, 1, 1, tzinfo=UTC)
    return desk.take(*texts)


def test_an_invalid_message():
    time = minutes_at(2023, 11, 28, 17, 57)
    beacon = outside("sit-in/eltdt_3.1.145.txt").read_text().split("FFFE2F")[1][:30]
    text = meosar(beacon, (38.948, -76.832), minutes=time, lasting=2).replace("+12000", "+15000")
    ours = text_to(take(Desk("USMCC"), text), "SPOC-US")
    sample = outside("sit-out/eltdt_3.1.RCCVENUS.txt").read_text()
    theirs = sample.replace("2DF3000000BFDFF", "1933000000BFDFF")
    assert body(ours) == body(theirs)
    assert next(line for line in theirs.splitlines() if "DOA -" in line) in ours.splitlines()


@pytest.mark.parametrize(
    ("sample", "to", "sit"),
    [("eltdt_5.1.RCCVENUS", "SPOC-US", 185), ("eltdt_5.1.CMCC", "CMCC", 915)],
)
def test_an_elt_dt_as_nocr_and_inside_sit_915(sample, to, sit):
    beacon = encode(
        Protocol.ELT_DT,
        366,
        Identity(tac=1, serial=1, operator="ZLR"),
        position=(52.5, -103),
        status=Status(activation="MANUAL", altitude_band_m=(None, 400)),
    )
    text = plain(beacon, minutes=minutes_at(2023, 12, 6, 18, 4)).replace("+12000.0", "-00105.3")
    desk = Desk("USMCC", 'destinations.CMCC.lacks=["elt_dt"]')
    ours = text_to(take(desk, text), to, sit)
    assert body(ours) == body(outside(f"sit-out/{sample}.txt").read_text())
    assert ours.splitlines()[1] == ("/915/3160" if sit == 915 else "/185/RCUS")


def missing_from(ours, sample):
    """The sample's lines, less numbering, punctuation and spacing, that ours does not hold."""

    def bare(text):
        return re.sub(r"^\d+\.|[^A-Z0-9]", "", text)

    whole = "".join(map(bare, body(ours)))
    return [line for line in body(outside(sample).read_text()) if bare(line) not in whole]


def test_a_second_generation_cancellation():
    identity = Identity(tac=65532, serial=3015, aircraft_address="0F0F0F", operator="OTR")
    beacon = sgb(
        (15 + 22.87 / 60, -117 - 8.56 / 60),
        country=367,
        kind=Kind.ELT_DT,
        identity=identity,
        cancellation=True,
        status=Status(activation="AUTOMATIC BY EXTERNAL MEANS"),
    )
    times = [minutes_at(2021, 4, 27, 13, 11, second) for second in (0, 10, 20)]
    texts = [meosar(beacon, minutes=time, lasting=0).replace("+12000", "+25000") for time in times]
    decision = take(Desk("USMCC"), *texts)
    (ours,) = (each.text for each in decision.sent if each.sit == 185)
    assert missing_from(ours, "sit-out/185_6section_sgb_eltdt_cancel.txt") == []


# USMCC's reference position is an average of its own, and it has a list of beacon models.
AVERAGE, MODEL = "25 53.9N 080 16.8W", "BEACON MANUFACTURER / MODEL: TAC 186"
EXPECTED_DATA = "CONFIRMED - MEOSAR DATA USUALLY SENT WITHIN 15 MINUTES"


@pytest.mark.parametrize(
    ("sample", "layout", "passes", "not_ours"),
    [
        ("185_6section_doppler", "sections", 3, [f"MCC REFERENCE - {AVERAGE}", MODEL]),
        ("185_16para_doppler", "paragraphs", 2, [f"CONFIRMED - {AVERAGE}", EXPECTED_DATA, MODEL]),
    ],
)
def test_a_confirmed_doppler_position(sample, layout, passes, not_ours):
    identity = Identity(serial=201417, tac=186, float_free=False)
    beacon = encode(
        Protocol.SERIAL_USER,
        366,
        identity,
        kind=Kind.EPIRB,
        status=Status(homing="121.5"),
    )
    last = minutes_at(2021, 6, 8, 13, 19)
    texts = [
        doppler(beacon, (25.932, -80.317), (26, -70 - n), minutes=last - 100 * n, spacecraft=7)
        for n in reversed(range(passes))
    ]
    desk = Desk("USMCC", f"destinations.SPOC-US.layout={layout}")
    ours = text_to(take(desk, *(text.replace("+12000", "+11900") for text in texts)), "SPOC-US")
    assert missing_from(ours, f"sit-out/{sample}.txt") == not_ours
    assert {"TAC 0186", "25 55.9N 080 19.0W"} <= {line.split(" - ")[-1] for line in body(ours)}

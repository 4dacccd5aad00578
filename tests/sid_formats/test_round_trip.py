import re
from dataclasses import replace

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from sid_formats import FormatError, Message
from tests.sid_formats.samples import DOPPLER, FORMATS, ORBITS, SGB_DOA, changed
from tests.support.outside import outside
from tests.support.sizes import size

# The wire shapes, set down apart from the layout files: n digit, s sign, H hex digit.
T = "nn nnn nnnn"
TS = f"{T} nn.nn"
FREQUENCY = "/snnnnn.n nnn.n snn.nn"
POSITION = f"/snnn/snn.nnn/snnn.nnn/nnn nnn.n nnn.n/nn/{T}/n/nnn.n nnn.n\n"
LEO = f"/nnnn{FREQUENCY}/{TS}/nn\n"
PASS = f"/nnnn/sn{FREQUENCY}/{TS}/n\n/n/nn.nnn/nnnn/nn"
MEO = f"/nnnn{FREQUENCY}/{TS}\n/{TS}/nn"
SATELLITES = f"/nnn{' nnn' * 16}\n"
NO_DOA = f"/nn.nn/nn/nn/nnn\n{SATELLITES}"
DOA = "/snnn/snn.nnn/snnn.nnn/nnn/nnn.nn\n"
DOA += f"/nn.nn/nn/nn/nn.nnnnnn/nn/nnn/nnn nnn.n nnn.n\n{SATELLITES}"
SGB = f"/{'H' * 51}\n/n/{'H' * 23}\n"
SGB_MEO = f"/nnnn{FREQUENCY}/{TS}/{TS}/nn\n{SGB}"
ANTENNAS = f"/nnnnnn{' nnnnnn' * 8}\nnnnnnn{' nnnnnn' * 7}\n"
ALERTS = [
    ((122, 123, 124, 132, 134), "/nnn", f"{LEO}/{'H' * 30}\n"),
    ((125, 126, 127, 133, 135), "/nnn", f"{PASS}\n/{'H' * 30}\n{POSITION * 2}"),
    ((142, 143, 144, 136, 138), "", f"{MEO}/{'H' * 36}\n{NO_DOA}"),
    ((145, 146, 147, 137, 139), "", f"{MEO}/{'H' * 36}\n{DOA}"),
    ((322, 323, 324, 332, 334), "/nnn", LEO + SGB),
    ((342, 343, 344, 336, 338), "", SGB_MEO + NO_DOA + ANTENNAS),
    ((345, 346, 347, 337, 339), "", SGB_MEO + DOA + ANTENNAS),
    ((121,), "/nnn", f"{PASS}/nnnn nn\n{POSITION * 2}"),
    ((141,), "", f"{MEO}\n{DOA}"),
]
SHAPES = {
    **{
        (sit, count): f"{heading}/0{count}\n{block * count}"
        for sits, heading, block in ALERTS
        for sit in sits
        for count in (1, 3)
    },
    **{(sit, 0): "\n/H H\n  nn/nn\nQQQQ\n" for sit in (605, 915, 927, 985)},
    (185, 0): "\n/\nn. HH\nQQQQ\n",
    (925, 0): f"\n/{'H' * 15}\n/HH\nQQQQ\n",
    (926, 0): f"\n/{'H' * 23}\n/HH\nQQQQ\n",
}
ALPHABETS = {"n": "0123456789", "s": "+-", "H": "0123456789ABCDEF"}


def filled(shape, random):
    return re.sub("[nsH]", lambda symbol: random.choice(ALPHABETS[symbol[0]]), shape)


@pytest.mark.parametrize(("sit", "count"), SHAPES)
@settings(max_examples=size(3, thoroughly=10), suppress_health_check=list(HealthCheck))
@given(random=st.randoms(use_true_random=True))
def test_every_layout_reads_and_writes_any_values(sit, count, random):
    shape = f"/nnnnn nnnnn/nnnn/{T}\n/{sit}/nnnn{SHAPES[sit, count]}/LASSIT\n/ENDMSG\n"
    text = filled(shape, random)
    message = FORMATS.parse(text)
    assert (message.sit, len(message.solutions)) == (sit, count)
    assert FORMATS.write(message) == text
    # A line break before the destination forces the field-by-field reading.
    assert FORMATS.parse(text.replace(f"\n/{sit}/", f"\n/{sit}\n/", 1)) == message
    assert all(finding.problem.endswith(".") for finding in FORMATS.check(message))


def test_commissioning_messages_are_in_range_and_written_back_the_same():
    files = sorted(outside("sit-in").iterdir())
    assert len(files) == 35
    for file in files:
        text = file.read_text()
        message = FORMATS.parse(text)
        assert message.sit == int(file.name.split(".")[-2])
        assert FORMATS.write(message).splitlines() == text.splitlines(), file.name
        assert FORMATS.check(message) == [], file.name


def test_doppler_keys():
    message = FORMATS.parse(DOPPLER)
    assert message.header == {
        "number": "00417",
        "original_number": "00000",
        "sender": "2271",
        "transmit_time": "25 059 1412",
        "destination": "2270",
        "spacecraft": "013",
    }
    names = "status area latitude longitude ellipse_angle ellipse_major ellipse_minor"
    names += " probability next_visibility confidence residual"
    a = "+|227|+45.125|-004.750|110|002.4|001.1|87|25 059 1544|4|000.6 000.2"
    b = "+|232|+51.500|-021.250|075|006.0|002.3|13|00 000 0000|9|002.8 001.9"
    assert message.solutions[0] == {
        "source": "2271",
        "local_flag": "+",
        "band": "4",
        "bias": "+12004.5",
        "bias_deviation": "001.2",
        "drift": "-00.31",
        "time": "25 059 1403 17.42",
        "window_factor": "0",
        "iterations": "3",
        "cross_track_angle": "11.250",
        "second_source": "0000",
        "points": "14",
        "beacon_message": "ABCDEF0123456789ABCDEF01234567",
        **{f"a_{name}": value for name, value in zip(names.split(), a.split("|"), strict=True)},
        **{f"b_{name}": value for name, value in zip(names.split(), b.split("|"), strict=True)},
    }


def test_doa_keys():
    assert FORMATS.parse(SGB_DOA).solutions[0] == {
        "source": "2276",
        "bias": "+25000.0",
        "bias_deviation": "999.9",
        "drift": "+99.99",
        "time": "25 059 1410 01.50",
        "last_time": "25 059 1414 31.75",
        "points": "07",
        "beacon_message": "0123456789ABCDEF" * 3 + "012",
        "bch_errors": "2",
        "hex_id": "ABCDEF0123456789ABCDEF0",
        "status": "-",
        "area": "227",
        "latitude": "+46.000",
        "longitude": "-005.500",
        "quality": "640",
        "expected_error": "003.70",
        "carrier_to_noise": "35.25",
        "networked_channels": "00",
        "channels": "04",
        "altitude": "00.020000",
        "indicator": "00",
        "packets": "019",
        "ellipse_angle": "140",
        "ellipse_major": "003.1",
        "ellipse_minor": "001.4",
        "satellites": "412 419 430 317" + " 000" * 13,
        "antennas": "227601 227602 227603 227604" + " 000000" * 12 + " 227617",
    }


def test_a_doppler_solution_can_be_written_without_its_positions():
    assert FORMATS.write(replace(FORMATS.parse(DOPPLER), sit=122)).splitlines()[1:-2] == [
        "/122/2270/013/01",
        "/2271/+12004.5 001.2 -00.31/25 059 1403 17.42/14",
        "/ABCDEF0123456789ABCDEF01234567",
    ]


@pytest.mark.parametrize(
    ("key", "value", "line", "field"),
    [
        ("b_latitude", "51.5", 12, "MF 25"),
        ("b_latitude", 51.5, 12, "MF 25"),
        ("points", None, 9, "MF 21"),
        ("beacon_message", "A" * 30 + "\n/ENDMSG", 10, "MF 23"),
    ],
)
def test_a_malformed_value_is_not_written(key, value, line, field):
    message = FORMATS.parse(DOPPLER)
    good = message.solutions[0]
    with pytest.raises(FormatError) as refusal:
        FORMATS.write(replace(message, solutions=(good, {**good, key: value})))
    assert (refusal.value.line, refusal.value.field, refusal.value.sit) == (line, field, 125)


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"solutions": ()}, "MF 8"),
        ({"solutions": FORMATS.parse(DOPPLER).solutions * 100}, "MF 8"),
        ({"header": {}}, "MF 1"),
        ({"sit": 145}, "MF 14b"),
        ({"sit": 915}, "MF 41"),
        ({"sit": 1000}, "MF 4"),
    ],
)
def test_an_incomplete_message_is_not_written(change, field):
    with pytest.raises(FormatError) as refusal:
        FORMATS.write(replace(FORMATS.parse(DOPPLER), **change))
    assert refusal.value.field == field


@pytest.mark.parametrize("text", [ORBITS, changed(ORBITS, "/215/2270/01", "/416/2270")])
def test_a_sit_without_a_layout_is_forwarded_unchanged(text):
    message = FORMATS.parse(text)
    assert message.text.split("\n") == text.splitlines()[2:5]
    onward = Message(message.sit, {**message.header, "destination": "2240"}, text=message.text)
    assert FORMATS.write(onward) == changed(text, "/2270", "/2240")


@pytest.mark.parametrize("body", ["/1\n/ENDMSG\n/2", DOPPLER[:80]])
def test_a_sit_without_a_layout_cannot_carry_framing(body):
    with pytest.raises(FormatError, match="a line of the body"):
        FORMATS.write(replace(FORMATS.parse(ORBITS), text=body))

"""A refused alert goes to nobody, but its alarm and the archive name its beacon and positions."""

from random import Random

import pytest

from mcc.beacon import decode
from mcc.core import MemoryState
from mcc.distribution.causes import Cause
from tests.support.archived import ArchivedMcc
from tests.support.command import json_lines, mcc
from tests.support.desk import (
    FRANCE,
    GERMANY,
    ITALY,
    SPAIN,
    START,
    Desk,
    doppler,
    doppler_lines,
    envelope,
    epirb,
    flipped,
    meosar,
    plain,
    sgb,
)

FGB, SGB = epirb(SPAIN), sgb(SPAIN)
ENCODED = {"encoded": SPAIN}
DOPPLER, DOA = {"doppler_a": FRANCE, "doppler_b": ITALY}, {"doa": FRANCE}
KINDS = {
    "122": (plain(FGB), FGB, ENCODED),
    "125": (doppler(FGB, FRANCE, ITALY), FGB, DOPPLER | ENCODED),
    "142": (meosar(FGB), FGB, ENCODED),
    "145": (meosar(FGB, FRANCE), FGB, DOA | ENCODED),
    "322": (plain(SGB), SGB, ENCODED),
    "342": (meosar(SGB), SGB, ENCODED),
    "345": (meosar(SGB, FRANCE), SGB, DOA | ENCODED),
}
DAMAGE = {
    "a field": lambda text: text.replace("+12000.0", "+1200.0"),
    "the first line": lambda text: "#?" + text[9:],
    "the SIT number": lambda text: text[:32] + "?" + text[33:],
    "the SIT of an interferer": lambda text: text[:31] + "121" + text[34:],
    "no header": lambda text: text.split("\n", 2)[2],
    "no trailer": lambda text: text.partition("/LASSIT")[0],
    "no line breaks": lambda text: text.replace("\n", "").replace("/LASSIT", ""),
    "wrapped anew": lambda text: "\r\n".join(
        text.replace("\n", " ")[at : at + 37] for at in range(0, len(text), 37)
    ),
    "no slash at a line's start": lambda text: text.replace("\n/", "\n"),
    "small letters": lambda text: text.lower().replace("+12000.0", "x"),
    "the detect time": lambda text: text.replace(" 00.00/", " 0.00/"),
}
each_kind = pytest.mark.parametrize(("text", "message", "positions"), KINDS.values(), ids=KINDS)


@pytest.fixture(scope="module")
def process():
    core = Desk().core
    return lambda text: core.process(text, START, MemoryState())


def named(outcome):
    """Encoded positions are rounded to the beacon's resolution."""
    return [
        (each.hex_id, {at[0]: (round(at[1], 2), round(at[2], 2)) for at in each.observed.fixes})
        for each in outcome.decisions
        if each.observed
    ]


def id_of(message):
    return decode(message).hex_id


@each_kind
@pytest.mark.parametrize("damage", DAMAGE)
def test_every_kind_of_alert_is_named_and_changes_nothing(
    process, text, message, positions, damage
):
    outcome = process(DAMAGE[damage](text))
    assert named(outcome) == [(id_of(message), positions)]
    (decision,), (alarm,) = outcome.decisions, outcome.alarms
    assert (decision.cause, decision.sent, decision.site) == (Cause.CORRUPT, (), None)
    assert (outcome.changes, outcome.alerts, alarm.kind) == ({}, {}, "refused")
    assert alarm.text.startswith("A corrupt message from ")
    assert id_of(message) in alarm.text
    assert ("46.5000 N 2.0000 E" in alarm.text) == (len(positions) > 1)


@each_kind
def test_no_character_lost_outside_the_beacon_message_hides_it(process, text, message, positions):
    start = text.index(message)
    for at in (*range(start), *range(start + len(message), len(text))):
        outcome = process(text[:at] + text[at + 1 :])
        assert [each.hex_id for each in outcome.decisions] == [id_of(message)], at
        assert named(outcome)[0][1].keys() <= positions.keys(), at


@each_kind
def test_a_message_cut_anywhere_names_only_what_it_held(process, text, message, positions):
    # BCH-1 ends in the 21st digit, and the bits that are checked with it in the 22nd.
    readable_from = text.index(message) + (22 if message == FGB else 51)
    for end in range(len(text) - 2):
        found = named(process(text[:end]))
        assert [hex_id for hex_id, _ in found] == [id_of(message)] * (end >= readable_from), end


@each_kind
@pytest.mark.parametrize("sit", ["195", "185", "445"])
def test_an_alert_under_another_sit_number_is_named(process, text, message, positions, sit):
    outcome = process(text[:31] + sit + text[34:])
    assert named(outcome) == [(id_of(message), positions)]
    assert id_of(message) in outcome.alarms[-1].text


def test_a_narrative_that_quotes_an_alert_names_nothing(process):
    assert named(process(envelope(915, "", ["/WE SENT", plain(FGB), "QQQQ"]))) == []


def test_each_solution_keeps_its_own_positions(process):
    one, two, three = (epirb(serial=n) for n in (1, 2, 3))
    lines = [
        *doppler_lines(one, (91, 0), ITALY),
        *doppler_lines(two[:9] + two[10:], GERMANY, SPAIN),
        *doppler_lines(three, FRANCE, ITALY),
    ]
    assert named(process(envelope(125, "/012/03", lines))) == [
        (id_of(one), {"doppler_b": ITALY}),
        (None, {"doppler_a": GERMANY, "doppler_b": SPAIN}),
        (id_of(three), DOPPLER),
    ]


def test_a_damaged_second_generation_message_is_named_by_mf_92(process):
    assert named(process(meosar(SGB, FRANCE).replace(SGB, SGB[1:]))) == [(id_of(SGB), DOA)]


def test_both_are_named_where_the_message_and_mf_92_differ(process):
    other = sgb(SPAIN, country=226)
    outcome = process(meosar(SGB, FRANCE).replace(SGB, other)[:-9])
    assert named(outcome) == [(id_of(other), DOA | ENCODED), (id_of(SGB), DOA)]


def test_bit_errors_leave_the_id_as_sent_and_no_encoded_position(process):
    broken = flipped(FGB, 90, 95, 100, 105)
    outcome = process(doppler(broken, FRANCE, ITALY)[:-9])
    bits_26_to_85 = f"{int(broken, 16) >> 59 & 2**60 - 1:015X}"
    assert named(outcome) == [(bits_26_to_85, DOPPLER)]
    assert "(invalid message)" in outcome.alarms[0].text
    uncorrected = meosar(SGB, FRANCE).replace("\n/0/", "\n/N/")
    assert named(process(uncorrected[:-9])) == [(id_of(SGB), DOA)]


@pytest.mark.parametrize(("message", "kept"), [(SGB, 30), (SGB, 36), (FGB, 24)])
def test_a_message_cut_to_the_length_of_another_kind_is_no_other_beacon(process, message, kept):
    outcome = process(meosar(message, FRANCE).replace(message, message[:kept]))
    assert [each.hex_id for each in outcome.decisions] == [id_of(message)]


def test_a_position_without_its_sign_is_not_guessed(process):
    assert named(process(meosar(epirb(), FRANCE).replace("+002.000", "002.000")))[0][1] == {}


def test_junk_names_no_beacon(process):
    random = Random(1)
    for length in (15, 22, 23, 30, 36, 51, 64, 5000):
        for between in ("/", "\n", "/12/", "\n/"):
            runs = (random.randbytes(length).hex()[:length] for _ in range(200))
            assert named(process(between.join(runs))) == []
    for junk in (random.randbytes(2_000_000).decode("latin-1"), "/" * 10**6, "F" * 10**6, ""):
        assert named(process(junk)) == []


def test_no_more_are_named_than_a_message_can_hold(process):
    lines = [line for n in range(3000) for line in doppler_lines(epirb(serial=n), FRANCE, ITALY)]
    outcome = process(envelope(125, "/012/99", lines))
    assert named(outcome) == [(id_of(epirb(serial=n)), DOPPLER) for n in range(99)]


@each_kind
def test_an_impossible_value_is_named_too(process, text, message, positions):
    outcome = process(text.replace("069 1200 00.00", "069 2500 00.00"))
    assert named(outcome) == [(id_of(message), positions)]
    (decision,), (alarm,) = outcome.decisions, outcome.alarms
    assert (decision.cause, decision.solution, outcome.changes) == (Cause.OUT_OF_RANGE, 0, {})
    assert (alarm.kind, id_of(message) in alarm.text) == ("refused", True)
    assert alarm.text.startswith(f"SIT {outcome.sit} from 9991: MF 14")


def test_only_the_suppressed_solution_and_its_possible_positions_are_in_the_alarm(process):
    good = epirb(serial=2)
    lines = [*doppler_lines(epirb(), (91, 0), ITALY), *doppler_lines(good, FRANCE, GERMANY)]
    (alarm,) = process(envelope(125, "/012/02", lines)).alarms
    assert alarm.text.endswith(f"Beacon {id_of(epirb())}: Doppler B 43.0000 N 12.0000 E.")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [("+12000.0", "+1200.0", "corrupt"), ("1200 00.00", "2500 00.00", "out_of_range")],
)
def test_the_operator_finds_it_by_id_and_by_area(tmp_path, old, new, cause):
    other = epirb(serial=2)
    lines = [*doppler_lines(other, FRANCE, ITALY), *doppler_lines(FGB, GERMANY, ITALY)]
    with ArchivedMcc(tmp_path) as centre:
        centre.take(envelope(125, "/012/02", lines).replace(old, new))

    def found(*options):
        lines = json_lines(mcc("search", tmp_path, "--json", *options))
        return [(each["hex_id"], each["cause"]) for each in lines]

    assert found("--hex-id", id_of(FGB)) == [(id_of(FGB), cause)]
    assert found("--south", 50) == found("--west", -5, "--east", -3) == [(id_of(FGB), cause)]
    assert found("--south", 46, "--north", 47) == [(id_of(other), cause)]
    (story,) = json_lines(mcc("explain", id_of(FGB), tmp_path, "--json"))
    (step,) = story["steps"]
    assert (story["reference"], step["cause"], step["detected"]) == (None, cause, None)
    assert "Doppler A: 51.0000 N 10.0000 E" in mcc("explain", id_of(FGB), tmp_path).stdout


def test_a_longitude_that_has_lost_a_zero_is_read(process):
    text = meosar(epirb(), FRANCE).replace("+002.000/500", "+02.000/5")
    assert named(process(text)) == [(id_of(epirb()), DOA)]

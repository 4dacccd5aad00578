"""The sequences of C/S T.005 Annex D, with the bit errors that it lists, and its limit in 5.3.8."""

from random import Random

import pytest

from mcc.beacon import decode
from mcc.simulator.beacons.activations import activate
from mcc.simulator.luts.message_validation import receive_all, validated
from mcc.simulator.luts.reception import receive
from tests.simulator.script import ELT_DT, EPIRB, FRANCE, GNSS_EPIRB, PARIS, SGB


def sent_by(model, position=PARIS):
    return activate(Random(1), model, FRANCE, position, 0, 3600).message_at(600)


SHORT, LONG = int(sent_by(EPIRB), 16), int(sent_by(GNSS_EPIRB), 16)
MOVED = int(sent_by(GNSS_EPIRB, PARIS._replace(latitude=47.9)), 16)
ONES = 0xFFFFFFFF


def wrong(message, *bits):
    return message ^ sum(1 << 144 - bit for bit in bits)


INVALID = wrong(LONG, 41, 42, 43, 44, 95)
ANNEX_D = {
    "BV1": ([wrong(SHORT, 44, 48)], SHORT),
    "MV1": ([wrong(LONG, 44, 48, 133, 134), wrong(LONG, 52, 56, 60)], LONG | ONES),
    "MV2": ([LONG, LONG, LONG, MOVED, wrong(MOVED, 141, 142)], LONG),
    "MV3": (
        [wrong(LONG, 88, 96, 104), wrong(LONG, 44, 48, 52, 56), wrong(LONG, 44, 48, 52, 60)],
        None,
    ),
    "MV4": ([wrong(LONG, 42, 44, 46)], None),
    "LP2": ([LONG] * 3 + [MOVED] * 3, MOVED),
    "LP3": ([wrong(LONG, 48, 141, 143)] * 2 + [wrong(LONG, 48)], LONG | ONES),
    "LP4": (
        [
            LONG,
            LONG,
            wrong(LONG, 41, 42, 43, 44),
            MOVED,
            wrong(MOVED, 142, 143),
            wrong(MOVED, 138, 139),
        ],
        LONG,
    ),
    "IV1": ([wrong(LONG, 41, 42, 43, 44), INVALID, INVALID, INVALID], INVALID | ONES),
}


@pytest.mark.parametrize("test", ANNEX_D)
def test_the_lut_sends_what_annex_d_expects(test):
    heard, expected = ANNEX_D[test]
    assert validated(heard, is_located=True) == expected


def test_an_invalid_message_without_a_position_is_suppressed():
    assert validated([INVALID] * 4, is_located=False) is None


def test_two_bursts_with_three_errors_each_confirm_each_other():
    heard = [wrong(SHORT, 42, 44, 46), wrong(SHORT, 52, 56, 60)]
    assert validated(heard, is_located=False) == SHORT


@pytest.mark.parametrize(("model", "refined"), [(ELT_DT, True), (GNSS_EPIRB, False)])
def test_only_an_aircrafts_refined_position_is_trusted_from_one_burst(model, refined):
    reception = receive_all([sent_by(model)], Random(1), 0, is_located=False)
    assert decode(reception.message).position.refined == refined


@pytest.mark.parametrize("model", [EPIRB, GNSS_EPIRB, SGB], ids=["short", "long", "SGB"])
def test_under_one_in_ten_thousand_is_damaged_even_from_single_bursts(model):
    sent, random = sent_by(model), Random(1)
    heard = [receive_all([sent], random, 0.05, is_located=True) for _ in range(50_000)]
    reported = list(filter(None, heard))
    assert 0.95 < len(reported) / len(heard) < 1
    assert sum(each.is_damaged for each in reported) / len(reported) < 1e-4
    assert sum(receive(sent, random, 0.05).is_damaged for _ in range(5000)) / 5000 > 1e-2

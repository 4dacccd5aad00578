"""The inputs of the 2024 commissioning tests of HKMCC and CNMCC, and what they must produce."""

import pytest

from mcc.core import Core
from mcc.core.replay import Replay
from mcc.settings import SettingsSource
from tests.support.desk import START, title
from tests.support.outside import outside

SETTINGS = [
    "rules.edition=2024",
    "rules.check_encoded_footprint=false",
    "luts.4774.fast_moving_doa=false",
    "luts.4774.meets_anomaly_rate=true",
    "luts.4774.error_estimate_trusted=true",
]
LOCATED, CONFLICT = "INITIAL LOCATED ALERT", "POSITION CONFLICT ALERT"
CONFIRMED, UPDATE = "POSITION CONFIRMED ALERT", "POSITION UPDATE ALERT"
NOCR = "NOTIFICATION OF COUNTRY OF BEACON REGISTRATION ALERT"
ANY = "may be sent or not"


def expect(rcc=None, *sits, optional=()):
    """For one solution: the title of its SIT 185, and its SITs to JAMCC."""
    return rcc, set(sits), set(optional)


NOTHING, NO_RCC = expect(), expect(optional=range(1000))
NOT_RELIABLE = ["sgb_2.04", "sgb_2.05", "sgb_2.06", "eltdt_1.1", "eltdt_2.1", "eltdt_3.1"]
GROUPS = [
    {
        "sgb_1.1.1": [expect(LOCATED, 332)],
        "sgb_1.1.2": [expect(CONFLICT, 323)],
        "sgb_1.1.3": [expect(CONFLICT, 323)],
        "sgb_1.1.4": [expect(CONFLICT, 346)],
        "sgb_1.1.5": [expect(CONFIRMED, 324, 334)],
    },
    {"sgb_1.3.1": [expect(NOCR, 345)], "sgb_1.3.2": [expect(ANY, 347)]},
    *({name: [NOTHING]} for name in ("sgb_2.01.1", "sgb_2.03", "eltdt_8.1", "eltdt_8.2")),
    {"sgb_2.02": [NOTHING, expect(LOCATED, 337)]},
    *({name: [expect(LOCATED)]} for name in NOT_RELIABLE),
    {"sgb_2.07": [expect(None, 337)]},
    {"eltdt_5.1": [expect(NOCR, 122)]},
    {"eltdt_8.3": [expect(None, 145, optional=[137])]},
    {"eltdt_9.1": [expect(None, 142)]},
    {
        "sgb_3.1.1": [expect(LOCATED, 337)],
        "sgb_3.1.2": [NOTHING],
        "sgb_3.1.3": [expect("ROTATING FIELD UPDATE ALERT", optional=[345])],
    },
    {
        "sgb_10.1": [expect(LOCATED, 337)],
        "sgb_10.2": [expect(optional=[345]), expect(UPDATE, optional=[345])],
        "sgb_10.3": [NO_RCC],
        "sgb_10.4": [expect(optional=[345]), expect(CONFLICT, optional=[346])],
        "sgb_10.5": [NO_RCC],
        "sgb_10.6": [expect("USER CANCELLATION ALERT", optional=[345])],
    },
    {
        "eltdt_13.1": [expect(LOCATED, 145, optional=[137])],
        "eltdt_13.2": [expect(UPDATE, 145), expect(UPDATE, 145)],
        "eltdt_13.3": [expect(UPDATE, 145)],
        "eltdt_13.4": [expect(UPDATE, 145)],
    },
]


@pytest.mark.parametrize("group", GROUPS, ids=lambda group: next(iter(group)))
def test_group(group):
    mcc = "HKMCC" if next(iter(group)).startswith("sgb") else "CNMCC"
    replay = Replay(Core(SettingsSource(None, [f"mcc={mcc}", *SETTINGS]).load()), START)
    for name, expected in group.items():
        (file,) = outside("sit-in").glob(f"{name}.???.txt")
        decisions = replay.process(file.read_text()).decisions
        for decision, (rcc, sits, optional) in zip(decisions, expected, strict=True):
            to_jamcc = {each.sit for each in decision.sent if each.to == "JAMCC"}
            assert to_jamcc - optional == sits, name
            words = [each for each in decision.sent if each.sit == 185]
            if rcc != ANY:
                assert [title(decision, each.to) for each in words] == ([rcc] if rcc else []), name
            assert {each.sit for each in decision.sent if each.to != "JAMCC"} <= {185, 985}
            for each in words:
                assert ("IS NOT RELIABLE" in each.text) == (name in NOT_RELIABLE)
                assert "DOPPLER" not in each.text
            if name in NOT_RELIABLE:
                assert len(decision.sent) == 1


def test_every_input_is_in_a_group():
    names = {file.name.rsplit(".", 2)[0] for file in outside("sit-in").iterdir()}
    assert names == {name for group in GROUPS for name in group}

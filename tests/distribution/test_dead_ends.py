"""Inputs on which MCCs that follow A.001 to the letter tell nobody. Results are model-labelled."""

from pathlib import Path

import pytest

from tests.support.desk import Desk

CASES = Path(__file__).with_name("dead_ends")


class Run:
    def __init__(self, texts, mcc="FMCC"):
        desk = Desk(mcc)
        self.outcomes = [desk.process(text) for text in texts]
        self.sent = [each for its in self.outcomes for it in its.decisions for each in it.sent]
        self.alarms = [alarm.kind for each in self.outcomes for alarm in each.alarms]

    @classmethod
    def of(cls, case, mcc="FMCC"):
        return cls([file.read_text() for file in sorted((CASES / case).iterdir())], mcc)

    def to(self, destination, sit=None):
        return [it.text for it in self.sent if it.to == destination and sit in (None, it.sit)]

    def last_went_to(self):
        return {each.to for each in self.outcomes[-1].decisions[0].sent}


@pytest.mark.parametrize("order", [list, reversed])
@pytest.mark.parametrize("case", ["lone-burst-nobody-told", "corroborated-here-withheld-there"])
def test_spain_gets_the_position_of_a_lone_burst_that_france_can_corroborate(case, order):
    spain = Run(order(Run.of(case).to("SPMCC")), "SPMCC")
    assert any("GNSS - 40 2" in text for text in spain.to("SPOC-ES", 185))
    assert "nobody_told" not in spain.alarms


@pytest.mark.parametrize("case", ["peer-map-differs", "peer-map-differs-eltdt"])
def test_an_alert_that_each_map_gives_to_the_other_is_kept(case):
    run = Run.of(case)
    (alert,), (narrative,) = run.to("SPOC-FR", 185), run.to("SPMCC")
    assert "DOA - 42 23.4N  002 51.6E" in alert
    assert "MAY BE FOR SPOC-ES" in alert
    assert "/915/2240" in narrative
    assert run.outcomes[0].decisions[0].hex_id in narrative
    assert run.alarms == ["misrouted"]


@pytest.mark.parametrize("case", ["boundary-match-doa", "boundary-match-gnss"])
def test_both_sides_of_a_boundary_go_on_hearing(case):
    assert Run.of(case).last_went_to() == {"SPOC-FR", "SPMCC"}


def test_yesterdays_solution_confirms_nothing_today():
    run = Run.of("yesterday-confirms-today")
    today, yesterday, live = (each.decisions[0] for each in run.outcomes)
    assert today.site == live.site != yesterday.site
    assert (live.status, live.action, run.last_went_to()) == ("Sw2", "Aw7", {"SPOC-FR"})
    assert "MCC REFERENCE - 47 00.0N" in run.to("SPOC-FR")[-1]
    assert len(run.to("UKMCC", 147)) == 1


def test_an_aircrafts_first_valid_position_goes_to_its_region_with_no_reference():
    run = Run.of("eltdt-after-invalid")
    assert {"UKMCC", "SPOC-FR"} <= run.last_went_to()
    assert "MCC REFERENCE" not in run.to("SPOC-FR", 185)[-1]


def test_a_damaged_copy_of_a_ship_security_alert_goes_to_the_flag_state_alone():
    assert [each.to for each in Run.of("ship-security-same-bits").sent] == ["JAMCC", "JAMCC"]


def test_a_damaged_copy_of_a_test_message_is_filtered():
    run = Run.of("test-beacon-same-id")
    assert run.sent == []
    assert [each.decisions[0].cause for each in run.outcomes] == ["test_beacon"] * 2


def test_five_positions_that_agree_replace_the_confirmed_one_once():
    run = Run.of("drifted-away", "USMCC")
    alerts = run.to("SPOC-US", 185)
    assert ["RE-ESTABLISHED" in each for each in alerts].count(True) == 1
    assert ["CONFLICT" in each for each in alerts].count(True) == 1
    assert run.alarms == ["reference_position"]

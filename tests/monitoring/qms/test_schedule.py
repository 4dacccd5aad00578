"""When a day is assessed, and settings that would give false figures."""

import pytest

from mcc.monitoring.qms.downtime import Absence, Watch
from mcc.monitoring.qms.schedule import days_due
from mcc.settings import SettingsError, SettingsSource
from mcc.settings.qms import QmsSettings
from tests.support.qms import BEACON, DAY, FIRST_DAY, MINUTE, SECOND, designated, midnight

START = midnight(FIRST_DAY)
WATCH = Watch(START - 60 * MINUTE, START)


def due(part, now, last=None, watch=WATCH):
    return [(day - FIRST_DAY).days for day in days_due(part, last, watch, QmsSettings(), now)]


@pytest.mark.parametrize(("part", "minutes"), [("leo", 14 * 60), ("geo", 30), ("meo", 30)])
def test_the_first_whole_day_is_due_at_the_standards_time(part, minutes):
    when = START + DAY + minutes * MINUTE
    assert (due(part, when - SECOND), due(part, when)) == ([], [0])
    assert due(part, when, last=FIRST_DAY) == []


def test_catching_up_is_in_order_and_bounded():
    assert due("geo", START + 4.5 * DAY, last=FIRST_DAY) == [1, 2, 3]
    assert due("geo", START + 20.5 * DAY, last=FIRST_DAY) == list(range(13, 20))


def test_after_downtime_the_backlog_is_awaited():
    back = START + 2.5 * DAY
    watch = WATCH.kept_until(back)
    assert watch.absences == (Absence(START, back),)
    assert watch.kept_until(back + MINUTE).absences == watch.absences
    assert due("geo", back + 14 * MINUTE, watch=watch) == []
    assert due("geo", back + 15 * MINUTE, watch=watch) == [0, 1]


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ('[qms.luts.2472]\nkind = "geolut"', "needs its satellites"),
        ('[qms.luts.2471]\nkind = "leolut"\nsatellites = [264]', "satellite 264"),
        (designated(BEACON, "meo", more="period_seconds = 1700"), "must divide a day"),
        (designated(BEACON, "meo", more='luts = ["2476"]'), "names LUT 2476"),
        (designated(BEACON, "meo", more=f'alternative_for = "{"A" * 15}"'), "a main beacon"),
    ],
)
def test_bad_settings_are_named(tmp_path, text, complaint):
    (tmp_path / "mcc.toml").write_text(text)
    with pytest.raises(SettingsError, match=complaint):
        SettingsSource(tmp_path / "mcc.toml").load()

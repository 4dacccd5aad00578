"""Fourteen days of SIT text through the archive, the measures and the core (A.003 2.4, 2.5).

Days are counted from 0, and an assessment goes by the last day of its period.
"""

import json
import re

import pytest

from mcc.beacon import decode
from mcc.core.qms.standing import history, standings
from tests.support.desk import epirb
from tests.support.qms import (
    DAY,
    FIRST_DAY,
    MINUTE,
    NodalMcc,
    doppler,
    meosar,
    midnight,
    sky_passes,
)

DAYS = range(14)
LEO_KM = {3: 7, 4: 7, 5: 30, 6: 30}
MEO_KM = {4: (1, 1, 1, 1, 7), 5: 30, 6: 30, 7: 30}
GEO_SILENT = range(6, 12)
IN_FRANCE = (46.5, 2.0)


def passes_on(index, after_hours=0):
    start = midnight(FIRST_DAY + index * DAY)
    return sky_passes(FIRST_DAY, start + after_hours * 60 * MINUTE, start + DAY, IN_FRANCE)


def distress(part, index):
    return epirb(serial=index + (100 if part == "leo" else 200))


@pytest.fixture(scope="module")
def mcc(tmp_path_factory):
    """Each day, after both assessments, a new beacon in distress is located by each LUT."""
    alerts = []
    for index in DAYS:
        tca, _ = max(passes_on(index, after_hours=15), key=lambda each: each[1])
        alerts.append(doppler(tca, 0, beacon=distress("leo", index), place=IN_FRANCE, delay=MINUTE))
        alerts.append(meosar(tca, 100, 0, beacon=distress("meo", index), place=IN_FRANCE))
    with NodalMcc(tmp_path_factory.mktemp("fortnight")) as mcc:
        mcc.live(
            FIRST_DAY,
            len(DAYS),
            leo_km=lambda index: LEO_KM.get(index, 1),
            meo_km=lambda index: MEO_KM.get(index, 1),
            geo=lambda index: index not in GEO_SILENT,
            also=alerts,
        )
        yield mcc


def statuses(mcc, metric):
    """The first letter of each day's."""
    (standing,) = (each for each in standings(mcc.store) if each.metric == metric)
    return "".join(day.status[0] for day in history(mcc.store, standing))


def notices(mcc, part):
    """What the LUT's own MCC was sent: the days, by SIT and subject."""
    found = {}
    for record in mcc.period().records(kind="command"):
        if (command := json.loads(record.text)).get("part") == part:
            index = int(command["day"][-2:]) - FIRST_DAY.day
            for sent in (sent for verdict in record.verdicts for sent in verdict.sent):
                if sent.to == "ITMCC":
                    subject = re.search(r"SUBJECT: ([^\r\n]*)", sent.text)[1]
                    found.setdefault((sent.sit, subject), []).append(index)
    return found


def days_without_a_position(mcc, part):
    """Fails unless the rescue centre was told of every day's beacon."""
    told = {
        verdict.hex_id: sent.text
        for record in mcc.period().records(kind="message")
        for verdict in record.verdicts
        for sent in verdict.sent
        if sent.sit == 185
    }
    return [n for n in DAYS if not re.search("46 30", told[decode(distress(part, n)).hex_id])]


def test_a_leolut_drifts_and_recovers(mcc):
    """R.5 is about 2/3 on day 3: a warning. It is about 1/3 on day 4: under 60%, so Red.

    Day 9's three days are the first without a bad one. Day 4 is assessed at 14:00 on day 5.
    """
    a, b, c = (len(mcc.leo_day(FIRST_DAY + index * DAY)) for index in (1, 2, 3))
    assert 0.6 <= (a + b) / (a + b + c) < 0.95
    assert statuses(mcc, "leo_accuracy") == statuses(mcc, "leo_availability") == "GGGGRRRRRGGGGG"
    assert notices(mcc, "leo") == {
        (915, "LEOLUT LOCATION ACCURACY STATUS WARNING MESSAGE"): [3, 4, 5, 6, 7, 8],
        (605, "LEOLUT LOCATION ACCURACY NON-CONFORMITY STATUS MESSAGE"): [4],
        (605, "LEOLUT LOCATION ACCURACY CONFORMITY STATUS MESSAGE"): [9],
    }
    assert days_without_a_position(mcc, "leo") == [5, 6, 7, 8, 9]


def test_a_meolut_drifts_and_recovers(mcc):
    """On day 4, 39 of 48 multi-burst positions are within 5 km: between 65% and 90%, so Yellow."""
    assert statuses(mcc, "meo_accuracy") == "GGGGYRRRGGGGGG"
    for metric in ("meo_detection", "meo_location", "meo_ehe_quality", "meo_local_antenna"):
        assert statuses(mcc, metric) == "G" * 14
    assert notices(mcc, "meo") == {
        (915, "MEOLUT LOCATION ACCURACY NON-CONFORMITY YELLOW STATUS"): [4],
        (605, "MEOLUT LOCATION ACCURACY NON-CONFORMITY RED STATUS"): [5],
        (605, "MEOLUT LOCATION ACCURACY CONFORMITY STATUS"): [8],
    }
    assert days_without_a_position(mcc, "meo") == [6, 7, 8]


def test_a_geolut_falls_silent(mcc):
    """Red on the fourth day under 80%, and Green on the first day over it."""
    assert statuses(mcc, "geo_availability") == "GGGGGGGGGRRRGG"
    assert notices(mcc, "geo") == {
        (915, "GEOLUT AVAILABILITY STATUS WARNING MESSAGE"): list(GEO_SILENT),
        (605, "GEOLUT AVAILABILITY NON-CONFORMITY STATUS MESSAGE"): [9],
        (605, "GEOLUT AVAILABILITY CONFORMITY STATUS MESSAGE"): [12],
    }

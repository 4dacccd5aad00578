"""A nodal MCC that is given one day's counts after another."""

from datetime import UTC, date, datetime, time, timedelta
from functools import cache

from mcc.core import MemoryState
from mcc.core.qms.standing import standings
from tests.support import desk

ITALIAN = "2471"
DAY_ONE = date(2025, 3, 1)


def figure(measure, good, total=1000, *, lut=ITALIAN, **more):
    satellite = {"leo": 12, "geo": 264, "meo": None}[measure[:3]]
    counts = {"measure": measure, "good": good, "total": total}
    return {"lut": lut, "satellite": satellite, **counts, **more}


def leo(available=1000, r5=1000, r10=1000, r20=1000, **more):
    within = {5: r5, 10: r10, 20: r20}
    return [
        figure("leo_availability", available, **more),
        *(figure(f"leo_accuracy_{km}", good, **more) for km, good in within.items()),
    ]


def meo_accuracy(single_5=1000, multi_5=1000, single_20=1000, multi_20=1000, **more):
    return [
        figure("meo_accuracy_single_5", single_5, **more),
        figure("meo_accuracy_multi_5", multi_5, **more),
        figure("meo_accuracy_single_20", single_20, **more),
        figure("meo_accuracy_multi_20", multi_20, **more),
    ]


def meo_location(single=1000, multi=1000, **more):
    return [
        figure("meo_location_single", single, **more),
        figure("meo_location_multi", multi, **more),
    ]


@cache
def _core(mcc, *settings):
    return desk.Desk(mcc, *settings).core


class Desk(desk.Desk):
    """A core holds no state, so tests share one."""

    def __init__(self, mcc="FMCC", *settings):
        self.core, self.state, self.now = _core(mcc, *settings), MemoryState(), desk.START


class Nodal(Desk):
    def __init__(self, *settings):
        super().__init__("FMCC", *settings)
        self.day = DAY_ONE

    def assess(self, figures, part=None, *, late=timedelta(0)):
        """The next day, at 14:00 on the day after it."""
        day, self.day = self.day, self.day + timedelta(days=1)
        self.now = datetime.combine(self.day, time(14), UTC) + late
        part = part or figures[0]["measure"][:3]
        outcome = self.command("qms-assess", day=str(day), part=part, figures=figures)
        assert outcome.refusal is None
        return outcome

    def standing(self, metric):
        (only,) = (each for each in standings(self.state) if each.metric == metric)
        return only


def messages(outcome, to="ITMCC"):
    return [each for decision in outcome.decisions for each in decision.sent if each.to == to]


def flat(message):
    return " ".join(message.text.split())


def subjects(outcome, to="ITMCC"):
    return [
        (each.sit, flat(each).partition("SUBJECT: ")[2].partition(" 1. ")[0])
        for each in messages(outcome, to)
    ]

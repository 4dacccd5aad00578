"""The texts of A.003 Annex D."""

from collections.abc import Sequence
from datetime import date, datetime, timedelta
from enum import Enum, auto

from mcc.core.centre import Centre
from mcc.core.qms import lut_names
from mcc.core.qms.ratios import Measure
from mcc.core.qms.standing import Metric, Standing
from mcc.values import value

ALL_MCCS = "ALL MCCS"

_MONTHS = (
    *("JANUARY", "FEBRUARY", "MARCH", "APRIL", "MAY", "JUNE"),
    *("JULY", "AUGUST", "SEPTEMBER", "OCTOBER", "NOVEMBER", "DECEMBER"),
)
_ADVISED = "IN ACCORDANCE WITH COSPAS-SARSAT QMS PLEASE BE ADVISED THAT"
_WEBSITE_CHANGED = "THE CORRESPONDING CHANGE HAS BEEN MADE TO THE C/S WEBSITE"
_WEBSITE_UPDATED = "THE C/S WEBSITE HAS BEEN UPDATED FOR THE STATUS CHANGE(S)."
_PERIOD_END = "(REPORTING PERIOD END TIME)"
_PAIRS = "LEOLUT AND SATELLITE COMBINATION(S)"
_ANSWER = "THE ASSOCIATED MCC SHALL SEND A SIT 915 TO THE NODAL MCC WHEN"
_MEOLUT_TOPICS = {
    Metric.MEO_ACCURACY: "LOCATION ACCURACY",
    Metric.MEO_LOCATION: "LOCATION PROBABILITY",
    Metric.MEO_DETECTION: "DETECTION PROBABILITY",
    Metric.MEO_LOCAL_ANTENNA: "LOCAL ANTENNA AVAILABILITY",
    Metric.MEO_TIMELINESS: "TIMELINESS",
    Metric.MEO_EHE_QUALITY: "QUALITY OF LOCATION EHE",
}


class News(Enum):
    WARNING = auto()
    YELLOW = auto()
    RED = auto()
    YELLOW_FROM_RED = auto()
    NORMAL = auto()
    NORMAL_WITH_AVAILABILITY = auto()


@value
class Notice:
    metric: Metric
    news: News
    to: str | None
    """An MCC, ALL_MCCS, or None where the LUT's MCC is not known."""


@value
class _Wording:
    subject: str
    advice: str
    closing: tuple[str, ...]


def text(
    centre: Centre, now: datetime, day: date, notice: Notice, about: Sequence[Standing]
) -> str:
    end = f"0000 UTC, {_date(day + timedelta(days=1))}"
    dated = [f"DATE: {now:%H%M} UTC, {_date(now)}"]
    if notice.metric in _MEOLUT_TOPICS:
        dated, wording = [], _meolut(notice, end)
    elif notice.metric is Metric.LEO_ACCURACY:
        wording = _leolut_accuracy(notice, end)
    else:
        wording = _availability(notice, end, centre.settings.qms.leo_days)
    lines = (
        *dated,
        f"FROM: {centre.name}",
        f"TO: {notice.to}",
        f"SUBJECT: {wording.subject}",
        f"1. {_ADVISED} {wording.advice}.",
        *(_entry(centre, notice.news, each) for each in about),
        *(f"{number}. {each}" for number, each in enumerate(wording.closing, 2)),
        "REGARDS",
    )
    return "\n".join(lines)


def _availability(notice: Notice, end: str, leo_days: int) -> _Wording:
    kind, days = ("LEOLUT", leo_days) if notice.metric is Metric.LEO_AVAILABILITY else ("GEOLUT", 1)
    following = f"THE FOLLOWING {kind} AND SATELLITE COMBINATION"
    if notice.news is News.NORMAL:
        return _Wording(
            f"{kind} AVAILABILITY CONFORMITY STATUS MESSAGE",
            f"{following} AVAILABILITY HAS RETURNED TO NORMAL AS OF DATE: {end}",
            (f"{_WEBSITE_CHANGED}.",),
        )
    advice = (
        f"{following}(S) IS NOT MEETING THE REQUISITE AVAILABILITY CRITERION "
        f"FOR THE {days} DAY PERIOD ENDING AT {end}"
    )
    if notice.news is News.WARNING:
        request = "REQUEST A CHECK FOR THE CAUSE OF THE REDUCED AVAILABILITY."
        return _Wording(f"{kind} AVAILABILITY STATUS WARNING MESSAGE", advice, (request,))
    subject = f"{kind} AVAILABILITY NON-CONFORMITY STATUS MESSAGE"
    return _Wording(subject, advice, (f"{_WEBSITE_CHANGED}.",))


def _leolut_accuracy(notice: Notice, end: str) -> _Wording:
    following = "THE FOLLOWING LEOLUT AND SATELLITE COMBINATION"
    missed = "IS NOT MEETING THE REQUISITE LOCATION ACCURACY CRITERION"
    if notice.news is News.WARNING:
        return _Wording(
            "LEOLUT LOCATION ACCURACY STATUS WARNING MESSAGE",
            f"{following}(S) {missed} AT {end}",
            ("REQUEST A CHECK FOR THE CAUSE OF REDUCED LOCATION ACCURACY.",),
        )
    if notice.news is News.RED:
        suppressed = (
            "THE CORRESPONDING CHANGES TO THE LOCATION ACCURACY AND AVAILABILITY STATUS HAVE BEEN "
            f"MADE TO THE C/S WEBSITE AND DOPPLER SOLUTION DATA FOR THE {_PAIRS} IS (ARE) BEING "
            "SUPPRESSED AT THE NODAL MCC."
        )
        return _Wording(
            "LEOLUT LOCATION ACCURACY NON-CONFORMITY STATUS MESSAGE",
            f"{following} {missed} AS AT {end}",
            (suppressed, _shall_suppress("DOPPLER", _PAIRS)),
        )
    also = " AND AVAILABILITY" if notice.news is News.NORMAL_WITH_AVAILABILITY else ""
    resumed = (
        f"{_WEBSITE_CHANGED} AND DOPPLER SOLUTION DATA FOR THE ABOVE {_PAIRS} IS/ARE NO LONGER "
        "BEING SUPPRESSED AT THE NODAL MCC."
    )
    return _Wording(
        "LEOLUT LOCATION ACCURACY CONFORMITY STATUS MESSAGE",
        f"{following} LOCATION ACCURACY{also} HAS RETURNED TO NORMAL AS AT {end}",
        (resumed, _shall_resume("DOPPLER", _PAIRS)),
    )


def _meolut(notice: Notice, end: str) -> _Wording:
    topic, news, end = _MEOLUT_TOPICS[notice.metric], notice.news, f"{end} {_PERIOD_END}"
    closing = [_WEBSITE_UPDATED]
    if notice.metric is Metric.MEO_ACCURACY and news is not News.YELLOW:
        no_longer = "" if news is News.RED else "NO LONGER "
        closing[0] += (
            f" DOA SOLUTION DATA FOR THE MEOLUT(S) IS (ARE) {no_longer}BEING SUPPRESSED "
            "AT THE NODAL MCC."
        )
        closing.append(
            _shall_resume("DOA", "MEOLUT(S)") if no_longer else _shall_suppress("DOA", "MEOLUT")
        )
    if news is News.NORMAL:
        advice = f"{topic} HAS RETURNED TO NORMAL FOR THE FOLLOWING MEOLUT AT {end}"
        return _Wording(f"MEOLUT {topic} CONFORMITY STATUS", advice, tuple(closing))

    is_ehe = notice.metric is Metric.MEO_EHE_QUALITY
    criterion = "LOCATION EXPECTED HORIZONTAL ERROR (EHE)" if is_ehe else topic
    subject = f"MEOLUT {topic} NON-CONFORMITY {'RED' if news is News.RED else 'YELLOW'} STATUS"
    advice = f"THE FOLLOWING MEOLUT IS NOT MEETING THE REQUISITE {criterion} CRITERION AS OF {end}"
    if news is News.YELLOW_FROM_RED:
        subject += " (CHANGE FROM RED STATUS)"
        advice += ", BUT IS NO LONGER IN THE RED STATUS"
    request = (
        "THE ASSOCIATED MCC IS REQUESTED TO IDENTIFY"
        if notice.to == ALL_MCCS and (news is News.RED or notice.metric is Metric.MEO_ACCURACY)
        else "REQUEST IDENTIFICATION OF"
    )
    return _Wording(subject, advice, (*closing, f"{request} THE CAUSE OF NON-CONFORMING {topic}."))


def _shall_suppress(data: str, source: str) -> str:
    return (
        f"THE ASSOCIATED MCC SHALL SUPPRESS {data} SOLUTION DATA FOR THE {source}, EXCEPT FOR QMS "
        f"DATA TO BE SENT TO THE NODAL MCC. {_ANSWER} SUPPRESSION IS TURNED ON."
    )


def _shall_resume(data: str, source: str) -> str:
    return (
        f"THE ASSOCIATED MCC SHALL RESUME THE DISTRIBUTION OF {data} SOLUTION DATA PROVIDED BY "
        f"THE ABOVE {source}. {_ANSWER} DISTRIBUTION HAS RESUMED."
    )


def _entry(centre: Centre, news: News, standing: Standing) -> str:
    name = f"{standing.metric[:3].upper()}LUT {lut_names.name_and_id(centre, standing.lut)}"
    if standing.satellite:
        name += f" AND SATELLITE {standing.satellite:03}"
    # After a catch-up, a change may be announced on a day that has no figures.
    if news in (News.NORMAL, News.NORMAL_WITH_AVAILABILITY) or standing.mark:
        return name
    return name + _performance(news, standing)


def _performance(news: News, standing: Standing) -> str:
    # Rounded down, so that a ratio just short of its criterion does not seem to meet it.
    percent = {
        figure.measure: f"{100 * figure.good // figure.total} PERCENT"
        for figure in (each.figure for each in standing.components)
        if figure.beacon is None
    }
    match standing.metric:
        case Metric.LEO_AVAILABILITY | Metric.GEO_AVAILABILITY:
            (only,) = percent.values()
            return f" AVAILABILITY: {only}" if news is News.WARNING else ""
        case Metric.LEO_ACCURACY:
            wider = (
                f"R.10: {percent[Measure.LEO_ACCURACY_10]}"
                if news is News.WARNING
                else f"R.20: {percent[Measure.LEO_ACCURACY_20]}"
            )
            within_5 = percent[Measure.LEO_ACCURACY_5]
            return f"\nTHE PERFORMANCE FOR THIS COMBINATION IS R.5: {within_5}, {wider}"
        case Metric.MEO_ACCURACY:
            return (
                " THE PERFORMANCE IS\n"
                f"SINGLE BURST R.5: {percent[Measure.MEO_ACCURACY_SINGLE_5]}, "
                f"R.20: {percent[Measure.MEO_ACCURACY_SINGLE_20]}\n"
                f"MULTIPLE BURST R.5: {percent[Measure.MEO_ACCURACY_MULTI_5]}, "
                f"R.20: {percent[Measure.MEO_ACCURACY_MULTI_20]}"
            )
        case Metric.MEO_LOCATION:
            return (
                f" THE PERFORMANCE IS\nSINGLE BURST: {percent[Measure.MEO_LOCATION_SINGLE]}, "
                f"MULTI-BURST: {percent[Measure.MEO_LOCATION_MULTI]}"
            )
        case _:
            (only,) = percent.values()
            return f" THE PERFORMANCE IS: {only}"


def _date(day: date) -> str:
    return f"{day.day:02} {_MONTHS[day.month - 1]} {day.year}"

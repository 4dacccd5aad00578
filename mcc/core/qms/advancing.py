"""From the last standings and one day's figures to the next standings (A.003 2.5.2 to 2.5.5)."""

from collections.abc import Iterable, Sequence
from datetime import date, timedelta

from mcc.core.qms import criteria
from mcc.core.qms.ratios import Figure, Part
from mcc.core.qms.standing import Component, Mark, Metric, Standing, Status
from mcc.settings.qms import QmsSettings
from mcc.values import replace

AVAILABILITIES = (Metric.LEO_AVAILABILITY, Metric.GEO_AVAILABILITY)


def advance(
    last: Sequence[Standing],
    part: Part,
    day: date,
    figures: Iterable[Figure],
    settings: QmsSettings,
) -> list[Standing]:
    """Every LUT and satellite ever assessed stays in the table, with or without figures."""
    known = {(each.lut, each.satellite, each.metric): each for each in last}
    by_pair: dict[tuple[str, int | None], list[Figure]] = {key[:2]: [] for key in known}
    for figure in figures:
        by_pair.setdefault((figure.lut, figure.satellite), []).append(figure)

    standings: list[Standing] = []
    for lut, satellite in sorted(by_pair):
        row = {}
        for metric in (each for each in Metric if each.startswith(part)):
            # Before its first assessment a status is Green (2.5.5.1).
            first = Standing(lut, satellite, metric, Status.GREEN, None, day, day)
            row[metric] = known.get((lut, satellite, metric), first)
        standings += _advance_row(row, day, by_pair[lut, satellite], settings)
    return standings


def _advance_row(
    row: dict[Metric, Standing], day: date, figures: list[Figure], settings: QmsSettings
) -> list[Standing]:
    new = {metric: _next(before, day, figures, settings) for metric, before in row.items()}
    if (accuracy := new.get(Metric.LEO_ACCURACY)) and accuracy.status is Status.RED:
        new[Metric.LEO_AVAILABILITY] = replace(new[Metric.LEO_AVAILABILITY], status=Status.RED)
    return [
        each if each.status is row[metric].status else replace(each, since=day)
        for metric, each in new.items()
    ]


def _next(before: Standing, day: date, of_row: list[Figure], settings: QmsSettings) -> Standing:
    measures = criteria.measures_of(before.metric)
    figures = [each for each in of_row if each.measure in measures]
    components = tuple(Component(each, criteria.grade(each, settings)) for each in figures)
    after = replace(before, day=day, mark=None, days_failing=0, components=components)

    verdict = criteria.verdict(before.metric, figures, settings)
    if verdict is None:
        # A silent day says nothing of whether a MEOLUT is networked.
        standalone = not figures and (of_row or before.mark is Mark.NOT_APPLICABLE)
        if before.metric is Metric.MEO_LOCAL_ANTENNA and standalone:
            return replace(after, mark=Mark.NOT_APPLICABLE)
        return replace(after, mark=Mark.NO_INFORMATION)
    if criteria.conforms(verdict):
        return replace(after, status=verdict)

    failing = 1 + (before.days_failing if day - before.day == timedelta(days=1) else 0)
    only_warns = (before.metric in AVAILABILITIES and failing < criteria.DAYS_TO_RED) or (
        before.metric is Metric.LEO_ACCURACY and verdict is Status.YELLOW
    )
    return replace(after, status=before.status if only_warns else verdict, days_failing=failing)

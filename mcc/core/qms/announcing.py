"""Acts on the standings: who is told what, and whose positions are suppressed (A.003 2.5)."""

from collections.abc import Iterator, Sequence
from datetime import date

from mcc.core.outcome import Decision, Purpose
from mcc.core.qms import criteria, lut_names, lut_suppression, templates
from mcc.core.qms.standing import Metric, Standing, Status
from mcc.core.qms.templates import ALL_MCCS, News, Notice
from mcc.core.system import broadcasts, passing_on
from mcc.core.turn import Turn
from mcc.messages.sit_numbers import NARRATIVE_SIT

_MOST_IN_A_MESSAGE = 50
_SECTIONS = {
    Metric.LEO_AVAILABILITY: "2.5.2",
    Metric.GEO_AVAILABILITY: "2.5.3",
    Metric.LEO_ACCURACY: "2.5.4",
}
_ACCURACIES = (Metric.LEO_ACCURACY, Metric.MEO_ACCURACY)


def announce(turn: Turn, day: date, standings: Sequence[Standing]) -> list[Decision]:
    """A decision for each notice. It tells how each status differs from the one last announced."""
    by_key = {(each.lut, each.satellite, each.metric): each for each in standings}
    notices: dict[Notice, list[Standing]] = {}
    for standing in standings:
        accuracy = by_key.get((standing.lut, standing.satellite, Metric.LEO_ACCURACY))
        availability = by_key.get((standing.lut, standing.satellite, Metric.LEO_AVAILABILITY))
        if standing.metric.startswith("meo"):
            told = _of_meolut(standing)
        else:
            told = _of_pair(standing, accuracy, availability)
        for news, for_all in told:
            to = ALL_MCCS if for_all else lut_names.associated_mcc(turn.centre, standing.lut)
            notices.setdefault(Notice(standing.metric, news, to), []).append(standing)
        if standing.metric in _ACCURACIES:
            _keep_suppression_in_step(turn, standing)

    if changed := [each for each in standings if each.status is not each.announced]:
        changes = "; ".join(f"{_named(each)}, {each.metric}: {each.status}" for each in changed)
        turn.alarm("qms", f"Enter these new QMS statuses on the Cospas-Sarsat website. {changes}.")
    return [
        _send(turn, day, notice, about[start : start + _MOST_IN_A_MESSAGE])
        for notice, about in notices.items()
        for start in range(0, len(about), _MOST_IN_A_MESSAGE)
    ]


def _of_pair(
    standing: Standing, accuracy: Standing | None, availability: Standing | None
) -> Iterator[tuple[News, bool]]:
    """Each piece of news, and whether it is for all MCCs."""
    if standing.days_failing:
        yield News.WARNING, False
    # The notice of a LEOLUT's accuracy speaks for the availability that only follows it.
    leader = accuracy if standing is availability else None
    if _turned_red(standing):
        follows = leader is not None and leader.status is Status.RED
        if not follows or standing.days_failing >= criteria.DAYS_TO_RED:
            yield News.RED, True
    elif _left_red(standing) and not (leader and _left_red(leader)):
        both = standing is accuracy and availability is not None and _left_red(availability)
        yield News.NORMAL_WITH_AVAILABILITY if both else News.NORMAL, True


def _of_meolut(standing: Standing) -> Iterator[tuple[News, bool]]:
    red_is_for_all = standing.metric in (Metric.MEO_ACCURACY, Metric.MEO_LOCATION)
    is_yellow = standing.status is Status.YELLOW
    if _turned_red(standing):
        yield News.RED, red_is_for_all
    elif _left_red(standing) and red_is_for_all:
        yield News.YELLOW_FROM_RED if is_yellow else News.NORMAL, True
    elif is_yellow and standing.announced is not Status.YELLOW:
        yield News.YELLOW, False


def _keep_suppression_in_step(turn: Turn, standing: Standing) -> None:
    if _turned_red(standing):
        section = "2.5.4.2" if standing.satellite else "2.5.5.2"
        reason = f"its location accuracy is Red (A.003 {section})"
        lut_suppression.suppress(turn, standing.lut, standing.satellite, reason)
    elif _left_red(standing):
        lut_suppression.resume(turn, standing.lut, standing.satellite)


def _send(turn: Turn, day: date, notice: Notice, about: Sequence[Standing]) -> Decision:
    centre, to = turn.centre, notice.to
    text = templates.text(centre, turn.now, day, notice, about)
    subject = text.partition("SUBJECT: ")[2].partition("\n")[0]
    section = _SECTIONS.get(notice.metric, "2.5.5.1")
    what = f"{subject} (A.003 {section}) about {', '.join(map(_named, about))}"
    if to == ALL_MCCS:
        sent = tuple(
            turn.send_towards(mcc, broadcasts.STATUS, Purpose.QMS, text)
            for mcc in passing_on.onward_mccs(turn, None)
            if turn.next_hop(mcc) != centre.name
        )
        return Decision(f"{what}, for all MCCs.", sent)
    if to and turn.next_hop(to) != centre.name:
        message = turn.send_towards(to, NARRATIVE_SIT, Purpose.QMS, text)
        return Decision(f"{what}, for {to}.", (message,))
    why = "this MCC answers for the LUT" if to else "the LUT's MCC is not known"
    reason = f"{what}, for the operator: {why}."
    turn.alarm("qms", f"{reason} {' '.join(text[text.index('1. ') :].split())}")
    return Decision(reason)


def _turned_red(standing: Standing) -> bool:
    return standing.status is Status.RED and standing.announced is not Status.RED


def _left_red(standing: Standing) -> bool:
    return standing.announced is Status.RED and standing.status is not Status.RED


def _named(standing: Standing) -> str:
    return lut_names.described(standing.lut, standing.satellite)

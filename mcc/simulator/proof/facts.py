"""What an observer can see of one step: who was sent what, and what went wrong."""

from typing import NamedTuple

from mcc.core import Outcome
from mcc.distribution.geometry import Position, distance_km
from mcc.messages.sit_numbers import NARRATIVE_SIT, RESCUE_CENTRE_SIT
from mcc.simulator.proof.alphabet import NOW
from mcc.simulator.proof.scenes import PLACES
from mcc.simulator.trial.notice import Notice
from mcc.simulator.world import Delivery, Passage


class Told(NamedTuple):
    """By a SIT 185."""

    authority: str
    places: frozenset[str]
    confirmed: str | None
    is_nocr: bool
    is_identified: bool
    """The MCC had a valid message with the same bits 26-85: this one, or an earlier one."""


class ToldInWords(NamedTuple):
    """An MCC has been given the confirmed position by narrative."""

    mcc: str


class Doubted(NamedTuple):
    """An operator has been called about a confirmed position."""

    alarm: str = "reference_position"


class Fault(NamedTuple):
    text: str


Fact = Told | ToldInWords | Doubted | Fault


def facts_of(mcc: str, text: str, outcome: Outcome, *, is_identified: bool) -> list[Fact]:
    facts: list[Fact] = [Fault(f"{mcc}: {outcome.refusal}")] if outcome.refusal else []
    facts += (Fault(f"{mcc}: {it.text}") for it in outcome.alarms if it.kind == "nobody_told")
    facts += (Doubted() for it in outcome.alarms if it.kind == Doubted().alarm)
    sent = [each for decision in outcome.decisions for each in decision.sent]
    if outcome.sit == NARRATIVE_SIT and not sent and "POSITION IS CONFIRMED" in text:
        facts.append(ToldInWords(mcc))
    for each in sent:
        if each.sit == RESCUE_CENTRE_SIT:
            trail = (Passage(mcc, each.to, each.sit),)
            notice = Notice.read(Delivery(NOW, trail, each.text, False, None))
            places = frozenset(map(_place_of, notice.positions))
            confirmed = notice.confirmed and _place_of(notice.confirmed)
            facts.append(Told(each.to, places, confirmed, notice.is_nocr, is_identified))
    return facts


def _place_of(position: Position) -> str:
    return min(PLACES, key=lambda name: distance_km(PLACES[name], position))

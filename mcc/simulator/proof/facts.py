"""What an observer can see of one step: who was sent what, and what went wrong."""

from typing import NamedTuple

from mcc.core import Outcome
from mcc.distribution.geometry import Position, distance_km
from mcc.distribution.site import Site
from mcc.messages.sit_numbers import NARRATIVE_SIT, RESCUE_CENTRE_SIT
from mcc.simulator.proof.alphabet import NOW
from mcc.simulator.proof.scenes import PLACES
from mcc.simulator.trial.notice import Notice
from mcc.simulator.world import Delivery, Passage


class Told(NamedTuple):
    """One thing that a SIT 185 says. Small facts let more runs have the same ending."""

    authority: str
    place: str | None
    """None for the alert as such."""
    is_confirmed: bool = False


class ToldOfKnownBeacon(NamedTuple):
    """The MCC had a valid message with the same bits 26-85: this one, or an earlier one."""

    authority: str
    is_identified: bool = True


class ToldInWords(NamedTuple):
    """An MCC has been given the confirmed position by narrative."""

    mcc: str


class Confirmed(NamedTuple):
    """By some MCC, whether or not an authority hears of it."""

    place: str
    by: str = "an MCC"


class Doubted(NamedTuple):
    """An operator has been called about a confirmed position."""

    alarm: str = "reference_position"


class Fault(NamedTuple):
    text: str


Fact = Told | ToldOfKnownBeacon | ToldInWords | Confirmed | Doubted | Fault


def facts_of(mcc: str, text: str, outcome: Outcome, *, is_identified: bool) -> list[Fact]:
    facts: list[Fact] = [Fault(f"{mcc}: {outcome.refusal}")] if outcome.refusal else []
    facts += (Fault(f"{mcc}: {it.text}") for it in outcome.alarms if it.kind == "nobody_told")
    facts += (Doubted() for it in outcome.alarms if it.kind == Doubted().alarm)
    sites = (it for it in outcome.changes.values() if isinstance(it, Site))
    facts += (Confirmed(_place_of(it.confirmed)) for it in sites if it.confirmed)
    sent = [each for decision in outcome.decisions for each in decision.sent]
    if outcome.sit == NARRATIVE_SIT and not sent and "POSITION IS CONFIRMED" in text:
        facts.append(ToldInWords(mcc))
    for each in sent:
        if each.sit == RESCUE_CENTRE_SIT:
            trail = (Passage(mcc, each.to, each.sit),)
            notice = Notice.read(Delivery(NOW, trail, each.text, False, None))
            facts += [ToldOfKnownBeacon(each.to)] if is_identified else []
            if not notice.is_nocr:
                facts += (Told(each.to, it) for it in (None, *map(_place_of, notice.positions)))
                if notice.confirmed:
                    facts.append(Told(each.to, _place_of(notice.confirmed), is_confirmed=True))
    return facts


def _place_of(position: Position) -> str:
    return min(PLACES, key=lambda name: distance_km(PLACES[name], position))

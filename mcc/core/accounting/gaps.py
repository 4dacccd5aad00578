"""Follows each sender's message numbers, and asks for those that are missing."""

from datetime import timedelta

from mcc.core import timers
from mcc.core.accounting.retransmission import describe, request_text
from mcc.core.accounting.sequence import RUNS_KEPT, Sequence, Step, advance, without
from mcc.core.centre import LUT
from mcc.core.outcome import Decision, Purpose
from mcc.core.state import Shelf
from mcc.core.turn import Turn
from mcc.messages.sit_numbers import NARRATIVE_SIT
from mcc.values import replace
from sid_formats import Message, parse_time

SEQUENCES = Shelf("sequences", Sequence)
"""By the sender's ID."""

GAP_TIMER = "gap"

_NOTES = {
    Step.WRAPPED: "The sender's numbers have gone round, from {last:05} to {number:05}.",
    Step.GAP: "There is a gap in the sender's numbers, between {last:05} and {number:05}.",
    Step.LATE: "Number {number:05} has come late, after {last:05}.",
    Step.REPEAT: "Number {number:05} is a repeat: the sender has used it for another message.",
    Step.RESTARTED: "The sender's counter has restarted, at {number:05} after {last:05}.",
}


def account_for(turn: Turn, message: Message, decision: Decision) -> Decision:
    """Adds a warning for anything but the next number. The message is processed in any case."""
    header = message.header
    sender, number = header["sender"], int(header["number"])
    if number == 0 or sender == turn.centre.id:
        return decision
    try:
        transmitted = parse_time(header["transmit_time"], turn.now)
    except ValueError:
        transmitted = turn.now
    known = turn.state.get(SEQUENCES, sender)
    sequence, step = advance(known, number, transmitted)
    if original := int(header["original_number"]):
        sequence = without(sequence, original)
    turn.state.put(SEQUENCES, sender, sequence)

    if bool(sequence.missing) != bool(known and known.missing):
        grace = timedelta(seconds=turn.centre.settings.accounting.grace_seconds)
        timers.schedule(
            turn.state, GAP_TIMER, sender, turn.now + grace if sequence.missing else None
        )
    if known is None or step is Step.NEXT:
        return decision
    note = _NOTES[step].format(number=number, last=known.last)
    if step is Step.RESTARTED:
        lost = f" Still missing from before: {describe(known.missing)}." if known.missing else ""
        turn.alarm("counter_restarted", f"Sender {sender}: {note}{lost}")
    return replace(decision, warnings=(*decision.warnings, note))


def ask_for_missing(turn: Turn, sender: str) -> list[Decision]:
    sequence = turn.state.get(SEQUENCES, sender)
    if sequence is None or not sequence.missing:
        return [Decision(f"Nothing from {sender} is missing any more.")]
    asked = (*sequence.asked, *sequence.missing)[-RUNS_KEPT:]
    turn.state.put(SEQUENCES, sender, replace(sequence, missing=(), asked=asked))
    mcc = turn.centre.network.mcc_with_id(sender)
    to = mcc.name if mcc else LUT + sender
    reason = f"A gap in the numbers from {to}: {describe(sequence.missing)} missing."
    turn.alarm("gap", reason)
    if not turn.centre.settings.accounting.ask:
        return [Decision(reason)]
    # Numbers belong to one hop, so the request takes that hop whatever the routing says.
    text = request_text(turn.centre.name, sequence.missing)
    return [Decision(reason, (turn.send(to, NARRATIVE_SIT, Purpose.NARRATIVE, text=text),))]

"""A SIT 925, 926, 927 or 985 that has arrived. MF 5 names the MCC that it is for."""

from datetime import timedelta

from mcc.core.outcome import Decision
from mcc.core.register import characteristics, exchange
from mcc.core.register.relaying import (
    CHARACTERISTICS_SIT,
    FGB_SIT,
    SGB_SIT,
    TAC_DATA_SIT,
    send_towards,
)
from mcc.core.system import repeats
from mcc.core.turn import Turn
from mcc.distribution.causes import Cause
from sid_formats import Finding, Message, Verbatim

SITS = frozenset({FGB_SIT, SGB_SIT, TAC_DATA_SIT, CHARACTERISTICS_SIT})

_MOST_PASSES = 5
_LOOP_WINDOW = timedelta(hours=1)


def handle(turn: Turn, message: Message, findings: list[Finding]) -> list[Decision]:
    if impossible := [str(finding) for finding in findings if finding.suppress]:
        reason = f"Suppressed by A.001 Table 4-5: {' '.join(impossible)}"
        return [Decision(reason, cause=Cause.OUT_OF_RANGE)]
    destination = turn.centre.network.mcc_with_id(message.header["destination"])
    if destination is None:
        return [_kept(turn, message, f"MF 5, {message.header['destination']}, is no known MCC")]
    if destination.name != turn.centre.name:
        return [_relay(turn, message, destination.name)]
    if message.sit == TAC_DATA_SIT:
        return [characteristics.receive(turn, message)]
    if message.sit == CHARACTERISTICS_SIT:
        return [_kept(turn, message, "it gives a beacon's characteristics to this MCC")]
    return [exchange.receive(turn, message)]


def _relay(turn: Turn, message: Message, mcc: str) -> Decision:
    if message.sit == TAC_DATA_SIT:
        characteristics.note(turn, message)
    if turn.next_hop(mcc) == turn.sending_mcc(message):
        return _kept(turn, message, f"the way to {mcc} leads back to its sender")
    hex_id = message.header.get("hex_id")
    # Each hop writes a new envelope, so a longer loop shows only as the same text coming back.
    mark = repeats.fingerprint(mcc, hex_id or "", repeats.content(message))
    passes = [at for at in repeats.seen(turn, message.sit, mark) if turn.now - at < _LOOP_WINDOW]
    if len(passes) >= _MOST_PASSES:
        return _kept(turn, message, f"it keeps coming back, so the routes to {mcc} may loop")
    repeats.remember(turn, message.sit, mark, turn.now)
    sent = send_towards(turn, mcc, message.sit, Verbatim(message.text or ""), hex_id)
    return Decision(f"Relayed towards {mcc} (A.001 Table 4-1).", (sent,), hex_id=hex_id)


def _kept(turn: Turn, message: Message, why: str) -> Decision:
    origin = turn.sending_mcc(message) or message.header["sender"]
    turn.alarm("narrative", f"SIT {message.sit} from {origin} waits for the operator: {why}.")
    return Decision(f"Kept for the operator: {why}.", hex_id=message.header.get("hex_id"))

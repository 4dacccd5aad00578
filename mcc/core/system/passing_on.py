"""Passes a message on unchanged: to every MCC, or to the one in MF 5 (A.001 4.1.6)."""

from collections.abc import Collection
from datetime import timedelta

from mcc.core.centre import LUT
from mcc.core.outcome import Outgoing, Purpose
from mcc.core.system import repeats
from mcc.core.turn import Turn
from sid_formats import Message, Verbatim

# Each hop writes a new envelope, so a routing loop shows only as the same text again and again.
_MOST_PASSES = 5
_LOOP_WINDOW = timedelta(hours=1)


class NoWayOnError(Exception):
    """The text says why a message cannot be passed on."""


def onward_mccs(turn: Turn, sender: str | None) -> list[str]:
    """A.001 Table 4-2: who gets system information from this MCC. No sender: it starts here."""
    here, nodal_of = turn.centre.name, turn.router.nodal_of
    if nodal_of(here) != here:
        return [] if sender else [nodal_of(here)]
    from_own_region = sender is None or nodal_of(sender) == here
    return [
        mcc
        for mcc in turn.centre.network.mccs
        if mcc not in (here, sender)
        and turn.router.duties.acting_for(mcc) == mcc
        and (nodal_of(mcc) == here or (nodal_of(mcc) == mcc and from_own_region))
    ]


def to_all_mccs(turn: Turn, message: Message) -> list[Outgoing]:
    sender = turn.sending_mcc(message)
    return [
        _towards(turn, mcc, message, Purpose.SYSTEM)
        for mcc in onward_mccs(turn, sender)
        if turn.next_hop(mcc) not in (turn.centre.name, sender)
    ]


def to_own_luts(turn: Turn, message: Message, kinds: Collection[str]) -> list[Outgoing]:
    return [
        turn.send(LUT + lut, message.sit, Purpose.SYSTEM, header=_rest(message), text=message.text)
        for lut, settings in turn.centre.settings.luts.items()
        if settings.kind in kinds and lut != message.header["sender"]
    ]


def to_addressee(turn: Turn, message: Message, purpose: Purpose) -> Outgoing | None:
    """One hop towards the MCC in MF 5, or None if it has arrived. Raises NoWayOnError."""
    code = message.header["destination"]
    addressee = turn.centre.network.mcc_with_id(code)
    if addressee is None:
        raise NoWayOnError(f"no MCC has the ID {code}")
    hop = turn.next_hop(addressee.name)
    if hop == turn.centre.name:
        return None
    if hop == turn.sending_mcc(message):
        raise NoWayOnError(f"the way to {addressee.name} leads back to {hop}, which sent it")
    mark = repeats.fingerprint(code, repeats.content(message))
    passes = [at for at in repeats.seen(turn, message.sit, mark) if turn.now - at < _LOOP_WINDOW]
    if len(passes) >= _MOST_PASSES:
        raise NoWayOnError(f"it keeps coming back, so the routes to {addressee.name} may loop")
    repeats.remember(turn, message.sit, mark, turn.now)
    return _towards(turn, addressee.name, message, purpose)


def _towards(turn: Turn, mcc: str, message: Message, purpose: Purpose) -> Outgoing:
    text = Verbatim(message.text or "")
    return turn.send_towards(mcc, message.sit, purpose, text, _rest(message))


def _rest(message: Message) -> dict[str, str]:
    return {"rest": message.header["rest"]} if "rest" in message.header else {}

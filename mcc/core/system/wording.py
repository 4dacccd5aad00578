"""How an alarm names a message."""

from mcc.core.turn import Turn
from sid_formats import Message

_LONGEST_EXCERPT = 400


def origin(turn: Turn, message: Message) -> str:
    sender = turn.sending_mcc(message) or message.header["sender"]
    return f"SIT {message.sit:03} number {message.header['number']} from {sender}"


def excerpt(message: Message) -> str:
    """The start of its text on one line, with nothing that could drive a terminal."""
    words = " ".join((message.text or "").split())
    shown = "".join(each if each.isprintable() else "?" for each in words[:_LONGEST_EXCERPT])
    return f"{shown}..." if words[_LONGEST_EXCERPT:] else shown

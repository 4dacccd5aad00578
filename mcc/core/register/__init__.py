"""The beacon register, and what is known of beacon models."""

from mcc.core.commands.base import Command
from mcc.core.register.characteristics import characteristics_text
from mcc.core.register.commands import (
    EnterTac,
    RegisterBeacons,
    SendRegistration,
    UnregisterBeacon,
)
from mcc.core.register.entries import registration_lines
from mcc.core.register.exchange import send_registration
from mcc.core.register.receiving import SITS, handle

COMMANDS: tuple[type[Command], ...] = (
    RegisterBeacons,
    UnregisterBeacon,
    SendRegistration,
    EnterTac,
)

__all__ = [
    "COMMANDS",
    "SITS",
    "characteristics_text",
    "handle",
    "registration_lines",
    "send_registration",
]

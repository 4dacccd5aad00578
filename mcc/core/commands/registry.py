"""Every operator command, and the reading of one from JSON."""

import json

from pydantic import ValidationError

from mcc.core import backup, register, system
from mcc.core.accounting import retransmission
from mcc.core.commands import (
    annual_facts,
    beacon_instructions,
    by_hand,
    diversions,
    spoc_tests,
    undelivered,
)
from mcc.core.commands.base import Command, CommandError
from mcc.core.qms import daily_figures, lut_suppression

COMMANDS: dict[str, type[Command]] = {
    each.model_fields["command"].default: each
    for each in (
        *backup.COMMANDS,
        *by_hand.COMMANDS,
        *diversions.COMMANDS,
        *spoc_tests.COMMANDS,
        *beacon_instructions.COMMANDS,
        *retransmission.COMMANDS,
        *undelivered.COMMANDS,
        *register.COMMANDS,
        *system.COMMANDS,
        *daily_figures.COMMANDS,
        *lut_suppression.COMMANDS,
        *annual_facts.COMMANDS,
    )
}


def read_command(text: str) -> Command:
    try:
        kind = COMMANDS[json.loads(text)["command"]]
    except (ValueError, TypeError, KeyError, RecursionError):
        names = ", ".join(sorted(COMMANDS))
        raise CommandError(f'expected a JSON object whose "command" is one of {names}') from None
    try:
        return kind.model_validate_json(text)
    except ValidationError as error:
        faults = (f"{'.'.join(map(str, each['loc']))}: {each['msg']}" for each in error.errors())
        raise CommandError("; ".join(fault.removeprefix(": ") for fault in faults)) from None

"""Every operator command, and the reading of one from JSON."""

import json

from pydantic import ValidationError

from mcc.core import (
    annual_facts,
    backup,
    by_hand,
    diversions,
    instructions,
    register,
    retransmission,
    spoc_tests,
    system,
    undelivered,
)
from mcc.core.command import Command, CommandError
from mcc.core.qms import commands as qms

COMMANDS: dict[str, type[Command]] = {
    each.model_fields["command"].default: each
    for each in (
        *backup.COMMANDS,
        *by_hand.COMMANDS,
        *diversions.COMMANDS,
        *spoc_tests.COMMANDS,
        *instructions.COMMANDS,
        *retransmission.COMMANDS,
        *undelivered.COMMANDS,
        *register.COMMANDS,
        *system.COMMANDS,
        *qms.COMMANDS,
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

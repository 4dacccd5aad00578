"""An operator's command. It passes through the inbox as JSON, so that it can be replayed."""

from abc import abstractmethod

from pydantic import BaseModel, ConfigDict

from mcc.core.outcome import Decision
from mcc.core.turn import Turn


class CommandError(Exception):
    """A command that cannot be carried out. It has no effect."""


class Command(BaseModel):
    """A subclass names itself with a literal `command` field, and is listed in `registry.py`."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    by: str = ""
    why: str = ""

    @abstractmethod
    def apply(self, turn: Turn) -> list[Decision]:
        """At least one decision. Raises CommandError."""

"""The commands of the QMS."""

from mcc.core.command import Command
from mcc.core.qms.figures import Assess
from mcc.core.qms.suppressing import ResumePositions, SuppressPositions

COMMANDS: tuple[type[Command], ...] = (Assess, SuppressPositions, ResumePositions)

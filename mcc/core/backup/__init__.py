"""One MCC standing in for another (A.001 3.7)."""

from mcc.core.backup.commands import COMMANDS

__all__ = ["COMMANDS"]

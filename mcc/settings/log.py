"""The log."""

from typing import Literal

from mcc.settings.section import Section


class LogSettings(Section):
    """The log, on standard error."""

    level: Literal["debug", "info", "warning", "error"] = "info"
    """The least severe events that are written: debug, info, warning or error."""

    format: Literal["auto", "json", "text"] = "auto"
    """json, text, or auto: text on a terminal and JSON anywhere else."""

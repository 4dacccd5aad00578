"""The web console."""

from mcc.settings.section import Section


class ConsoleSettings(Section):
    """The web console."""

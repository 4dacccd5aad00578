"""The store and the log."""

from mcc.settings.section import Section


class StoreSettings(Section):
    """Where messages and sites are kept."""


class LogSettings(Section):
    """The log, on standard error."""

"""The ways in which a store fails."""

from sqlalchemy.exc import InterfaceError, OperationalError


class StoreError(Exception):
    """The store cannot be opened."""


class StoreUnavailableError(Exception):
    """The disk is full, or the database is locked or away. No message is to blame: try again."""


OUTAGES = (OperationalError, InterfaceError)
"""What the database drivers raise in that case."""

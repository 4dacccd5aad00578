"""The ways in which a store fails."""

from sqlalchemy.exc import DBAPIError, InterfaceError, OperationalError


class StoreError(Exception):
    """The store cannot be opened."""


class StoreUnavailableError(Exception):
    """The disk is full, or the database is locked or away. No message is to blame: try again."""


class NotLeadingError(StoreUnavailableError):
    """This daemon's term is over, and its store will never work again."""


OUTAGES = (OperationalError, InterfaceError)
"""What the database drivers raise when the store is unavailable."""


def cause_of(error: BaseException) -> str:
    """In one line, and without the statement."""
    return " ".join(str(error.orig if isinstance(error, DBAPIError) else error).split())

"""Those who work the console, and what they did. No alert depends on any of it."""

from mcc.store.accounts.access import Access
from mcc.store.accounts.accounts import (
    LONGEST_PASSWORD,
    Account,
    AccountError,
    Accounts,
    Identity,
    Kind,
    Role,
    UnknownAccountError,
    digest_of,
)
from mcc.store.accounts.logbook import Action, Actor, AlarmList, Logbook

__all__ = [
    "LONGEST_PASSWORD",
    "Access",
    "Account",
    "AccountError",
    "Accounts",
    "Action",
    "Actor",
    "AlarmList",
    "Identity",
    "Kind",
    "Logbook",
    "Role",
    "UnknownAccountError",
    "digest_of",
]

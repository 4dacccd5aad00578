"""The inbox, sites, decisions, outbox and alarms, on disk."""

from mcc.store.batch import Batch, Entry
from mcc.store.errors import NotLeadingError, StoreError, StoreUnavailableError
from mcc.store.opening import open_store
from mcc.store.reader import StoreReader
from mcc.store.store import Store

__all__ = [
    "Batch",
    "Entry",
    "NotLeadingError",
    "Store",
    "StoreError",
    "StoreReader",
    "StoreUnavailableError",
    "open_store",
]

"""Asks the leader to pass the lease to a standby, and waits until that has it."""

import time
from typing import NamedTuple

from sqlalchemy import Connection
from sqlalchemy.exc import DBAPIError

from mcc.settings.store import StoreSettings
from mcc.store.errors import StoreError, StoreUnavailableError, cause_of
from mcc.store.leadership import lease
from mcc.store.migrations import version_of
from mcc.store.postgres import Database

PATIENCE_SECONDS = 30
LOOK_SECONDS = 0.05


class HandedOver(NamedTuple):
    old: str
    new: str
    epoch: int


def hand_over(settings: StoreSettings) -> HandedOver:
    """Raises `StoreError`."""
    database = Database(settings)
    engine = database.engine(lambda: database.connect("handover"))
    try:
        with engine.connect().execution_options(isolation_level="AUTOCOMMIT") as connection:
            return _hand_over(connection, PATIENCE_SECONDS + settings.lease_seconds)
    except (DBAPIError, StoreUnavailableError) as error:
        raise StoreError(f"store {database.name}: {cause_of(error)}") from error


def _hand_over(connection: Connection, seconds: float) -> HandedOver:
    if version_of(connection) is None or (old := (before := lease.read(connection)).leader) is None:
        raise StoreError("no daemon leads, so there is nothing to hand over")
    if (successor := next(iter(lease.fit_standbys(connection, before)), None)) is None:
        raise StoreError(f"there is no standby, so {old.name} goes on leading")
    lease.name_successor(connection, before.epoch, successor)
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        now = lease.read(connection)
        if now.epoch > before.epoch and now.leader:
            if now.leader == old:
                raise StoreError(f"no standby took over, and {old.name} leads again")
            return HandedOver(old.name, now.leader.name, now.epoch)
        time.sleep(LOOK_SECONDS)
    lease.name_successor(connection, before.epoch, None)
    raise StoreError(f"no standby has taken over in {seconds:.0f} seconds: see the daemons' logs")

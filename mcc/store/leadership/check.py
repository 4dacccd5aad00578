"""What `mcc check` asks of a PostgreSQL store. It changes nothing."""

from sqlalchemy import Connection, text
from sqlalchemy.exc import DBAPIError

from mcc.settings.store import StoreSettings
from mcc.store.errors import StoreError, StoreUnavailableError, cause_of
from mcc.store.leadership import lease
from mcc.store.migrations import require_known, version_of
from mcc.store.postgres import Database


def survey(settings: StoreSettings) -> str:
    """A sentence for the operator. Raises `StoreError` if a daemon could not lead."""
    database = Database(settings)
    try:
        with database.engine(lambda: database.connect("check")).connect() as connection:
            return f"{database.name} {_daemons(connection)}; {_replication(connection)}"
    except (DBAPIError, StoreError, StoreUnavailableError) as error:
        raise StoreError(f"{database.name}: {cause_of(error)}") from error


def _daemons(connection: Connection) -> str:
    if (version := version_of(connection)) is None:
        if not connection.scalar(text("SELECT has_schema_privilege(current_schema(), 'CREATE')")):
            raise StoreError("this role may not create tables; make it the database's owner")
        return "will be filled at the first start"
    require_known(connection, version)
    if not connection.scalar(text("SELECT has_table_privilege('lease', 'UPDATE')")):
        raise StoreError("this role may not write; use the one that owns the tables")
    seen = lease.read(connection)
    leader = f"{seen.leader.name} leads (epoch {seen.epoch})" if seen.leader else "no daemon leads"
    standbys = ", ".join(lease.fit_standbys(connection, seen).values()) or "none"
    return f"answers; {leader}; standbys: {standbys}"


def _replication(connection: Connection) -> str:
    if connection.scalar(text("SHOW synchronous_standby_names")):
        return "replication is synchronous"
    return "replication is not synchronous, so losing this server can lose alerts"

"""Brings a store up to this program's schema. A released migration is never edited."""

from pathlib import Path
from typing import TYPE_CHECKING

from sqlalchemy import Connection, inspect, text

from mcc.store.errors import StoreError

if TYPE_CHECKING:
    from alembic.config import Config

HEAD = max(file.name[:4] for file in Path(__file__).with_name("versions").glob("[0-9]*.py"))
"""The last of `versions/`. Knowing it spares most starts the import of Alembic."""

_LOCK = int.from_bytes(b"mcc.ddl")


def alembic_config(connection: Connection) -> "Config":
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    return config


def version_of(connection: Connection) -> str | None:
    if not inspect(connection).has_table("alembic_version"):
        return None
    version: str | None = connection.scalar(text("SELECT version_num FROM alembic_version"))
    return version


def require_known(connection: Connection, version: str) -> None:
    if version == HEAD:
        return

    from alembic.script import ScriptDirectory

    scripts = ScriptDirectory.from_config(alembic_config(connection)).walk_revisions()
    if version not in {script.revision for script in scripts}:
        raise StoreError(
            f"written by a newer release (schema {version}; this one knows up to {HEAD})"
        )


def migrate(connection: Connection) -> None:
    """Within the caller's transaction, so that a crash leaves the schema as it was."""
    current = version_of(connection)
    if current != HEAD:
        if current is not None:
            require_known(connection, current)
        lock_schema(connection)
        _upgrade(connection)


def create_if_empty(connection: Connection) -> None:
    """Any daemon may make the tables. Only the leader may change them."""
    lock_schema(connection)
    if version_of(connection) is None:
        _upgrade(connection)


def lock_schema(connection: Connection) -> None:
    """Until the transaction ends."""
    run = connection.exec_driver_sql
    if connection.dialect.name == "sqlite":
        run("BEGIN IMMEDIATE")  # Its driver begins none for DDL.
    else:
        run("SET LOCAL statement_timeout = 0")
        run("SET LOCAL lock_timeout = 0")
        run(f"SELECT pg_advisory_xact_lock({_LOCK})")


def _upgrade(connection: Connection) -> None:
    from alembic import command

    command.upgrade(alembic_config(connection), HEAD)

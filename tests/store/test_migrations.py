import pytest
from alembic import command
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.operations import Operations
from alembic.script import ScriptDirectory
from sqlalchemy import create_engine

from mcc.settings.store import StoreSettings
from mcc.store import StoreError, open_store, schema
from mcc.store.migrations import HEAD, alembic_config
from tests.support.daemon import query


@pytest.fixture
def path(tmp_path):
    return tmp_path / "mcc.db"


def open_and_close(path):
    with open_store(StoreSettings(path=path)):
        pass


def test_the_migrations_give_the_declared_schema(place):
    with open_store(place.settings) as store, (connection := store._connection).begin():
        assert compare_metadata(MigrationContext.configure(connection), schema.metadata) == []
        assert ScriptDirectory.from_config(alembic_config(connection)).get_heads() == [HEAD]
    # Alembic does not compare the condition of a partial index.
    source = (
        "indexdef FROM pg_indexes WHERE indexname"
        if place.url
        else "sql FROM sqlite_master WHERE name"
    )
    [(index,)] = place.query(f"SELECT {source} = 'outbox_waiting'")
    assert index.partition("WHERE")[2].strip(" ()") == "delivered_at IS NULL"


def test_a_store_of_the_first_schema_keeps_its_queue(path):
    with create_engine(f"sqlite:///{path}").begin() as connection:
        command.upgrade(alembic_config(connection), "0001")
    row = "1, 1, 0, 'UKMCC', 7, 125, 'alert', 'TEXT', NULL, NULL"
    query(path, f"INSERT INTO outbox VALUES ({row})")
    with open_store(StoreSettings(path=path)) as store:
        (waiting,) = store.waiting("UKMCC", 9)
    assert (waiting.number, waiting.text, waiting.urgent) == (7, "TEXT", True)
    assert query(path, "SELECT epoch, holder FROM lease") == [(0, None)]


def test_a_migration_that_is_cut_short_leaves_nothing_half_made(path, monkeypatch):
    def power_cut(*_, **__):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(Operations, "create_index", power_cut)
        with pytest.raises(KeyboardInterrupt):
            open_and_close(path)
    assert query(path, "SELECT name FROM sqlite_master") == []
    open_and_close(path)
    assert query(path, "SELECT version_num FROM alembic_version") == [(HEAD,)]


def test_a_store_from_a_newer_release_is_refused(place):
    with open_store(place.settings):
        pass
    place.query("UPDATE alembic_version SET version_num = '9999'")
    with (
        pytest.raises(StoreError, match=r"newer release \(schema 9999"),
        open_store(place.settings),
    ):
        pass


def test_a_file_that_is_no_database_is_refused_and_left_alone(path):
    path.write_text("minutes of a meeting\n" * 100)
    with pytest.raises(StoreError, match=r"mcc\.db: file is not a database"):
        open_and_close(path)
    assert path.read_text() == "minutes of a meeting\n" * 100

"""Opens a store for writing, on either database."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from sqlalchemy.exc import DBAPIError

from mcc.settings.store import StoreSettings
from mcc.store.errors import StoreError, cause_of
from mcc.store.migrations import migrate
from mcc.store.sqlite import sole_writer
from mcc.store.store import Store


@contextmanager
def open_store(settings: StoreSettings) -> Iterator[Store]:
    """Creates or migrates the store, and holds it against other daemons."""
    if settings.url:
        from mcc.store.leadership.election import leading_alone

        with leading_alone(settings) as store:
            yield store
        return
    with ExitStack() as stack:
        try:
            engine = stack.enter_context(sole_writer(settings.path))
            connection = stack.enter_context(engine.connect())
            with connection.begin():
                migrate(connection)
        except (OSError, DBAPIError, StoreError) as error:
            raise StoreError(f"store {settings.path}: {cause_of(error)}") from error
        yield Store(connection, settings.cached_sites)

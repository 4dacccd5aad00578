"""The way to the accounts, the alarms and the audit trail."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from mcc.cli.shared.command_queue import login_name
from mcc.cli.shared.folder import settings_file
from mcc.cli.shared.options import REFUSED, configured, fail

if TYPE_CHECKING:
    from mcc.settings import Settings
    from mcc.store.accounts import Access, Actor


@contextmanager
def store_access(
    folder: Path, config: Path | None, overrides: list[str] | None
) -> Iterator[tuple["Access", "Settings"]]:
    """Whether or not a daemon runs. A refusal within the block ends the command."""
    from mcc.store import StoreError
    from mcc.store.accounts import Access, AccountError

    with configured(settings_file(folder, config), overrides) as settings:
        try:
            access = Access(settings.store)
            access.prepare()
            yield access, settings
        except (StoreError, AccountError) as error:
            fail(error, REFUSED)


def actor(why: str) -> "Actor":
    from mcc.store.accounts import Actor

    return Actor(login_name(), why)

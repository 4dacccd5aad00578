"""What the commands that read the archive share."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from mcc.cli.shared.options import REFUSED, configured, fail

if TYPE_CHECKING:
    from mcc.settings import Settings
    from mcc.store.archive import Archive, Search


@contextmanager
def archive_of(
    folder: Path, config: Path | None, overrides: list[str] | None
) -> Iterator[tuple["Archive", "Settings"]]:
    from mcc.settings import FILE_NAME
    from mcc.store import StoreError
    from mcc.store.archive import Archive

    file = config or folder / FILE_NAME
    if not config and not file.exists():
        fail(f"{file} does not exist. Name the folder that `mcc init` made")
    with configured(file, overrides) as settings:
        try:
            yield Archive(settings.store), settings
        except StoreError as error:
            fail(error, REFUSED)


def read_search(values: Mapping[str, object]) -> "Search":
    """A bad value ends the command, by the name of its option."""
    from pydantic import ValidationError

    from mcc.store.archive import Search

    try:
        return Search.model_validate({key: its for key, its in values.items() if its is not None})
    except ValidationError as error:
        fault = error.errors()[0]
        option = "".join(f"--{str(name).replace('_', '-')}: " for name in fault["loc"][:1])
        fail(option + fault["msg"].removeprefix("Value error, "))


def as_json(record: Any) -> dict[str, Any]:
    from pydantic_core import to_jsonable_python

    return dict(to_jsonable_python(record))

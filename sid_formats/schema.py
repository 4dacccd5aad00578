"""Reads the layout files, the operator's over the shipped ones, and says which entry is wrong."""

import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from sid_formats.records import LayoutError

SHIPPED = Path(__file__).parent / "data"
_TABLES = ("fields", "layouts", "system", "rules")

Grade = Literal["seen", "recalled"]
Span = tuple[float, float]


class _Entry(BaseModel):
    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True
    )


class FieldEntry(_Entry):
    """A `[fields.NAME]` table. docs/sit-formats.md explains the keys of each kind of table."""

    mf: str
    title: str
    picture: str
    grade: Grade
    key: str | None = None
    items: int = Field(default=1, ge=1, le=99)
    items_per_line: int | None = Field(default=None, ge=1)
    not_available: str | None = None
    default: str | None = None
    overflow: str | None = None
    possible: Span | None = None
    range: list[Span] = []
    range_grade: Grade = "recalled"


class LayoutEntry(_Entry):
    """A `[layouts.NAME]` table."""

    title: str
    sits: dict[Grade, list[Annotated[int, Field(ge=0, le=999)]]]
    heading: str = ""
    solution: list[str] = []
    narrative: Literal["after slash", "below slash"] | None = None


class SystemEntry(_Entry):
    """A `[system.NAME]` table."""

    title: str
    sits: dict[Grade, list[Annotated[int, Field(ge=0, le=999)]]]
    heading: str = ""
    repeats: list[Annotated[list[str], Field(min_length=1)]] = []
    two_line_elements: bool = False


class TextEntry(_Entry):
    """The `[rules.text]` table."""

    grade: Grade
    line_length: int = Field(ge=20, le=1000)
    punctuation: str = Field(pattern=r"^[!-~]*$")
    replacements: dict[Annotated[str, Field(min_length=1, max_length=1)], str]


class SuppressionEntry(_Entry):
    """The `[rules.suppression]` table."""

    grade: Grade
    mfs: list[str]


class Definitions:
    """The entries of every file. A later entry changes an earlier one of its name key by key."""

    def __init__(self, folder: Path | None) -> None:
        self._tables: dict[str, dict[str, Any]] = {table: {} for table in _TABLES}
        self._origins: dict[str, Path] = {}
        for file in _files(SHIPPED):
            self._merge(file)
        self.shipped_keys = {
            name: entry.get("key", name) for name, entry in self._tables["fields"].items()
        }
        for file in _files(folder) if folder else []:
            self._merge(file)

    def entries(self, table: str) -> dict[str, dict[str, Any]]:
        """A table's entries, the one that was changed last at the end."""
        return self._tables[table]

    @contextmanager
    def blamed(self, entry: str) -> Iterator[None]:
        """Turns a ValueError into a LayoutError that names the entry and the file it came from."""
        place = f"{self._origins[entry]}: {entry}"
        try:
            yield
        except ValidationError as error:
            fault = error.errors()[0]
            problem = "no such key" if fault["type"] == "extra_forbidden" else fault["msg"]
            raise LayoutError(f"{place}.{'.'.join(map(str, fault['loc']))}: {problem}") from None
        except ValueError as error:
            raise LayoutError(f"{place}: {error}") from None

    def _merge(self, file: Path) -> None:
        for table, entries in _read(file).items():
            if table not in self._tables or not isinstance(entries, dict):
                raise LayoutError(f"{file}: {table}: expected {', '.join(_TABLES)}")
            known = self._tables[table]
            for name, entry in entries.items():
                if not isinstance(entry, dict):
                    raise LayoutError(f"{file}: {table}.{name}: expected a table")
                if table == "rules" and name not in ("text", "suppression"):
                    raise LayoutError(f"{file}: rules.{name}: expected text or suppression")
                earlier = known.pop(name, {})
                known[name] = earlier | entry
                if all(isinstance(each.get("replacements"), dict) for each in (earlier, entry)):
                    known[name]["replacements"] = earlier["replacements"] | entry["replacements"]
                self._origins[f"{table}.{name}"] = file


def _files(folder: Path) -> list[Path]:
    try:
        return sorted(
            file
            for file in folder.iterdir()
            if file.suffix.lower() == ".toml" and not file.name.startswith(".")
        )
    except OSError as error:
        raise LayoutError(f"{folder}: {error.strerror}") from None


def _read(file: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(file.read_text(encoding="utf-8-sig"))
    except OSError as error:
        raise LayoutError(f"{file}: {error.strerror}") from None
    except UnicodeDecodeError:
        raise LayoutError(f"{file}: not saved as UTF-8") from None
    except tomllib.TOMLDecodeError as error:
        raise LayoutError(f"{file}: {error}") from None

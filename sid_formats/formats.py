"""The layouts in force, and all that is done with them."""

from collections.abc import Mapping
from pathlib import Path
from typing import Self

from sid_formats.fields import Field
from sid_formats.layouts import ENVELOPE, POSITION_PREFIXES, Block, Layout, compile_layout
from sid_formats.narrative import Narrative
from sid_formats.ranges import Ranges
from sid_formats.reading import Reader
from sid_formats.records import Description, Finding, Message
from sid_formats.schema import (
    Definitions,
    FieldEntry,
    LayoutEntry,
    SuppressionEntry,
    SystemEntry,
    TextEntry,
)
from sid_formats.system import SystemLayout
from sid_formats.writing import Writer


class Formats:
    """Parses, checks and writes SITs. Load it once; it never changes, so it can be shared."""

    def __init__(self, definitions: Definitions) -> None:
        fields = _fields(definitions)
        rules = definitions.entries("rules")
        with definitions.blamed("rules.text"):
            narrative = Narrative(TextEntry.model_validate(rules["text"]))
        with definitions.blamed("rules.suppression"):
            mfs = frozenset(SuppressionEntry.model_validate(rules["suppression"]).mfs)
        self._envelope = Layout("no layout", Block(ENVELOPE.split("\n"), fields))
        self._envelope_ranges = Ranges(self._envelope.head.slots, mfs)
        self._layouts: dict[int, Layout] = {}
        self._grades: dict[int, str] = {}
        self._ranges: dict[int, tuple[Ranges, Ranges]] = {}
        for name, table in definitions.entries("layouts").items():
            with definitions.blamed(f"layouts.{name}"):
                entry = LayoutEntry.model_validate(table)
                layout = compile_layout(entry, fields)
            solution_slots = layout.solution.slots if layout.solution else []
            ranges = Ranges(layout.head.slots, mfs), Ranges(solution_slots, mfs)
            for grade, sits in entry.sits.items():
                for sit in sits:
                    self._layouts[sit], self._grades[sit], self._ranges[sit] = layout, grade, ranges
        self._system: dict[int, SystemLayout] = {}
        for name, table in definitions.entries("system").items():
            with definitions.blamed(f"system.{name}"):
                system_entry = SystemEntry.model_validate(table)
                body = SystemLayout(system_entry, fields)
            for grade, sits in system_entry.sits.items():
                for sit in set(sits) - set(self._layouts):
                    self._system[sit], self._grades[sit] = body, grade
        self._fields = {
            prefix + name: field
            for prefix in (*POSITION_PREFIXES, "")
            for name, field in [*((each.key, each) for each in fields.values()), *fields.items()]
        }
        self._reader = Reader(self._layouts, self._envelope)
        self._writer = Writer(self._layouts, self._envelope, narrative)

    @classmethod
    def load(cls, folder: Path | None = None) -> Self:
        """The shipped layouts, changed by the TOML files in `folder`. Raises LayoutError."""
        return cls(Definitions(folder))

    def parse(self, text: str) -> Message:
        """Reads one message. Raises FormatError if it is corrupt (A.001 4.2.1.1.1)."""
        return self._reader.parse(text)

    def write(self, message: Message) -> str:
        """The text, with LF line ends. Raises FormatError rather than write a corrupt message."""
        return self._writer.write(message)

    def records(self, message: Message) -> tuple[Mapping[str, str], ...]:
        """The values in a system SIT's body, one record for each innermost repeat.

        There are none if the SIT has no system layout. Raises FormatError if the body does not fit.
        """
        body = self._system.get(message.sit)
        return body.read(message) if body else ()

    def check(self, message: Message) -> list[Finding]:
        """The values that are out of range, and which of them suppress (A.001 Table 4-5)."""
        if message.sit not in self._ranges:
            envelope = {**message.header, "sit": str(message.sit)}
            body = self._system.get(message.sit)
            findings = self._envelope_ranges.check(envelope, None)
            return findings + body.check(message) if body else findings
        header_ranges, solution_ranges = self._ranges[message.sit]
        findings = header_ranges.check(message.header, None)
        for index, solution in enumerate(message.solutions):
            findings += solution_ranges.check(solution, index)
        return findings

    def number(self, name: str, text: str) -> float | None:
        """The value of a key's text, or None if it says "not available". Of a list, the first."""
        return self._fields[name].number(text)

    def format(self, name: str, value: float | int | None) -> str:
        """The text for a key's value, or for None. Raises ValueError if the field has no room."""
        return self._fields[name].format(value)

    def describe(self, sit: int) -> Description:
        layout = self._layouts.get(sit, self._envelope)
        slots = [*layout.head.slots, *(layout.solution.slots if layout.solution else [])]
        labels = {slot.key: (slot.field.label, slot.title) for slot in slots}
        title = self._system[sit].title if sit in self._system else layout.title
        return Description(title, self._grades.get(sit), labels)


def _fields(definitions: Definitions) -> dict[str, Field]:
    fields = {}
    shipped = definitions.shipped_keys
    for name, table in definitions.entries("fields").items():
        with definitions.blamed(f"fields.{name}"):
            field = fields[name] = Field(name, FieldEntry.model_validate(table))
            if field.key != shipped.get(name, field.key):
                raise ValueError("the key of a shipped field cannot be changed")
            if name == "sit" and field.classes != ["[0-9]"] * 3:
                raise ValueError("a SIT number has three digits")
            if field.key == "count" and set(field.classes) != {"[0-9]"}:
                raise ValueError("the picture of a count is digits only")
    return fields

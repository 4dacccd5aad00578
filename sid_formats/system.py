"""The body of a system information SIT.

It is read apart from the message, which keeps it as text: a body that does not fit is not corrupt,
and is forwarded as it came.
"""

from collections.abc import Iterator, Mapping, Sequence

from sid_formats.fields import Field
from sid_formats.layouts import Block
from sid_formats.ranges import Ranges
from sid_formats.records import Finding, FormatError, Message
from sid_formats.scanner import Scanner
from sid_formats.schema import SystemEntry
from sid_formats.two_line import find_element_sets

Record = Mapping[str, str]


class SystemLayout:
    """A heading, then blocks of which each repeats within the one before it."""

    def __init__(self, entry: SystemEntry, fields: Mapping[str, Field]) -> None:
        if bool(entry.heading) == entry.two_line_elements:
            raise ValueError("expected either a heading or two-line elements")
        self.title = entry.title
        levels = [entry.heading.split("\n"), *entry.repeats] if entry.heading else []
        self._blocks = [Block(lines, fields) for lines in levels]
        for block in self._blocks:
            if ("count" in block.keys) == (block is self._blocks[-1]):
                raise ValueError("a block holds a count if, and only if, another repeats within it")
        self._ranges = Ranges([slot for block in self._blocks for slot in block.slots], ())

    def read(self, message: Message) -> tuple[Record, ...]:
        if not self._blocks:
            return ()
        # The first line end stands for the first envelope line, so that errors count from there.
        scanner = Scanner(f"\n{_body(message)}\n/LASSIT")
        records = tuple(_records(scanner, self._blocks, {}))
        scanner.expect("/LASSIT")
        return records

    def check(self, message: Message) -> list[Finding]:
        """Warnings only."""
        if not self._blocks:
            sets, problems = find_element_sets(_body(message))
            if not sets and not problems:
                problems = ["It holds no two-line elements."]
            return [Finding(None, "Body", problem, False) for problem in problems]
        try:
            records = self.read(message)
        except FormatError as error:
            return [Finding(None, "Body", f"It does not fit the layout. {error}", False)]
        findings = (each for record in records for each in self._ranges.check(record, None))
        return list(dict.fromkeys(findings))


def _body(message: Message) -> str:
    return f"{message.header.get('rest', '')}\n{message.text or ''}"


def _records(scanner: Scanner, blocks: Sequence[Block], outer: Record) -> Iterator[Record]:
    values = {**outer, **scanner.read(blocks[0].groups)}
    if len(blocks) == 1:
        yield values
        return
    for _ in range(int(values.pop("count"))):
        yield from _records(scanner, blocks[1:], values)

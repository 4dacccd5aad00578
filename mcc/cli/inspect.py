"""`mcc inspect`: shows SITs field by field, or what is wrong and where."""

import sys
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated

import typer

from mcc.cli.shared.options import REFUSED, Config, Json, Overrides, configured, print_json
from mcc.cli.shared.printing import say
from mcc.settings import BadSettingError
from sid_formats import (
    Description,
    Finding,
    FormatError,
    Formats,
    LayoutError,
    Message,
    decode_text,
    split_messages,
)

Files = Annotated[
    list[Path],
    typer.Argument(
        metavar="FILE...", readable=False, help="Files of SIT messages; - is standard input."
    ),
]


@dataclass(frozen=True, slots=True)
class _Verdict:
    sit: int | None = None
    sender: str | None = None
    problems: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    message: Message | None = None


def command(
    files: Files, as_json: Json = False, config: Config = None, overrides: Overrides = None
) -> None:
    """Show a SIT field by field, or what is wrong and where."""
    with configured(config, overrides) as settings:
        try:
            formats = Formats.load(settings.formats.folder)
        except LayoutError as error:
            raise BadSettingError("formats.folder", str(error)) from None
    refused = False
    for file in files:
        for verdict in _verdicts(formats, file):
            refused |= bool(verdict.problems)
            if as_json:
                print_json(_as_json(file, verdict))
            else:
                for line in (*_for_people(formats, file, verdict), ""):
                    say(line)
    if refused:
        raise typer.Exit(REFUSED)


def _verdicts(formats: Formats, file: Path) -> Iterator[_Verdict]:
    try:
        data = sys.stdin.buffer.read() if str(file) == "-" else file.read_bytes()
    except OSError as error:
        yield _Verdict(problems=[f"The file cannot be read: {error.strerror}."])
        return
    for text in split_messages(decode_text(data)):
        try:
            message = formats.parse(text)
        except FormatError as error:
            yield _Verdict(error.sit, error.sender, [str(error)])
            continue
        findings = formats.check(message)
        problems = [_sentence(finding) for finding in findings if finding.suppress]
        warnings = [_sentence(finding) for finding in findings if not finding.suppress]
        yield _Verdict(message.sit, message.header["sender"], problems, warnings, message)


def _sentence(finding: Finding) -> str:
    place = "Header" if finding.solution is None else f"Solution {finding.solution + 1}"
    return f"{place}, {finding.field}: {finding.problem}"


def _as_json(file: Path, verdict: _Verdict) -> dict[str, object]:
    return {
        "file": str(file),
        "sit": verdict.sit,
        "sender": verdict.sender,
        "valid": not verdict.problems,
        "problems": verdict.problems,
        "warnings": verdict.warnings,
    }


def _for_people(formats: Formats, file: Path, verdict: _Verdict) -> Iterator[str]:
    sit = "" if verdict.sit is None else f"SIT {verdict.sit:03}"
    sender = f"from {verdict.sender}" if verdict.sender else ""
    state = "NOT VALID" if verdict.problems else "valid"
    yield ": ".join(filter(None, [str(file), f"{sit} {sender}".strip(), state]))
    yield from (f"  Problem: {problem}" for problem in verdict.problems)
    yield from (f"  Warning: {warning}" for warning in verdict.warnings)
    if not (message := verdict.message):
        return
    description = formats.describe(message.sit)
    grade = f" ({description.grade})" if description.grade else ""
    yield f"  Layout: {description.title}{grade}"
    yield from _rows(description, message.header)
    for number, solution in enumerate(message.solutions, 1):
        yield f"  Solution {number} of {len(message.solutions)}"
        yield from _rows(description, solution)
    if message.text is not None:
        yield "  Text"
        yield from (f"    {line}" for line in message.text.split("\n"))


def _rows(description: Description, values: Mapping[str, str]) -> Iterator[str]:
    for key, value in values.items():
        label, title = description.labels.get(key, ("", "further fields"))
        yield f"    {label:<7} {title:<31} {value}"

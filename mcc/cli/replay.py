"""`mcc replay`: runs SIT files through the core and shows each decision."""

from collections.abc import Iterator
from dataclasses import asdict
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mcc.cli.options import REFUSED, Config, Json, Overrides, configured, fail, print_json

if TYPE_CHECKING:
    from mcc.core import Decision, Outcome
    from mcc.core.replay import Replay

Inputs = Annotated[
    list[Path],
    typer.Argument(metavar="FILE_OR_DIR...", exists=True, readable=False, help="SIT messages."),
]
As = Annotated[str | None, typer.Option("--as", metavar="MCC", help="The MCC that receives them.")]
Out = Annotated[
    Path | None,
    typer.Option("--out", metavar="DIR", help="Write the messages sent to this folder."),
]


def command(
    inputs: Inputs,
    as_mcc: As = None,
    out: Out = None,
    as_json: Json = False,
    config: Config = None,
    overrides: Overrides = None,
) -> None:
    """Process messages on an empty state, with their transmit times as the clock."""
    from mcc.core import Core
    from mcc.core.replay import Replay

    with configured(config, overrides, as_mcc) as settings:
        if settings.mcc is None:
            fail("say which MCC this is, with --as")
        replay = Replay(Core(settings), datetime.now(UTC))
    refused = False
    for file in _files(inputs):
        for outcome in _outcomes(replay, file):
            refused |= outcome.refusal is not None
            for decision in outcome.decisions:
                if as_json:
                    print_json(_as_json(file, decision))
                else:
                    _print_for_people(file, decision)
                if out:
                    _write(out, replay.core.name, decision)
    if not as_json and replay.core.map_is_stand_in:
        print("Positions were sorted on the stand-in map, not the official service areas.")
    if refused:
        raise typer.Exit(REFUSED)


def _files(inputs: list[Path]) -> list[Path]:
    """Listed at the start, so that what is written meanwhile is not read back."""
    return [
        file
        for path in inputs
        for file in (sorted(path.iterdir()) if path.is_dir() else [path])
        if file == path
        or (file.is_file() and not file.name.startswith(".") and file.suffix.upper() != ".TMP")
    ]


def _outcomes(replay: "Replay", file: Path) -> Iterator["Outcome"]:
    from mcc.core import Decision, Outcome

    try:
        data = file.read_bytes()
    except OSError as error:
        problem = f"The file cannot be read: {error.strerror}."
        yield Outcome((Decision(problem),), {}, refusal=problem)
    else:
        yield from map(replay.process, replay.core.split(data))


def _as_json(file: Path, decision: "Decision") -> dict[str, object]:
    sent = [
        {"to": each.to, "sit": each.sit, "purpose": each.purpose, "number": each.number}
        for each in decision.sent
    ]
    return {"file": str(file), **asdict(decision), "sent": sent}


def _print_for_people(file: Path, decision: "Decision") -> None:
    words = f"{decision.status} + {decision.input} -> {decision.action}" if decision.action else ""
    print("  ".join(part for part in (file.name, decision.hex_id, words) if part))
    for line in (decision.reason, *(f"Warning: {each}" for each in decision.warnings)):
        print(f"    {line}")
    for each in decision.sent:
        print(f"    SIT {each.sit} to {each.to}, number {each.number} ({each.purpose})")


def _write(out: Path, sender: str, decision: "Decision") -> None:
    try:
        out.mkdir(parents=True, exist_ok=True)
        for each in decision.sent:
            (out / f"{sender}_{each.to}_{each.number:05}.TXT").write_text(each.text)
    except OSError as error:
        fail(f"{error.filename}: {error.strerror}")

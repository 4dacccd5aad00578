"""`mcc replay`: runs SIT files through the core and shows each decision."""

import json
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import UTC, datetime
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mcc.cli.shared.options import (
    REFUSED,
    Config,
    Encoding,
    Json,
    Overrides,
    configured,
    fail,
    print_json,
)
from mcc.cli.shared.printing import decision_json, print_decision, say

if TYPE_CHECKING:
    from mcc.core import Decision, Outcome
    from mcc.core.register.spreadsheet import Remark
    from mcc.core.replay import Replay

Inputs = Annotated[
    list[Path] | None,
    typer.Argument(
        metavar="[FILE_OR_DIR]...", exists=True, readable=False, help="SITs, and *.json commands."
    ),
]
As = Annotated[str | None, typer.Option("--as", metavar="MCC", help="The MCC that receives them.")]
Out = Annotated[
    Path | None,
    typer.Option("--out", metavar="DIR", help="Write the messages sent to this folder."),
]


def command(
    inputs: Inputs = None,
    as_mcc: As = None,
    out: Out = None,
    register: Annotated[
        Path | None, typer.Option(metavar="CSV", help="Load this beacon register first.")
    ] = None,
    encoding: Encoding = None,
    tle: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Load these two-line elements first.")
    ] = None,
    archive: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Run this MCC's archive, and list what would change."),
    ] = None,
    since: Annotated[str | None, typer.Option(metavar="TIME", help="With --archive; UTC.")] = None,
    until: Annotated[str | None, typer.Option(metavar="TIME", help="With --archive; UTC.")] = None,
    as_json: Json = False,
    config: Config = None,
    overrides: Overrides = None,
) -> None:
    """Process messages on an empty state, with their transmit times as the clock.

    With --archive, run a period of a daemon's archive again, under --config or --set.
    """
    if archive:
        from mcc.cli.what_if import what_if

        if inputs or as_mcc or out or register or encoding or tle:
            fail("--archive takes no files, and none of --as, --out, --register and --tle")
        what_if(archive, since, until, config, overrides or [], as_json)
        return
    if since or until:
        fail("--since and --until need --archive")
    if not inputs:
        fail("give files or folders to replay, or --archive")

    from mcc.core import Core
    from mcc.core.replay import Replay

    with configured(config, overrides, as_mcc) as settings:
        if settings.mcc is None:
            fail("say which MCC this is, with --as")
        replay = Replay(Core(settings), datetime.now(UTC))
    files = _files(inputs)
    replay.start_at_first(_messages(replay, files))
    loaded = [
        *([(register, _load_register(replay, register, encoding))] if register else []),
        *([(tle, _load_orbits(replay, tle))] if tle else []),
    ]
    results = chain(loaded, ((file, _outcomes(replay, file)) for file in files))
    _show(replay, results, out, as_json)


def _show(
    replay: "Replay",
    results: Iterable[tuple[Path, Iterable["Outcome"]]],
    out: Path | None,
    as_json: bool,
) -> None:
    refused = False
    for file, outcomes in results:
        for outcome in outcomes:
            refused |= outcome.refusal is not None
            (_print_json if as_json else _print)(file, outcome)
            if out:
                for decision in outcome.decisions:
                    _write(out, replay.core.name, decision)
    if not as_json and replay.core.map_is_stand_in:
        print("Positions were sorted on the stand-in map, not the official service areas.")
    if refused:
        raise typer.Exit(REFUSED)


def _print(file: Path, outcome: "Outcome") -> None:
    for decision in outcome.decisions:
        print_decision(file.name, decision)
    for alarm in outcome.alarms:
        say(f"ALARM {alarm.kind}: {alarm.text}")


def _print_json(file: Path, outcome: "Outcome") -> None:
    raised = [{"kind": alarm.kind, "text": alarm.text} for alarm in outcome.alarms]
    for place, decision in enumerate(outcome.decisions, 1):
        alarms = raised if place == len(outcome.decisions) else []
        print_json({"file": str(file), **decision_json(decision), "alarms": alarms})


def _files(inputs: list[Path]) -> list[Path]:
    """Listed at the start, so that what is written meanwhile is not read back."""
    return [
        file
        for path in inputs
        for file in (sorted(path.iterdir()) if path.is_dir() else [path])
        if file == path
        or (file.is_file() and not file.name.startswith(".") and file.suffix.upper() != ".TMP")
    ]


def _is_command(file: Path) -> bool:
    return file.suffix.lower() == ".json"


def _messages(replay: "Replay", files: list[Path]) -> Iterator[str]:
    for file in files:
        # A pipe can be read only once.
        if file.is_file() and not _is_command(file):
            with suppress(OSError):
                yield from replay.core.split(file.read_bytes())


def _outcomes(replay: "Replay", file: Path) -> Iterator["Outcome"]:
    from sid_formats import decode_text

    try:
        data = file.read_bytes()
    except OSError as error:
        yield _refusal(f"The file cannot be read: {error.strerror}.")
        return
    if _is_command(file):
        yield from replay.command(decode_text(data))
    else:
        for text in replay.core.split(data):
            yield from replay.message(text)


def _load_register(replay: "Replay", file: Path, encoding: str | None) -> list["Outcome"]:
    from mcc.cli.register import read_spreadsheet

    shown = []

    def tell(remark: "Remark") -> None:
        if remark.refused:
            shown.append(_refusal(f"The row was refused: {remark}."))
        else:
            print(f"{file}: {remark}", file=sys.stderr)

    for text in read_spreadsheet(file, encoding).commands(tell):
        shown += _notable(replay.command(text))
    return shown


def _load_orbits(replay: "Replay", file: Path) -> list["Outcome"]:
    from sid_formats import decode_text

    try:
        text = json.dumps({"command": "load-orbits", "text": decode_text(file.read_bytes())})
    except OSError as error:
        fail(f"{file}: {error.strerror}")
    return _notable(replay.command(text))


def _notable(outcomes: list["Outcome"]) -> list["Outcome"]:
    return [outcome for outcome in outcomes if outcome.refusal or outcome.alarms]


def _refusal(problem: str) -> "Outcome":
    from mcc.core import Decision, Outcome

    return Outcome((Decision(problem),), {}, refusal=problem)


def _write(out: Path, sender: str, decision: "Decision") -> None:
    try:
        out.mkdir(parents=True, exist_ok=True)
        for each in decision.sent:
            (out / f"{sender}_{each.to}_{each.number:05}.TXT").write_text(each.text)
    except OSError as error:
        fail(f"{error.filename}: {error.strerror}")

"""`mcc prove`: every short sequence of alerts on four MCCs, in search of a silent dead end."""

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mcc.cli.shared.options import REFUSED, Config, Json, Overrides, configured, fail, print_json
from mcc.cli.shared.printing import progress

if TYPE_CHECKING:
    from mcc.settings import Settings
    from mcc.simulator.proof.choices import Task
    from mcc.simulator.proof.shortest import Result


def command(
    alerts: Annotated[int, typer.Option(min=1, max=3, help="The longest sequence.")] = 2,
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="A new folder for a counter-example's files.")
    ] = Path("counter-example"),
    processes: Annotated[int, typer.Option(min=1, help="Default: one for each core.")] = (
        os.cpu_count() or 1
    ),
    as_json: Json = False,
    config: Config = None,
    overrides: Overrides = None,
) -> None:
    """Try every sequence of a few alerts, at every MCC and in every order, for a dead end."""
    from mcc.simulator.proof.choices import results, tasks

    work, states = tasks(alerts), 0
    with configured(config, overrides) as settings, progress(len(work), "choices") as advance:
        for task, result in results(work, settings, processes):
            states += result.states
            advance()
            if result.breach:
                _show_counter_example(task, result, settings, out, as_json)
                raise typer.Exit(REFUSED)
    if as_json:
        print_json({"passed": True, "alerts": alerts, "choices": len(work), "states": states})
    else:
        print(f"No dead end in {len(work):,} choices of up to {alerts} alerts: {states:,} states.")


def _show_counter_example(
    task: "Task", result: "Result", settings: "Settings", out: Path, as_json: bool
) -> None:
    from mcc.simulator.proof.counter_example import write

    try:
        steps, commands = write(task.scene, result.path, settings, out)
    except OSError as error:
        print(result.breach, file=sys.stderr)
        fail(f"{error.filename}: {error.strerror}. Give a new folder with --out")
    if as_json:
        found = {"breach": result.breach, "scene": str(task.scene), "beacon": task.beacon}
        its = {"letters": task.letters, "steps": steps, "replay": commands}
        print_json({"passed": False, **found, **its})
        return
    print(f"FAIL  {result.breach}")
    print(f"Regions: {task.scene}.")
    print(f"Alerts of one {task.beacon} beacon: {'; '.join(task.letters)}.")
    print("The arrivals, in order:", *steps, sep="\n    ")
    print("To see what each MCC did:", *commands, sep="\n    ")

"""`mcc alarms`: lists and acknowledges alarms."""

import sys
from typing import Annotated

import typer

from mcc.cli.shared.accounts import actor, store_access
from mcc.cli.shared.folder import Folder
from mcc.cli.shared.options import REFUSED, Config, Json, Overrides, Why, fail, print_json
from mcc.cli.shared.printing import say


def command(
    folder: Folder,
    ids: Annotated[
        list[int] | None,
        typer.Argument(metavar="[ID]...", min=1, max=2**63 - 1, help="With --acknowledge."),
    ] = None,
    acknowledge: Annotated[
        bool, typer.Option("--acknowledge", help="Acknowledge the alarms with these IDs.")
    ] = False,
    everything: Annotated[bool, typer.Option("--all", help="Acknowledged ones too.")] = False,
    limit: Annotated[int, typer.Option(min=1, max=10**6, help="The most to list.")] = 100,
    why: Why = "",
    as_json: Json = False,
    config: Config = None,
    overrides: Overrides = None,
) -> None:
    """List the open alarms, the latest first, or acknowledge some."""
    from pydantic_core import to_jsonable_python

    from mcc.store.accounts import Logbook

    if acknowledge != bool(ids):
        fail("--acknowledge and the IDs of alarms go together")
    with store_access(folder, config, overrides) as (access, _):
        logbook = Logbook(access)
        if ids:
            try:
                done = logbook.acknowledge(ids, actor(why))
            except LookupError as error:
                fail(error, REFUSED)
            if as_json:
                print_json({"acknowledged": done})
            else:
                print(f"Acknowledged: {len(done)}. Already so: {len(set(ids)) - len(done)}.")
            return
        found = logbook.alarms(only_open=not everything, limit=limit)
    for alarm in found.alarms:
        if as_json:
            print_json(to_jsonable_python(alarm))
        else:
            seen = f"  (acknowledged by {alarm.acknowledged.by})" if alarm.acknowledged else ""
            when = f"{alarm.raised_at:%Y-%m-%d %H:%M:%S}Z"
            say(f"{alarm.id:>6}  {when}  {alarm.kind}  {alarm.text}{seen}")
    print(f"Alarms listed: {len(found.alarms):,} of {found.total:,}.", file=sys.stderr)

"""`mcc store`: backs the store up, restores it, and moves it to PostgreSQL."""

import json
from pathlib import Path
from typing import Annotated

import typer

from mcc.cli.shared.folder import Folder, settings_file
from mcc.cli.shared.options import REFUSED, Config, Json, Overrides, configured, fail, print_json

command = typer.Typer(no_args_is_help=True, help="Back up, restore or move the store.")

File = Annotated[Path, typer.Argument(metavar="FILE", help="The backup.")]


@command.command()
def backup(
    folder: Folder,
    file: File,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace FILE.")] = False,
    as_json: Json = False,
    config: Config = None,
    overrides: Overrides = None,
) -> None:
    """Write a verified copy of the store. The daemon may be running."""
    from mcc.store import StoreError
    from mcc.store.copies.backup import back_up

    try:
        back_up(_store_of(folder, config, overrides), file, overwrite=overwrite)
    except StoreError as error:
        fail(error, REFUSED)
    size = file.stat().st_size
    if as_json:
        print_json({"file": str(file), "bytes": size})
    else:
        print(f"Wrote and verified {file}: {size:,} bytes.")


@command.command()
def restore(
    folder: Folder,
    file: File,
    skip: Annotated[
        int,
        typer.Option(
            min=0,
            max=40_000,  # Much further round, a peer would take the numbers for old ones.
            help="Message numbers to leave out where the last one used is not known.",
        ),
    ] = 1000,
    as_json: Json = False,
    config: Config = None,
    overrides: Overrides = None,
) -> None:
    """Put a backup in the store's place, and keep the old store. Stop the daemon first."""
    from mcc.store import StoreError
    from mcc.store.copies.restore import restore

    try:
        done = restore(_store_of(folder, config, overrides), file, skip=skip)
    except StoreError as error:
        fail(error, REFUSED)
    if as_json:
        print_json(
            {
                "file": str(file),
                "kept_as": done.kept_as and str(done.kept_as),
                "continued": done.continued,
                "skipped": done.skipped,
                "carried_over": done.carried_over,
            }
        )
        return
    print(f"Restored {file}.")
    if done.kept_as:
        print(f"The replaced store is kept as {done.kept_as}.")
    if done.continued:
        print(f"Message numbers go on without a break for {', '.join(done.continued)}.")
    if done.skipped:
        print(
            f"{skip} numbers are left out, as the last is unknown, for {', '.join(done.skipped)}."
        )
    if done.carried_over:
        print(f"{done.carried_over} undelivered messages came over from the replaced store.")


@command.command()
def move(
    folder: Folder,
    url: Annotated[str, typer.Argument(metavar="URL", help="An empty PostgreSQL database.")],
    as_json: Json = False,
    config: Config = None,
    overrides: Overrides = None,
) -> None:
    """Copy the SQLite store to PostgreSQL, whole and verified. Stop the daemon first."""
    from mcc.store import StoreError

    file = settings_file(folder, config)
    target = f"store.url={json.dumps(url, ensure_ascii=False)}"
    with configured(file, [*(overrides or ()), target]) as settings:
        try:
            from mcc.store.copies.move import move

            counts = move(settings.store)
        except StoreError as error:
            fail(error, REFUSED)
    for table, rows in counts.items():
        if as_json:
            print_json({"table": table, "rows": rows})
        else:
            print(f"{table:16}{rows:>12,} rows, verified")
    if not as_json:
        print(f"Set store.url in {file} before the next start. {settings.store.path} is kept,")
        print("but a daemon that ran on it again would use message numbers twice.")


def _store_of(folder: Path, config: Path | None, overrides: list[str] | None) -> Path:
    with configured(settings_file(folder, config), overrides) as settings:
        if settings.store.url:
            tools = "pg_basebackup or pg_dump, and pg_restore"
            fail(f"the store is in PostgreSQL, so use its own tools: {tools}", REFUSED)
        return settings.store.path

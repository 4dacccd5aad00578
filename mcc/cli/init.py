"""`mcc init`: a folder that `mcc run` can run."""

import contextlib
import shlex
from pathlib import Path
from typing import Annotated

import typer

from mcc.cli.shared.options import REFUSED, Json, Overrides, configured, fail, print_json


def command(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Made if it does not exist.")],
    as_mcc: Annotated[str, typer.Option("--as", metavar="MCC", help="The MCC, such as FMCC.")],
    overrides: Overrides = None,
    as_json: Json = False,
) -> None:
    """Write a commented DIR/mcc.toml that runs as it is, and make its folders."""
    from mcc.settings import FILE_NAME

    file = folder / FILE_NAME
    if file.exists():
        fail(f"{file} already exists, and was left as it is", REFUSED)
    made = [path for path in (folder, *folder.parents) if not path.exists()]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        name, map_is_stand_in = _initialise(file.resolve(), as_mcc, overrides or [])
    except OSError as error:
        fail(error, REFUSED)
    finally:
        for path in made:
            with contextlib.suppress(OSError):
                path.rmdir()  # Succeeds only if nothing was written.

    if as_json:
        print_json({"file": str(file), "mcc": name, "map_is_stand_in": map_is_stand_in})
        return
    print(f"Wrote {file} for {name}.")
    if map_is_stand_in:
        print("The map is a stand-in: its regions are not the official ones.")
    print(f"Start the daemon with: mcc run {shlex.quote(str(folder))}")


def _initialise(file: Path, as_mcc: str, overrides: list[str]) -> tuple[str, bool]:
    from mcc.core import Core
    from mcc.daemon import Wiring
    from mcc.daemon.first_settings import first_settings
    from mcc.links.spool import make_folders
    from mcc.settings.links import SpoolSettings

    folder = file.parent
    # A relative path in an override starts at the folder, as it will when read from the file.
    with (
        contextlib.chdir(folder),
        configured(None, ["links.spool.type=spool", *overrides], as_mcc) as settings,
    ):
        core = Core(settings)
        wiring = Wiring(settings, folder)
    for link in wiring.links.values():
        if isinstance(link, SpoolSettings):
            make_folders(link)
    wiring.commands.make()
    text = first_settings(settings, folder)
    with file.open("x", encoding="utf-8") as output:
        output.write(text)
    return core.name, core.map_is_stand_in

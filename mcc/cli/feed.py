"""`mcc feed`: sends the traffic of simulated LUTs to a daemon or a folder."""

from contextlib import AbstractContextManager
from datetime import UTC, datetime
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mcc.cli.shared.options import REFUSED, Json, Overrides, configured, fail, print_json

if TYPE_CHECKING:
    from mcc.settings import Settings
    from mcc.simulator.feed import FeedMessage
    from mcc.simulator.outlets import Outlet


class Orbit(StrEnum):
    LEO = "leo"
    GEO = "geo"
    MEO = "meo"


def command(
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="A daemon's folder, or with --as any folder.")
    ],
    as_mcc: Annotated[
        str | None, typer.Option("--as", metavar="MCC", help="The MCC that the LUTs belong to.")
    ] = None,
    link: Annotated[
        str | None, typer.Option(metavar="NAME", help="The daemon's link, if not its default.")
    ] = None,
    seed: Annotated[int, typer.Option(help="The same seed gives the same beacons.")] = 1,
    count: Annotated[int, typer.Option(min=0, help="How many messages to send.")] = 100,
    rate: Annotated[float, typer.Option(min=0, help="Messages a second; 0 for no limit.")] = 20,
    system: Annotated[
        list[Orbit] | None,
        typer.Option(case_sensitive=False, help="Only this system. May be repeated."),
    ] = None,
    distinct: Annotated[
        bool, typer.Option("--distinct", help="A new, valid beacon in every message.")
    ] = False,
    harsh_reception: Annotated[
        bool, typer.Option("--harsh-reception", help="The LUTs pass on damaged beacon messages.")
    ] = False,
    as_json: Json = False,
    overrides: Overrides = None,
) -> None:
    """Send simulated LUT alerts. They look real: never feed an MCC that has real destinations."""
    from mcc.distribution.alert import System
    from mcc.links import LinkError
    from mcc.settings import FILE_NAME
    from mcc.simulator.feed import live_feed
    from mcc.simulator.outlets import folder_outlet, paced

    config = folder / FILE_NAME
    is_daemon = config.exists()
    if not is_daemon and (link or not as_mcc):
        fail(f"{config} does not exist. For a plain folder give --as MCC, and no --link.")
    with configured(config if is_daemon else None, overrides, as_mcc) as settings:
        messages = live_feed(
            settings,
            seed=seed,
            clock=lambda: datetime.now(UTC),
            distinct=distinct,
            harsh=harsh_reception,
            systems=[System[f"{orbit.name}SAR"] for orbit in system or Orbit],
        )
        outlet = _daemon_outlet(settings, folder, link) if is_daemon else folder_outlet(folder)
    sent = 0
    try:
        with outlet as send:
            for message in paced(messages, count, rate):
                send(message)
                sent += 1
                _show(message, as_json)
    except (LinkError, OSError) as error:
        fail(f"{error} ({sent} of {count} sent)", REFUSED)


def _daemon_outlet(
    settings: "Settings", folder: Path, name: str | None
) -> AbstractContextManager["Outlet"]:
    from mcc.daemon import Wiring
    from mcc.links import LinkError
    from mcc.simulator.outlets import link_outlet

    wiring, mcc = Wiring(settings, folder), str(settings.mcc)
    if name is not None and name not in wiring.links:
        fail(f"--link {name}: the links are {', '.join(wiring.links)}")
    try:
        return link_outlet(wiring.links[name or wiring.links_to(mcc)[0]], mcc)
    except LinkError as error:
        fail(error)


def _show(message: "FeedMessage", as_json: bool) -> None:
    latitude, longitude = (round(degrees, 4) for degrees in message.position)
    if as_json:
        truth = {"hex_id": message.hex_id or None, "latitude": latitude, "longitude": longitude}
        print_json({"file": message.name, **truth})
    else:
        who = f"beacon {message.hex_id}" if message.hex_id else "an interferer"
        print(f"{message.name}  {who}  truly at {latitude}, {longitude}")

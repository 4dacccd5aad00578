"""`mcc explain`: the story of a beacon's activation."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from mcc.beacon.description import describe, position_words, summary
from mcc.cli.shared import archived
from mcc.cli.shared.options import REFUSED, Config, Json, Overrides, fail, print_json
from mcc.cli.shared.printing import say

if TYPE_CHECKING:
    from mcc.store.archive import Step, Story

_SOURCES = {"doppler_a": "Doppler A", "doppler_b": "Doppler B", "doa": "DOA", "encoded": "Encoded"}


def command(
    hex_id: Annotated[str, typer.Argument(metavar="HEX_ID", help="15 or 23 digits.")],
    folder: Annotated[
        Path | None, typer.Argument(metavar="[DIR]", help="The MCC's folder. Default: this one.")
    ] = None,
    reference: Annotated[
        int | None, typer.Option(metavar="N", help="An earlier activation, by its site's number.")
    ] = None,
    brief: Annotated[bool, typer.Option("--brief", help="Leave out the messages' text.")] = False,
    as_json: Json = False,
    config: Config = None,
    overrides: Overrides = None,
) -> None:
    """Tell what came in for a beacon, what was decided and why, and what was sent."""
    from mcc.beacon.hex_id import read_hex_id
    from mcc.core.register.entries import held, shown
    from mcc.network import country_codes
    from mcc.store import StoreReader

    try:
        hex_id = read_hex_id(hex_id)
    except ValueError as error:
        fail(f"{hex_id!a}: {error}")
    with archived.archive_of(folder or Path(), config, overrides) as (archive, settings):
        story = archive.story(hex_id, reference, reset_hours=settings.rules.reset_hours)
        if story is None:
            what = hex_id if reference is None else f"site {reference} of {hex_id}"
            fail(f"the archive holds nothing on {what}", REFUSED)
        beacon = describe(story.beacon_message or story.hex_id, country_codes(settings.network))
        entries = held(StoreReader(settings.store), story.hex_id)
    register = [
        line for it in (*entries.own, *entries.received) for line in shown(it, story.hex_id)
    ]
    if as_json:
        print_json({**archived.as_json(story), "beacon": beacon, "register": register})
        return
    say(summary(beacon))
    _say_site(story)
    say("Register:" if register else "Register: no entry.")
    for line in register:
        say(line, 4)
    if story.more:
        say(f"These are the latest {len(story.steps)} steps. `mcc search` finds the earlier ones.")
    for step in story.steps:
        say()
        _say_step(step, brief)


def _say_site(story: "Story") -> None:
    if site := story.site:
        heard = f"last detected {site.last_detected:%Y-%m-%d %H:%M:%S} UTC"
        say(f"Site {site.reference}: {site.state} ({site.status}), {heard}.")
        its = [each for each in site.addressed if each.purpose == "alert"]
        unsent = {each.authority for each in its if not each.is_sent}
        alerted = (each for each in site.recipients if each not in unsent)
        say(f"Alerted: {', '.join(alerted) or 'nobody'}.")
        for each in site.addressed:
            say(str(each), 4)
    else:
        say(
            "No site was opened." if story.reference is None else f"Site {story.reference}: closed."
        )
    if at := story.confirmed:
        say(f"Confirmed position: {position_words(at.latitude, at.longitude)}.")
    if story.other_references:
        say(f"Other activations, for --reference: {', '.join(map(str, story.other_references))}.")


def _say_step(step: "Step", brief: bool) -> None:
    what = f"SIT {step.sit} from {step.sender}, number {step.number}" if step.sit else step.kind
    words = f"  {step.status} + {step.input} -> {step.action}" if step.action else ""
    say(f"{step.time:%Y-%m-%d %H:%M:%S}  {what}{words}")
    say(step.reason, 4)
    if step.detected:
        say(f"{step.system} detection by {step.source} at {step.detected:%Y-%m-%d %H:%M:%S}", 4)
    for at in step.positions:
        line = f"{_SOURCES[at.source]}: {position_words(at.latitude, at.longitude)}"
        if its := at.ellipse:
            line += (
                f", ellipse {its.major_km:g} by {its.minor_km:g} km at {its.angle_degrees:g} deg"
            )
        say(line, 4)
    if step.flags:
        say("Flags: " + " ".join(f"{name}={value}" for name, value in step.flags.items()), 4)
    if step.distances_km:
        say("Distances: " + ", ".join(f"{n} {km:.1f} km" for n, km in step.distances_km.items()), 4)
    for warning in step.warnings:
        say(f"Warning: {warning}", 4)
    for each in step.addressed:
        say(str(each), 4)
    if not brief:
        _say_text(step.text, 8)
    for sent in step.sent:
        when = f" {sent.delivered_at:%Y-%m-%d %H:%M:%S} by {sent.link}" if sent.delivered_at else ""
        envelope = f"SIT {sent.sit} to {sent.to}, number {sent.number} ({sent.purpose})"
        say(f"{envelope}: {sent.state}{when}", 4)
        if not brief:
            _say_text(sent.text, 8)


def _say_text(text: str, indent: int) -> None:
    for line in text.rstrip("\r\n").split("\n"):
        say("| " + line.rstrip("\r"), indent)

"""A run that breaks a promise, as files for `mcc replay`."""

import json
import shlex
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from mcc.settings import Settings
from mcc.simulator.proof.scenes import MCCS, Scene
from mcc.simulator.proof.small_network import InTransit

_THAT_DECIDE = {"mcc", "rules", "map", "network", "luts", "satellites", "destinations"}


def write(
    scene: Scene, path: tuple[InTransit, ...], settings: Settings, out: Path
) -> tuple[list[str], list[str]]:
    """Each MCC gets a folder of what it was sent. Returns the steps, and the commands to run."""
    out.mkdir(parents=True)
    steps, commands = [], {}
    for number, message in enumerate(path, 1):
        mcc = list(MCCS)[message.mcc]
        inbox, config = out / mcc / "in", out / mcc / "mcc.toml"
        if mcc not in commands:
            own = scene.settings_of(mcc, settings, out / mcc)
            values = own.model_dump(mode="json", include=_THAT_DECIDE, exclude_defaults=True)
            values["map"]["file"] = Path(values["map"]["file"]).name
            for destination in values.get("destinations", {}).values():
                destination.pop("links", None)
            config.write_text("".join(_lines(values)))
            inbox.mkdir()
            commands[mcc] = shlex.join(("mcc", "replay", "--config", str(config), str(inbox)))
        file = inbox / f"{number:02}.TXT"
        file.write_text(message.text)
        steps.append(f"{message.sender} > {mcc}  {file}")
    return steps, list(commands.values())


def _lines(values: Mapping[str, Any], table: str = "") -> Iterator[str]:
    for key, value in values.items():
        name = table + json.dumps(key)
        if isinstance(value, Mapping):
            yield from _lines(value, f"{name}.")
        elif value is not None:
            yield f"{name} = {json.dumps(value)}\n"

"""Which links there are, and which destination uses which."""

from pathlib import Path

from mcc.daemon.command_folder import CommandFolder
from mcc.settings import BadSettingError, Settings
from mcc.settings.links import LinkSettings, SpoolSettings


class Wiring:
    def __init__(self, settings: Settings, folder: Path) -> None:
        self.commands = CommandFolder(folder)
        self.links: dict[str, LinkSettings] = settings.links or {
            "spool": SpoolSettings.model_validate({"type": "spool"}, context={"folder": folder})
        }
        defaults = tuple(name for name, link in self.links.items() if link.default)
        self._defaults = defaults or (next(iter(self.links)),)
        self._chosen = {name.upper(): its.links for name, its in settings.destinations.items()}
        for destination, its in settings.destinations.items():
            for name in its.links:
                if name not in self.links:
                    problem = f"no link is named {name}; there is {', '.join(self.links)}"
                    raise BadSettingError(f"destinations.{destination}.links", problem)
        spools: dict[Path, str] = {}
        for name, link in self.links.items():
            if isinstance(link, SpoolSettings):
                other = spools.setdefault(link.folder.resolve(), name)
                if other != name:
                    raise BadSettingError(f"links.{name}.folder", f"link {other} has this folder")

    def links_to(self, destination: str) -> tuple[str, ...]:
        """In order of preference."""
        return self._chosen.get(destination.upper()) or self._defaults

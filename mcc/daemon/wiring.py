"""Which links there are, and which destination uses which."""

from pathlib import Path

from mcc.daemon.intake.command_folder import CommandFolder
from mcc.settings import BadSettingError, Settings
from mcc.settings.links import LinkSettings, SpoolSettings
from mcc.settings.links.spool import FolderSettings

_SENDING_ONLY = ("ftp", "mail", "webhook")


class Wiring:
    def __init__(self, settings: Settings, folder: Path) -> None:
        self.commands = CommandFolder(folder)
        self.links: dict[str, LinkSettings] = settings.links or {
            "spool": SpoolSettings.model_validate({"type": "spool"}, context={"folder": folder})
        }
        self._defaults = self._default_links()
        self._chosen = {name.upper(): its.links for name, its in settings.destinations.items()}
        for destination, its in settings.destinations.items():
            for name in its.links:
                if problem := self._why_not(name, destination):
                    raise BadSettingError(f"destinations.{destination}.links", problem)
        spools: dict[Path, str] = {}
        for name, link in self.links.items():
            if isinstance(link, FolderSettings):
                other = spools.setdefault(link.folder.resolve(), name)
                if other != name:
                    raise BadSettingError(f"links.{name}.folder", f"link {other} has this folder")

    def links_to(self, destination: str) -> tuple[str, ...]:
        """In order of preference. Never empty: a link that cannot serve says so in an alarm."""
        if chosen := self._chosen.get(destination.upper()):
            return tuple(dict.fromkeys(chosen))
        reaching = (name for name in self._defaults if _reaches(self.links[name], destination))
        return tuple(reaching) or self._defaults

    def takes_input(self, name: str) -> bool:
        return self.links[name].type not in _SENDING_ONLY

    def _default_links(self) -> tuple[str, ...]:
        marked = tuple(name for name, link in self.links.items() if link.default)
        for name in marked:
            if not _can_send(self.links[name]):
                raise BadSettingError(f"links.{name}.default", "this link only receives")
        sending = tuple(name for name, link in self.links.items() if _can_send(link))
        if not sending:
            raise BadSettingError("links", "none of them can send; add one, such as a spool")
        return marked or sending[:1]

    def _why_not(self, name: str, destination: str) -> str | None:
        if name not in self.links:
            return f"no link is named {name}; there is {', '.join(self.links)}"
        if not _can_send(self.links[name]):
            return f"link {name} only receives"
        if not _reaches(self.links[name], destination):
            return f"link {name} has no address for {destination}"
        return None


def _can_send(link: LinkSettings) -> bool:
    return bool(getattr(link, "can_send", True))


def _reaches(link: LinkSettings, destination: str) -> bool:
    reaches = getattr(link, "reaches", None)
    return reaches is None or bool(reaches(destination))

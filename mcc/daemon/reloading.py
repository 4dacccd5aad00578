"""Holds the configuration in force, and reads it again when asked."""

import asyncio
from collections.abc import Awaitable, Callable
from typing import NoReturn

import structlog

from mcc.daemon.configuration import Configuration
from mcc.daemon.health import log_output, systemd
from mcc.daemon.long_work import giving_way
from mcc.settings import SettingsError

log = structlog.get_logger()

RaiseAlarm = Callable[[str, str], None]
ChangeLinks = Callable[[Configuration], Awaitable[dict[str, list[str]]]]


class Reloader:
    def __init__(self, configuration: Configuration) -> None:
        self.configuration = configuration
        self.wanted = asyncio.Event()

    async def run(
        self, raise_alarm: RaiseAlarm, change_links: ChangeLinks | None = None
    ) -> NoReturn:
        """A standby has no links to change."""
        while True:
            systemd.notify("READY=1")
            await self.wanted.wait()
            self.wanted.clear()
            systemd.notify_reloading()
            try:
                await self._reload(raise_alarm, change_links)
            except asyncio.CancelledError:
                self.wanted.set()  # The daemon's role has changed, and the new one does it.
                raise

    def warn_of_stand_in(self) -> None:
        if self.configuration.core.map_is_stand_in:
            log.warning("map_is_stand_in", text="The map is a stand-in, not the official regions.")

    async def _reload(self, raise_alarm: RaiseAlarm, change_links: ChangeLinks | None) -> None:
        old = self.configuration
        try:
            new = await asyncio.to_thread(giving_way()(old.reread))
        except Exception as error:
            problem = "; ".join(str(error).splitlines())
            if not isinstance(error, SettingsError):
                log.error("crashed", exc_info=error)
                problem = f"{old.source.file}: {type(error).__name__}: {problem}"
            raise_alarm("reload_failed", f"The old configuration stays. {problem}")
            return
        changes = await change_links(new) if change_links else {}
        self.configuration = new
        log_output.apply(new.settings.log)
        self.warn_of_stand_in()
        log.info("reloaded", **changes)

"""Hands the commands in `DIR/commands/` to the pipeline."""

import asyncio
from typing import NoReturn

from mcc.daemon.backoff import Backoff
from mcc.daemon.intake.command_folder import CommandFolder
from mcc.daemon.intake.pipeline import Pipeline

POLL_SECONDS = 0.1


class CommandPolling:
    """One command a commit, so that an alert never waits behind more than one."""

    def __init__(self, folder: CommandFolder, pipeline: Pipeline) -> None:
        self._folder = folder
        self._pipeline = pipeline
        self.caught_up = asyncio.Event()
        """Set once the commands that waited for the daemon are done, or cannot be read."""

    async def run(self) -> NoReturn:
        backoff = Backoff()
        while True:
            try:
                while claim := await asyncio.to_thread(self._folder.claim):
                    await self._pipeline.accept_command(claim.arrival, claim.ticket)
                    await asyncio.to_thread(self._folder.release, claim)
            except OSError as error:
                self.caught_up.set()
                if not backoff.failing:
                    self._pipeline.raise_alarm("commands_down", f"No command is taken: {error}")
                await backoff.pause()
            else:
                self.caught_up.set()
                backoff.reset()
                await asyncio.sleep(POLL_SECONDS)

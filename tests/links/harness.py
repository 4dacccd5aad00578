"""A link outside the daemon."""

import asyncio
from contextlib import asynccontextmanager, suppress

from pydantic import TypeAdapter

from mcc.links import LinkError, make_link
from mcc.settings.links import LinkSettings

_SETTINGS = TypeAdapter(LinkSettings)


def link_of(**settings):
    return make_link("broker", _SETTINGS.validate_python(settings), "FMCC")


class Intake:
    def __init__(self):
        self.is_open = asyncio.Event()
        self.arrivals = asyncio.Queue()

    def opened(self):
        self.is_open.set()

    async def accept(self, arrivals):
        for arrival in arrivals:
            self.arrivals.put_nowait(arrival)

    async def take(self, count):
        async with asyncio.timeout(60):
            return [await self.arrivals.get() for _ in range(count)]


@asynccontextmanager
async def running(link):
    intake = Intake()
    task = asyncio.create_task(link.run(intake))
    task.add_done_callback(lambda _: intake.is_open.set())
    await asyncio.wait_for(intake.is_open.wait(), 60)
    if task.done():
        task.result()
    try:
        yield link, intake
    finally:
        task.cancel()
        with suppress(asyncio.CancelledError, LinkError):
            await task


async def eventually(condition):
    async with asyncio.timeout(60):
        while not condition():  # noqa: ASYNC110
            await asyncio.sleep(0.01)

"""The running links and delivery loops, and their change to a new configuration."""

import asyncio

from mcc.daemon.configuration import Configuration
from mcc.daemon.delivery.link_loop import LinkLoop
from mcc.daemon.delivery.send_and_retry import DeliveryLoop
from mcc.daemon.health.event_log import EventLog
from mcc.daemon.intake.pipeline import Pipeline
from mcc.daemon.tasks import Tasks
from mcc.store import Store


class Connections:
    def __init__(
        self, configuration: Configuration, store: Store, event_log: EventLog, tasks: Tasks
    ) -> None:
        self.configuration = configuration
        self.pipeline = Pipeline(configuration.core, store, self._wake, event_log)
        self.link_loops = {name: self._link_loop(name) for name in configuration.links}
        self.delivery_loops: dict[str, DeliveryLoop] = {}
        self._store = store
        self._tasks = tasks
        self._link_tasks: dict[str, asyncio.Task[None]] = {}

    def open_links(self) -> None:
        for name, link_loop in self.link_loops.items():
            if name not in self._link_tasks:
                self._link_tasks[name] = self._tasks.start(f"link {name}", link_loop.run())

    async def change_to(self, new: Configuration) -> dict[str, list[str]]:
        """Returns the links that were `added`, `restarted` and `removed`. The rest run on."""
        old = self.configuration
        retiring = {
            name: link_loop
            for name, link_loop in self.link_loops.items()
            if old.marks[name] != new.marks.get(name)
        }
        await asyncio.gather(*(link_loop.drain() for link_loop in retiring.values()))
        # All close before any opens: a port, folder or session may pass from one to another.
        # Input that is stored and not yet acknowledged comes again, and is known by its digest.
        await self._tasks.end([self._link_tasks.pop(name) for name in retiring])

        # Nothing is awaited from here on, so no message meets half of each configuration.
        self.configuration = new
        self.pipeline.use(new.core)
        kept = {
            name: link_loop for name, link_loop in self.link_loops.items() if name not in retiring
        }
        self.link_loops = {name: kept.get(name) or self._link_loop(name) for name in new.links}
        self.open_links()
        for destination, delivery_loop in self.delivery_loops.items():
            delivery_loop.use(self._links_to(destination), new.settings.delivery)
        for link_loop in retiring.values():
            link_loop.replaced.set()
        return {
            "added": [name for name in new.links if name not in old.links],
            "restarted": [name for name in retiring if name in new.links],
            "removed": [name for name in retiring if name not in new.links],
        }

    def _link_loop(self, name: str) -> LinkLoop:
        link, wiring = self.configuration.links[name], self.configuration.wiring
        return LinkLoop(name, link, self.pipeline, takes_input=wiring.takes_input(name))

    def _links_to(self, destination: str) -> dict[str, LinkLoop]:
        names = self.configuration.wiring.links_to(destination)
        return {name: self.link_loops[name] for name in names}

    def _wake(self, destination: str) -> None:
        if destination not in self.delivery_loops:
            links, settings = self._links_to(destination), self.configuration.settings.delivery
            delivery_loop = DeliveryLoop(destination, links, settings, self._store, self.pipeline)
            self.delivery_loops[destination] = delivery_loop
            self._tasks.start(f"delivery to {destination}", delivery_loop.run())
        self.delivery_loops[destination].wake()

"""The running links and couriers, and their change to a new configuration."""

import asyncio

from mcc.daemon.configuration import Configuration
from mcc.daemon.courier import Courier
from mcc.daemon.keeper import LinkKeeper
from mcc.daemon.pipeline import Pipeline
from mcc.daemon.reporter import Reporter
from mcc.daemon.tasks import Tasks
from mcc.store import Store


class Switchboard:
    def __init__(
        self, configuration: Configuration, store: Store, reporter: Reporter, tasks: Tasks
    ) -> None:
        self.configuration = configuration
        self.pipeline = Pipeline(configuration.core, store, self._wake, reporter)
        self.keepers = {name: self._keeper(name) for name in configuration.links}
        self.couriers: dict[str, Courier] = {}
        self._store = store
        self._tasks = tasks
        self._link_tasks: dict[str, asyncio.Task[None]] = {}

    def open_links(self) -> None:
        for name, keeper in self.keepers.items():
            if name not in self._link_tasks:
                self._link_tasks[name] = self._tasks.start(f"link {name}", keeper.run())

    async def change_to(self, new: Configuration) -> dict[str, list[str]]:
        """Returns the links that were `added`, `restarted` and `removed`. The rest run on."""
        old = self.configuration
        retiring = {
            name: keeper
            for name, keeper in self.keepers.items()
            if old.marks[name] != new.marks.get(name)
        }
        await asyncio.gather(*(keeper.drain() for keeper in retiring.values()))
        # All close before any opens: a port, folder or session may pass from one to another.
        # Input that is stored and not yet acknowledged comes again, and is known by its digest.
        await self._tasks.end([self._link_tasks.pop(name) for name in retiring])

        # Nothing is awaited from here on, so no message meets half of each configuration.
        self.configuration = new
        self.pipeline.use(new.core)
        kept = {name: keeper for name, keeper in self.keepers.items() if name not in retiring}
        self.keepers = {name: kept.get(name) or self._keeper(name) for name in new.links}
        self.open_links()
        for destination, courier in self.couriers.items():
            courier.use(self._links_to(destination), new.settings.delivery)
        for keeper in retiring.values():
            keeper.replaced.set()
        return {
            "added": [name for name in new.links if name not in old.links],
            "restarted": [name for name in retiring if name in new.links],
            "removed": [name for name in retiring if name not in new.links],
        }

    def _keeper(self, name: str) -> LinkKeeper:
        link, wiring = self.configuration.links[name], self.configuration.wiring
        return LinkKeeper(name, link, self.pipeline, takes_input=wiring.takes_input(name))

    def _links_to(self, destination: str) -> dict[str, LinkKeeper]:
        names = self.configuration.wiring.links_to(destination)
        return {name: self.keepers[name] for name in names}

    def _wake(self, destination: str) -> None:
        if destination not in self.couriers:
            links, settings = self._links_to(destination), self.configuration.settings.delivery
            courier = Courier(destination, links, settings, self._store, self.pipeline)
            self.couriers[destination] = courier
            self._tasks.start(f"courier {destination}", courier.run())
        self.couriers[destination].wake()

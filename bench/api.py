"""A viewer's client of a daemon's console."""

import json
import os
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path
from typing import Any

from bench.readings import LostWorkError
from mcc.drills.local_daemon import Event, LocalDaemon
from mcc.settings.store import StoreSettings
from mcc.store.accounts import Access, Accounts, Actor, Role


class Client:
    def __init__(self, daemon: LocalDaemon, store: Path) -> None:
        """Waits until the daemon is ready."""

        def logged() -> dict[str, Event]:
            return {each["event"]: each for each in daemon.all_events()}

        daemon.wait_for("the console", lambda: {"ready", "console"} <= logged().keys())
        self._port = logged()["console"]["port"]
        accounts, actor = Accounts(Access(StoreSettings(path=store))), Actor("bench")
        accounts.add("bench", Role.VIEWER, os.urandom(16).hex(), actor)
        _, token = accounts.new_token("bench", "bench", None, actor)
        self._headers = {"Authorization": f"Bearer {token}"}

    def get(self, path: str) -> Any:
        with closing(HTTPConnection("127.0.0.1", self._port, timeout=60)) as connection:
            connection.request("GET", path, headers=self._headers)
            answer = connection.getresponse()
            if answer.status != 200:
                raise LostWorkError(f"{path}: status {answer.status}")
            return json.load(answer)

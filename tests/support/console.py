"""A real daemon with an account of each role, named for it."""

import httpx

from mcc.settings import SettingsSource
from mcc.store.accounts import Access, Accounts, Actor, Role
from tests.support.daemon import RunningMcc

PASSWORDS = {role.value: f"password of the {role}" for role in Role}


class RunningConsole(RunningMcc):
    """Entering the block makes the accounts and starts the daemon."""

    passwords = PASSWORDS
    verify = True

    def __enter__(self):
        self._clients = []
        access = Access(SettingsSource(self.folder / "mcc.toml", ()).load().store)
        access.prepare()
        self.accounts = Accounts(access)
        if not self.accounts.listed():
            for name, password in PASSWORDS.items():
                self.accounts.add(name, Role(name), password, Actor("test"))
        try:
            self.start()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        for client in self._clients:
            client.close()
        super().__exit__()

    @property
    def url(self):
        return self.wait(lambda: self.events("console"), "the console's address")[-1]["url"]

    def client(self, name=None, **options):
        """Signed in as `name`, with its CSRF token. With no name, a stranger."""
        options = {"timeout": 60, "trust_env": False, "verify": self.verify, **options}
        client = httpx.Client(base_url=self.url, **options)
        self._clients.append(client)
        if name:
            answer = client.post("/login", json={"name": name, "password": PASSWORDS[name]})
            client.headers["X-CSRF-Token"] = answer.raise_for_status().json()["csrf_token"]
        return client

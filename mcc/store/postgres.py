"""Finds the writable PostgreSQL server. Import it only for a store with a URL."""

import json
import re
from collections.abc import Callable
from typing import Any

from sqlalchemy import Engine, NullPool, create_engine

from mcc.settings import BadSettingError
from mcc.settings.store import StoreSettings
from mcc.store.errors import StoreError, StoreUnavailableError, cause_of

try:
    import psycopg
    from psycopg.conninfo import conninfo_to_dict
    from psycopg.types.json import set_json_dumps
except ImportError as error:
    raise StoreError(
        "PostgreSQL needs psycopg, which is not installed: pip install 'sarsat-mcc[postgres]'"
    ) from error

from mcc.store.postgres_session import Session

IDLE_SECONDS = 10
"""After so long the server ends a transaction whose client is quiet, and frees its locks."""

SILENCE_SECONDS = 5.0
"""The longest wait for a word from the server. Its own limits are shorter, and so come first."""

_DEFAULTS = {
    "connect_timeout": "2",
    "keepalives_idle": "5",
    "keepalives_interval": "2",
    "keepalives_count": "3",
}
_PER_HOST = ("host", "hostaddr", "port")

_SESSION = {
    "TimeZone": "UTC",
    "DateStyle": "ISO",
    # The fence must see the lease as it is now, and `Session` must hear warnings.
    "default_transaction_isolation": "read committed",
    "client_min_messages": "warning",
    "idle_in_transaction_session_timeout": f"{IDLE_SECONDS}s",
    "lock_timeout": "1s",
    "statement_timeout": "4s",
    "jit": "off",
}
# A weaker default would acknowledge alerts that a crash or a promotion loses.
_COMMIT_SYNCHRONOUSLY = """
    SELECT set_config('synchronous_commit', 'on', false)
    WHERE current_setting('synchronous_commit') != 'remote_apply'
"""


class Database:
    """Raises `BadSettingError` for a URL or password that cannot be used."""

    def __init__(self, settings: StoreSettings) -> None:
        assert settings.url
        try:
            given = conninfo_to_dict(settings.url.get_secret_value())
        except (psycopg.Error, UnicodeError):
            # The library's own words may quote a password.
            raise BadSettingError("store.url", "it cannot be read as a PostgreSQL URL") from None
        values = {key: str(value) for key, value in given.items()}
        self._hosts = _hosts({key: values.pop(key) for key in _PER_HOST if key in values})
        self._values = {**_DEFAULTS, **values, "target_session_attrs": "read-write"}
        self._secret = settings.password
        self._password()
        places = ",".join(":".join(host.values()) for host in self._hosts)
        self.name = f"postgresql://{places}/{values.get('dbname', '')}"
        """Fit for a log."""

    def engine(self, connect: Callable[[], Session], **options: Any) -> Engine:
        return create_engine(
            "postgresql+psycopg://",
            creator=connect,
            hide_parameters=True,
            use_native_hstore=False,
            json_serializer=json_text,
            **(options or {"poolclass": NullPool}),
        )

    def connect(self, label: str) -> Session:
        """To the first host that takes writes. Raises `StoreUnavailableError`."""
        try:
            values = {**self._values, **self._password()}
        except BadSettingError as error:
            raise StoreUnavailableError(str(error)) from None
        values.update(application_name=f"mcc {label}", client_encoding="UTF8")
        hosts, problems = self._hosts, []
        for place, host in enumerate(hosts):
            try:
                session = _open({**values, **host})
            except psycopg.Error as error:
                problems.append(cause_of(error))
            else:
                self._hosts = hosts[place:] + hosts[:place]
                return session
        raise StoreUnavailableError("; ".join(problems))

    def try_others_first(self) -> None:
        """A primary that was replaced may still call itself writable, and never finish a commit."""
        self._hosts = self._hosts[1:] + self._hosts[:1]

    def _password(self) -> dict[str, str]:
        """Read for each connection, so that it can be changed without a restart."""
        return {"password": self._secret.reveal("store.password")} if self._secret else {}


def json_text(value: object) -> str:
    """PostgreSQL refuses Python's words for what is not finite. 1e999 reads back as infinite."""
    try:
        return json.dumps(value, allow_nan=False)
    except ValueError:
        words = {"Infinity": "1e999", "NaN": "null"}
        outside_strings = r'"(?:\\.|[^"\\])*"|Infinity|NaN'
        return re.sub(outside_strings, lambda it: words.get(it[0], it[0]), json.dumps(value))


def _hosts(lists: dict[str, str]) -> list[dict[str, str]]:
    columns = {key: text.split(",") for key, text in lists.items()}
    count = max(map(len, columns.values()), default=1)
    if len(columns.get("port", ())) == 1:
        columns["port"] *= count
    if any(len(column) != count for column in columns.values()):
        raise BadSettingError("store.url", "its hosts and ports do not pair up")
    if not all(re.fullmatch(r"\d{0,5}", port) for port in columns.get("port", ())):
        raise BadSettingError("store.url", "a port is not a number")
    return [{key: its[n] for key, its in columns.items() if its[n]} for n in range(count)]


def _open(values: dict[str, Any]) -> Session:
    session = Session.connect(autocommit=True, **values)
    try:
        session.watch(SILENCE_SECONDS)
        if (encoding := session.info.parameter_status("server_encoding")) != "UTF8":
            raise StoreError(f"the database's encoding is {encoding}, and must be UTF8")
        session.execute(
            "SELECT set_config(key, value, false) FROM json_each_text(%s)", [json.dumps(_SESSION)]
        )
        session.execute(_COMMIT_SYNCHRONOUSLY)
        session.autocommit = False
        set_json_dumps(json_text, session)
    except BaseException:
        session.close()
        raise
    return session

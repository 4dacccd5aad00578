"""A throwaway PostgreSQL server, in a temporary folder and on a free loopback port.

with Postgres() as primary:    # started; gone afterwards, with its standbys
    standby = primary.synchronous_standby()
    url = url_of(primary, standby)
    primary.kill()
    standby.promote()
"""

import os
import secrets
import shutil
import signal
import subprocess
import threading
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack, nullcontext
from typing import Any, Self

from mcc.drills import postgres_host as host
from mcc.drills.processes import LOOPBACK, Process, free_port, uninterrupted

USER = DATABASE = "mcc"
SUPERUSER = "postgres"
PATIENCE_SECONDS = 60

ACCESS = f"""\
host all {USER} {LOOPBACK}/32 trust
host all,replication {SUPERUSER} {LOOPBACK}/32 scram-sha-256
"""
"""A superuser can run programs, so other users of this machine must not log in as one."""

SETTINGS = {
    "listen_addresses": LOOPBACK,
    "unix_socket_directories": "",
    "shared_buffers": "16MB",
    "dynamic_shared_memory_type": "mmap",  # In the folder, or a kill leaves files in /dev/shm.
    "wal_keep_size": "64MB",
}


class Postgres(Process):
    """Raises `MissingProgramError` if PostgreSQL is not installed. End it with `close`."""

    def __init__(self, name: str = "PostgreSQL") -> None:
        self._programs = host.find_programs()
        self._password = secrets.token_hex()
        self._cleanup = ExitStack()
        self.port = free_port()
        folder = host.make_folder()
        self._cleanup.callback(shutil.rmtree, folder, ignore_errors=True)
        self._cleanup.callback(self.kill)
        self._data = folder / "data"
        options = [f"--{key}={value}" for key, value in {**SETTINGS, "port": self.port}.items()]
        command = [str(self._programs / "postgres"), "-D", str(self._data), *options]
        super().__init__(name, command, folder)

    def __enter__(self) -> Self:
        try:
            self.start()
        except BaseException:
            self.close()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def url(self) -> str:
        """Of an empty database. Its owner needs no password, and may create more databases."""
        return url_of(self)

    def start(self) -> None:
        """Returns once it takes connections. After `stop` or `kill` it has its data and port."""
        assert not self.running, f"{self.name} is running"
        if is_new := not self._data.exists():
            self._initialise()
        with _uninterrupted(), self.log_file.open("ab") as log:
            self._child = subprocess.Popen(self._command, stdout=log, stderr=log, **self._context())
        self._wait_for("to start", self._is_ready)
        if is_new:
            self.sql(
                f"CREATE ROLE {USER} LOGIN CREATEDB", f"CREATE DATABASE {DATABASE} OWNER {USER}"
            )

    def stop(self) -> None:
        """A clean shutdown, which does not wait for clients to leave."""
        if self._child:
            self._child.send_signal(signal.SIGINT)
            try:
                self._child.wait(PATIENCE_SECONDS)
            except subprocess.TimeoutExpired:
                raise self.error(f"{self.name} did not stop when asked") from None
            self._child = None

    def kill(self) -> None:
        """SIGKILL for every process of it."""
        with _uninterrupted():
            if self._child:
                host.kill_with_children(self._child)
                self._child = None
            host.remove_what_a_kill_leaves(self._data)

    def close(self) -> None:
        """Kills it and its standbys, and removes their folders."""
        with _uninterrupted():
            self._cleanup.close()

    def synchronous_standby(self, name: str = "PostgreSQL's standby") -> "Postgres":
        """A running copy. From now on no commit here returns until that has it on disk."""
        with _uninterrupted():
            standby = Postgres(name)
            self._cleanup.callback(standby.close)
        standby._password = self._password
        options = ["--write-recovery-conf", "--checkpoint=fast", "--no-sync", "--no-manifest"]
        standby._run("pg_basebackup", *self._login(), "-D", str(standby._data), *options)
        standby.start()
        # Set after the copy, so that the standby, once promoted, waits for nobody.
        self.sql("ALTER SYSTEM SET synchronous_standby_names = '*'", "SELECT pg_reload_conf()")
        query = "SELECT count(*) FROM pg_stat_replication WHERE sync_state = 'sync'"
        standby._wait_for("to be synchronous", lambda: self.sql(query) == "1")
        return standby

    def promote(self) -> None:
        """Returns once this standby takes writes."""
        self.sql("SELECT pg_promote(wait => false)")
        self._wait_for("to be promoted", lambda: self.sql("SELECT pg_is_in_recovery()") == "f")

    def sql(self, *statements: str, database: str = "postgres") -> str:
        """Runs each as the superuser, and returns the rows as `psql -At` prints them."""
        commands = [f"--command={each}" for each in statements]
        options = ["-XAtq", "--set=ON_ERROR_STOP=1", f"--dbname={database}"]
        return self._run("psql", *self._login(), *options, *commands).strip()

    def _initialise(self) -> None:
        options = ["--no-sync", "--no-locale", "--encoding=UTF8", "--wal-segsize=1"]
        password_file = self.folder / "password"
        password_file.write_text(self._password)
        password_file.chmod(0o644)  # Only the server's user may enter the folder.
        account = [f"--username={SUPERUSER}", f"--pwfile={password_file}", "--auth=scram-sha-256"]
        self._run("initdb", "-D", str(self._data), *account, *options)
        (self._data / "pg_hba.conf").write_text(ACCESS)

    def _is_ready(self) -> bool:
        """As pg_ctl tells: by the lock file, which another server on this port cannot write."""
        try:
            lines = (self._data / "postmaster.pid").read_text().splitlines()
        except FileNotFoundError:
            return False
        return len(lines) > 7 and lines[0] == str(self.pid) and lines[7].strip() == "ready"

    def _wait_for(self, what: str, look: Callable[[], bool]) -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not look():
            self.check()
            if time.monotonic() > deadline:
                raise self.error(f"gave up waiting for {self.name} {what}")
            time.sleep(0.02)

    def _login(self) -> list[str]:
        return [f"--host={LOOPBACK}", f"--port={self.port}", f"--username={SUPERUSER}", "-w"]

    def _run(self, program: str, *arguments: str) -> str:
        command = [str(self._programs / program), *arguments]
        try:
            # Cut short, it would leave children that write in the folder as that is removed.
            with _uninterrupted():
                done = subprocess.run(
                    command,
                    capture_output=True,
                    text=True,
                    timeout=PATIENCE_SECONDS,
                    **self._context(),
                )
        except subprocess.TimeoutExpired:
            raise self.error(f"{program} did not finish for {self.name}") from None
        if done.returncode:
            raise self.error(f"{program} failed for {self.name}: {done.stderr.strip()}")
        return str(done.stdout)

    def _context(self) -> dict[str, Any]:
        # The caller's PG* variables could lead to another server.
        inherited = {key: value for key, value in os.environ.items() if not key.startswith("PG")}
        own = {"PGPASSWORD": self._password, "HOME": str(self.folder), "LC_ALL": "C"}
        place = {"cwd": self.folder, "stdin": subprocess.DEVNULL, "env": inherited | own}
        return place | host.as_server_user()


def url_of(*servers: Postgres, database: str = DATABASE) -> str:
    """In libpq's form, which lists the hosts to be tried."""
    hosts = ",".join(f"{LOOPBACK}:{server.port}" for server in servers)
    return f"postgresql://{USER}@{hosts}/{database}"


def _uninterrupted() -> AbstractContextManager[None]:
    """Signals interrupt only the main thread."""
    is_main = threading.current_thread() is threading.main_thread()
    return uninterrupted() if is_main else nullcontext()

"""What a throwaway PostgreSQL needs of this machine: programs, a user, a folder and an end."""

import ctypes
import os
import pwd
import re
import shutil
import signal
import stat
import subprocess
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

from mcc.drills.processes import STOP_SECONDS, MissingProgramError

PROGRAMS = ("postgres", "initdb", "pg_basebackup", "psql")
USUAL_FOLDERS = (
    "/usr/lib/postgresql/*/bin",
    "/usr/pgsql-*/bin",
    "/usr/lib/postgresql*/bin",
    "/usr/libexec/postgresql*",
    "/usr/local/pgsql/bin",
    "/opt/homebrew/opt/postgresql*/bin",
    "/usr/local/opt/postgresql*/bin",
)
IPC_RMID = 0


def find_programs() -> Path:
    """One folder that has them all, so that they are of one version."""
    folders = [Path(found).resolve().parent for found in [shutil.which("postgres")] if found]
    if pg_config := shutil.which("pg_config"):
        answer = subprocess.run([pg_config, "--bindir"], capture_output=True, text=True)
        folders += map(Path, answer.stdout.splitlines())
    for pattern in USUAL_FOLDERS:
        folders += sorted(Path("/").glob(pattern.lstrip("/")), key=_version, reverse=True)
    fewest_missing = list(PROGRAMS)
    for folder in folders:
        missing = [name for name in PROGRAMS if not os.access(folder / name, os.X_OK)]
        if not missing:
            return folder
        fewest_missing = min(fewest_missing, missing, key=len)
    raise MissingProgramError(
        f"the program {fewest_missing[0]} is missing: install PostgreSQL's server, "
        "or put its bin folder on PATH"
    )


def _version(folder: Path) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", str(folder))]


def as_server_user() -> dict[str, Any]:
    """Arguments for `subprocess`. PostgreSQL refuses to run as root."""
    if os.geteuid() != 0:
        return {}
    # Not `postgres`, who may read the machine's own databases.
    user = pwd.getpwnam("nobody")
    return {"user": user.pw_uid, "group": user.pw_gid, "extra_groups": []}


def make_folder() -> Path:
    """A temporary one, which the server's user owns and can reach."""
    user = as_server_user()
    within = Path(tempfile.gettempdir()).resolve()
    if user and not all(each.stat().st_mode & stat.S_IXOTH for each in (within, *within.parents)):
        within = Path("/tmp")
    folder = Path(tempfile.mkdtemp(prefix="mcc-postgres-", dir=within))
    if user:
        os.chown(folder, user["user"], user["group"])
    return folder


def kill_with_children(server: "subprocess.Popen[bytes]") -> None:
    """Each child leads a process group of its own, and could commit after its parent's death."""
    if server.poll() is not None:
        return
    # Stopped, it starts no more children and reaps none, so their IDs stay theirs.
    os.kill(server.pid, signal.SIGSTOP)
    try:
        deadline = time.monotonic() + STOP_SECONDS
        while (children := _living_children(server.pid)) and time.monotonic() < deadline:
            for child in children:
                with suppress(ProcessLookupError):
                    os.kill(child, signal.SIGKILL)
            time.sleep(0.01)
    finally:
        server.kill()
        server.wait()


def _living_children(parent: int) -> list[int]:
    rows = []
    if Path("/proc/self/stat").exists():
        for process in Path("/proc").glob("[0-9]*"):
            with suppress(OSError, ValueError):
                state, ppid = (process / "stat").read_text().rpartition(")")[2].split()[:2]
                rows.append([process.name, ppid, state])
    else:
        listing = subprocess.check_output(["ps", "-A", "-o", "pid,ppid,stat"], text=True)
        rows = [line.split() for line in listing.splitlines()[1:]]
    return [int(pid) for pid, ppid, state in rows if int(ppid) == parent and state[0] != "Z"]


def remove_what_a_kill_leaves(data: Path) -> None:
    """The lock file, and the System V memory segment that its seventh line names."""
    lock = data / "postmaster.pid"
    with suppress(OSError, IndexError, ValueError):
        segment = int(lock.read_text().splitlines()[6].split()[1])
        ctypes.CDLL(None).shmctl(segment, IPC_RMID, None)
    lock.unlink(missing_ok=True)

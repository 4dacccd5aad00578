"""Finds the steps of a daemon by watching it, and makes one of them fail.

It patches the system calls and the database driver's callers, so it is only for a forked child.
"""

import errno
import os
import re
import signal
import sys
import threading
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from sqlalchemy.engine.default import DefaultDialect
from sqlalchemy.exc import OperationalError

import mcc
from mcc.store.statement import Statement

PRODUCT = str(Path(mcc.__file__).parent)
FILE_WRITES = ("write", "fsync", "fdatasync", "rename", "replace", "link", "unlink", "mkdir")
OFF_THE_PATH = ("logs.py", "command_folder.py")
SQL_WRITE = re.compile(r"\s*(INSERT INTO|UPDATE|DELETE FROM) (\w+)")
SQL_READ = re.compile(r"\s*SELECT .*?FROM (\w+)", re.DOTALL)


class Fault(NamedTuple):
    step: str
    when: str
    """`before` or `after` the step takes effect."""
    how: str
    """`death` or `error`."""


class Saboteur:
    def __init__(self, fault, record):
        """Each step is written to the file `record` as it is reached."""
        self.armed = False
        self.is_killing = False
        self._fault = fault
        self._record = record.open("w", buffering=1)
        self._seen = Counter()
        self._written = set()
        self._lock = threading.Lock()
        for name in (*FILE_WRITES, "open"):
            self._watch_system_call(name)
        for name in ("do_execute", "do_executemany", "do_execute_no_params"):
            self._watch_dialect(name)
        self._watch_statements()
        self._watch_commits()

    def _step(self, what, act, error):
        if not self.armed:
            return act()
        with self._lock:
            self._seen[what] += 1
            step = f"{what} #{self._seen[what]}"
            self._record.write(f"{step}\n")
        if not self._fault or step != self._fault.step:
            return act()
        self.is_killing = self._fault.how == "death"
        if self._fault.when == "after":
            act()
        if self.is_killing:
            os.kill(os.getpid(), signal.SIGKILL)
        raise error

    def _watch_system_call(self, name):
        real = getattr(os, name)

        def call(*arguments, **options):
            caller = _product_function()
            if not caller or (name == "open" and not arguments[1] & os.O_CREAT):
                return real(*arguments, **options)
            error = OSError(errno.EIO, "injected")
            return self._step(f"{name} in {caller}", lambda: real(*arguments, **options), error)

        setattr(os, name, call)

    def _statement(self, sql, act, error):
        # Other threads renew the lease and make reports, and no alert passes through them.
        if threading.current_thread() is not threading.main_thread():
            return act()
        if write := SQL_WRITE.match(sql):
            self._written.add(write[2])
            return self._step(f"{write[1]} {write[2]}", act, error)
        if read := SQL_READ.match(sql):
            return self._step(f"SELECT {read[1]}", act, error)
        return act()

    def _watch_dialect(self, name):
        real = getattr(DefaultDialect, name)

        def call(dialect, cursor, sql, *rest, **options):
            error = dialect.loaded_dbapi.OperationalError("injected")
            return self._statement(sql, lambda: real(dialect, cursor, sql, *rest, **options), error)

        setattr(DefaultDialect, name, call)

    def _watch_statements(self):
        real = Statement._run

        def run(statement, connection, rows, **options):
            dialect = connection.dialect
            sql = (statement._compiled.get(dialect.name) or statement._compile(dialect))[0]
            error = OperationalError(sql, None, dialect.loaded_dbapi.OperationalError("injected"))
            return self._statement(sql, lambda: real(statement, connection, rows, **options), error)

        Statement._run = run

    def _watch_commits(self):
        real = DefaultDialect.do_commit

        def commit(dialect, connection):
            if threading.current_thread() is not threading.main_thread() or not self._written:
                return real(dialect, connection)
            what = "COMMIT of an input" if "inbox" in self._written else "COMMIT of the rest"
            self._written.clear()
            error = dialect.loaded_dbapi.OperationalError("injected")
            return self._step(what, lambda: real(dialect, connection), error)

        DefaultDialect.do_commit = commit


def _product_function():
    """The innermost one on the stack, unless it is off an alert's path or Python is importing."""
    frame = sys._getframe(2)
    while frame and not frame.f_code.co_filename.startswith(PRODUCT):
        if "importlib" in frame.f_code.co_filename:
            return None
        frame = frame.f_back
    return frame and not frame.f_code.co_filename.endswith(OFF_THE_PATH) and frame.f_code.co_name

"""PostgreSQL servers of the tests' own. Most tests share one, and get a database each."""

import atexit
import os
import sqlite3
from contextlib import closing, contextmanager
from functools import cache
from itertools import count

import psycopg
import pytest

from mcc.drills.postgres_cluster import Postgres, url_of
from mcc.drills.processes import MissingProgramError
from mcc.settings.store import StoreSettings

_numbers = count(1)


def new_server():
    """Not yet started: use it in a `with`."""
    try:
        return Postgres()
    except MissingProgramError:
        advice = (
            "PostgreSQL is not installed: `apt install postgresql` or `brew install postgresql`"
        )
        (pytest.fail if os.environ.get("CI") else pytest.skip)(advice)


@cache
def shared_server():
    server = new_server()
    atexit.register(server.close)
    server.start()
    server.sql("ALTER SYSTEM SET fsync = off", "SELECT pg_reload_conf()")  # It is never crashed.
    return server


def new_database():
    """The URL of an empty one."""
    server, name = shared_server(), f"test_{next(_numbers)}"
    sql(server.url, f"CREATE DATABASE {name}")
    return url_of(server, database=name)


def sql(url, statement, *parameters):
    with psycopg.connect(url, autocommit=True) as connection:
        cursor = connection.execute(statement, parameters or None)
        return cursor.fetchall() if cursor.description else []


class Place:
    """Where a store may be made, on either kind of database."""

    def __init__(self, kind, folder):
        self.path = folder / "mcc.db"
        self.url = new_database() if kind == "postgresql" else None
        # No test of the store alone should lose its lease on a slow machine.
        self.settings = StoreSettings(path=self.path, url=self.url, lease_seconds=60)

    def query(self, statement):
        if self.url:
            return sql(self.url, statement)
        with closing(sqlite3.connect(self.path, timeout=60)) as connection, connection:
            return connection.execute(statement).fetchall()

    @contextmanager
    def locked(self):
        """As by another program that writes."""
        with closing(
            psycopg.connect(self.url) if self.url else sqlite3.connect(self.path)
        ) as other:
            other.execute("LOCK TABLE inbox IN SHARE MODE" if self.url else "BEGIN IMMEDIATE")
            yield


@pytest.fixture(params=["sqlite", "postgresql"])
def place(request, tmp_path):
    return Place(request.param, tmp_path)

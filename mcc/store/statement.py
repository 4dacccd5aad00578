"""Runs the statements that every message needs, without SQLAlchemy's cost for each call."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from sqlalchemy import Boolean, ClauseElement, Connection, Dialect
from sqlalchemy.exc import DBAPIError
from sqlalchemy.sql.compiler import SQLCompiler

from mcc.store.schema import AnyText, UtcTime

Row = dict[str, Any]
_Converters = list[tuple[int, Callable[[Any], Any]]]

# sqlite3 lets go of the interpreter's lock for each parameter that it binds by name.
_NAMED_TO_POSITIONAL = {"named": (r":(\w+)", "?"), "pyformat": (r"%\((\w+)\)s", "%s")}


class _Compiled(NamedTuple):
    sql: str
    names: list[str]
    constants: Row
    texts: _Converters
    """These leave plain ASCII as it is, and so are seldom called."""
    others: _Converters

    def bind(self, row: Row) -> list[Any]:
        if self.constants:
            row = self.constants | row
        values = [row[name] for name in self.names]
        for place, escape in self.texts:
            if (text := values[place]) and not (text.isascii() and "\0" not in text):
                values[place] = escape(text)
        for place, convert in self.others:
            values[place] = convert(values[place])
        return values


class Statement:
    """A Core statement, compiled once for each dialect and run on the driver's own cursor.

    It joins the connection's transaction and raises SQLAlchemy's errors. Results come as the
    driver gives them.
    """

    def __init__(self, clause: ClauseElement) -> None:
        self._clause = clause
        self._compiled: dict[str, _Compiled] = {}

    def fetch(self, connection: Connection, parameters: Row) -> Sequence[Sequence[Any]]:
        return self._run(connection, [parameters], fetch=True)

    def execute_many(self, connection: Connection, rows: Sequence[Row]) -> None:
        if rows:
            self._run(connection, rows, fetch=False)

    def _run(
        self, connection: Connection, rows: Sequence[Row], *, fetch: bool
    ) -> Sequence[Sequence[Any]]:
        dialect = connection.dialect
        compiled = self._compiled.get(dialect.name) or self._compile(dialect)
        sql, bound = compiled.sql, list(map(compiled.bind, rows))
        cursor = connection.connection.cursor()
        try:
            if not fetch:
                cursor.executemany(sql, bound)
                return ()
            cursor.execute(sql, bound[0])
            return cursor.fetchall()
        except dialect.loaded_dbapi.Error as error:
            base = dialect.loaded_dbapi.Error
            raise DBAPIError.instance(sql, None, error, base, dialect=dialect) from error
        finally:
            cursor.close()

    def _compile(self, dialect: Dialect) -> _Compiled:
        compiled = self._clause.compile(dialect=dialect)
        assert isinstance(compiled, SQLCompiler)
        binds = {name: bind for bind, name in compiled.bind_names.items()}
        constants = {name: bind.value for name, bind in binds.items() if bind.value is not None}
        texts: _Converters = []
        others: _Converters = []
        named, marker = _NAMED_TO_POSITIONAL[dialect.paramstyle]
        names = re.findall(named, compiled.string)
        for place, bind in enumerate(binds[name] for name in names):
            convert = bind.type.dialect_impl(dialect).bind_processor(dialect)
            if convert is None or isinstance(bind.type, Boolean):  # Both drivers take a bool.
                continue
            if isinstance(bind.type, UtcTime):
                convert = lru_cache(maxsize=16)(convert)  # The rows of one input share a time.
            (texts if isinstance(bind.type, AnyText) else others).append((place, convert))
        sql = re.sub(named, marker, compiled.string)
        self._compiled[dialect.name] = _Compiled(sql, names, constants, texts, others)
        return self._compiled[dialect.name]

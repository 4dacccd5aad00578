"""Runs the statements that every message needs, without SQLAlchemy's cost for each call."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from sqlalchemy import ClauseElement, Connection, Dialect
from sqlalchemy.exc import DBAPIError
from sqlalchemy.sql.compiler import SQLCompiler

Row = dict[str, Any]
_Converters = list[tuple[str, Callable[[Any], Any]]]


class Statement:
    """A Core statement, compiled once for each dialect and run on the driver's own cursor.

    It joins the connection's transaction and raises SQLAlchemy's errors. The driver must take
    named parameters, and results come as the driver gives them.
    """

    def __init__(self, clause: ClauseElement) -> None:
        self._clause = clause
        self._compiled: dict[str, tuple[str, Mapping[str, Any], _Converters]] = {}

    def fetch(self, connection: Connection, parameters: Row) -> Sequence[Sequence[Any]]:
        return self._run(connection, [parameters], fetch=True)

    def execute_many(self, connection: Connection, rows: Sequence[Row]) -> None:
        if rows:
            self._run(connection, rows, fetch=False)

    def _run(
        self, connection: Connection, rows: Sequence[Row], *, fetch: bool
    ) -> Sequence[Sequence[Any]]:
        dialect = connection.dialect
        sql, constants, converters = self._compiled.get(dialect.name) or self._compile(dialect)
        bound = [{**constants, **row} for row in rows]
        for name, convert in converters:
            for row in bound:
                row[name] = convert(row[name])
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

    def _compile(self, dialect: Dialect) -> tuple[str, Mapping[str, Any], _Converters]:
        compiled = self._clause.compile(dialect=dialect)
        assert isinstance(compiled, SQLCompiler)
        binds = {name: bind for bind, name in compiled.bind_names.items()}
        constants = {name: bind.value for name, bind in binds.items() if bind.value is not None}
        converters: _Converters = [
            (name, convert)
            for name, bind in binds.items()
            if (convert := bind.type.dialect_impl(dialect).bind_processor(dialect))
        ]
        self._compiled[dialect.name] = (compiled.string, constants, converters)
        return self._compiled[dialect.name]

"""The tables, the same on SQLite and PostgreSQL. A change here needs a migration."""

from datetime import UTC, datetime

from sqlalchemy import (
    JSON,
    BigInteger,
    Boolean,
    Column,
    DateTime,
    Dialect,
    Double,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    TypeDecorator,
    false,
    text,
)


class AnyText(TypeDecorator[str]):
    """Text from outside. A NUL, or a byte of a file name that is not UTF-8, is escaped."""

    impl = Text
    cache_ok = True

    def process_bind_param(self, value: str | None, dialect: Dialect) -> str | None:
        if value is None or (value.isascii() and "\0" not in value):
            return value
        return value.encode(errors="backslashreplace").decode().replace("\0", "\\x00")


class UtcTime(TypeDecorator[datetime]):
    """SQLite keeps no time zone, so times go in and come out as UTC."""

    impl = DateTime(timezone=True)
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and (value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC))


# SQLite uses a key as the row's own ID only if it is spelt INTEGER.
Id = BigInteger().with_variant(Integer, "sqlite")

metadata = MetaData(
    naming_convention={
        "pk": "%(table_name)s_key",
        "fk": "%(table_name)s_%(column_0_name)s_reference",
    }
)

_LATER_PART = text("raw_id != id")

# The journal and the archive: one row a message, command or timer, in the order processed.
inbox = Table(
    "inbox",
    metadata,
    Column("id", Id, primary_key=True, autoincrement=False),
    Column("kind", Text, nullable=False),
    Column("link", AnyText, nullable=False),
    Column("origin", AnyText, nullable=False),
    Column("received_at", UtcTime, nullable=False),
    # The time that the core was given.
    Column("processed_at", UtcTime, nullable=False),
    # A file or payload of several messages is kept once, in the row that `raw_id` names.
    Column("raw", LargeBinary),
    Column("raw_id", Id, nullable=False),
    Column("part", Integer, nullable=False),
    Column("text", AnyText, nullable=False),
    # Null for a message that was set aside, so that it can be offered again.
    Column("digest", LargeBinary),
    Column("sit", Integer),
    Column("sender", AnyText),
    Column("number", Integer),
    Column("refusal", AnyText),
    Index("inbox_digest", "digest", unique=True),
    Index("inbox_processed", "processed_at", "id"),
    Index("inbox_parts", "raw_id", sqlite_where=_LATER_PART, postgresql_where=_LATER_PART),
)

decisions = Table(
    "decisions",
    metadata,
    Column("inbox_id", Id, ForeignKey("inbox.id"), primary_key=True),
    Column("place", Integer, primary_key=True),
    Column("solution", Integer),
    Column("hex_id", AnyText),
    Column("site", BigInteger),
    Column("input", Text),
    Column("status", Text),
    Column("action", Text),
    Column("reason", AnyText, nullable=False),
    # Flags, distances, warnings, what was observed, and what became of it for each authority.
    Column("details", JSON, nullable=False),
    Column("cause", Text),
)

_WAITING = text("delivered_at IS NULL")

outbox = Table(
    "outbox",
    metadata,
    Column("id", Id, primary_key=True, autoincrement=False),
    Column("inbox_id", Id, ForeignKey("inbox.id"), nullable=False),
    # The `place` of the decision that sent it.
    Column("decision", Integer, nullable=False),
    Column("destination", Text, nullable=False),
    Column("number", Integer, nullable=False),
    Column("sit", Integer, nullable=False),
    Column("purpose", Text, nullable=False),
    Column("text", AnyText, nullable=False),
    Column("delivered_at", UtcTime),
    Column("link", AnyText),
    # Routine messages wait behind the others.
    Column("routine", Boolean, nullable=False, server_default=false()),
    Column("geojson", AnyText),
    # The last input that saw it waiting. A delivery is committed later than its time says.
    Column("left_after", Id),
    Index(
        "outbox_waiting",
        "destination",
        "routine",
        "id",
        sqlite_where=_WAITING,
        postgresql_where=_WAITING,
    ),
    Index("outbox_number", "destination", "number"),
    Index("outbox_inbox", "inbox_id"),
)

# What the archive is searched by: one row a decision, and one a message sent. It is narrow and
# only appended to, so that going through all of it is quick and few indexes are needed.
catalogue = Table(
    "catalogue",
    metadata,
    Column("inbox_id", Id, primary_key=True, autoincrement=False),
    # 0 in the decision's own row.
    Column("outbox_id", Id, primary_key=True, autoincrement=False),
    Column("place", Integer, primary_key=True, autoincrement=False),
    # `in` or `out`. Null for a command or timer, and for a further decision on no solution.
    Column("direction", Text),
    Column("time", UtcTime, nullable=False),
    Column("sit", Integer),
    Column("sender", AnyText),
    Column("destination", Text),
    Column("number", Integer),
    Column("refused", Boolean, nullable=False),
    # Of 15 digits, whatever the generation.
    Column("beacon", AnyText),
    Column("hex_id", AnyText),
    Column("site", BigInteger),
    Column("kind", Text),
    Column("country_code", Integer),
    Column("vessel", AnyText),
    Column("conflict", Boolean, nullable=False),
    *(Column(f"{axis}_{n}", Double) for n in (1, 2, 3) for axis in ("latitude", "longitude")),
    Index("catalogue_beacon", "beacon", "inbox_id"),
    sqlite_with_rowid=False,
)

# In `sites` and `shelves`, a value is JSON of the shelf's type.
sites = Table(
    "sites",
    metadata,
    Column("key", AnyText, primary_key=True),
    Column("value", Text, nullable=False),
    Column("changed_at", UtcTime, nullable=False),
    Index("sites_changed", "changed_at", "key"),
)

shelves = Table(
    "shelves",
    metadata,
    Column("shelf", Text, primary_key=True),
    Column("key", AnyText, primary_key=True),
    Column("value", Text, nullable=False),
    Column("changed_at", UtcTime, nullable=False),
)

alarms = Table(
    "alarms",
    metadata,
    Column("id", Id, primary_key=True),
    Column("raised_at", UtcTime, nullable=False),
    Column("kind", Text, nullable=False),
    Column("text", AnyText, nullable=False),
    Column("inbox_id", Id, ForeignKey("inbox.id")),
    Index("alarms_inbox", "inbox_id"),
)

# Daemons of different releases meet in these two tables, so a migration may only add to them.
# Both are idle on SQLite. The lease is always one row.
lease = Table(
    "lease",
    metadata,
    Column("epoch", BigInteger, primary_key=True, autoincrement=False),
    # The ID of the leader's process. Null once it has given the lease up.
    Column("holder", Text),
    Column("node", Text),
    Column("host", Text),
    Column("folder", Text),
    Column("expires_at", UtcTime, nullable=False),
    # The standby that `mcc handover` has chosen.
    Column("successor", Text),
)

standbys = Table(
    "standbys",
    metadata,
    Column("id", Text, primary_key=True),
    Column("node", Text, nullable=False),
    # The newest that its release knows.
    Column("schema", Text, nullable=False),
    Column("since", UtcTime, nullable=False),
    Column("expires_at", UtcTime, nullable=False),
)

# Those who work the console.
accounts = Table(
    "accounts",
    metadata,
    Column("name", AnyText, primary_key=True),
    Column("role", Text, nullable=False),
    Column("password_hash", Text, nullable=False),
    Column("created_at", UtcTime, nullable=False),
)

# Sessions, API tokens and one-time links, by the SHA-256 of their secret.
credentials = Table(
    "credentials",
    metadata,
    Column("digest", Text, primary_key=True),
    Column("kind", Text, nullable=False),
    Column("name", AnyText, nullable=False),
    # Only for one that the command line gave to someone with no account.
    Column("role", Text),
    Column("label", AnyText, nullable=False),
    Column("created_at", UtcTime, nullable=False),
    Column("expires_at", UtcTime),
)

acknowledgements = Table(
    "acknowledgements",
    metadata,
    Column(
        "alarm_id",
        Id,
        ForeignKey("alarms.id", ondelete="CASCADE"),
        primary_key=True,
        autoincrement=False,
    ),
    Column("at", UtcTime, nullable=False),
    Column("by", AnyText, nullable=False),
    Column("why", AnyText, nullable=False),
)

# Actions other than commands, which the inbox holds.
audit = Table(
    "audit",
    metadata,
    Column("id", Id, primary_key=True),
    Column("at", UtcTime, nullable=False),
    Column("by", AnyText, nullable=False),
    Column("action", Text, nullable=False),
    Column("detail", AnyText, nullable=False),
    Column("why", AnyText, nullable=False),
    Index("audit_at", "at"),
)

IS_OPERATORS_COMMAND = text("kind = 'command' AND link != 'daemon'")

Index(
    "inbox_commands",
    inbox.c.processed_at,
    sqlite_where=IS_OPERATORS_COMMAND,
    postgresql_where=IS_OPERATORS_COMMAND,
)

"""The tables of those who work the console, and of what they did."""

from sqlalchemy import Column, ForeignKey, Index, Table, Text, text

from mcc.store.schema import AnyText, Id, UtcTime, inbox, metadata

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

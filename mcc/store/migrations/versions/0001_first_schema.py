"""The inbox, decisions, outbox, sites, shelves and alarms."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

Id = sa.BigInteger().with_variant(sa.Integer, "sqlite")
Time = sa.DateTime(timezone=True)


def _refers_to_inbox(table: str) -> sa.ForeignKeyConstraint:
    return sa.ForeignKeyConstraint(["inbox_id"], ["inbox.id"], name=f"{table}_inbox_id_reference")


def upgrade() -> None:
    op.create_table(
        "inbox",
        sa.Column("id", Id, autoincrement=False),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("link", sa.Text, nullable=False),
        sa.Column("origin", sa.Text, nullable=False),
        sa.Column("received_at", Time, nullable=False),
        sa.Column("processed_at", Time, nullable=False),
        sa.Column("raw", sa.LargeBinary),
        sa.Column("raw_id", Id, nullable=False),
        sa.Column("part", sa.Integer, nullable=False),
        sa.Column("text", sa.Text, nullable=False),
        sa.Column("digest", sa.LargeBinary),
        sa.Column("sit", sa.Integer),
        sa.Column("sender", sa.Text),
        sa.Column("number", sa.Integer),
        sa.Column("refusal", sa.Text),
        sa.PrimaryKeyConstraint("id", name="inbox_key"),
    )
    op.create_index("inbox_digest", "inbox", ["digest"], unique=True)
    op.create_table(
        "decisions",
        sa.Column("inbox_id", Id),
        sa.Column("place", sa.Integer),
        sa.Column("solution", sa.Integer),
        sa.Column("hex_id", sa.Text),
        sa.Column("site", sa.BigInteger),
        sa.Column("input", sa.Text),
        sa.Column("status", sa.Text),
        sa.Column("action", sa.Text),
        sa.Column("reason", sa.Text, nullable=False),
        sa.Column("details", sa.JSON, nullable=False),
        sa.PrimaryKeyConstraint("inbox_id", "place", name="decisions_key"),
        _refers_to_inbox("decisions"),
    )
    op.create_table(
        "outbox",
        sa.Column("id", Id, autoincrement=False),
        sa.Column("inbox_id", Id, nullable=False),
        sa.Column("decision", sa.Integer, nullable=False),
        sa.Column("destination", sa.Text, nullable=False),
        sa.Column("number", sa.Integer, nullable=False),
        sa.Column("sit", sa.Integer, nullable=False),
        sa.Column("purpose", sa.Text, nullable=False),
        sa.Column("text", sa.Text, nullable=False),
        sa.Column("delivered_at", Time),
        sa.Column("link", sa.Text),
        sa.PrimaryKeyConstraint("id", name="outbox_key"),
        _refers_to_inbox("outbox"),
    )
    waiting = sa.text("delivered_at IS NULL")
    op.create_index(
        "outbox_waiting",
        "outbox",
        ["destination", "id"],
        sqlite_where=waiting,
        postgresql_where=waiting,
    )
    op.create_table(
        "sites",
        sa.Column("key", sa.Text),
        sa.Column("value", sa.Text, nullable=False),
        sa.Column("changed_at", Time, nullable=False),
        sa.PrimaryKeyConstraint("key", name="sites_key"),
    )
    op.create_table(
        "shelves",
        sa.Column("shelf", sa.Text),
        sa.Column("key", sa.Text),
        sa.Column("value", sa.Text, nullable=False),
        sa.Column("changed_at", Time, nullable=False),
        sa.PrimaryKeyConstraint("shelf", "key", name="shelves_key"),
    )
    op.create_table(
        "alarms",
        sa.Column("id", Id),
        sa.Column("raised_at", Time, nullable=False),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("text", sa.Text, nullable=False),
        sa.Column("inbox_id", Id),
        sa.PrimaryKeyConstraint("id", name="alarms_key"),
        _refers_to_inbox("alarms"),
    )

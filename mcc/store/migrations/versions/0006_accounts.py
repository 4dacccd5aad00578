"""Accounts, their credentials, acknowledgements of alarms, and the audit trail."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"

Id = sa.BigInteger().with_variant(sa.Integer, "sqlite")
Time = sa.DateTime(timezone=True)


def upgrade() -> None:
    op.create_table(
        "accounts",
        sa.Column("name", sa.Text),
        sa.Column("role", sa.Text, nullable=False),
        sa.Column("password_hash", sa.Text, nullable=False),
        sa.Column("created_at", Time, nullable=False),
        sa.PrimaryKeyConstraint("name", name="accounts_key"),
    )
    op.create_table(
        "credentials",
        sa.Column("digest", sa.Text),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("role", sa.Text),
        sa.Column("label", sa.Text, nullable=False),
        sa.Column("created_at", Time, nullable=False),
        sa.Column("expires_at", Time),
        sa.PrimaryKeyConstraint("digest", name="credentials_key"),
    )
    op.create_table(
        "acknowledgements",
        sa.Column("alarm_id", Id, autoincrement=False),
        sa.Column("at", Time, nullable=False),
        sa.Column("by", sa.Text, nullable=False),
        sa.Column("why", sa.Text, nullable=False),
        sa.PrimaryKeyConstraint("alarm_id", name="acknowledgements_key"),
        sa.ForeignKeyConstraint(
            ["alarm_id"],
            ["alarms.id"],
            name="acknowledgements_alarm_id_reference",
            ondelete="CASCADE",
        ),
    )
    op.create_table(
        "audit",
        sa.Column("id", Id),
        sa.Column("at", Time, nullable=False),
        sa.Column("by", sa.Text, nullable=False),
        sa.Column("action", sa.Text, nullable=False),
        sa.Column("detail", sa.Text, nullable=False),
        sa.Column("why", sa.Text, nullable=False),
        sa.PrimaryKeyConstraint("id", name="audit_key"),
    )
    op.create_index("audit_at", "audit", ["at"])
    wanted = sa.text("kind = 'command' AND link != 'daemon'")
    op.create_index(
        "inbox_commands", "inbox", ["processed_at"], sqlite_where=wanted, postgresql_where=wanted
    )

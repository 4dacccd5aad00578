"""The lease that picks the leader, and the standbys that wait for it."""

from datetime import UTC, datetime

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

Time = sa.DateTime(timezone=True)


def upgrade() -> None:
    lease = op.create_table(
        "lease",
        sa.Column("epoch", sa.BigInteger, autoincrement=False),
        sa.Column("holder", sa.Text),
        sa.Column("node", sa.Text),
        sa.Column("host", sa.Text),
        sa.Column("folder", sa.Text),
        sa.Column("expires_at", Time, nullable=False),
        sa.Column("successor", sa.Text),
        sa.PrimaryKeyConstraint("epoch", name="lease_key"),
    )
    op.bulk_insert(lease, [{"epoch": 0, "expires_at": datetime(2000, 1, 1, tzinfo=UTC)}])
    op.create_table(
        "standbys",
        sa.Column("id", sa.Text),
        sa.Column("node", sa.Text, nullable=False),
        sa.Column("schema", sa.Text, nullable=False),
        sa.Column("since", Time, nullable=False),
        sa.Column("expires_at", Time, nullable=False),
        sa.PrimaryKeyConstraint("id", name="standbys_key"),
    )

"""Alerts overtake routine traffic, carry GeoJSON, and are found by their numbers."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.add_column(
        "outbox", sa.Column("routine", sa.Boolean, nullable=False, server_default=sa.false())
    )
    op.add_column("outbox", sa.Column("geojson", sa.Text))
    op.drop_index("outbox_waiting", "outbox")
    waiting = sa.text("delivered_at IS NULL")
    op.create_index(
        "outbox_waiting",
        "outbox",
        ["destination", "routine", "id"],
        sqlite_where=waiting,
        postgresql_where=waiting,
    )
    op.create_index("outbox_number", "outbox", ["destination", "number"])

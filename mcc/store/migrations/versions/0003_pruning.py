"""Old rows are found by their time, and so is whatever refers to them."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    later_part = sa.text("raw_id != id")
    op.create_index("inbox_processed", "inbox", ["processed_at", "id"])
    op.create_index(
        "inbox_parts", "inbox", ["raw_id"], sqlite_where=later_part, postgresql_where=later_part
    )
    op.create_index("outbox_inbox", "outbox", ["inbox_id"])
    op.create_index("alarms_inbox", "alarms", ["inbox_id"])

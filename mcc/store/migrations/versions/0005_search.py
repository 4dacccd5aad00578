"""What the archive is searched by. Earlier rows get what their columns say: no kind or position."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"

Id = sa.BigInteger().with_variant(sa.Integer, "sqlite")

_FILL = """
    INSERT INTO catalogue (
        inbox_id, outbox_id, place, direction, sit, sender, destination, number, refused,
        time, beacon, hex_id, site, conflict
    )
    SELECT d.inbox_id, {own}, i.processed_at,
        CASE WHEN length(d.hex_id) = 15 THEN d.hex_id ELSE substr(d.hex_id, 1, 12) || '000' END,
        d.hex_id, d.site, false
    FROM decisions d JOIN inbox i ON i.id = d.inbox_id {join}
"""
_DECIDED = """
    0, d.place,
    CASE WHEN (i.kind = 'message' OR i.sit IS NOT NULL) AND (d.place = 0 OR d.solution IS NOT NULL)
        THEN 'in' END,
    i.sit, i.sender, NULL, i.number, i.refusal IS NOT NULL
"""
_SENT = "o.id, d.place, 'out', o.sit, NULL, o.destination, o.number, false"
_ITS_OUTBOX = "JOIN outbox o ON o.inbox_id = d.inbox_id AND o.decision = d.place"


def upgrade() -> None:
    op.create_table(
        "catalogue",
        sa.Column("inbox_id", Id, autoincrement=False),
        sa.Column("outbox_id", Id, autoincrement=False),
        sa.Column("place", sa.Integer, autoincrement=False),
        sa.Column("direction", sa.Text),
        sa.Column("time", sa.DateTime(timezone=True), nullable=False),
        sa.Column("sit", sa.Integer),
        sa.Column("sender", sa.Text),
        sa.Column("destination", sa.Text),
        sa.Column("number", sa.Integer),
        sa.Column("refused", sa.Boolean, nullable=False),
        sa.Column("beacon", sa.Text),
        sa.Column("hex_id", sa.Text),
        sa.Column("site", sa.BigInteger),
        sa.Column("kind", sa.Text),
        sa.Column("country_code", sa.Integer),
        sa.Column("vessel", sa.Text),
        sa.Column("conflict", sa.Boolean, nullable=False),
        *(sa.Column(f"{of}_{n}", sa.Double) for n in (1, 2, 3) for of in ("latitude", "longitude")),
        sa.PrimaryKeyConstraint("inbox_id", "outbox_id", "place", name="catalogue_key"),
        sqlite_with_rowid=False,
    )
    op.execute(_FILL.format(own=_DECIDED, join=""))
    op.execute(_FILL.format(own=_SENT, join=_ITS_OUTBOX))
    op.create_index("catalogue_beacon", "catalogue", ["beacon", "inbox_id"])
    op.add_column("outbox", sa.Column("left_after", Id))
    op.create_index("sites_changed", "sites", ["changed_at", "key"])

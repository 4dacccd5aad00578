"""Each decision's cause. Earlier rows get it from their action and the wording of their reason."""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"

_OPENINGS = {
    "Suppressed as corrupt by A.001 Table 4-3": "corrupt",
    "Suppressed by A.001 Table 4-5": "out_of_range",
    "Filtered: a self-test burst": "self_test",
    "Filtered: the frame sync is wrong": "wrong_sync",
    "Filtered: detected over": "old",
    "Filtered: the operator has suppressed": "operator",
    "Filtered: second-generation beacons are switched off": "sgb_off",
    "Filtered: first-generation ELT(DT)s are switched off": "elt_dt_off",
    "Filtered: an invalid beacon message": "invalid",
    "Filtered: an orbitography or reference beacon": "reference_beacon",
    "Filtered: a test-coded beacon": "test_beacon",
    "Filtered: it dates from the previous activation": "previous_activation",
    "Filtered: the beacon's cancellation is confirmed": "cancelled",
    "Filtered: it dates from before the beacon's cancellation": "cancelled",
    "Not sent: transmission stops at confirmation": "confirmed",
    "Held: the best position so far": "held",
    "Forced by the operator": "forced",
}
_RELEASED = "A better position, held since "
"""That position's detect time follows, as HH:MM:SS."""


def cause_from_wording(decisions: sa.TableClause) -> sa.ColumnElement[str]:
    """Also for those who read a store that has not been migrated yet."""
    reason, action = decisions.c.reason, decisions.c.action
    held_since = sa.func.substr(reason, len(_RELEASED) + 1, 8, type_=sa.Text)
    # The solution's detect time is the only ISO time in `details`. They are searched as text,
    # because either database's JSON functions refuse some of what is stored there.
    is_its_own = sa.cast(decisions.c.details, sa.Text).contains("T" + held_since)
    return sa.case(
        *((reason.like(f"{opening}%"), code) for opening, code in _OPENINGS.items()),
        (reason.like(f"{_RELEASED}%"), sa.case((is_its_own, "news"), else_="held_one_sent")),
        (action.in_(("Aw0", "Ct0")), "redundant"),
        (action.is_not(None), "news"),
    )


def upgrade() -> None:
    op.add_column("decisions", sa.Column("cause", sa.Text))
    decisions = sa.table("decisions", *map(sa.column, ("reason", "action", "details", "cause")))
    op.execute(decisions.update().values(cause=cause_from_wording(decisions)))

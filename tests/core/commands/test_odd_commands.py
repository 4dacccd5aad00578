"""The smallest commands with which fuzzing once crashed the core or did harm later."""

import pytest

from mcc.core.commands.undelivered import OVERDUE_UP_TO
from tests.support.desk import Desk

BEACON = {"hex_id": "ADCD00800440401"}
SPOC = {"to": "SPOC-FR"}


@pytest.mark.parametrize(
    ("name", "fields", "wrong"),
    [
        ("force", {**BEACON, "until": "9999-12-31T23:00:00-12:00"}, "until"),
        ("suppress", {**BEACON, "until": "0001-01-01T00:00:00+12:00"}, "until"),
        ("spoc-test-acknowledged", {**SPOC, "operational": True, "at": "0025-03-10T00:00"}, "at"),
        ("undelivered", {**SPOC, "numbers": [2**63]}, "numbers"),
        ("undelivered", {**SPOC, "numbers": [], "up_to": 2**63, "by": "daemon"}, "up_to"),
        ("undelivered", {"to": "\0", "numbers": [1]}, "to"),
    ],
)
def test_a_value_that_cannot_be_used_is_refused_by_name(name, fields, wrong):
    outcome = Desk().command(name, **fields)
    assert (outcome.refusal[: len(wrong)], outcome.changes) == (wrong, {})


def test_an_operator_cannot_switch_the_delivery_deadline_off():
    desk = Desk()
    desk.command("undelivered", **SPOC, numbers=[], up_to=7, by="daemon")
    desk.command("undelivered", **SPOC, numbers=[], up_to=10**9, by="watch")
    assert desk.state.get(OVERDUE_UP_TO, "SPOC-FR") == 7


def test_the_notices_of_a_backup_are_queued_in_the_order_of_their_numbers():
    outcome = Desk().command("start-backup", mcc="SPMCC")
    sent = [each for decision in outcome.decisions for each in decision.sent if each.to == "ALMCC"]
    assert [(each.sit, each.number) for each in sent] == [(605, 1), (915, 2)]

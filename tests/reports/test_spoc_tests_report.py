"""A.003 3.1.4.3 and Annex H."""

from datetime import UTC, datetime

import pytest

from mcc.reports.report_parts import NotAvailable
from tests.support.archived import ArchivedMcc
from tests.support.desk import at

APRIL = datetime(2025, 4, 1, tzinfo=UTC)


@pytest.fixture
def mcc(tmp_path):
    with ArchivedMcc(tmp_path) as archived:
        yield archived


def france(mcc, **period):
    return [row for row in mcc.report("spoc-tests", **period)["spocs"] if row["SPOC"] == "SPOC-FR"]


def test_an_empty_archive_has_every_spoc_untested(mcc):
    (month,) = mcc.report("spoc-tests")["months"]
    assert month["Not tested"] == month["SPOCs"] > 1
    assert isinstance(month["Success (%)"], NotAvailable)


@pytest.mark.parametrize(
    ("minutes", "answered", "result"),
    [(30, True, "pass"), (30.1, True, "fail"), (30, False, "waiting"), (30.1, False, "fail")],
)
def test_the_answer_is_due_within_30_minutes(mcc, minutes, answered, result):
    mcc.command("spoc-test", to="SPOC-FR")
    mcc.now = at(minutes)
    if answered:
        mcc.command("spoc-test-acknowledged", to="SPOC-FR")
    assert [row["Result"] for row in france(mcc)] == [result]


def test_each_month_is_judged_alone_and_a_real_alert_serves(mcc):
    mcc.command("spoc-test", to="SPOC-FR")
    mcc.command("spoc-test", to="SPOC-PT")
    mcc.now = at(60)
    mcc.command("spoc-test", to="SPOC-FR")
    mcc.command("spoc-test-acknowledged", to="SPOC-FR", remark="by telephone")
    mcc.now = APRIL.replace(month=5)
    mcc.command("spoc-test-acknowledged", to="SPOC-FR", operational=True)

    assert [tuple(row.values()) for row in france(mcc)] == [
        ("2025-03", "SPOC-FR", "pass", 2, False, "by telephone"),
        ("2025-04", "SPOC-FR", "not tested", 0, None, ""),
        ("2025-05", "SPOC-FR", "pass", 1, True, ""),
    ]
    (march,) = mcc.report("spoc-tests", until=APRIL)["months"]
    assert (march["Passed"], march["Failed"], march["Success (%)"]) == (1, 1, 50)
    assert len(mcc.report("spoc-tests", since=APRIL)["tests"]) == 1


def test_a_month_whose_tests_are_no_longer_kept_is_not_called_untested(mcc):
    mcc.command("spoc-test-acknowledged", to="SPOC-FR", operational=True)
    mcc.now = APRIL
    for _ in range(120):
        mcc.command("spoc-test-acknowledged", to="SPOC-FR", operational=True)
    march, april = france(mcc, since=at(0))
    assert isinstance(march["Result"], NotAvailable)
    assert april["Result"] == "pass"

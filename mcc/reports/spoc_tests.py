"""The monthly communication tests, by SPOC and month (A.003 3.1.4.3, Annex H)."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta

from mcc.core.commands.spoc_tests import ANSWER_WITHIN, SPOC_TESTS, TESTS_KEPT, SpocTest
from mcc.distribution.addressing.authorities import SPOC
from mcc.reports.report_parts import Cell, NotAvailable, Part, Plot, Request, Series, Table, ratio
from mcc.store.journal import everything_on

PASS, FAIL, WAITING, UNTESTED = "pass", "fail", "waiting", "not tested"
FORGOTTEN = NotAvailable(f"only a SPOC's latest {TESTS_KEPT} tests are kept")


def parts(request: Request) -> Iterator[Part]:
    period, now = request.period, request.now
    centre = period.centre
    kept: dict[str, Sequence[SpocTest]] = {
        SPOC + spoc: () for spoc in centre.network.spocs_of(centre.name)
    }
    kept |= {to: each.tests for to, each in everything_on(period.store, SPOC_TESTS)}
    last = min(now, period.until - timedelta(microseconds=1)) if period.until else now
    first = period.since or min([last, *(test.sent for each in kept.values() for test in each)])
    within = {
        to: sorted((test for test in each if first <= test.sent <= last), key=lambda t: t.sent)
        for to, each in sorted(kept.items())
    }

    rows: list[Sequence[Cell]] = []
    counts: dict[str, Counter[Cell]] = {month: Counter() for month in _months(first, last)}
    for month, count in counts.items():
        for to, all_tests in within.items():
            tests = [test for test in all_tests if f"{test.sent:%Y-%m}" == month]
            results = [_result(test, now) for test in tests]
            result: Cell = next((r for r in (PASS, WAITING, FAIL) if r in results), UNTESTED)
            is_cut = len(kept[to]) >= TESTS_KEPT and month <= f"{kept[to][0].sent:%Y-%m}"
            if is_cut and result != PASS:
                result = FORGOTTEN
            count[result] += 1
            at_once = results[0] == PASS if results and results[0] != WAITING else None
            remarks = "; ".join(test.remark for test in tests if test.remark)
            details = (FORGOTTEN,) * 2 if is_cut else (len(tests), at_once)
            rows.append((month, to, result, *details, remarks))

    yield Table(
        "months",
        "Summary by month",
        ("Month", "SPOCs", "Passed", "Failed", "Waiting", "Not tested", "Success (%)"),
        [
            (
                month,
                len(within),
                *(count[result] for result in (PASS, FAIL, WAITING, UNTESTED)),
                ratio(100 * count[PASS], count[PASS] + count[FAIL], "no test has ended", 1),
            )
            for month, count in counts.items()
        ],
        "Success is the share of the tested SPOCs that passed.",
    )
    series = [
        Series(result, list(counts), [count[result] for count in counts.values()])
        for result in (UNTESTED, FAIL, PASS)
    ]
    yield Plot("SPOCs by result", "Month", "SPOCs", series)
    yield Table(
        "spocs",
        "By SPOC and month (Annex H)",
        ("Month", "SPOC", "Result", "Attempts", "Passed at first attempt", "Remarks"),
        rows,
        "A SPOC passes if its operator acknowledged a test within 30 minutes, or a real alert.",
    )
    yield Table(
        "tests",
        "Each test",
        ("SPOC", "Sent", "Message", "Acknowledged", "Minutes", "Result", "Remark"),
        [_test_row(to, test, now) for to, tests in within.items() for test in tests],
    )


def _months(first: datetime, last: datetime) -> list[str]:
    numbers = range(first.year * 12 + first.month - 1, last.year * 12 + last.month)
    return [f"{number // 12}-{number % 12 + 1:02}" for number in numbers]


def _result(test: SpocTest, now: datetime) -> str:
    if test.passed:
        return PASS
    return WAITING if not test.acknowledged and now - test.sent <= ANSWER_WITHIN else FAIL


def _test_row(to: str, test: SpocTest, now: datetime) -> Sequence[Cell]:
    minutes = None
    if test.acknowledged and test.number is not None:
        # An acknowledgement may be typed to the minute, and so lie just before the test.
        minutes = round(max(0, (test.acknowledged - test.sent).total_seconds()) / 60, 1)
    message = "a real alert" if test.number is None else test.number
    return to, test.sent, message, test.acknowledged, minutes, _result(test, now), test.remark

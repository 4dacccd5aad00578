"""Compares what an MCC does with A.003 Tables I.2, I.3 and I.4."""

from collections.abc import Iterator
from dataclasses import dataclass

from mcc.core import Core, Decision, Purpose
from mcc.core.replay import Replay
from mcc.messages.sit_numbers import RESCUE_CENTRE_SIT
from mcc.settings import Settings
from mcc.simulator.system_test import scenario
from mcc.simulator.system_test.scenario import Row

SUPPRESS = "suppress"
NATIONAL = "national"


@dataclass(frozen=True, slots=True)
class Check:
    table: str
    """`leolut` (Table I.2), `geolut` (I.3) or `destinations` (I.4)."""
    mcc: str
    test: int
    expected: str
    actual: str
    passed: bool


def tested_mccs() -> list[str]:
    return [row["receiving_mcc"] for row in scenario.read_table("destinations.csv")]


def run_system_test(settings: Settings, mcc: str) -> Iterator[Check]:
    # The tables are those of an MCC that stops at confirmation.
    rules = settings.rules.model_copy(update={"continue_after_confirmation": False})
    core = Core(settings.model_copy(update={"mcc": mcc, "rules": rules}))
    formats, mcc_id = core.centre.formats, core.centre.id
    table = scenario.read_table("destinations.csv")
    cells = next((row for row in table if row["receiving_mcc"] == mcc), None)

    replay = Replay(core, scenario.START)
    for row, text in scenario.leolut_reports(formats, mcc_id):
        (decision,) = replay.process(text).decisions
        yield _check_action("leolut", mcc, row, decision)
        if cells:
            yield _check_destinations(mcc, int(row["test"]), cells[row["test"]], decision)

    replay = Replay(core, scenario.START)
    for row, text in scenario.geolut_reports(formats, mcc_id):
        (decision,) = replay.process(text).decisions
        yield _check_action("geolut", mcc, row, decision)


def _alerts(decision: Decision) -> set[tuple[str, int]]:
    return {(each.to, each.sit) for each in decision.sent if each.purpose is Purpose.ALERT}


def _check_action(table: str, mcc: str, row: Row, decision: Decision) -> Check:
    alerts = _alerts(decision)
    to_mccs = sorted({str(sit) for _, sit in alerts if sit != RESCUE_CENTRE_SIT})
    action = decision.action or SUPPRESS
    if row["sit"]:
        passed = action == row["action"] and bool(alerts) and to_mccs in ([], [row["sit"]])
    else:
        passed = not alerts and row["action"] in (action, SUPPRESS)
    expected = f"{row['action']} {row['sit']}".strip()
    return Check(table, mcc, int(row["test"]), expected, " ".join((action, *to_mccs)), passed)


def _check_destinations(mcc: str, test: int, cell: str, decision: Decision) -> Check:
    """Table I.4 lists the required destinations. Previous recipients may add to them."""
    alerts = _alerts(decision)
    sent = {NATIONAL if sit == RESCUE_CENTRE_SIT else f"{to}/{sit}" for to, sit in alerts}
    sent = sent or {SUPPRESS}
    passed = set(cell.split()) <= sent
    return Check("destinations", mcc, test, cell, " ".join(sorted(sent)), passed)

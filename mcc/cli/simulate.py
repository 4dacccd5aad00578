"""`mcc simulate`: every MCC in one process, and the properties that must hold between them."""

import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated, Any

import typer

from mcc.cli.shared.options import REFUSED, Config, Json, Overrides, configured, fail, print_json

if TYPE_CHECKING:
    from mcc.simulator.trial.run import Summary, Trial

LONGEST_DELAY_SECONDS = 3600


def command(
    activations: Annotated[int, typer.Option(min=1, help="How many beacons go off.")] = 300,
    seed: Annotated[int, typer.Option(help="The same seed gives the same run.")] = 1,
    delay: Annotated[
        float, typer.Option(metavar="SECONDS", help="The mean delay on a link, up to an hour.")
    ] = 20,
    reorder: Annotated[
        float, typer.Option(metavar="SHARE", help="Messages held back for up to 30 minutes.")
    ] = 0.05,
    repeat: Annotated[
        float, typer.Option(metavar="SHARE", help="Messages that arrive twice.")
    ] = 0.05,
    trace: Annotated[
        str | None,
        typer.Option(metavar="HEX_ID|NUMBER", help="Print the path of one beacon's alerts."),
    ] = None,
    as_json: Json = False,
    config: Config = None,
    overrides: Overrides = None,
) -> None:
    """Run all the MCCs on virtual time, and check where the alerts of many beacons arrive."""
    from mcc.simulator.trial.run import Trial
    from mcc.simulator.world import Links

    limits = (
        ("delay", delay, LONGEST_DELAY_SECONDS),
        ("reorder", reorder, 1),
        ("repeat", repeat, 1),
    )
    for name, value, most in limits:
        if not 0 <= value <= most:
            fail(f"--{name} {value}: expected a number from 0 to {most}")
    with configured(config, overrides) as settings:
        trial = Trial(settings, seed, Links(delay, reorder, repeat))
    if trace is not None:
        passed = _trace(trial, activations, trace, as_json)
    else:
        with _progress(activations) as advance:
            summary = trial.summarise(trial.plans(activations), lambda _case: advance())
        passed = summary.passed
        if as_json:
            print_json({"seed": seed, **_as_json(summary)})
        else:
            print(*_for_people(summary, len(trial.world.network.mccs)), sep="\n")
    if not passed:
        raise typer.Exit(REFUSED)


@contextmanager
def _progress(total: int) -> Iterator[Callable[[], None]]:
    """On a terminal one line that changes; elsewhere a line for each tenth."""
    done, is_terminal = 0, sys.stderr.isatty()
    steps = 100 if is_terminal else 10

    def advance() -> None:
        nonlocal done
        done += 1
        if done * steps // total > (done - 1) * steps // total:
            end = "\r" if is_terminal else "\n"
            print(f"{done:,} of {total:,} activations checked", end=end, file=sys.stderr)

    try:
        yield advance
    finally:
        if is_terminal:
            print(file=sys.stderr)


def _as_json(summary: "Summary") -> dict[str, object]:
    return {
        "activations": summary.activations.total(),
        "beacons": dict(summary.activations.most_common()),
        "lut_messages": summary.lut_messages,
        "mcc_messages": summary.mcc_messages,
        "repeats": summary.repeats,
        "deliveries": dict(summary.deliveries.most_common()),
        "longest_path": summary.longest_path,
        "properties": [
            {
                "property": name,
                "checked": tally.checked,
                "held": tally.held,
                "failures": tally.failures,
                "failed": [{"number": n, "detail": detail} for n, detail in tally.failed.items()],
                "by_the_standard": [
                    {"cause": cause, "count": count, "first": tally.first_excused[cause]}
                    for cause, count in tally.excused.most_common()
                ],
                "passed": not tally.failures,
            }
            for name, tally in summary.tallies.items()
        ],
        "passed": summary.passed,
    }


def _for_people(summary: "Summary", mccs: int) -> Iterator[str]:
    from textwrap import fill

    def listed(heading: str, counts: list[tuple[str, int]]) -> str:
        items = ", ".join(f"{count:,} {name}" for name, count in counts) or "none"
        return fill(f"{heading}: {items}.", 100, subsequent_indent="  ", break_on_hyphens=False)

    total = summary.activations.total()
    yield listed(f"{total:,} activations, {mccs} MCCs", summary.activations.most_common())
    yield (
        f"Messages: {summary.lut_messages:,} from LUTs, {summary.mcc_messages:,} between MCCs, "
        f"and {summary.repeats:,} repeats. The longest path had {summary.longest_path} MCCs."
    )
    yield listed("Delivered", summary.deliveries.most_common())
    yield ""
    for name, tally in summary.tallies.items():
        verdict = _verdict(not tally.failures, bool(tally.excused))
        yield f"{verdict} {name}: {tally.held:,} of {tally.checked:,}"
        if tally.failures:
            yield f"      {tally.failures:,} failed"
        for number, detail in tally.failed.items():
            yield f"        number {number}: {detail}"
        for cause, count in tally.excused.most_common():
            first = tally.first_excused[cause]
            yield f"      * {count:,}: {cause} (first in number {first})"
    yield ""
    if any(tally.excused for tally in summary.tallies.values()):
        yield "* The property was broken, by MCCs that followed C/S A.001. That fails no run."
    yield "Add --trace NUMBER to follow one activation."


def _verdict(passed: bool, was_broken: bool) -> str:
    return "FAIL " if not passed else "pass*" if was_broken else "pass "


def _trace(trial: "Trial", activations: int, wanted: str, as_json: bool) -> bool:
    """Only that beacon is run. Its path is the same as among the others."""
    from mcc.simulator.trial.trace import trace

    name = wanted.replace(" ", "").upper()
    is_number = name.isdecimal() and len(name) < 8
    for plan in trial.plans(max(activations, int(name)) if is_number else activations):
        hex_id = plan.activation.hex_id
        if plan.number == int(name) if is_number else name and name in (hex_id, hex_id[:15]):
            break
    else:
        fail(f"--trace {wanted}: not among the {activations:,} activations of this seed")
    (case,) = trial.cases([plan])
    lines = list(trace(case, trial.atlas))
    for line in lines:
        if as_json:
            print_json(line)
        else:
            print(*_trace_for_people(line), sep="\n")
    return all(line.get("passed", True) for line in lines)


def _trace_for_people(line: Mapping[str, Any]) -> Iterator[str]:
    if line["event"] == "activation":
        yield (
            f"Number {line['number']}: {line['beacon']}, ID {line['hex_id'] or 'none'}, country "
            f"{line['country_code']}, truly at {line['latitude']}, {line['longitude']} in the "
            f"region of {' and '.join(line['authorities'])}"
        )
    elif line["event"] == "property":
        yield f"{_verdict(line['passed'], bool(line['breaches']))} {line['property']}"
        for each in line["breaches"]:
            cause = f" By the standard's own rules: {each['cause']}." if each["cause"] else ""
            yield f"      {each['detail']}{cause}"
    else:
        words = (
            f"{line['status']} + {line['input']} -> {line['action']}" if line.get("action") else ""
        )
        parts = (
            line["time"][5:19].replace("T", " "),
            f"{line['from']} > {line['to']}",
            line["sit"] and f"SIT {line['sit']}",
            line["repeat"] and "(repeat)",
            line.get("title") or words,
        )
        yield "  ".join(filter(None, parts))
        if line["event"] == "hop":
            yield f"    {line['reason']}"
            for each in line["sent"]:
                yield f"    SIT {each['sit']} to {each['to']} ({each['purpose']})"

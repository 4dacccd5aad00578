"""`mcc simulate`: every MCC in one process, and the properties that must hold between them."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Annotated, Any

import typer

from mcc.cli.shared.options import REFUSED, Config, Json, Overrides, configured, fail, print_json
from mcc.cli.shared.printing import progress

if TYPE_CHECKING:
    from mcc.simulator.trial.summary import Summary
    from mcc.simulator.trial.trial import Trial

LONGEST_DELAY_SECONDS = 3600
LARGEST_SHIFT_KM = 100
FAILURES_DESCRIBED = 5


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
    map_shift: Annotated[
        float, typer.Option(metavar="KM", help="Displace the maps of half of the MCCs, up to 100.")
    ] = 0,
    near_borders: Annotated[
        float, typer.Option(metavar="SHARE", help="Beacons within 15 km of another MCC's area.")
    ] = 0.1,
    drift: Annotated[
        float, typer.Option(metavar="SHARE", help="Beacons adrift at 0.5 to 3 knots.")
    ] = 0.1,
    gross_errors: Annotated[
        float, typer.Option(metavar="SHARE", help="Doppler and DOA solutions 30 to 600 km out.")
    ] = 0.01,
    late: Annotated[
        float, typer.Option(metavar="SHARE", help="Beacons of which one LUT reports a day late.")
    ] = 0.02,
    harsh_reception: Annotated[
        bool, typer.Option("--harsh-reception", help="The LUTs pass on damaged beacon messages.")
    ] = False,
    trace: Annotated[
        str | None,
        typer.Option(metavar="HEX_ID|NUMBER", help="Print the path of one beacon's alerts."),
    ] = None,
    as_json: Json = False,
    config: Config = None,
    overrides: Overrides = None,
) -> None:
    """Run all the MCCs on virtual time, and check where the alerts of many beacons arrive."""
    from mcc.simulator.trial.conditions import Conditions
    from mcc.simulator.trial.trial import Trial
    from mcc.simulator.world import Links

    limits = (
        ("delay", delay, LONGEST_DELAY_SECONDS),
        ("reorder", reorder, 1),
        ("repeat", repeat, 1),
        ("map-shift", map_shift, LARGEST_SHIFT_KM),
        ("near-borders", near_borders, 1),
        ("drift", drift, 1),
        ("gross-errors", gross_errors, 1),
        ("late", late, 1),
    )
    for name, value, most in limits:
        if not 0 <= value <= most:
            fail(f"--{name} {value}: expected a number from 0 to {most}")
    conditions = Conditions(map_shift, near_borders, drift, gross_errors, late, harsh_reception)
    with configured(config, overrides) as settings:
        trial = Trial(settings, seed, Links(delay, reorder, repeat), conditions)
    if trace is not None:
        passed = _trace(trial, activations, trace, as_json)
    else:
        with progress(activations, "activations") as advance:
            summary = trial.summarise(trial.plans(activations), lambda _case: advance())
        passed = summary.passed
        if as_json:
            print_json({"seed": seed, **_as_json(summary)})
        else:
            print(*_for_people(summary, len(trial.world.network.mccs)), sep="\n")
    if not passed:
        raise typer.Exit(REFUSED)


def _as_json(summary: "Summary") -> dict[str, object]:
    return {
        "activations": summary.activations.total(),
        "beacons": dict(summary.activations.most_common()),
        "lut_messages": summary.lut_messages,
        "mcc_messages": summary.mcc_messages,
        "mcc_messages_by_family": summary.mcc_messages_by_family,
        "damaged_messages": summary.damaged_messages,
        "repeats": summary.repeats,
        "deliveries": dict(summary.deliveries.most_common()),
        "longest_path": summary.longest_path,
        "alarms": dict(summary.alarms.most_common()),
        "authorities_misled": summary.authorities_misled,
        "authorities_put_right": summary.authorities_put_right,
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
                "passed": summary.passes(name),
            }
            for name, tally in summary.tallies.items()
        ],
        "passed": summary.passed,
    }


def _for_people(summary: "Summary", mccs: int) -> Iterator[str]:
    from textwrap import fill

    from mcc.simulator.trial.findings import Property
    from mcc.simulator.trial.summary import CORRECTED_PERCENT

    def listed(heading: str, counts: list[tuple[str, int]]) -> str:
        items = ", ".join(f"{count:,} {name}" for name, count in counts) or "none"
        return fill(f"{heading}: {items}.", 100, subsequent_indent="  ", break_on_hyphens=False)

    total = summary.activations.total()
    yield listed(f"{total:,} activations, {mccs} MCCs", summary.activations.most_common())
    yield (
        f"Messages: {summary.lut_messages:,} from LUTs, {summary.mcc_messages:,} between MCCs, "
        f"and {summary.repeats:,} repeats. The longest path had {summary.longest_path} MCCs."
    )
    yield f"Damaged beacon messages from LUTs: {summary.damaged_messages:,}."
    yield listed("Between MCCs", list(summary.mcc_messages_by_family.items()))
    yield listed("Delivered", summary.deliveries.most_common())
    yield listed("Alarms", summary.alarms.most_common())
    yield ""
    for name, tally in summary.tallies.items():
        verdict = _verdict(summary.passes(name), bool(tally.excused))
        yield f"{verdict} {name}: {tally.held:,} of {tally.checked:,}"
        if name is Property.CORRECTED:
            yield (
                f"      By authority: {summary.authorities_put_right:,} of "
                f"{summary.authorities_misled:,}. It passes if over {CORRECTED_PERCENT}% hold "
                "by both counts."
            )
        if tally.failures:
            yield f"      {tally.failures:,} failed"
        failed = sorted(tally.failed)
        for number in failed[:FAILURES_DESCRIBED]:
            yield f"        number {number}: {tally.failed[number]}"
        if others := ", ".join(map(str, failed[FAILURES_DESCRIBED:])):
            yield fill(f"also {others}", 100, initial_indent=" " * 8, subsequent_indent=" " * 8)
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
        moving = f", at {line['knots']} knots on course {line['course_degrees']}"
        yield f"    On from {_clock(line)}{moving if line['knots'] else ''}"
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
            _clock(line),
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
            for kind in line["alarms"]:
                yield f"    Alarm: {kind}"


def _clock(line: Mapping[str, Any]) -> str:
    return str(line["time"])[5:19].replace("T", " ")

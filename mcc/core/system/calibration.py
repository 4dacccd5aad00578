"""Takes in SARP and SARR calibration (A.003 3.1.1.2 to 3.1.1.4; A.001 3.6.6)."""

from collections.abc import Mapping
from datetime import datetime, timedelta
from math import remainder

from mcc.core.system.satellite_records import (
    REACTIVATIONS,
    SARP_CALIBRATIONS,
    SARR_CALIBRATIONS,
    Reactivation,
    SarpCalibration,
    SarrCalibration,
)
from mcc.core.system.weighing import Intake, excess, joined
from mcc.core.turn import Turn
from sid_formats import parse_time

# A.003 Table C.1, note 1. That SIT 415 is for the SARP-2 and 417 for the SARP-3 is recalled.
CYCLES_A_ROLLOVER = {415: 2**23 * 99_360, 417: 2**23 * 200_000}


def take_sarr(intake: Intake, record: Mapping[str, str]) -> None:
    space = intake.turn.centre.settings.space
    satellite = int(record["spacecraft"])
    try:
        epoch = parse_time(record["sarr_time"], intake.turn.now)
    except ValueError as error:
        intake.anomaly(f"The SARR calibration of satellite {satellite:03} is not used: {error}.")
        return
    new = SarrCalibration(epoch, float(record["sarr_offset"]), float(record["sarr_drift"]))
    intake.weigh(
        SARR_CALIBRATIONS,
        satellite,
        new,
        what="SARR calibration",
        max_age=timedelta(space.calibration_max_age_days),
        disagreement=lambda previous: excess(
            "frequency offset", new.offset_hz - previous.offset_hz, space.sarr_frequency_hz, "Hz"
        ),
    )


def take_sarp(intake: Intake, record: Mapping[str, str], sit: int) -> None:
    satellite, hertz = int(record["spacecraft"]), float(record["oscillator"])
    try:
        epoch = parse_time(record["calibration_time"], intake.turn.now)
        if hertz <= 0:
            raise ValueError("its oscillator frequency is zero")
    except ValueError as error:
        intake.anomaly(f"The SARP calibration of satellite {satellite:03} is not used: {error}.")
        return
    _weigh_sarp(intake, satellite, SarpCalibration(epoch, hertz, CYCLES_A_ROLLOVER[sit]))


def note_reactivation(turn: Turn, satellite: int, at: datetime) -> str:
    """A notice may be repeated, and may come after the calibration that it announces."""
    key = str(satellite)
    known, held = turn.state.get(REACTIVATIONS, key), turn.state.get(SARP_CALIBRATIONS, key)
    if known and known.calibrated_at and at <= known.at:
        return f"The SARP of satellite {satellite:03} has been calibrated since its reactivation."
    calibrated_at = held.accepted_at if held and held.accepted.epoch >= at else None
    turn.state.put(REACTIVATIONS, key, Reactivation(at, calibrated_at))
    if held and held.doubted and not calibrated_at and held.doubted.epoch >= at:
        _weigh_sarp(Intake(turn, held.doubted_in), satellite, held.doubted)
    state = "awaits calibration" if _awaiting(turn, satellite) else "has been calibrated"
    return f"The SARP of satellite {satellite:03}, reactivated {at:%Y-%m-%d %H:%M}, {state}."


def _awaiting(turn: Turn, satellite: int) -> Reactivation | None:
    known = turn.state.get(REACTIVATIONS, str(satellite))
    return known if known and not known.calibrated_at else None


def _weigh_sarp(intake: Intake, satellite: int, new: SarpCalibration) -> None:
    turn, space = intake.turn, intake.turn.centre.settings.space
    awaiting = _awaiting(turn, satellite)
    renews = awaiting is not None and _follows(turn, satellite, new, awaiting.at)

    def disagreement(previous: SarpCalibration) -> str | None:
        hertz = new.oscillator_hz - previous.oscillator_hz
        # A.001 3.6.6 a: after a reactivation only the frequency is validated.
        slip = 0 if renews else _slip_ms(previous, new)
        return joined(
            excess("rollover time", slip, space.sarp_time_ms, "ms"),
            excess("oscillator frequency", hertz, space.sarp_frequency_hz, "Hz"),
        )

    accepted = intake.weigh(
        SARP_CALIBRATIONS,
        satellite,
        new,
        what="SARP calibration",
        max_age=timedelta(space.calibration_max_age_days),
        disagreement=disagreement,
        supersedes=renews,
    )
    if accepted and awaiting and renews:
        turn.state.put(REACTIVATIONS, str(satellite), Reactivation(awaiting.at, turn.now))


def _follows(turn: Turn, satellite: int, new: SarpCalibration, reactivated: datetime) -> bool:
    """False for data from before the reactivation that was merely late.

    The counter restarts at any value, so its rollover may be reckoned to up to a period earlier.
    """
    if new.epoch >= reactivated:
        return True
    held = turn.state.get(SARP_CALIBRATIONS, str(satellite))
    limit = turn.centre.settings.space.sarp_time_ms
    is_old_count = held and abs(_slip_ms(held.accepted, new)) <= limit
    return not is_old_count and (reactivated - new.epoch).total_seconds() < _period_seconds(new)


def _period_seconds(calibration: SarpCalibration) -> float:
    return calibration.cycles_a_rollover / calibration.oscillator_hz


def _slip_ms(previous: SarpCalibration, new: SarpCalibration) -> float:
    """How far the new rollover is from the nearest that the previous calibration predicts."""
    elapsed = (new.epoch - previous.epoch).total_seconds()
    return 1000 * remainder(elapsed, _period_seconds(previous))

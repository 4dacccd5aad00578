"""Whether a Doppler solution is poorer (A.001 4.2.4), or a DOA better (3.2.3.2.3), than before."""

from collections.abc import Sequence

from mcc.distribution.alert import Doa, Doppler
from mcc.distribution.matching.tables import QUALITY_STEP, Quality
from mcc.settings import Rules


def is_poorer_doppler(new: Doppler, same_event: Sequence[Doppler], rules: Rules) -> bool:
    """PQF, given the solutions that were sent for the same beacon event, in order."""
    reference = same_event[0]
    for later in same_event[1:]:
        if _compare(reference, later, rules) is Quality.BETTER:
            reference = later
    return _compare(reference, new, rules) is Quality.POORER


def _compare(reference: Doppler, new: Doppler, rules: Rules) -> Quality:
    steps = (
        (reference.bias_deviation_hz, new.bias_deviation_hz, rules.poor_bias_deviation_hz),
        (reference.window_factor, new.window_factor, rules.poor_window_factor),
        (reference.minor_axis_km, new.minor_axis_km, rules.poor_minor_axis_km),
    )
    for of_reference, of_new, poor_from in steps:
        if of_reference is None or of_new is None:
            break
        quality = QUALITY_STEP[of_reference >= poor_from, of_new >= poor_from]
        if quality is not Quality.NEXT_STEP:
            return quality
    return Quality.UNDECIDED


def is_better_doa(new: Doa, lowest_error_km: float | None, generation: int, rules: Rules) -> bool:
    if new.expected_error_km is None or lowest_error_km is None:
        return False
    # Rounded, so that binary fractions cannot tip a gain that is exactly on a limit.
    gain_km = round(lowest_error_km - new.expected_error_km, 6)
    return (
        new.expected_error_km < rules.better_doa_max_error_km
        and gain_km
        >= (rules.better_doa_gain_km if generation == 1 else rules.better_doa_gain_sgb_km)
        and gain_km >= round(lowest_error_km * rules.better_doa_gain_percent / 100, 6)
    )

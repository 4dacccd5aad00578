"""What rescue centres reported of an activation, as `record-outcome` keeps it."""

from mcc.core.annual_facts import FINDINGS
from mcc.core.register.beacon_ids import short_id
from mcc.core.state import State


def was_processing_anomaly(state: State, hex_id: str, site: int) -> bool | None:
    """None while that is not known."""
    finding = state.get(FINDINGS, f"{short_id(hex_id)}/{site}")
    if finding is None or finding.classed_as == "undetermined":
        return None
    return finding.classed_as == "processing-anomaly"

"""The input word, and the names of the words (A.001 Table 4-9)."""

from mcc.distribution.alert import Alert
from mcc.distribution.matching.compare import to_encoded
from mcc.distribution.site import CONFIRMED_STATUS
from mcc.settings import Rules


def input_word(alert: Alert, rules: Rules) -> int:
    if alert.computed is None:
        return 3 if alert.encoded else 1
    if alert.encoded is None:
        return 5 if alert.confirmed_by_sender else 2
    if to_encoded(alert.computed, alert.encoded, rules).matches:
        return 7
    return 6 if alert.confirmed_by_sender else 4


def without_confirmation(word: int) -> int:
    """The action for an alert that is to confirm nothing: the ELT(DT) note to Table 4-9."""
    return {5: 2, 6: 4, 7: 2}.get(word, word)


def action_name(status: int, action: int) -> str:
    return f"Ct{action}" if status >= CONFIRMED_STATUS else f"Aw{action}"

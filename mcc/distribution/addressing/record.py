"""What became of an alert for one authority. The values are stored, and given in JSON."""

from enum import StrEnum
from typing import Literal

from mcc.values import value


class Obstacle(StrEnum):
    """Why an alert did not go its usual way."""

    SENDER_HAS_IT = "sender_has_it"
    LEADS_BACK = "leads_back"
    UNCORROBORATED = "uncorroborated"
    TEST_BEACON = "test_beacon"
    UNCONFIRMED_CANCELLATION = "unconfirmed_cancellation"
    OPERATOR = "operator"
    AFTER_CONFIRMATION = "after_confirmation"
    FORCED_COPY = "forced_copy"
    UNREACHABLE = "unreachable"


_IN_WORDS = {
    Obstacle.SENDER_HAS_IT: "it came from the MCC on the way there",
    Obstacle.LEADS_BACK: "the way there leads back to the MCC that sent it",
    Obstacle.UNCORROBORATED: "it is an uncorroborated burst",
    Obstacle.TEST_BEACON: "the beacon is test-coded",
    Obstacle.UNCONFIRMED_CANCELLATION: "the cancellation is not yet confirmed",
    Obstacle.OPERATOR: "the operator has suppressed the beacon for it",
    Obstacle.AFTER_CONFIRMATION: "its alerts stop at confirmation",
    Obstacle.FORCED_COPY: "a forced copy of another MCC's alert goes to no MCC",
    Obstacle.UNREACHABLE: "there is no link to it",
}


@value
class Addressee:
    """It says what was sent, and not whether that has arrived."""

    authority: str
    """Or an MCC that has asked for the alerts."""
    purpose: Literal["alert", "nocr"]
    way: Literal["direct", "through", "not_sent"]
    via: str | None = None
    """The next MCC, or the national RCC in place of a SPOC that has no link."""
    cause: Obstacle | None = None

    @property
    def is_sent(self) -> bool:
        return self.way != "not_sent"

    def __str__(self) -> str:
        who = self.authority + (" (NOCR)" if self.purpose == "nocr" else "")
        how = {"direct": "sent directly", "through": f"sent through {self.via}"}
        why = f", because {_IN_WORDS[self.cause]}" if self.cause else ""
        return f"{who}: {how.get(self.way, 'not sent')}{why}"


def updated(record: tuple[Addressee, ...], news: list[Addressee]) -> tuple[Addressee, ...]:
    """The latest for each authority, except that one that was sent an alert stays so."""
    entries = {(each.authority, each.purpose): each for each in record}
    for each in news:
        old = entries.get((each.authority, each.purpose))
        if each.is_sent or not (old and old.is_sent):
            entries[each.authority, each.purpose] = each
    return tuple(entries.values())

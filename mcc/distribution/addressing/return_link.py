"""The return link service (A.001 4.2.10): which providers hear of an alert."""

from mcc.distribution.alert import Subject
from mcc.distribution.owed import Owed
from mcc.distribution.site import ReturnLink
from mcc.settings import Rules
from mcc.values import replace

PROVIDER = "RLSP-"


def providers_to_notify(
    owed: Owed, rules: Rules, *, responsible: bool
) -> tuple[tuple[str, ...], ReturnLink]:
    """For a valid message of a return link beacon. Also gives what the site must remember.

    `responsible` says that it falls to this MCC to report the confirmed position.
    """
    alert, matched = owed.alert, owed.matched
    known, status = owed.site.return_link or ReturnLink(), alert.beacon.status.return_link
    if status and status.provider in rules.return_link_mccs:
        known = replace(known, provider=status.provider)

    due: list[str] = []
    shows_position = matched.confirmed or matched.confirming
    if alert.subject is Subject.RETURN_LINK or (responsible and shows_position):
        wanted = (known.provider,) if known.provider else rules.designated_return_links
        due += [provider for provider in wanted if provider not in known.notified]
    later = known.last_burst is not None and alert.detection.last > known.last_burst
    if status and later and status.received_type1 != known.acknowledged:
        due += known.notified
    if not due:
        return (), known
    return tuple(due), replace(
        known,
        notified=tuple(dict.fromkeys((*known.notified, *due))),
        acknowledged=status.received_type1 if status else known.acknowledged,
        last_burst=max(alert.detection.last, known.last_burst or alert.detection.last),
    )

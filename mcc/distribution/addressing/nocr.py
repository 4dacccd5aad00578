"""Notification of the country of registration (A.001 3.3, 4.2.7)."""

from mcc.distribution.alert import Subject
from mcc.distribution.owed import Owed


def authority_to_notify(owed: Owed) -> str | None:
    """Once for an activation, when a position first lies outside the beacon's own country."""
    case, alert, before = owed.case, owed.alert, owed.case.site
    if before.nocr_sent or not (alert.beacon.valid and alert.positions):
        return None
    if not (case.kind.goes_by_position and case.kind.goes_unasked):
        return None
    if case.lone_burst and not owed.matched.action:
        return None
    authority = case.authorities.of_registration(alert.beacon)
    if before.located and authority in before.recipients:
        return None  # It has had a position as an alert.
    if alert.subject is Subject.NOCR:
        return authority
    # Invalid messages may have confirmed the position, and they name no country.
    settled = before.confirmed and before.valid_message
    return authority if not settled and case.authorities.outside_own_country(alert) else None

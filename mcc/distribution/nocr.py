"""Notification of the country of registration (A.001 3.3, 4.2.7)."""

from mcc.beacon import Kind
from mcc.distribution.alert import Subject
from mcc.distribution.authorities import Authorities
from mcc.distribution.ruling import Ruling


def authority_to_notify(ruling: Ruling, authorities: Authorities) -> str | None:
    """Once for an activation, when a position first lies outside the beacon's own country."""
    alert, before = ruling.alert, ruling.before
    if before.nocr_sent or not (alert.beacon.valid and alert.positions):
        return None
    if ruling.kind is Kind.SHIP_SECURITY or ruling.on_request_only:
        return None
    if ruling.uncorroborated and not ruling.judgement.action:
        return None
    authority = authorities.of_registration(alert.beacon)
    if before.located and authority in before.recipients:
        return None  # It has had a position as an alert.
    if alert.subject is Subject.NOCR:
        return authority
    # Invalid messages may have confirmed the position, and they name no country.
    settled = before.confirmed and before.valid_message
    return authority if not settled and authorities.outside_own_country(alert) else None

"""Whose beacon an invalid message is from (A.001 4.2.1.1.4 a and b, 4.2.1.1.5)."""

from datetime import datetime, timedelta

from mcc.beacon import Beacon, decode
from mcc.beacon.fgb.frame import HEX_ID
from mcc.distribution.alert import Alert
from mcc.distribution.matching.compare import seconds_between
from mcc.distribution.site import RememberedTest, Site, site_key
from mcc.distribution.surroundings import Surroundings
from mcc.settings import Rules
from mcc.values import replace

IDS_KEPT = 16
RENEWED_AFTER = timedelta(minutes=10)


def ids_with(known: tuple[str, ...], alert: Alert) -> tuple[str, ...]:
    """Bits 26-85 of the valid messages, where a position makes them differ from the ID."""
    beacon = alert.beacon
    if not beacon.valid or beacon.generation != 1:
        return known
    as_sent = _as_sent(alert.message)
    return known if as_sent in (beacon.hex_id, *known) else (*known, as_sent)[-IDS_KEPT:]


def _as_sent(message: str) -> str:
    return f"{HEX_ID.read(int(message, 16)):015X}"


def under_its_valid_id(alert: Alert, around: Surroundings, rules: Rules) -> Alert:
    """An invalid message takes the ID of a valid one that had the same bits 26-85."""
    beacon = alert.beacon
    if beacon.hex_id == beacon.defaulted_id:
        return alert
    for known in (around.site(beacon.defaulted_id), around.test_message(beacon.defaulted_id)):
        if not (known and known.valid_message):
            continue
        is_same = beacon.hex_id in (*known.ids_as_sent, _as_sent(known.valid_message))
        if is_same and _is_recent(known.last_detected, alert, around, rules):
            return replace(alert, beacon=replace(beacon, hex_id=beacon.defaulted_id))
    return alert


def identify(site: Site, alert: Alert, around: Surroundings, rules: Rules) -> Beacon | None:
    if alert.beacon.valid:
        return alert.beacon
    if site.valid_message:
        return decode(site.valid_message)
    test = around.test_message(site_key(alert.beacon.hex_id, rules))
    is_its = test and _is_recent(test.last_detected, alert, around, rules)
    return decode(test.valid_message) if test and is_its else None


def _is_recent(heard: datetime, alert: Alert, around: Surroundings, rules: Rules) -> bool:
    return (
        seconds_between(heard, min(alert.detection.first, around.now)) <= rules.reset_hours * 3600
    )


def test_message_with(known: RememberedTest | None, alert: Alert, now: datetime) -> RememberedTest:
    """The same value unless it must be stored again: a reference beacon is heard all day."""
    heard = min(alert.detection.last, now)
    ids = ids_with(known.ids_as_sent if known else (), alert)
    if known and ids == known.ids_as_sent and heard < known.last_detected + RENEWED_AFTER:
        return known
    return RememberedTest(alert.message, max(heard, known.last_detected) if known else heard, ids)

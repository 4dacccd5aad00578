"""Distress tracking: which alerts of an ELT(DT) are sent (A.001 3.2.3.2.2).

The aircraft is moving, so no position is compared with an earlier one.
"""

from datetime import datetime, timedelta

from mcc.distribution import activation
from mcc.distribution.alert import Alert
from mcc.distribution.case import Case, KindRules, Places
from mcc.distribution.causes import Cause
from mcc.distribution.kinds import distress
from mcc.distribution.matching.compare import CLOCK_TOLERANCE, seconds_between
from mcc.distribution.matching.matched import Matched, News
from mcc.distribution.matching.send_redundant import (
    NEW_ROTATING_FIELD,
    has_new_rotating_field,
    rotating_fields_after_sending,
)
from mcc.distribution.matching.words import without_confirmation
from mcc.distribution.site import Report, Site, Tracking
from mcc.settings import Rules
from mcc.values import replace

EVERY_BURST_SECONDS = {"2019": 15 * 60, "2024": 30}
REPORTS_KEPT = 128
"""About twice the bursts of the first 15 minutes."""


def report_of(alert: Alert) -> Report:
    """Table 3-1: the reference time is that of the last burst."""
    return Report(alert.detection.last, alert.computed is not None, alert.encoded is not None)


def _match(case: Case) -> Matched:
    site, alert, rules, now = case.site, case.alert, case.rules, case.around.now
    tracking, new = site.tracking or Tracking(alert.detection.last), report_of(alert)
    reason = _first_of_its_kind(tracking, alert, rules) or _new_burst(tracking, new, rules)
    if not reason and is_update_due(tracking, new, now, rules):
        reason = f"{rules.tracking_update_minutes:g} minutes have passed"
    if reason:
        return _sent(case, reason)
    if has_new_rotating_field(site, alert, rules):
        action, sentence = without_confirmation(case.word), f"Update: {NEW_ROTATING_FIELD.reason}."
        return Matched(action, sentence, News.ROTATING_FIELD, flags={"SRF": 1})
    if rules.edition == "2024" and _is_best_unsent(tracking, new, now, rules):
        reason = "Held: the best position so far for the next update."
        return Matched(0, reason, special_cause=Cause.HELD)
    return Matched(0, "Redundant: no update of the ELT(DT) is due (A.001 3.2.3.2.2).")


def _sent(case: Case, reason: str) -> Matched:
    sentence = f"Distress tracking: {reason} (A.001 3.2.3.2.2)."
    return Matched(without_confirmation(case.word), sentence, _news(case.site, case.word))


def _in_a_new_area(case: Case, _redundant: Matched) -> Matched:
    return _sent(case, "it lies in an area that has had no alert")


def _first_of_its_kind(tracking: Tracking, alert: Alert, rules: Rules) -> str | None:
    if not tracking.sent:
        return "the first alert"
    if alert.computed and not tracking.doa_sent:
        return "the first DOA position"
    if alert.encoded and not tracking.encoded_sent:
        return "the first encoded position"
    refined = alert.encoded and alert.encoded.refined
    if rules.edition == "2024" and refined and not tracking.refined_sent:
        return "the first refined encoded position"
    return None


def _new_burst(tracking: Tracking, new: Report, rules: Rules) -> str | None:
    seconds = rules.tracking_every_burst_seconds
    seconds = EVERY_BURST_SECONDS[rules.edition] if seconds is None else seconds
    if abs(seconds_between(tracking.earliest, new.time)) > seconds:
        return None
    same = [old for old in tracking.sent if is_same_burst(old.time, new.time, rules)]
    adds_doa = new.doa and not any(old.doa for old in same)
    adds_encoded = new.encoded and not any(old.encoded for old in same)
    if not same or adds_doa or adds_encoded:
        return f"every burst of the first {seconds:g} seconds is sent"
    return None


def is_same_burst(one: datetime, other: datetime, rules: Rules) -> bool:
    return abs(seconds_between(one, other)) < rules.tracking_same_burst_seconds


def is_update_due(tracking: Tracking, new: Report, now: datetime, rules: Rules) -> bool:
    """Whether this alert is the periodic update."""
    if rules.edition == "2024":
        is_held = new == tracking.held
        return (is_held or _is_best_unsent(tracking, new, now, rules)) and interval_has_passed(
            tracking, new.time, now, rules
        )
    return (new.doa or new.encoded) and all(
        abs(seconds_between(old.time, new.time)) >= rules.tracking_update_minutes * 60
        for old in tracking.sent
    )


def interval_has_passed(tracking: Tracking, heard: datetime, now: datetime, rules: Rules) -> bool:
    """By the clock, or by the beacon's own time where a backlog is being caught up."""
    if tracking.update_due is None or tracking.update_due <= now:
        return True
    latest = max(old.time for old in tracking.sent)
    return seconds_between(latest, heard) >= rules.tracking_update_minutes * 60


def _is_best_unsent(tracking: Tracking, new: Report, now: datetime, rules: Rules) -> bool:
    """DOA with encoded, then DOA, then encoded; and of equals the latest."""
    # A detect time in the future must not make every later position look old.
    newer = not any(
        new.time < old.time <= now + CLOCK_TOLERANCE or is_same_burst(old.time, new.time, rules)
        for old in tracking.sent
    )
    held = tracking.held
    better = not held or (new.doa, new.encoded, new.time) > (held.doa, held.encoded, held.time)
    return (new.doa or new.encoded) and newer and better


def _news(site: Site, word: int) -> News:
    if word == 1:
        return News.UNLOCATED_UPDATE if site.status else News.UNLOCATED
    if without_confirmation(word) == 4:
        return News.CONFLICT
    if word == 7:
        return News.DOA_MATCH
    return News.UPDATE if site.located else News.LOCATED


def _tracking_after(
    site: Site, alert: Alert, matched: Matched, now: datetime, rules: Rules
) -> Tracking:
    new = report_of(alert)
    old = site.tracking or Tracking(new.time)
    earliest = min(old.earliest, new.time)
    if not matched.action:
        return replace(old, earliest=earliest, held=new if matched.held else old.held)
    return Tracking(
        earliest,
        (*old.sent, new)[-REPORTS_KEPT:],
        old.doa_sent or new.doa,
        old.encoded_sent or new.encoded,
        old.refined_sent or bool(alert.encoded and alert.encoded.refined),
        now + timedelta(minutes=rules.tracking_update_minutes),
        old.held if old.held and old.held.time > new.time else None,
    )


def _remember(case: Case, site: Site, matched: Matched) -> Site:
    tracking = _tracking_after(site, case.alert, matched, case.around.now, case.rules)
    if not matched.action:
        return replace(site, tracking=tracking)
    # 4.2.5.1: its status is Sw1, whatever was sent.
    rotating_fields = rotating_fields_after_sending(site, case.alert)
    return replace(site, tracking=tracking, status=1, rotating_fields=rotating_fields)


def _afresh(site: Site, _alert: Alert, _rules: Rules) -> Site:
    """Its invalid messages were matched and confirmed as if it stood still."""
    return activation.without_positions(site)


def _every_position(case: Case, _matched: Matched) -> Places:
    return case.alert.positions


RULES = KindRules(
    afresh=_afresh,
    match=_match,
    places=_every_position,
    authorities=distress.authorities,
    for_new_authority=_in_a_new_area,
    remember=_remember,
    is_fast_moving=True,
    feeds_repository=True,
    lone_burst_is_believed=True,  # 4.2.1.4
    waits_for_corroboration=False,
)

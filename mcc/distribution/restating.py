"""What an alert that was sent before tells a destination that is new to its site."""

from mcc.distribution.alert import Alert, Subject
from mcc.distribution.geometry import distance_km
from mcc.distribution.judgement import Judgement, News
from mcc.distribution.matching import to_confirmed
from mcc.distribution.site import CONFIRMED_STATUS, Site
from mcc.distribution.words import without_confirmation
from mcc.settings import Rules

_REASON = "Sent again."


def restated(site: Site, alert: Alert, word: int, rules: Rules) -> Judgement:
    unconfirmed = without_confirmation(word)
    if site.cancelled_from and alert.beacon.is_cancellation:
        return Judgement(unconfirmed, _REASON, News.CANCELLATION)
    if not alert.positions:
        return Judgement(1, _REASON, News.UNLOCATED)
    if site.confirmed is None:
        conflict = word == 4 or alert.subject is Subject.CONFLICT
        return Judgement(unconfirmed, _REASON, News.CONFLICT if conflict else News.LOCATED)
    if alert.computed:
        _, agrees, position, _ = to_confirmed(alert.computed, site.confirmed, rules)
    else:
        (position,) = alert.positions
        agrees = distance_km(position, site.confirmed) <= rules.doa_encoded_match_km
    if not agrees:
        return Judgement(unconfirmed, _REASON, News.CONFLICT)
    return Judgement(max(word, CONFIRMED_STATUS), _REASON, News.CONFIRMATION, None, (position,))

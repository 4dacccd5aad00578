"""Whether an encoded position says anything new (A.001 3.2.3.2.1: EEM)."""

from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple

from mcc.distribution.alert import Encoded
from mcc.distribution.matching.compare import nearest
from mcc.settings import Rules


class Novelty(Enum):
    FIRST = "is the first encoded position"
    FIRST_REFINED = "is the first refined encoded position"
    MOVED = "differs from the encoded positions sent"
    REPEAT = "matches an encoded position already sent"


class EncodedTest(NamedTuple):
    novelty: Novelty
    km: float | None = None


def compare_encoded(new: Encoded, sent: Sequence[Encoded], rules: Rules) -> EncodedTest:
    if not sent:
        return EncodedTest(Novelty.FIRST)
    limit_km = rules.encoded_encoded_match_km
    if new.refined:
        refined = [old for old in sent if old.refined]
        if not refined:
            return EncodedTest(Novelty.FIRST_REFINED)
        latest = max(old.time for old in refined)
        # A beacon that has come back to an earlier position has still moved.
        candidates = [old.position for old in refined if new.time <= latest or old.time == latest]
    else:
        candidates = [old.position for old in sent] + [old.coarse for old in sent if old.coarse]
    pair = nearest(candidates, new.position, limit_km)
    return EncodedTest(Novelty.REPEAT if pair.matches else Novelty.MOVED, pair.km)

"""One activation of one beacon, from its first input to its last."""

from datetime import datetime

from sqlalchemy import Connection, func, select

from mcc.beacon import short_id
from mcc.store.archive.filters import of_beacon
from mcc.store.archive.open_sites import summaries
from mcc.store.archive.records import Story
from mcc.store.archive.steps import read_steps
from mcc.store.schema import catalogue

MOST_STEPS = 300


def tell(
    connection: Connection, hex_id: str, reference: int | None, open_since: datetime
) -> Story | None:
    its = catalogue.c
    is_its = of_beacon(hex_id) & (its.outbox_id == 0)
    spans = connection.execute(
        select(its.site, func.min(its.inbox_id), func.max(its.inbox_id))
        .where(is_its, its.site.is_not(None))
        .group_by(its.site)
        .order_by(func.min(its.inbox_id), its.site)
    ).all()
    references = [span[0] for span in spans]
    if reference is None and references:
        # Late data of an earlier activation opens a site after the one that is stored.
        stored = summaries(connection, [short_id(hex_id), hex_id]).values()
        current = (each.site.reference for each in stored if each.site.reference in references)
        reference = next(current, references[-1])
    if reference is not None:
        if reference not in references:
            return None
        # What belongs to no site is told with the activations on either side of it.
        place, between = references.index(reference), its.site.is_(None)
        if place > 0:
            between &= its.inbox_id > min(spans[place - 1][2], spans[place][1])
        if place + 1 < len(spans):
            between &= its.inbox_id < max(spans[place + 1][1], spans[place][2])
        is_its &= (its.site == reference) | between
    rows = connection.execute(
        select(its.inbox_id, its.place, its.hex_id, its.site)
        .where(is_its)
        .order_by(its.inbox_id.desc(), its.place.desc())
        .limit(MOST_STEPS + 1)
    ).all()
    if not rows:
        return None
    hex_id = max((row.hex_id for row in rows), key=len)
    steps = read_steps(connection, [(row.inbox_id, row.place) for row in rows[:MOST_STEPS]])
    keys = list({short_id(hex_id), *(row.hex_id for row in rows)})
    stored = summaries(connection, keys).values()
    summary = next((each for each in stored if each.site.reference == reference), None)
    # The latest, but one that was salvaged only if there is no other.
    by_trust = sorted(steps, key=lambda each: each[0].detected is not None)
    heard = next((message for _, message in reversed(by_trust) if message), None)
    return Story(
        hex_id=hex_id,
        reference=reference,
        other_references=tuple(each for each in reversed(references) if each != reference),
        site=summary.shown if summary and summary.site.last_detected >= open_since else None,
        beacon_message=(summary.beacon_message if summary else None) or heard,
        confirmed=summary.confirmed if summary else None,
        steps=tuple(step for step, _ in steps),
        more=len(rows) > MOST_STEPS,
    )

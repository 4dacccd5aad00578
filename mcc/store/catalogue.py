"""The rows by which one input, and what it sent, are found again."""

from datetime import datetime

from mcc.beacon import short_id
from mcc.core.outcome import Outcome
from mcc.store.statement import Row

POINTS = tuple((f"latitude_{n}", f"longitude_{n}") for n in (1, 2, 3))
_UNOBSERVED: Row = {
    **dict.fromkeys(("kind", "country_code", "vessel", *(name for its in POINTS for name in its))),
    "conflict": False,
}


def catalogue_rows(
    inbox_id: int, outbox_id: int, kind: str, now: datetime, outcome: Outcome
) -> list[Row]:
    """`outbox_id` is that of the first message sent."""
    rows: list[Row] = []
    is_message = kind == "message" or outcome.sit is not None  # It may have been typed in.
    for place, decision in enumerate(outcome.decisions):
        is_listed = is_message and (
            place == 0 or decision.solution is not None or decision.observed
        )
        row = {
            **_UNOBSERVED,
            "inbox_id": inbox_id,
            "outbox_id": 0,
            "place": place,
            "direction": "in" if is_listed else None,
            "time": now,
            "sit": outcome.sit,
            "sender": outcome.sender,
            "destination": None,
            "number": outcome.number,
            "refused": outcome.refusal is not None,
            "beacon": short_id(decision.hex_id) if decision.hex_id else None,
            "hex_id": decision.hex_id,
            "site": decision.site,
        }
        if seen := decision.observed:
            row["kind"], row["country_code"] = seen.kind, seen.country_code
            row["vessel"], row["conflict"] = seen.vessel and plain(seen.vessel), seen.conflict
            for (latitude, longitude), fix in zip(POINTS, seen.fixes, strict=False):
                row[latitude], row[longitude] = fix.latitude, fix.longitude
        rows.append(row)
        for message in decision.sent:
            rows.append(
                {
                    **row,
                    "outbox_id": outbox_id,
                    "direction": "out",
                    "sit": message.sit,
                    "sender": None,
                    "destination": message.to,
                    "number": message.number,
                    "refused": False,
                }
            )
            outbox_id += 1
    return rows


def plain(vessel: str) -> str:
    """People write a registration with its hyphen and without."""
    return vessel.upper().replace("-", "").replace(" ", "")

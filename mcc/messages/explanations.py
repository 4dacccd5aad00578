"""What a rescue centre or another MCC is told when an alert does not go the usual way."""

from mcc.distribution.addressing.addressed import Addressed, InWords
from mcc.distribution.site import Dispute, Site
from mcc.messages.sit185 import notation


def remarks(delivery: InWords, here: str) -> tuple[str, ...]:
    """For SIT 185."""
    if delivery.is_last_resort:
        return (f"{here} COULD PASS THIS ALERT TO NOBODY ELSE. PLEASE PASS IT ON",)
    if dispute := delivery.dispute:
        return (
            f"THIS ALERT MAY BE FOR {dispute.in_place_of}, WHICH MAY NOT HAVE HAD IT",
            f"{dispute.sender} AND {here} MAY DIFFER ON WHOSE IT IS. PLEASE COORDINATE",
        )
    return ()


def kept(addressed: Addressed, dispute: Dispute, here: str) -> str:
    """For SIT 915."""
    alerted = dispute.authority if addressed.is_sent_to(dispute.authority) else "NOBODY"
    where = f"AT {notation.position(dispute.position)}" if dispute.position else "WITH NO POSITION"
    return "\n".join(
        (
            f"ALERT FOR BEACON {addressed.site.hex_id} KEPT BY {here}",
            f"{dispute.sender} SENT AN ALERT {where}",
            f"{here} TAKES IT TO BE FOR {dispute.in_place_of}, AND COULD ONLY SEND IT BACK",
            f"{here} HAS ALERTED {alerted}",
            f"PLEASE CHECK THAT {dispute.in_place_of} HAS IT, AND THAT OUR SERVICE AREAS AGREE",
        )
    )


def confirmed(site: Site, here: str, *, is_secret: bool) -> str:
    """For SIT 915."""
    assert site.confirmed is not None
    return "\n".join(
        (
            f"BEACON {site.hex_id}: ITS POSITION IS CONFIRMED BY {here}",
            f"AT {notation.position(site.confirmed)}",
            "THIS IS A SHIP SECURITY ALERT. PLEASE TELL ONLY THE SECURITY AUTHORITY"
            if is_secret
            else "PLEASE TELL ALL WHO WERE GIVEN ANOTHER POSITION",
        )
    )

"""SIT 925 and 926: registration data between MCCs (A.001 4.2.6)."""

from collections.abc import Iterable

from mcc.beacon import Beacon, decode
from mcc.beacon.hex_id import SGB_DIGITS, read_id
from mcc.core.outcome import Decision, Outgoing, Purpose
from mcc.core.register import entries
from mcc.core.register.relaying import FGB_SIT, SGB_SIT, send_towards
from mcc.core.state import find_site
from mcc.core.turn import Turn
from sid_formats import Message


def send_registration(turn: Turn, beacon: Beacon, mccs: Iterable[str]) -> list[Outgoing]:
    """SIT 925 or 926 to each of these other MCCs, if this MCC's own register has the beacon."""
    text = own_text(turn, beacon.hex_id)
    if text is None:
        return []
    others = (mcc for mcc in dict.fromkeys(mccs) if mcc != turn.centre.name)
    return [send_to(turn, mcc, beacon.hex_id, text) for mcc in others]


def own_text(turn: Turn, hex_id: str) -> str | None:
    """It names this MCC, since a relayed message has only the last hop in MF 2."""
    own = entries.held(turn.state, hex_id).own
    if not own:
        return None
    return "\n".join((f"REGISTRATION HELD BY {turn.centre.name}", *entries.shown(own[0], hex_id)))


def send_to(turn: Turn, mcc: str, hex_id: str, text: str) -> Outgoing:
    sit = SGB_SIT if len(hex_id) == SGB_DIGITS else FGB_SIT
    return send_towards(turn, mcc, sit, text, hex_id)


def receive(turn: Turn, message: Message) -> Decision:
    """One that is addressed to this MCC."""
    hex_id, text = read_id(message.header["hex_id"]), message.text or ""
    origin = turn.sending_mcc(message) or message.header["sender"]
    subject = f"SIT {message.sit} from {origin} for {hex_id}"
    if not text.strip():
        turn.alarm("registration", f"{subject} has no text.")
        return Decision("Kept for the operator: it has no text.", hex_id=hex_id)

    entries.enter_received(turn.state, hex_id, text, origin)
    site = find_site(turn.state, hex_id)
    ways = turn.router.ways(site.recipients if site else ())
    authorities = list(dict.fromkeys(w.to for w in ways if w.to and w.mcc == turn.centre.name))
    # A test-coded return link beacon has recipients, but no RCC has heard of it (4.2.10.1).
    beacon = decode(site.valid_message) if site and site.valid_message else None
    if beacon and beacon.is_test and beacon.is_rls:
        authorities = []
    if site is None or not authorities:
        why = "no authority of this MCC has had an alert for the beacon"
        turn.alarm("registration", f"{subject} was stored, and not passed on: {why}.")
        return Decision(f"Registration data stored for later alerts: {why}.", hex_id=hex_id)

    header = {"hex_id": message.header["hex_id"]}
    sent = tuple(
        turn.send(to, message.sit, Purpose.NARRATIVE, header=header, text=text)
        for to in authorities
    )
    reason = "Registration data stored, and passed on to those who had the alert (A.001 4.2.6)."
    return Decision(reason, sent, hex_id=hex_id, site=site.reference)

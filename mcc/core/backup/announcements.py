"""What a backup MCC announces when it starts and stops (A.001 3.6.4, 3.7.1)."""

from datetime import timedelta

from mcc.core.outcome import Outgoing, Purpose
from mcc.core.state import COUNTERS, MESSAGE_NUMBERS
from mcc.core.system.commands import SendStatus
from mcc.core.turn import Turn
from mcc.distribution.addressing.authorities import SECURITY_AUTHORITY, SPOC, country_of
from mcc.messages.sit185 import notation
from mcc.messages.sit_numbers import NARRATIVE_SIT
from mcc.network.backups import Backup

UNUSED_AFTER = timedelta(hours=6)
ACKNOWLEDGE = "THIS LINK HAS NOT BEEN USED FOR SIX HOURS. PLEASE ACKNOWLEDGE RECEIPT."


def announce(turn: Turn, backup: Backup, *, starting: bool) -> list[Outgoing]:
    """SIT 605 to all MCCs, and SIT 915 on each link that the backup's alerts take."""
    text = _text(turn, backup, starting=starting)
    direct = {to: starting and _is_unused(turn, to) for to in _served_directly(turn, backup)}
    # Numbered, for other MCCs would drop the same text on the same day as a repeat.
    serial = (turn.state.get(COUNTERS, "backup_notices") or 0) + 1
    turn.state.put(COUNTERS, "backup_notices", serial)
    (status,) = SendStatus(text=f"TO: ALL MCCS\n{text}\nBACKUP NOTICE {serial}").apply(turn)
    sent = [
        turn.send(
            to,
            NARRATIVE_SIT,
            Purpose.NARRATIVE,
            text=f"TO: {to}\n{text}" + f"\n{ACKNOWLEDGE}" * unused,
        )
        for to, unused in direct.items()
    ]
    return [*status.sent, *sent]


def _text(turn: Turn, backup: Backup, *, starting: bool) -> str:
    duties = ["ALERT DISTRIBUTION IN ITS SERVICE AREA"] if backup.area else []
    if backup.nodal_role and turn.centre.network.mccs[backup.mcc].is_nodal:
        duties.append("ITS NODAL ROLE")
    time, what = notation.time(turn.now), " AND ".join(duties)
    if starting:
        subject = f"{backup.by} BACKUP OF {backup.mcc}"
        body = f"{backup.mcc} IS NOT OPERATIONAL. AT {time} {backup.by} ASSUMED {what}."
    else:
        subject = f"END OF {backup.by} BACKUP OF {backup.mcc}"
        body = f"AT {time} {backup.by} RELEASED THE DUTIES OF {backup.mcc}: {what}."
    return f"FROM: {backup.by}\nSUBJECT: {subject}\n{body}"


def _served_directly(turn: Turn, backup: Backup) -> list[str]:
    centre, network = turn.centre, turn.centre.network
    names = []
    if backup.area:
        names += [SPOC + spoc for spoc in network.spocs_of(backup.mcc)]
        # A security authority is known to exist only where it has settings.
        names += [
            name
            for name in centre.settings.destinations
            if name.startswith(SECURITY_AUTHORITY)
            and backup.mcc in network.mccs_serving(country_of(name))
        ]
    if backup.nodal_role:
        names += [
            name
            for name, mcc in network.mccs.items()
            if mcc.nodal == backup.mcc
            and name not in (backup.mcc, centre.name)
            and turn.router.duties.acting_for(name) == name
        ]
    return [name for name in names if centre.destination(name).reachable]


def _is_unused(turn: Turn, to: str) -> bool:
    last = turn.sent_earlier(to, turn.state.get(MESSAGE_NUMBERS, to) or 0)
    return not (last and last.delivered_at and turn.now - last.delivered_at < UNUSED_AFTER)

"""System information for every MCC: orbits, calibration and status (A.001 3.5, 3.6)."""

from contextlib import suppress
from datetime import UTC, datetime, timedelta

from mcc.core.outcome import Decision, Outgoing, Purpose
from mcc.core.qms import obeying
from mcc.core.system import calibration, ephemeris, passing_on, repeats, satellite_notices, wording
from mcc.core.system.satellite_names import LEOLUT, MEOLUT
from mcc.core.system.weighing import Intake
from mcc.core.turn import Turn
from sid_formats import FormatError, Message, find_element_sets, parse_time

VECTORS, MANOEUVRE_VECTORS, TWO_LINE_ELEMENTS, SARR_CALIBRATION, STATUS = 215, 216, 217, 510, 605
SITS = frozenset(
    {VECTORS, MANOEUVRE_VECTORS, TWO_LINE_ELEMENTS, SARR_CALIBRATION, STATUS}
    | set(calibration.CYCLES_A_ROLLOVER)
)

# A status message sent just before midnight is still on its way just after.
_LONGEST_JOURNEY = timedelta(hours=3)


def is_repeat(turn: Turn, message: Message) -> bool:
    """The same data is never news again, but the same status is on a later day (3.6.4)."""
    earlier = repeats.seen(turn, message.sit, repeats.content(message))
    if not earlier or message.sit != STATUS:
        return bool(earlier)
    sent, last = _sent_at(turn, message), earlier[-1]
    return sent.date() <= last.date() or sent - last <= _LONGEST_JOURNEY


def handle(turn: Turn, message: Message) -> Decision:
    if is_repeat(turn, message):
        in_transit = _in_transit(turn, message)
        return Decision(f"A repeat of a SIT {message.sit} already distributed.", in_transit)
    if message.sit == STATUS:
        turn.alarm("status", f"{wording.origin(turn, message)}: {wording.excerpt(message)}")
    return distribute(turn, message)


def distribute(turn: Turn, message: Message) -> Decision:
    """Takes in a new message and passes it on. Anomalous data goes too: each MCC judges its own."""
    intake = Intake(turn, repeats.content(message))
    repeats.remember(turn, message.sit, intake.fingerprint, _sent_at(turn, message))
    answers: tuple[Outgoing, ...] = ()
    if message.sit == STATUS:
        taken = satellite_notices.act_on(turn, message.text or "") or "A System status message."
        if obeyed := obeying.act_on(turn, message):
            taken, answers = f"{taken} {obeyed.reason}", obeyed.sent
    else:
        try:
            _take_data(intake, message)
        except KeyError as missing:
            intake.anomaly(f"The layout of SIT {message.sit} in formats.folder lacks {missing}.")
        if not intake.lut_kinds:
            intake.lut_kinds.add(MEOLUT if message.sit == TWO_LINE_ELEMENTS else LEOLUT)
        taken = intake.summary()
    sent = (
        *passing_on.to_all_mccs(turn, message),
        *_in_transit(turn, message, *passing_on.onward_mccs(turn, turn.sending_mcc(message))),
        *passing_on.to_own_luts(turn, message, intake.lut_kinds),
    )
    onward = "Distributed by A.001 Table 4-2." if sent else "It ends here by A.001 Table 4-2."
    return Decision(f"{taken} {onward}", (*answers, *sent), warnings=tuple(intake.warnings))


def _take_data(intake: Intake, message: Message) -> None:
    try:
        records = intake.turn.centre.formats.records(message)
    except FormatError:
        records = ()  # The message's findings say why.
    if message.sit == TWO_LINE_ELEMENTS:
        ephemeris.take_element_sets(intake, find_element_sets(message.text or "")[0])
    elif message.sit in (VECTORS, MANOEUVRE_VECTORS):
        ephemeris.take_vectors(intake, records, after_manoeuvre=message.sit == MANOEUVRE_VECTORS)
    else:
        for record in records:
            if message.sit == SARR_CALIBRATION:
                calibration.take_sarr(intake, record)
            else:
                calibration.take_sarp(intake, record, message.sit)


def _in_transit(turn: Turn, message: Message, *served: str) -> tuple[Outgoing, ...]:
    """Where a link of the tree is routed through this MCC, MF 5 names the far end."""
    addressee = turn.centre.network.mcc_with_id(message.header["destination"])
    if addressee and addressee.name not in served and turn.sending_mcc(message):
        with suppress(passing_on.NoWayOnError):
            if sent := passing_on.to_addressee(turn, message, Purpose.SYSTEM):
                return (sent,)
    return ()


def _sent_at(turn: Turn, message: Message) -> datetime:
    """Never after now, so that a sender's fast clock cannot silence later messages."""
    now = turn.now.astimezone(UTC)
    try:
        return min(now, parse_time(message.header["transmit_time"], now))
    except ValueError:
        return now

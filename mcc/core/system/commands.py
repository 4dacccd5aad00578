"""The operator's commands on orbits, satellites and narratives."""

from datetime import UTC, datetime
from typing import Annotated, Literal

from pydantic import AfterValidator, Field, StringConstraints

from mcc.core.commands.base import Command, CommandError
from mcc.core.outcome import Decision, Purpose
from mcc.core.system import broadcasts, calibration, ephemeris, manoeuvres, repeats, satellite_names
from mcc.core.system.narratives import NARRATIVE
from mcc.core.system.satellite_records import REACTIVATIONS, Manoeuvre
from mcc.core.system.weighing import Intake
from mcc.core.turn import Turn
from mcc.distribution.addressing.authorities import SPOC, country_of
from mcc.values import replace
from sid_formats import FormatError, Message, find_element_sets, format_time


def _in_utc(when: datetime) -> datetime:
    if not 2000 <= when.year < 2100:
        raise ValueError("expected a time such as 2025-03-10T12:00")
    return when.astimezone(UTC) if when.tzinfo else when.replace(tzinfo=UTC)


Time = Annotated[datetime, AfterValidator(_in_utc)]
Text = Annotated[str, StringConstraints(pattern=r"\S", max_length=24_000)]
Satellite = Annotated[str, Field(coerce_numbers_to_str=True)]


class LoadOrbits(Command):
    """Load orbits from two-line elements (TLE). They are used here and sent to nobody.

    A satellite is found by the setting space.norad, else by a name line such as SARSAT 13, else by
    the shipped table of NORAD numbers. Others in the text are skipped.
    """

    command: Literal["load-orbits"] = "load-orbits"

    text: str
    """One or more element sets, each with or without a name line above it."""

    force: bool = False
    """Replace the orbits held, without validating the new ones against them."""

    def apply(self, turn: Turn) -> list[Decision]:
        sets, problems = find_element_sets(self.text)
        intake = Intake(turn, repeats.fingerprint(self.text), warnings=problems)
        ephemeris.take_element_sets(intake, sets, force=self.force)
        if not turn.state.changes:
            why = " ".join(intake.warnings[:5]) or "The text holds no two-line elements."
            raise CommandError(f"no orbit was loaded. {why}")
        return [Decision(intake.summary(), warnings=tuple(intake.warnings))]


class NoteManoeuvre(Command):
    """Enter or cancel a satellite manoeuvre whose notice could not be read (A.001 3.6.5).

    It replaces an entry that starts within 12 hours of it. Nothing is sent.
    """

    command: Literal["manoeuvre"] = "manoeuvre"

    satellite: Satellite
    """Its number in MF 6, or a name such as S13."""

    start: Time
    """When the manoeuvre starts, such as 2025-03-10T12:00. UTC unless it has an offset."""

    end: Time | None = None
    """When it ends. By default, when it starts."""

    position_change_km: float | None = Field(default=None, ge=0)
    """The greatest expected change in position. A SIT 216 within it is valid for 24 hours."""

    doppler_error_km: float | None = Field(default=None, ge=0)
    """The greatest expected Doppler error. Above 10, or unknown, alerts carry a warning."""

    cancel: bool = False
    """Remove the manoeuvre that starts at about this time."""

    def apply(self, turn: Turn) -> list[Decision]:
        satellite, end = _number(turn, self.satellite), self.end or self.start
        if self.cancel:
            return [Decision(manoeuvres.cancel(turn, satellite, [self.start]))]
        if end < self.start:
            raise CommandError("end: it lies before the start")
        new = Manoeuvre(self.start, end, False, self.position_change_km, self.doppler_error_km)
        return [Decision(manoeuvres.note(turn, satellite, [new]))]


class SarpReactivated(Command):
    """Enter the reactivation of a SARP whose notice could not be read (A.001 3.6.6).

    Its Doppler positions are filtered until new time calibration comes. Nothing is sent.
    """

    command: Literal["sarp-reactivated"] = "sarp-reactivated"

    satellite: Satellite
    """Its number in MF 6, or a name such as S13."""

    at: Time | None = None
    """When it was reactivated, such as 2025-03-10T12:00, in UTC. By default, now."""

    cancel: bool = False
    """Stop the filtering: the entry was wrong, or the LUTs were calibrated by other means."""

    def apply(self, turn: Turn) -> list[Decision]:
        satellite = _number(turn, self.satellite)
        if not self.cancel:
            return [Decision(calibration.note_reactivation(turn, satellite, self.at or turn.now))]
        known = turn.state.get(REACTIVATIONS, str(satellite))
        if not known or known.calibrated_at:
            raise CommandError(f"the SARP of satellite {satellite:03} awaits no calibration")
        turn.state.put(REACTIVATIONS, str(satellite), replace(known, calibrated_at=known.at))
        return [Decision(f"The SARP of satellite {satellite:03} no longer awaits calibration.")]


class SendStatus(Command):
    """Send a System status message (SIT 605) to all MCCs (A.001 3.6).

    A manoeuvre or SARP notice in the standard's template also takes effect here, as does a nodal
    MCC's QMS notice of location accuracy.
    """

    command: Literal["send-status"] = "send-status"

    text: Text
    """The whole text, with its TO, FROM and SUBJECT lines. It is put in capitals and wrapped."""

    def apply(self, turn: Turn) -> list[Decision]:
        message = _as_sent(turn, broadcasts.STATUS, self.text)
        if broadcasts.is_repeat(turn, message):
            raise CommandError("this text went out today, and MCCs would drop it as a repeat")
        return [broadcasts.distribute(turn, message)]


class SendNarrative(Command):
    """Send a narrative message (SIT 915) to one MCC or SPOC."""

    command: Literal["send-narrative"] = "send-narrative"

    to: Annotated[str, StringConstraints(to_upper=True, strip_whitespace=True)]
    """An MCC such as USMCC, or a SPOC such as SPOC-FR that this MCC serves or has settings for."""

    text: Text
    """The whole text. It is put in capitals and wrapped."""

    def apply(self, turn: Turn) -> list[Decision]:
        centre, text = turn.centre, _as_sent(turn, NARRATIVE, self.text).text
        if self.to in centre.network.mccs:
            if turn.next_hop(self.to) == centre.name:
                raise CommandError(f"to: messages for {self.to} end at this MCC")
            sent = turn.send_towards(self.to, NARRATIVE, Purpose.NARRATIVE, text)
        else:
            self._require_spoc(turn)
            sent = turn.send(self.to, NARRATIVE, Purpose.NARRATIVE, text=text)
        return [Decision(f"The operator's narrative for {self.to}.", (sent,))]

    def _require_spoc(self, turn: Turn) -> None:
        centre = turn.centre
        try:
            serving = centre.network.mccs_serving(country_of(self.to))
        except KeyError:
            serving = ()
        if not serving or not self.to.startswith(SPOC):
            raise CommandError("to: expected an MCC such as USMCC, or a SPOC such as SPOC-FR")
        if not centre.destination(self.to).reachable:
            raise CommandError(f"to: {self.to} is set as not reachable")
        is_own = centre.name in turn.router.mccs_of(self.to) or self.to == turn.router.national_rcc
        if not is_own and self.to not in centre.settings.destinations:
            raise CommandError(f"to: {self.to} is served by {serving[0]}; write to that MCC")


def _number(turn: Turn, name: str) -> int:
    if number := satellite_names.named(name, turn.centre.settings):
        return number
    raise CommandError("satellite: expected a number from 1 to 999, or a name such as S13")


def _as_sent(turn: Turn, sit: int, text: str) -> Message:
    """The operator's words as a message from this MCC, and as other MCCs will read them."""
    envelope = {
        "number": "00000",
        "original_number": "00000",
        "sender": turn.centre.id,
        "transmit_time": format_time(turn.now),
        "destination": turn.centre.id,
    }
    formats = turn.centre.formats
    try:
        return formats.parse(formats.write(Message(sit, envelope, text=text)))
    except FormatError as error:
        raise CommandError(f"text: {error}") from None


COMMANDS: tuple[type[Command], ...] = (
    LoadOrbits,
    NoteManoeuvre,
    SarpReactivated,
    SendStatus,
    SendNarrative,
)

"""Reads the SIT 605 notices of A.001 Figures 5-2 and 5-3. People type them, so spacing is free."""

import re
from datetime import UTC, datetime

from mcc.core.system import calibration, manoeuvres, satellite_names
from mcc.core.system.satellite_records import Manoeuvre
from mcc.core.turn import Turn
from mcc.messages.sit185.notation import MONTHS

_SATELLITE = r"[ :(]*(?:SATELLITE )?([A-Z]*[ -]?[0-9]{1,3}\b|[A-Z0-9-]+)"
_MANOEUVRE = re.compile(rf"SUBJ(?:ECT)? ?:[A-Z -]{{0,30}}?MANOEUVRE OF{_SATELLITE}")
_REACTIVATION = re.compile(
    rf"SUBJ(?:ECT)? ?:[A-Z -]{{0,30}}?REACTIVATION OF (?:THE )?SARP (?:INSTRUMENT )?ON{_SATELLITE}"
)
_STATUS = re.compile(r"STATUS OF MANOEUVRE[ :]*(SCHEDULED|EXECUTED|CANCELL?ED)")
_KM = r"[ :]*(?:LESS THAN |ABOUT |UP TO )?([0-9]{1,5}(?:[.,][0-9]{1,2})?) ?KM"
_POSITION_CHANGE = re.compile(
    rf"CHANGE IN SATELLITE POSITION(?: DUE TO [A-Z ]{{0,20}}MANOEUVRE)?{_KM}"
)
_DOPPLER_ERROR = re.compile(rf"ERROR IN DOPPLER LOCATION{_KM}")
_TIME = re.compile(
    rf"[ :]*([0-9]{{1,2}})[ -]?({'|'.join(MONTHS)})[A-Z]*[ -]?((?:20)?[0-9]{{2}}),? (?:AT )?"
    r"([0-9]{2}):?([0-9]{2})"
)


class _UnreadableError(Exception):
    """The text names what could not be read."""


def act_on(turn: Turn, text: str) -> str | None:
    """What was done about a notice, or None if the text is none."""
    words = " ".join(re.sub(r"[<>\[\]]", "", text.upper()).split())
    words = re.sub("MANO?EUVE?RE?", "MANOEUVRE", words)
    is_manoeuvre = bool(_MANOEUVRE.search(words)) or "STATUS OF MANOEUVRE" in words
    if not is_manoeuvre and not re.search("REACTIVATION OF (THE )?SARP|SARP.{0,20}REACTIV", words):
        return None
    try:
        return _manoeuvre(turn, words) if is_manoeuvre else _reactivation(turn, words)
    except _UnreadableError as error:
        command = "manoeuvre" if is_manoeuvre else "sarp-reactivated"
        problem = f"The notice's {error} cannot be read: enter it with the command {command}."
        turn.alarm("notice", problem)
        return problem


def _manoeuvre(turn: Turn, words: str) -> str:
    satellite = _satellite(turn, _MANOEUVRE.search(words))
    if not (status := _STATUS.search(words)):
        raise _UnreadableError("status")
    if status[1].startswith("CANCEL"):
        return manoeuvres.cancel(turn, satellite, _times(words, "START TIME"))
    starts, ends = _times(words, "START TIME"), _times(words, "END TIME")
    if not 0 < len(starts) == len(ends) == words.count("START TIME"):
        raise _UnreadableError("times")
    figures = _km(_POSITION_CHANGE.search(words)), _km(_DOPPLER_ERROR.search(words))
    announced = [
        Manoeuvre(start, end, status[1] == "EXECUTED", *figures)
        for start, end in zip(starts, ends, strict=True)
    ]
    if any(each.end < each.start for each in announced):
        raise _UnreadableError("times")
    return manoeuvres.note(turn, satellite, announced)


def _reactivation(turn: Turn, words: str) -> str:
    satellite = _satellite(turn, _REACTIVATION.search(words))
    times = _times(words, "REACTIVATED AT") or _times(words, "NORMAL OPERATIONS AT")
    if not times:
        raise _UnreadableError("time")
    return calibration.note_reactivation(turn, satellite, times[0])


def _satellite(turn: Turn, subject: re.Match[str] | None) -> int:
    if not subject or not (number := satellite_names.named(subject[1], turn.centre.settings)):
        raise _UnreadableError("satellite")
    return number


def _times(words: str, label: str) -> list[datetime]:
    times = []
    for after in words.split(label)[1:]:
        if match := _TIME.match(after):
            day, month, year, hour, minute = match.groups()
            date = 2000 + int(year) % 100, MONTHS.index(month) + 1, int(day)
            try:
                times.append(datetime(*date, int(hour), int(minute), tzinfo=UTC))
            except ValueError:
                raise _UnreadableError("time") from None
    return times


def _km(match: re.Match[str] | None) -> float | None:
    return float(match[1].replace(",", ".")) if match else None

"""How a LUT validates a beacon's message over several bursts (C/S T.005 Annex D)."""

from collections import Counter
from collections.abc import Sequence
from random import Random

from mcc.beacon import Kind, decode
from mcc.beacon.fgb.frame import LONG_FORMAT, LONG_PART, PDF_1, PDF_2, bits
from mcc.simulator.luts.reception import (
    SGB_DIGITS,
    Reception,
    as_reported,
    receive,
    with_bit_errors,
)

FIRST_FIELD = bits(25, 106)
TRUSTED_CORRECTIONS_1 = 2
TRUSTED_CORRECTIONS_2 = 1
"""Each is one fewer than the field's code can correct."""
INVALID_COPIES = 3


def receive_all(
    messages: Sequence[str], random: Random, noise: float, *, is_located: bool
) -> Reception | None:
    """What the LUT reports of the copies that reach it, oldest first. None if it is suppressed."""
    if not messages[-1]:
        return Reception("")
    if len(messages[-1]) == SGB_DIGITS:
        copies = (receive(each, random, noise) for each in reversed(messages))
        return next((each for each in copies if not each.is_damaged), None)
    sent = [int(each, 16) for each in messages]
    heard = [with_bit_errors(each, random) if random.random() < noise else each for each in sent]
    # An aircraft's position changes with every burst, so no second one could confirm it.
    is_tracking = decode(messages[-1]).kind is Kind.ELT_DT
    message = validated(heard, is_located=is_located, is_tracking=is_tracking)
    if message is None:
        return None
    return as_reported(message, min(sent, key=lambda each: FIRST_FIELD.read(each ^ message)))


def validated(heard: Sequence[int], *, is_located: bool, is_tracking: bool = False) -> int | None:
    """The latest first-generation message of the best sort that was heard."""
    mended = [(each, PDF_1.corrected(each)) for each in reversed(heard)]
    fields = Counter(FIRST_FIELD.read(message) for _, message in mended)
    trusted = [
        message
        for raw, message in mended
        if PDF_1.intact(message) and (raw ^ message).bit_count() <= TRUSTED_CORRECTIONS_1
    ]
    complete = [whole for each in trusted if (whole := _complete(each))]
    if confirmed := [each for each in complete if is_tracking or complete.count(each) > 1]:
        return confirmed[0]
    repeated = [
        each
        for _, each in mended
        if fields[FIRST_FIELD.read(each)] >= (2 if PDF_1.intact(each) else INVALID_COPIES)
    ]
    valid = map(_coarse, (*filter(PDF_1.intact, repeated), *trusted))
    # Bits 107-110 stay, and some protocols fix them (A.001 Table 4-6).
    sound = (each for each in valid if decode(f"{each:030X}").valid)
    return next(sound, _coarse(repeated[0]) if repeated and is_located else None)


def _coarse(message: int) -> int:
    """With ones for the part of its second field that nothing has confirmed."""
    return PDF_2.corrected(message) | LONG_PART.mask if LONG_FORMAT.read(message) else message


def _complete(message: int) -> int | None:
    """With its second field, if it has one, mended beyond doubt."""
    if not LONG_FORMAT.read(message):
        return message
    whole = PDF_2.corrected(message)
    is_sure = PDF_2.intact(whole) and (whole ^ message).bit_count() <= TRUSTED_CORRECTIONS_2
    return whole if is_sure else None

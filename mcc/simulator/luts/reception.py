"""One burst's way from beacon to LUT: bit errors, and what the BCH codes make of them."""

from random import Random
from typing import NamedTuple

from mcc.beacon import decode
from mcc.beacon.fgb.frame import LONG_FORMAT, LONG_PART, PDF_1, PDF_2, bits

UNCONFIRMED_PDF_2 = 0.15
"""The chance that a LUT has not seen PDF-2 often enough to trust it."""
MOST_BIT_ERRORS = 7
SGB_DIGITS = 51
SGB_DATA_BITS = 202
SGB_CODED_BITS = 250
SGB_CORRECTS = 6
SGB_MOST_BIT_ERRORS = 10


class Reception(NamedTuple):
    message: str
    """In hex, as the LUT believes it. Empty for an interferer."""
    is_damaged: bool = False
    """Wrong bits remain that make it invalid, or a different first protected field."""
    corrected: int = 0
    """Counted for the second generation only."""


def receive(message: str, random: Random, noise: float) -> Reception:
    """As a LUT that trusts any one burst reports it. `noise` is the chance of bit errors."""
    if not message:
        return Reception(message)
    hear = _second_generation if len(message) == SGB_DIGITS else _first_generation
    return hear(message, random, noise)


def _second_generation(message: str, random: Random, noise: float) -> Reception:
    """This code all but never corrects wrongly, so the count of errors settles the outcome."""
    errors = random.randint(1, SGB_MOST_BIT_ERRORS) if random.random() < noise else 0
    if errors <= SGB_CORRECTS:
        return Reception(message, corrected=errors)
    wrong = (bit for bit in random.sample(range(SGB_CODED_BITS), errors) if bit < SGB_DATA_BITS)
    heard = int(message, 16) ^ sum(1 << bit for bit in wrong)
    return Reception(f"{heard:0{SGB_DIGITS}X}", is_damaged=True)


def _first_generation(message: str, random: Random, noise: float) -> Reception:
    sent = int(message, 16)
    is_long = LONG_FORMAT.read(sent)
    heard = sent
    if random.random() < noise:
        heard = PDF_1.corrected(with_bit_errors(sent, random))
        if is_long:
            heard = PDF_2.corrected(heard)
    if is_long and (random.random() < UNCONFIRMED_PDF_2 or not PDF_2.intact(heard)):
        heard |= LONG_PART.mask  # As in C/S A.003. Only a coarse position survives this.
    return as_reported(heard, sent)


def with_bit_errors(sent: int, random: Random) -> int:
    """Of a first-generation message."""
    on_air = range(25, 145 if LONG_FORMAT.read(sent) else 113)
    wrong = random.sample(on_air, random.randint(1, MOST_BIT_ERRORS))
    return sent ^ sum(bits(bit).mask for bit in wrong)


def as_reported(heard: int, sent: int) -> Reception:
    text, wrong = f"{heard:030X}", heard ^ sent
    # Some protocols fix bits 107-110, and A.001 Table 4-6 checks them even where BCH-2 fails.
    spoilt = wrong & bits(25, 106).mask or (wrong & bits(107, 110).mask and not decode(text).valid)
    return Reception(text, is_damaged=bool(spoilt))

"""A message's way from beacon to LUT: bit errors, and what the LUT does about them."""

from random import Random

from mcc.beacon.fgb.frame import LONG_FORMAT, LONG_PART, PDF_1, PDF_2, bits

UNCONFIRMED_PDF_2 = 0.15
"""The chance that a LUT has not seen PDF-2 often enough to trust it."""
MOST_BIT_ERRORS = 7


def receive(message: str, random: Random, noise: float) -> str:
    """The message as the LUT reports it. `noise` is the chance that it arrives with bit errors."""
    sent = int(message, 16)
    is_long = LONG_FORMAT.read(sent)
    heard = sent
    if random.random() < noise:
        on_air = range(25, 145 if is_long else 113)
        for bit in random.sample(on_air, random.randint(1, MOST_BIT_ERRORS)):
            heard ^= bits(bit).mask
        heard = PDF_1.corrected(heard)
        if is_long:
            heard = PDF_2.corrected(heard)
    if is_long and (random.random() < UNCONFIRMED_PDF_2 or not PDF_2.intact(heard)):
        heard |= LONG_PART.mask  # As in C/S A.003. Only a coarse position survives this.
    return f"{heard:030X}"

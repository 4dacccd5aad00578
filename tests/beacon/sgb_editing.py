"""Edits second-generation messages as strings of bits, sharing no code with the product."""

GENERATOR = f"{0x1C7EB85DF3C97:b}"

# The worked example of C/S T.018 Appendix B.
EXAMPLE = "0039823D32618658622811F0000000000003FFF004030680258"
EXAMPLE_PARITY = "492A4FC57A49"
EXAMPLE_ID = "9934039823D000000000000"

IN_FLIGHT = {155: "0001" + "0" * 17 + "0000110100 0001 10 10" + "0" * 9}
RETURN_LINK = {42: "1", 155: "0010 00 10 0000 001 00" + "0" * 31}
CANCELLATION = {141: "0" * 14 + "1111" + "1" * 42 + "10"}


def edited(*changes):
    """The example with each pattern written from its bit number on. Bits -1 and 0 lead."""
    bits = f"{int(EXAMPLE, 16):0204b}"
    for first, pattern in (item for change in changes for item in change.items()):
        pattern = pattern.replace(" ", "")
        bits = bits[: first + 1] + pattern + bits[first + 1 + len(pattern) :]
    assert len(bits) == 204
    return f"{int(bits, 2):051X}"


def flipped(hex63, bit_numbers):
    return f"{int(hex63, 16) ^ sum(1 << 250 - number for number in bit_numbers):063X}"

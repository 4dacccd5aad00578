"""Edits messages as strings of bits, sharing no code with the product."""

BCH_1 = "1001101101100111100011"
BCH_2 = "1010100111001"


def parity(data, generator):
    rest = [int(bit) for bit in data] + [0] * (len(generator) - 1)
    for start in range(len(data)):
        if rest[start]:
            for offset, term in enumerate(generator):
                rest[start + offset] ^= int(term)
    return "".join(map(str, rest[len(data) :]))


def edited(hex30, changes):
    """The message with each pattern written from its bit number on, and both parities renewed."""
    bits = "." * 25 + f"{int(hex30, 16):0120b}"
    for first, pattern in changes.items():
        pattern = pattern.replace(" ", "")
        bits = bits[:first] + pattern + bits[first + len(pattern) :]
    pdf1, pdf2 = bits[25:86], bits[107:133]
    return f"{int(pdf1 + parity(pdf1, BCH_1) + pdf2 + parity(pdf2, BCH_2), 2):030X}"


def flipped(hex30, *bit_numbers):
    return f"{int(hex30, 16) ^ sum(1 << 144 - number for number in bit_numbers):030X}"

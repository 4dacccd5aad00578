"""The modified Baudot code. The short form has five bits a letter and omits the leading 1."""

UNASSIGNED = "?"

# fmt: off
_CODES = {
    "A": 0b111000, "B": 0b110011, "C": 0b101110, "D": 0b110010, "E": 0b110000, "F": 0b110110,
    "G": 0b101011, "H": 0b100101, "I": 0b101100, "J": 0b111010, "K": 0b111110, "L": 0b101001,
    "M": 0b100111, "N": 0b100110, "O": 0b100011, "P": 0b101101, "Q": 0b111101, "R": 0b101010,
    "S": 0b110100, "T": 0b100001, "U": 0b111100, "V": 0b101111, "W": 0b111001, "X": 0b110111,
    "Y": 0b110101, "Z": 0b110001, " ": 0b100100, "-": 0b011000, "/": 0b010111,
    "0": 0b001101, "1": 0b011101, "2": 0b011001, "3": 0b010000, "4": 0b001010,
    "5": 0b000001, "6": 0b010101, "7": 0b011100, "8": 0b001100, "9": 0b000011,
}
# fmt: on
_CHARACTERS = {code: character for character, code in _CODES.items()}


class Alphabet:
    """Characters of equal width, in the order of their codes."""

    def __init__(self, name: str, characters: str) -> None:
        self.name = name
        self.width = (len(characters) - 1).bit_length()
        self._characters = characters
        self._largest = len(characters) - 1

    def text(self, number: int, width: int) -> str:
        """The characters in `width` bits, with UNASSIGNED for a code that stands for none."""
        characters, largest, step = self._characters, self._largest, self.width
        text = ""
        while width:
            width -= step
            text += characters[number >> width & largest]
        return text

    def number(self, text: str) -> int:
        number = 0
        for character in text:
            if character == UNASSIGNED or character not in self._characters:
                raise ValueError(f"{character!r} has no {self.name} code")
            number = number << self.width | self._characters.index(character)
        return number


_IN_ORDER = "".join(_CHARACTERS.get(code, UNASSIGNED) for code in range(64))
BAUDOT = Alphabet("Baudot", _IN_ORDER)
SHORT_BAUDOT = Alphabet("short Baudot", _IN_ORDER[32:])
BCD = Alphabet("binary-coded decimal", "0123456789 ".ljust(16, UNASSIGNED))

"""Shortened binary BCH codes. A word is the data followed by the parity, as one integer."""

from functools import cached_property


def remainder(dividend: int, generator: int) -> int:
    """Polynomial division over GF(2)."""
    while (excess := dividend.bit_length() - generator.bit_length()) >= 0:
        dividend ^= generator << excess
    return dividend


class Bch:
    def __init__(self, *, length: int, generator: int, corrects: int) -> None:
        self._corrects = corrects
        self._parity_width = generator.bit_length() - 1
        self._parity_mask = (1 << self._parity_width) - 1
        self._bit_syndromes = [remainder(1 << power, generator) for power in range(length)]
        # The code is linear, so the parity is the XOR of each data byte's own parity.
        self._byte_parities: list[list[int]] = []
        for power in range(self._parity_width, length, 8):
            table = [0]
            for syndrome in self._bit_syndromes[power : power + 8]:
                table += [entry ^ syndrome for entry in table]
            self._byte_parities.append(table)

    def parity(self, data: int) -> int:
        return self.syndrome(data << self._parity_width)

    def syndrome(self, word: int) -> int:
        """Zero for an intact word."""
        syndrome = word & self._parity_mask
        data = word >> self._parity_width
        for table in self._byte_parities:
            syndrome ^= table[data & 0xFF]
            data >>= 8
        return syndrome

    def errors(self, word: int) -> int | None:
        """The bits to flip to mend the word, or None if more are wrong than the code corrects."""
        syndrome = self.syndrome(word)
        known = self._patterns_below_the_limit
        if syndrome in known:
            return known[syndrome]
        # Trying each bit as the last error spares a table that is 27 times larger for BCH-1.
        for power, bit_syndrome in enumerate(self._bit_syndromes):
            if (others := known.get(syndrome ^ bit_syndrome)) is not None:
                return others | 1 << power
        return None

    @cached_property
    def _patterns_below_the_limit(self) -> dict[int, int]:
        """Every error pattern with fewer bits than the code corrects, by its syndrome."""
        patterns = {0: 0}
        for _ in range(self._corrects - 1):
            patterns |= {
                syndrome ^ bit_syndrome: pattern ^ 1 << power
                for syndrome, pattern in patterns.items()
                for power, bit_syndrome in enumerate(self._bit_syndromes)
            }
        return patterns

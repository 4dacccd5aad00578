"""BCH codes that correct too many errors for a table of syndromes."""

from mcc.beacon.bch import Bch

_ORDER = 255
"""The number of non-zero elements in GF(256)."""


class AlgebraicBch(Bch):
    """A code over GF(256) whose generator has the roots a^1 to a^(2 * corrects)."""

    def __init__(self, *, length: int, generator: int, corrects: int, primitive: int) -> None:
        super().__init__(length=length, generator=generator, corrects=corrects)
        self._length = length
        self._powers = [1]
        while len(self._powers) < _ORDER:
            doubled = self._powers[-1] << 1
            self._powers.append(doubled ^ primitive if doubled > _ORDER else doubled)
        self._logarithms = {element: power for power, element in enumerate(self._powers)}

    def errors(self, word: int) -> int | None:
        rest = self.syndrome(word)
        if not rest:
            return 0
        # The word and its remainder are equal at the generator's roots.
        terms = [rest >> power & 1 for power in range(rest.bit_length())]
        locator = self._locator([self._value(terms, n + 1) for n in range(2 * self._corrects)])
        wrong = [power for power in range(self._length) if not self._value(locator, -power)]
        pattern = sum(1 << power for power in wrong)
        # With too many errors, some roots are missing or lie in the part that shortening removed.
        if len(wrong) > self._corrects or self.syndrome(pattern) != rest:
            return None
        return pattern

    def _locator(self, syndromes: list[int]) -> list[int]:
        """Berlekamp-Massey: the polynomial with a root at a^-n for each wrong term x^n."""
        locator = [1] + [0] * len(syndromes)
        correction, degree = locator, 0
        for step in range(len(syndromes)):
            correction = [0, *correction[:-1]]
            discrepancy = 0
            for power in range(degree + 1):
                discrepancy ^= self._product(locator[power], syndromes[step - power])
            if not discrepancy:
                continue
            scale, before = self._logarithms[discrepancy], locator
            locator = [a ^ self._scaled(b, scale) for a, b in zip(before, correction, strict=True)]
            if 2 * degree <= step:
                correction = [self._scaled(term, -scale) for term in before]
                degree = step + 1 - degree
        return locator[: degree + 1]

    def _value(self, polynomial: list[int], exponent: int) -> int:
        """At a^exponent. The lowest term comes first."""
        value = 0
        for power, term in enumerate(polynomial):
            value ^= self._scaled(term, power * exponent)
        return value

    def _product(self, first: int, second: int) -> int:
        return second and self._scaled(first, self._logarithms[second])

    def _scaled(self, element: int, exponent: int) -> int:
        """The element times a^exponent."""
        return element and self._powers[(self._logarithms[element] + exponent) % _ORDER]

"""One value of a message: its fixed-width picture, and its conversion to and from a number."""

import math
import re
from itertools import groupby

from sid_formats.records import quote
from sid_formats.schema import FieldEntry

_SYMBOL = re.compile(r"(\[[0-9A-Z]+\]|[nsHx. ])(?:\{([1-9][0-9]?)\})?")
_CLASSES = {"n": "[0-9]", "s": "[+-]", "H": "[0-9A-F]", "x": "[0-9A-Z]", ".": r"\.", " ": " "}
_TIME_PICTURE = re.compile(r"yy ddd hhmm(?: ss\.s+)?")
_NUMBER_PICTURE = re.compile(r"(s?)[n\[]+(?:\.(n+))?")


def _symbols(picture: str) -> list[str]:
    """One symbol for each character on the wire."""
    if _TIME_PICTURE.fullmatch(picture):
        picture = re.sub("[a-z]", "n", picture)
    if not picture or picture != picture.strip() or _SYMBOL.sub("", picture):
        raise ValueError(
            f"picture {quote(picture)} is neither a time nor made of n, s, H, x, [...], "
            "points and inner spaces"
        )
    return [symbol for symbol, count in _SYMBOL.findall(picture) for _ in range(int(count or 1))]


def pattern_of(classes: list[str]) -> str:
    """A fixed-width regular expression, which therefore cannot backtrack."""
    runs = ((each, len(list(run))) for each, run in groupby(classes))
    return "".join(each if count == 1 else f"{each}{{{count}}}" for each, count in runs)


class Field:
    """A value, or a list of like values with spaces between them."""

    def __init__(self, name: str, entry: FieldEntry) -> None:
        self.entry = entry
        self.key = entry.key or name
        self.label = f"MF {entry.mf}"
        self.is_time = bool(_TIME_PICTURE.fullmatch(entry.picture))
        symbols = _symbols(entry.picture)
        item = [_CLASSES.get(symbol, symbol) for symbol in symbols]
        self.item_width = len(item)
        self.classes = ([*item, " "] * entry.items)[:-1]
        self.picture = entry.picture
        if entry.items > 1:
            self.picture = f"{entry.items} times {entry.picture}"
        number = _NUMBER_PICTURE.fullmatch("".join(symbol[0] for symbol in symbols))
        self._number_format = number and "{}z0{}.{}f".format(
            "+" if number[1] else "", len(item), len(number[2] or "")
        )
        self._step = 10.0 ** -len(number[2] or "") if number else 0
        self._item = re.compile(pattern_of(item))
        self._check_entry()

    def _check_entry(self) -> None:
        entry = self.entry
        if not re.fullmatch("[a-z][a-z0-9_]*", self.key):
            raise ValueError("a name or key is made of small letters, digits and underscores")
        for text in (entry.not_available, entry.default, entry.overflow):
            if text is not None and not self._item.fullmatch(text):
                raise ValueError(f"{quote(text)} does not fit the picture {entry.picture}")
        spans = [*entry.range, *([entry.possible] if entry.possible else [])]
        if spans and not self._number_format:
            raise ValueError(f"the picture {entry.picture} is no number, so it has no range")
        if any(low > high for low, high in spans):
            raise ValueError("a range is written [lowest, highest]")
        if entry.items > 1 and " " in entry.picture:
            raise ValueError("the items of a list cannot hold spaces")

    def number(self, text: str) -> float | None:
        if self.entry.items > 1:
            text = text.partition(" ")[0]
        if text == self.entry.not_available:
            return None
        if not self._number_format:
            raise ValueError(f"the {self.entry.title} is not a number")
        return float(text) + 0.0  # Adding zero clears the sign of "-00.000".

    def format(self, value: float | None) -> str:
        if value is None:
            return " ".join([self._absent()] * self.entry.items)
        first = self._format_item(value)
        if self.entry.items == 1:
            return first
        return " ".join([first, *[self._absent()] * (self.entry.items - 1)])

    def _absent(self) -> str:
        text = self.entry.not_available or self.entry.default
        if text is None:
            raise ValueError(f"the {self.entry.title} ({self.label}) has no not-available value")
        return text

    def _format_item(self, value: float) -> str:
        entry = self.entry
        if not self._number_format:
            raise ValueError(f"the {entry.title} is not a number")
        text = format(value, self._number_format)
        if text == entry.not_available and 0 < value < self._step:
            # A very small error must not turn into an unknown one.
            return format(self._step, self._number_format)
        fits = self._item.fullmatch(text)
        if entry.overflow and value > 0:
            highest = max((high for _, high in entry.range), default=math.inf)
            if not fits or float(text) > highest:
                return entry.overflow
        if not fits:
            raise ValueError(f"{value} does not fit {self.label}, {entry.title} ({entry.picture})")
        return text

"""Turns the text of `tables.py` into look-ups."""

from itertools import product


def _cells(text: str) -> list[list[list[str]]]:
    return [[part.split() for part in line.split("|")] for line in text.strip().splitlines()]


def _subscript(word: str) -> int:
    return int(word[-1])


def read_process_matrix(text: str) -> dict[tuple[int, int], tuple[int, ...]]:
    (_, *inputs), *rows = _cells(text)
    return {
        (_subscript(status), _subscript(input_word)): tuple(map(_subscript, actions))
        for (status,), *cells in rows
        for (input_word,), actions in zip(inputs, cells, strict=True)
    }


class Matrix:
    """Flags and an input word to an action. `X` is either value, and `.` a shaded cell."""

    def __init__(self, name: str, text: str) -> None:
        (flag_names, inputs), *rows = _cells(text)
        self.name = name
        self.flag_names = tuple(flag_names)
        self.rows = tuple(" ".join(flags) for flags, _ in rows)
        self._actions = {
            (values, _subscript(input_word)): _subscript(action)
            for flags, actions in rows
            for values in product(*((0, 1) if flag == "X" else (int(flag),) for flag in flags))
            for input_word, action in zip(inputs, actions, strict=True)
            if action != "."
        }

    def action(self, flags: tuple[int, ...], input_word: int) -> int:
        """A combination that the table lacks is sent for what it is (3.2.3, 3.2.5)."""
        return self._actions.get((flags, input_word), input_word)

"""Cuts a stream of bytes into transmissions, in bounded memory."""

import re
from typing import NamedTuple

_SOH, _STX, _ETX = b"\x01", b"\x02", b"\x03"
_ANY_SIGNAL = re.compile(rb"[\x01\x03]|ZCZC|NNNN", re.I)
# Until its STX, an SOH may be mere noise on an ITA-2 circuit. After it, letters are only text.
_IN_IA5_HEADING = re.compile(rb"[\x01-\x03]|ZCZC|NNNN", re.I)
_IN_IA5_TEXT = re.compile(rb"[\x01\x03]")
_OVERLAP = 3
"""This much of a signal may have come without the rest."""

# Idle characters, byte-order marks, and signals with nothing between them.
_NOTHING = re.compile(rb"(?:[\x00-\x20\x7f\xfe\xff]|\xef\xbb\xbf|ZCZC|NNNN)*+", re.I)


class Piece(NamedTuple):
    """A transmission, whole or broken off, or whatever lay between two."""

    data: bytes
    too_long: bool = False
    """Then `data` is only its start."""


class Cutter:
    """Gives the same pieces however the stream is divided into chunks."""

    def __init__(self, max_bytes: int) -> None:
        self._max_bytes = max_bytes
        self._buffer = bytearray()
        self._searched = 0
        self._awaited = _ANY_SIGNAL
        self._skipping = False

    @property
    def held(self) -> int:
        return len(self._buffer)

    def feed(self, chunk: bytes) -> list[Piece]:
        # NUL is padding on a circuit. Without it, a file in UTF-16 reads as ASCII too.
        self._buffer += chunk.replace(b"\0", b"")
        pieces: list[Piece] = []
        while found := self._awaited.search(self._buffer, self._searched):
            signal = bytes(found[0]).upper()
            if signal == _STX:
                self._awaited, self._searched = _IN_IA5_TEXT, found.end()
            elif signal in (_ETX, b"NNNN"):
                pieces += self._cut(found.end())
                self._awaited, self._searched = _ANY_SIGNAL, 0
            else:
                pieces += self._cut(found.start())
                self._awaited = _IN_IA5_HEADING if signal == _SOH else _ANY_SIGNAL
                self._searched = len(signal)
        searched = max(self._searched, len(self._buffer) - _OVERLAP)
        if self._skipping or len(self._buffer) - _OVERLAP > self._max_bytes:
            pieces += self._cut(searched)
            self._skipping, searched = True, 0
        self._searched = searched
        return pieces

    def flush(self) -> list[Piece]:
        """No more is coming of what is held."""
        self._awaited, self._searched = _ANY_SIGNAL, 0
        return self._cut(len(self._buffer))

    def _cut(self, end: int) -> list[Piece]:
        data = bytes(self._buffer[: min(end, self._max_bytes)])
        del self._buffer[:end]
        was_reported, self._skipping = self._skipping, False
        too_long = end > self._max_bytes
        if was_reported or (not too_long and _NOTHING.fullmatch(data)):
            return []
        return [Piece(data, too_long)]

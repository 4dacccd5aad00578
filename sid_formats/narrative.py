"""Makes free text fit to send: permitted characters, short lines, and no forged framing."""

import re
import string
import unicodedata

from sid_formats.framing import with_line_feeds
from sid_formats.records import Verbatim, quote
from sid_formats.schema import TextEntry

# A space after any of these matches breaks up a word that ends or starts a SIT or an AFTN message.
_FRAMING = re.compile(r"QQQ(?=Q)|NNN(?=N)|ZCZ(?=C)|/(?=LASSIT|ENDMSG|[0-9]{5} [0-9]{5}/)")
_FRAMING_AFTER_SLASH = re.compile(r"/(?:LASSIT|ENDMSG|[0-9]{5} [0-9]{5}/)")
_FRAMING_IN_ANY_CASE = re.compile(_FRAMING.pattern, re.I)
_UNPRINTABLE = re.compile(r"[^ -~\n]")


class Narrative:
    def __init__(self, entry: TextEntry) -> None:
        self._width = entry.line_length
        self._replacements = entry.replacements
        # The last three are needed for a slash, an unknown character and a line's own spaces.
        self._permitted = f"{string.ascii_uppercase}{string.digits}{entry.punctuation}\n/? "
        self._permitted_bytes = self._permitted.encode()
        self._forbidden = re.compile(f"[^{re.escape(self._permitted)}]")
        for text in entry.replacements.values():
            if self._forbidden.search(text):
                raise ValueError(f"the replacement {quote(text)} is itself not permitted")

    def safe(self, opening: str, text: str) -> str:
        """The opening slash and the text. They are taken together, as a receiver sees them."""
        if isinstance(text, Verbatim):
            return self._as_it_came(opening, text)
        text = opening + text
        if not text.isascii() or text.encode().translate(None, self._permitted_bytes):
            text = unicodedata.normalize("NFC", with_line_feeds(text).expandtabs(4).upper())
            text = self._forbidden.sub(self._replacement, text)
        if "QQQQ" in text or "NNNN" in text or "ZCZC" in text or _FRAMING_AFTER_SLASH.search(text):
            text = _FRAMING.sub(r"\g<0> ", text)
        lines = text.rstrip("\n").split("\n")
        width = self._width
        return "\n".join([line if len(line) <= width else self._wrapped(line) for line in lines])

    def _as_it_came(self, opening: str, text: str) -> str:
        """Changes only what a link cannot carry, or a receiver could take for framing."""
        text = with_line_feeds(text).rstrip("\n")
        if len(text.partition("\n")[0]) == self._width:
            opening = "/\n"  # A full line has no room for the slash.
        text = _UNPRINTABLE.sub(self._printable, opening + text)
        return _FRAMING_IN_ANY_CASE.sub(r"\g<0> ", text)

    def _printable(self, match: re.Match[str]) -> str:
        return self._forbidden.sub(self._replacement, match[0].upper())

    def _replacement(self, match: re.Match[str]) -> str:
        character = match[0]
        word = self._replacements.get(character)
        if word is None:
            parts = unicodedata.normalize("NFKD", character).upper()
            folded = "".join(
                part if part in self._permitted else self._replacements.get(part, "?")
                for part in parts
                if not unicodedata.combining(part)
            )
            return " " if character.isspace() else folded
        if character.isalpha() or not word.isalpha():
            return word
        # A sign that is spelled out stands apart from its neighbours: 50 PERCENT.
        before = " " if match.string[match.start() - 1].isalnum() else ""
        after = " " if match.string[match.end() : match.end() + 1].isalnum() else ""
        return before + word + after

    def _wrapped(self, line: str) -> str:
        """Breaks at spaces where it can, and keeps the line's indentation."""
        words = line.strip(" ")
        indent = " " * min(len(line) - len(line.lstrip(" ")), self._width // 2)
        room = self._width - len(indent)
        parts = re.findall(rf"[^ ].{{0,{room - 1}}}(?= |\Z)|[^ ]{{{room}}}", words)
        return "\n".join([indent + part.rstrip(" ") for part in parts])

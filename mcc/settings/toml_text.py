"""Parses TOML however an editor saved it. No error quotes the text, which may hold a secret."""

import json
import re
import tomllib
from typing import Any

_TOKEN = re.compile(
    r"""
      (?P<comment> \#[^\n]* )
    | (?P<escaping> "{3} (?:\\.|[^\\])*? "{3,5} | " (?:\\[^\n]|[^"\\\n])* " )
    | (?P<literal> '{3} .*? '{3,5} | ' [^'\n]* ' )
    | (?P<unclosed> ["'] [^\n]* )
    | (?P<bare> [^\#"'\n]+ )
    """,
    re.VERBOSE | re.DOTALL,
)
_VALID_ESCAPE = re.compile(r'\\([btnfr"\\]|u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}|[ \t]*\n)')
_CURLY_QUOTE = re.compile("[\u2018-\u201f\u00ab\u00bb]")
_DASH = re.compile("[\u2010-\u2015\u2212]")
_UNDECODED_BYTE = re.compile("[\udc80-\udcff]")
_ZERO_WIDTH = re.compile("[\ufeff\u200b-\u200f\u2060]")
_QUOTED_BY_PARSER = re.compile(r"(?<=character) ['\"].*['\"]|(?<=key) ['\"].*['\"]| \(['\"].*?\)")
_DOS_END_MARK = "\x1a"

BACKSLASH_ADVICE = "write a path with forward slashes, as it is on the machine that runs the MCC"


def parse_toml(data: bytes) -> dict[str, Any]:
    """Raises `ValueError` with the line and the cause."""
    text = re.sub(r"\r*\n|\r", "\n", _decoded(data))
    text = re.sub(rf"{_DOS_END_MARK}[{_DOS_END_MARK}\s]*\Z", "", text)
    try:
        return tomllib.loads(_TOKEN.sub(_cleaned, text))
    except tomllib.TOMLDecodeError as error:
        raise ValueError(_QUOTED_BY_PARSER.sub("", str(error))) from None


def _decoded(data: bytes) -> str:
    # JSON's rule for telling the UTFs apart holds for any text that starts in ASCII.
    encoding = json.detect_encoding(data)
    if encoding.startswith("utf-8"):
        # A stray byte is judged later: in a comment it does no harm.
        return data.decode(encoding, "surrogateescape")
    if len(data) % 2:
        data = data.removesuffix(_DOS_END_MARK.encode())
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        raise ValueError("it starts as UTF-16 or UTF-32 but is damaged; save it as UTF-8") from None


def _cleaned(token: re.Match[str]) -> str:
    kind, text = token.lastgroup, token[0]
    if cause := _fault(kind, text):
        line = token.string.count("\n", 0, token.start()) + 1
        raise ValueError(f"line {line}: {cause}")
    if kind == "comment":
        return ""
    return re.sub(r"\s", " ", _ZERO_WIDTH.sub("", text)) if kind == "bare" else text


def _fault(kind: str | None, text: str) -> str | None:
    if "\0" in text:
        return "a NUL character, as when UTF-16 is added to a UTF-8 file; save it all as UTF-8"
    if kind == "comment":
        return None
    if _UNDECODED_BYTE.search(text):
        return "not UTF-8, and a legacy code page cannot be told from another; save it as UTF-8"
    if kind in ("bare", "unclosed") and _CURLY_QUOTE.search(text):
        return 'curly quotes, as a word processor types them; use straight ones (")'
    if kind == "bare" and _DASH.search(text):
        return "a typographic dash; use the plain one (-)"
    if kind == "bare" and _DOS_END_MARK in text:
        return "a DOS end mark (Ctrl-Z) with more text after it; remove one or the other"
    if kind == "escaping" and "\\" in _VALID_ESCAPE.sub("", text):
        return f"a backslash between double quotes starts an escape; {BACKSLASH_ADVICE}"
    if kind == "unclosed" and '\\"' in text:
        return f"a backslash hides the closing quote; {BACKSLASH_ADVICE}"
    return None

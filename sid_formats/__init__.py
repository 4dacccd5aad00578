"""Cospas-Sarsat SIT messages: text to records and back, driven by layout files."""

from sid_formats.formats import Formats
from sid_formats.framing import decode_text, split_messages
from sid_formats.records import Description, Finding, FormatError, LayoutError, Message
from sid_formats.times import format_time, parse_time

__all__ = [
    "Description",
    "Finding",
    "FormatError",
    "Formats",
    "LayoutError",
    "Message",
    "decode_text",
    "format_time",
    "parse_time",
    "split_messages",
]

"""Cospas-Sarsat SIT messages: text to records and back, driven by layout files."""

from sid_formats.formats import Formats
from sid_formats.framing import decode_text, split_messages
from sid_formats.records import Description, Finding, FormatError, LayoutError, Message, Verbatim
from sid_formats.times import format_time, parse_time
from sid_formats.two_line import ElementSet, find_element_sets

__all__ = [
    "Description",
    "ElementSet",
    "Finding",
    "FormatError",
    "Formats",
    "LayoutError",
    "Message",
    "Verbatim",
    "decode_text",
    "find_element_sets",
    "format_time",
    "parse_time",
    "split_messages",
]

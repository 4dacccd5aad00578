"""SIT 185: an alert in words, for a rescue centre or a security authority."""

from mcc.messages.sit185.content import Content, ContentWriter
from mcc.messages.sit185.layouts import LAYOUTS

__all__ = ["LAYOUTS", "Content", "ContentWriter"]

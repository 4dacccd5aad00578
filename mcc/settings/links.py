"""Links, and which destination uses which."""

from typing import Literal

from pydantic import Field

from mcc.settings.section import Section


class LinkSettings(Section):
    """A way in and out."""


class DestinationSettings(Section):
    """An MCC, `SPOC-<ISO code>` or `SSAS-<ISO code>` that messages go to."""

    id: str | None = Field(default=None, pattern=r"^[A-Z0-9]{4}$")
    """MF 5 of a SIT 185. By default `RC` (a SPOC) or `SS` (security) and the ISO code."""

    layout: Literal["sections", "paragraphs"] = "sections"
    """SIT 185 in six sections, or in the older sixteen paragraphs."""

    reachable: bool = True
    """False for a SPOC with no agreed link: its alerts go to the national RCC (A.001 2.3)."""

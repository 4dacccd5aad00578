"""Those that messages go to."""

from typing import Literal

from pydantic import Field

from mcc.settings.section import Section


class DestinationSettings(Section):
    """An MCC, `SPOC-<ISO code>`, `SSAS-<ISO code>`, `LUT-<ID>`, `RLSP-<provider>` or `ADR`."""

    id: str | None = Field(default=None, pattern=r"^[A-Z0-9]{4}$")
    """MF 5 of a SIT 185. By default `RC` (a SPOC) or `SS` (security) and the ISO code."""

    layout: Literal["sections", "paragraphs"] = "sections"
    """SIT 185 in six sections, or in the older sixteen paragraphs."""

    reachable: bool = True
    """False for a SPOC with no agreed link: its alerts go to the national RCC (A.001 2.3)."""

    lacks: frozenset[Literal["meosar", "sgb", "rls", "elt_dt"]] = frozenset()
    """What an MCC cannot process, of meosar, sgb, rls and elt_dt. It gets those alerts as SIT 185
    inside SIT 915 (A.001 3.7.5 to 3.7.9)."""

    after_confirmation: bool = True
    """False for an MCC or SPOC that wants no alerts once the position is confirmed (3.2.5)."""

    links: tuple[str, ...] = ()
    """Names from `links`, in order of preference. With none, the default link."""

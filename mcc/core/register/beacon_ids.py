"""Beacon IDs as commands take them, and as the register files them."""

from typing import Annotated

from pydantic import AfterValidator

from mcc import beacon
from mcc.beacon.hex_id import is_sgb, read_id

HexId = Annotated[str, AfterValidator(read_id)]


def short_id(hex_id: str) -> str:
    """Here any ID that bears an SGB's mark is taken for an SGB's."""
    return beacon.short_id(hex_id, is_sgb=is_sgb(hex_id))

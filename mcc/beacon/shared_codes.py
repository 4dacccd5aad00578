"""Codes and checks that both generations have in common."""

from collections.abc import Container

NO_YES = {0: False, 1: True}
PROVIDERS = {1: "GALILEO", 2: "GLONASS", 3: "BDS"}

MANUAL = "MANUAL"
BY_BEACON = "AUTOMATIC BY BEACON"
BY_EXTERNAL_MEANS = "AUTOMATIC BY EXTERNAL MEANS"
ACTIVATIONS = {0b00: MANUAL, 0b01: BY_BEACON, 0b10: BY_EXTERNAL_MEANS}


def country_fault(code: int, allocated: Container[int] | None) -> str | None:
    if 200 <= code <= 780 and (allocated is None or code in allocated):
        return None
    return f"Country code {code} is not allocated."

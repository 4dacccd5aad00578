"""The reports. Each is a module or package here with `parts(request) -> Iterable[Part]`."""

from collections.abc import Iterable
from importlib import import_module

from mcc.reports.report_parts import Part, Request

REPORTS = {
    "alert-summary": "Alert data summary (C/S A.006 Annex C)",
    "lut-summary": "LUT summary (C/S A.006 Annex C)",
    "non-alert-summary": "Non-alert message summary (C/S A.006 Annex C)",
    "commissioning": "MCC commissioning results (C/S A.006 Annex D)",
    "qms": "Quality management system (C/S A.003 section 2)",
    "annual": "Annual report on System status and operations (C/S A.003 Annexes A and F)",
    "spoc-tests": "MCC/SPOC communication tests (C/S A.003 Annex H)",
    "interference": "406 MHz interference (C/S A.003 Annex B)",
    "leolut-commissioning": "LEOLUT commissioning (C/S T.005 Annexes C and E)",
    "geosar-evaluation": "GEOSAR evaluation (C/S R.006, measures O-1 to O-7)",
}
"""By name, their titles."""


def parts_of(name: str, request: Request) -> Iterable[Part]:
    """A part may rest on the rows before it, so each table is read before the next is asked for."""
    parts: Iterable[Part] = import_module(f"{__name__}.{name.replace('-', '_')}").parts(request)
    return parts

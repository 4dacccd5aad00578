"""For programs that import these names from here. The reports are in `mcc.reports`."""

from mcc.reports import REPORTS, parts_of
from mcc.reports.report_parts import Part, Request

__all__ = ["REPORTS", "Part", "Request", "parts_of"]

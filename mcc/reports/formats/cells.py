"""A cell as text, and as JSON."""

from datetime import datetime

from mcc.reports.report_parts import Cell, NotAvailable


def as_text(cell: Cell) -> str:
    if cell is None:
        return ""
    if isinstance(cell, datetime):
        return f"{cell:%Y-%m-%dT%H:%M:%SZ}"
    if isinstance(cell, bool):
        return "true" if cell else "false"
    text = str(cell)
    # Outside text must not steer a terminal.
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def as_json(cell: Cell) -> object:
    return as_text(cell) if isinstance(cell, datetime | NotAvailable) else cell

"""A table as a dBase III file."""

from pathlib import Path

from mcc.monitoring.reports.formats.cells import as_text
from mcc.monitoring.reports.model import Cell, NotAvailable, ReportError, Table


def write_dbase(file: Path, table: Table) -> None:
    """What is not available is left blank. Text is cut to its field's width."""
    try:
        import dbf
    except ImportError:
        raise ReportError("dBase files need the extra `reports` to be installed") from None

    fields = "; ".join(
        f"{name} {kind}" for name, kind in zip(table.columns, table.dbase, strict=True)
    )
    written = dbf.Table(str(file), fields, codepage="cp437", dbf_type="db3")
    with written.open(dbf.READ_WRITE):
        for row in table.rows:
            written.append(tuple(map(_value, row, table.dbase)))


def _value(cell: Cell, kind: str) -> object:
    absent = cell is None or isinstance(cell, NotAvailable)
    if kind.startswith("C"):
        text = "" if absent else as_text(cell)
        return text.encode("ascii", "replace").decode()[: int(kind[2:-1])]
    if absent:
        return None
    return float(cell) if isinstance(cell, str) and kind.startswith("N") else cell

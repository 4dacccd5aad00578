"""A table as a dBase III file."""

from pathlib import Path
from tempfile import TemporaryDirectory

from mcc.reports.formats.cells import as_text
from mcc.reports.report_parts import Cell, NotAvailable, ReportError, Table


def write_dbase(file: Path, table: Table) -> None:
    """What is not available is left blank. A value that does not fit leaves no file."""
    try:
        import dbf
    except ImportError:
        raise ReportError("dBase files need an extra: pip install 'sarsat-mcc[reports]'") from None

    if file.exists() and not file.is_file():
        raise ReportError(f"{file} is not a plain file, which dBase needs")
    fields = list(zip(table.columns, table.dbase, strict=True))
    structure = "; ".join(f"{name} {kind}" for name, kind in fields)
    # The library chooses a file's ending itself, so it is given a name that it leaves alone.
    with TemporaryDirectory(prefix=".report-", dir=file.parent) as folder:
        partial = Path(folder, "table.dbf")
        written = dbf.Table(str(partial), structure, codepage="cp437", dbf_type="db3")
        with written.open(dbf.READ_WRITE):
            for place, row in enumerate(table.rows, 1):
                try:
                    written.append(tuple(map(_value, row, fields)))
                except (ValueError, dbf.DbfError) as error:
                    raise ReportError(f"row {place}: {error}. The CSV can hold it") from None
        partial.replace(file)


def _value(cell: Cell, field: tuple[str, str]) -> object:
    name, kind = field
    if cell is None or isinstance(cell, NotAvailable):
        return "" if kind.startswith("C") else None
    if not kind.startswith(("C", "N")):
        return cell
    width, _, decimals = kind[2:-1].partition(",")
    text = as_text(cell)
    value: str | float = text
    if kind.startswith("N"):
        value = float(text)
        text = f"{value:.{int(decimals or 0)}f}"
    if len(text) > int(width) or text.encode("cp437", "replace").decode("cp437") != text:
        raise ValueError(f"{text} does not fit the dBase field {name}, {kind}")
    return value

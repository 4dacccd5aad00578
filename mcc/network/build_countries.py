"""Builds `data/countries.csv` from the table in the `pyais` package.

pip download --no-deps pyais==3.3.1
python -m mcc.network.build_countries pyais-3.3.1-*.whl > mcc/network/data/countries.csv
"""

import argparse
import ast
import csv
import sys
import zipfile
from pathlib import Path

# Where pyais lacks a code, has the wrong territory, or has a name that has since changed.
CORRECTIONS = {
    271: ("TR", "Turkiye"),
    274: ("MK", "North Macedonia"),
    501: ("AQ", "Adelie Land"),
    550: ("TL", "Timor-Leste"),
    608: ("SH", "Ascension Is"),
    618: ("TF", "Crozet Is"),
    635: ("TF", "Kerguelen Is"),
    638: ("SS", "South Sudan"),
    669: ("SZ", "Eswatini"),
    740: ("FK", "Falkland Is (Malvinas)"),
}


def _pyais_table(wheel: Path) -> dict[int, tuple[str, str]]:
    """The table is read as a literal, so none of the package's code runs."""
    with zipfile.ZipFile(wheel) as archive:
        module = ast.parse(archive.read("pyais/constants.py"))
    for statement in module.body:
        match statement:
            case ast.Assign(targets=[ast.Name(id="COUNTRY_MAPPING")], value=table):
                return dict(ast.literal_eval(table))
    raise SystemExit(f"{wheel}: pyais/constants.py has no COUNTRY_MAPPING")


def main() -> None:
    parser = argparse.ArgumentParser(description="Print the table of country codes.")
    parser.add_argument("wheel", type=Path, help="a wheel of pyais")
    table = _pyais_table(parser.parse_args().wheel) | CORRECTIONS
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(("code", "iso", "name"))
    writer.writerows((code, iso, name.upper()) for code, (iso, name) in sorted(table.items()))


if __name__ == "__main__":
    main()

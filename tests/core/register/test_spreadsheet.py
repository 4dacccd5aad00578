import json

import pytest

from mcc.core.register.csv_rows import TableError
from mcc.core.register.spreadsheet import Spreadsheet

# The ID of the worked example in C/S T.001, and an SGB's.
FGB, SGB = "ADCD00800440401", "9934039823D000000000000"
CLEAN = f"Hex ID,Owner name,Tel,Vessel\n{FGB},Société A,+33 1 00,ONE\n{SGB},Owner B,,TWO\n"
ENTRIES = {
    FGB: ["OWNER: Société A", "PHONE: +33 1 00", "VESSEL: ONE"],
    SGB: ["OWNER: Owner B", "VESSEL: TWO"],
}


def read(data, encoding=None):
    remarks, entries = [], {}
    sheet = Spreadsheet(data if isinstance(data, bytes) else data.encode(), encoding)
    for command in sheet.commands(remarks.append):
        entries |= json.loads(command)["entries"]
    return entries, {remark.line: remark.text for remark in remarks}


SAVED = {
    "clean": CLEAN,
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces after commas": CLEAN.replace(",", ", "),
    "declared": "sep=~\r\n" + CLEAN.replace(",", "~"),
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-be"),
    "old Mac": CLEAN.replace("\n", "\r"),
    "DOS end mark": CLEAN + "\x1a",
    "title": "Beacon ID,,,\nExported 1 March, by the registry\n,,,\n" + CLEAN,
    "title with another delimiter": "Register, all beacons\n" + CLEAN.replace(",", ";"),
    "empty rows": CLEAN.replace("\n", "\n\n,,,\n"),
    "empty columns": "".join(f",{line},\n" for line in CLEAN.splitlines()),
    "header spelling": CLEAN.replace("Hex ID,Owner name", " HEX_id ,OWNER\u00a0 NAME:"),
    "header in French": CLEAN.replace("Hex ID", "Identifiant"),
    "joined": CLEAN + "\ufeff" + CLEAN,
    "ID in groups": CLEAN.replace(FGB, "adcd0 08004 40401"),
    "ID as a formula": CLEAN.replace(FGB, f'="{FGB}"'),
    "untidy quotes": CLEAN.replace("Owner B,", '"Owner B" ,'),
}


@pytest.mark.parametrize("name", SAVED)
def test_however_it_was_saved(name):
    assert read(SAVED[name]) == (ENTRIES, {})


def test_a_code_page_is_not_guessed():
    with pytest.raises(TableError, match=r"line 2: byte 0xE9 .* --encoding"):
        read(CLEAN.encode("cp1252"))
    assert read(CLEAN.encode("cp1252"), "cp1252") == (ENTRIES, {})
    assert read(CLEAN.encode("utf-16"), "cp1252") == (ENTRIES, {})


def test_bad_rows_are_named_by_line_and_spoil_no_other():
    entries, remarks = read(
        "Hex ID;Notes\n"
        "1,23E+14;ruined\n"
        f'{FGB};"two\nlines"\n'
        "ADCD0080044040;short\n"
        'ADCD00800440402;"never closed\n'
        "ADCD00800440403;fine\n"
        f"{FGB};again\n"
        "ADCD00800440404;one;too many\n"
        "ADCDO0800440405;a letter O\n"
        f"ADCD00800440406;{'long ' * 900}\n"
    )
    assert entries == {FGB: ["NOTES: two, lines"], "ADCD00800440403": ["NOTES: fine"]}
    causes = {2: "spreadsheet", 5: "14 digits", 6: "quote", 8: "line 3", 9: "3 cells", 10: "'O'"}
    assert set(remarks) == {*causes, 11}
    assert all(cause in remarks[line] for line, cause in causes.items())


def test_the_named_column_is_the_id_whatever_else_looks_like_one():
    row = f"\n356938035643809,{FGB}\n"
    assert read(f"IMEI,15 Hex ID{row}")[0] == {FGB: ["IMEI: 356938035643809"]}
    with pytest.raises(TableError, match="IMEI and BALISE could each be"):
        read(f"IMEI,Balise{row}")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "no header"),
        (f"Balise,Nom\nADCD,A\n{FGB},B\n", "name that column HEX ID"),
        (f"{FGB},Owner A\n", "no header"),
        (b"PK\x03\x04\xff", "workbook"),
    ],
)
def test_a_file_that_is_no_register(data, cause):
    with pytest.raises(TableError, match=cause):
        read(data)


def test_letters_that_no_sit_can_carry_are_pointed_out():
    entries, remarks = read(f"Hex ID,Vessel\n{FGB},Ελπίς\n")
    assert (list(entries), list(remarks)) == ([FGB], [2])

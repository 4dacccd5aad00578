"""Keeps docs/conformance.md true."""

import re
from pathlib import Path

PAGE = Path(__file__).parent.parent / "docs" / "conformance.md"

# From the standard's contents: each section that has text of its own, or no subsections.
SECTIONS = """
3.1.1 3.1.2 3.1.3 3.1.4 3.2.1 3.2.2 3.2.3 3.2.3.1 3.2.3.2 3.2.3.2.1 3.2.3.2.2 3.2.3.2.3 3.2.4 3.2.5
3.2.6 3.2.7 3.2.8 3.2.9 3.2.10 3.2.11 3.2.12 3.3 3.4 3.5 3.6 3.6.1 3.6.2 3.6.3 3.6.4 3.6.5 3.6.6
3.6.7 3.7.1 3.7.2 3.7.3 3.7.4.1 3.7.5 3.7.6 3.7.7 3.7.8 3.7.9 3.7.10 3.8.1 3.8.2 3.9 3.10 3.11 3.12
4.1.1 4.1.2 4.1.3 4.1.4.1 4.1.4.2 4.1.4.3 4.1.4.4 4.1.4.5 4.1.4.6 4.1.5 4.1.6 4.2.1.1.1 4.2.1.1.2
4.2.1.1.3 4.2.1.1.4 4.2.1.1.5 4.2.1.1.6 4.2.1.2 4.2.1.3 4.2.1.4 4.2.2 4.2.3 4.2.4.1 4.2.4.2 4.2.5.1
4.2.5.2 4.2.5.3 4.2.5.3.1 4.2.5.3.2 4.2.5.4.1 4.2.5.4.2 4.2.5.4.3 4.2.5.4.3.1 4.2.5.4.3.2
4.2.5.4.3.3 4.2.5.4.3.4 4.2.6 4.2.7.1 4.2.7.2 4.2.8 4.2.8.1 4.2.8.2 4.2.9.1 4.2.9.2 4.2.10.1
4.2.10.2 4.2.11 4.2.12 4.3 4.4
"""
TABLES = ["3-1", "3-2", *(f"4-{number}" for number in range(1, 19))]
DEFINITION = re.compile(r"\]\(([^ )]+)\) `(\w+)`")
LINK = re.compile(r'\]\(([^ )]+)(?: "(\w+)")?\)')


def rows():
    lines = (line for line in PAGE.read_text().splitlines() if re.match(r"\| \d", line))
    return [[cell.strip() for cell in line.strip("|").split("|")] for line in lines]


def test_every_section_stands_once():
    listed = [section for row in rows() for section in row[0].split(", ")]
    assert sorted(listed) == sorted(SECTIONS.split())


def test_the_sections_stand_in_the_order_of_the_standard():
    listed = [section for row in rows() if len(row) == 4 for section in row[0].split(", ")]
    assert listed == [section for section in SECTIONS.split() if section in listed]


def test_every_table_can_be_found():
    assert set(re.findall(r"Table (\d-\d+)", PAGE.read_text())) == set(TABLES)


def test_every_name_is_defined_in_its_file():
    for path, name in DEFINITION.findall(PAGE.read_text()):
        definition = rf"(def|class) {name}\b|^{name} ="
        assert re.search(definition, (PAGE.parent / path).read_text(), re.M), f"{path} {name}"


def test_every_row_names_code_and_tests_that_exist_or_gives_a_reason():
    for sections, _, *cells in rows():
        assert all(cells), sections
        if len(cells) == 1:
            continue
        code, tests = (LINK.findall(cell) for cell in cells)
        assert code, sections
        assert tests, sections
        for path, _ in code:
            assert (PAGE.parent / path).is_file(), path
        for path, name in tests:
            wanted = f"def {name}(" if name else "def test_"
            assert wanted in (PAGE.parent / path).read_text(), f"{path} {name}"

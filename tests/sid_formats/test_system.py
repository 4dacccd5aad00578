import pytest

from sid_formats import FormatError, Formats, LayoutError, find_element_sets
from tests.orbits.verification import two_lines
from tests.sid_formats.samples import FORMATS, ORBITS, changed

VECTOR = "".join(ORBITS.splitlines(keepends=True)[3:5])
FIRST, SECOND = two_lines(28057)


def sit(body):
    return f"/00001 00000/3660/25 059 1425\n{body}\n/LASSIT\n/ENDMSG\n"


def test_vectors_repeat_within_spacecraft():
    later = changed(VECTOR, "1200", "1300")
    message = FORMATS.parse(
        sit(f"/216/2270/02\n/013/64512/02\n{VECTOR}{later}/114/00007/01{VECTOR.rstrip()}")
    )
    assert [(r["spacecraft"], r["epoch"][7:11], r["y"]) for r in FORMATS.records(message)] == [
        ("013", "1200", "-2345.6789"),
        ("013", "1300", "-2345.6789"),
        ("114", "1200", "-2345.6789"),
    ]
    assert FORMATS.check(message) == []
    assert FORMATS.describe(216).grade == "recalled"


@pytest.mark.parametrize(
    ("body", "key", "value"),
    [
        ("/415/2270/010/01135\n/25 059 1856 24.239/5203205.123", "oscillator", "5203205.123"),
        ("/417/2270/013/01135\n/25 059 1856 24.239/10000000.123", "oscillator", "10000000.123"),
        ("/510/2270/013\n/-00012.345/+00.010/25 059 1856", "sarr_offset", "-00012.345"),
    ],
)
def test_calibration(body, key, value):
    (record,) = FORMATS.records(FORMATS.parse(sit(body)))
    assert record[key] == value


@pytest.mark.parametrize(
    ("old", "new", "line"),
    [("2270/01", "2270/02", 6), ("64512/01", "64512/00", 4), ("+1234.5678", "+1234.567", 5)],
)
def test_a_body_that_does_not_fit_only_warns_and_is_written_back(old, new, line):
    text = changed(ORBITS, old, new)
    message = FORMATS.parse(text)
    (finding,) = FORMATS.check(message)
    assert not finding.suppress
    assert f"Line {line}" in finding.problem
    assert FORMATS.write(message) == text
    with pytest.raises(FormatError):
        FORMATS.records(message)


def test_an_impossible_value_in_a_system_sit_only_warns():
    (finding,) = FORMATS.check(FORMATS.parse(changed(ORBITS, "059 1200", "400 1200")))
    assert (finding.field, finding.suppress) == ("MF 34", False)


@pytest.mark.parametrize("text", ["CBERS 2\n{}\n{}", "/CBERS 2\r\n\r\n/{}  \r\n  {}\r\nQQQQ"])
def test_element_sets_are_found_by_their_shape(text):
    (found,), problems = find_element_sets(text.format(FIRST, SECOND))
    assert (found.name, found.catalogue_number, problems) == ("CBERS 2", 28057, [])
    assert (found.first, found.second) == (FIRST, SECOND)


@pytest.mark.parametrize(
    ("second", "said"),
    [
        (changed(SECOND, "98.4283", "98.4284"), "checksum"),
        (SECOND.replace("  ", " "), "columns"),
        (two_lines(28129)[1], "lacks"),
    ],
)
def test_a_damaged_element_set_does_not_hide_the_next(second, said):
    text = "\n".join([FIRST, second, *two_lines(5)])
    sets, problems = find_element_sets(text)
    assert [(each.name, each.catalogue_number) for each in sets] == [("", 5)]
    assert said in problems[-1]
    findings = FORMATS.check(FORMATS.parse(sit(f"/217/2270\n{text}")))
    assert [each.problem for each in findings if not each.suppress] == problems


def test_a_system_layout_can_be_overridden(tmp_path):
    (tmp_path / "site.toml").write_text('fields.orbit_number.picture = "n{6}"')
    formats = Formats.load(tmp_path)
    assert formats.check(formats.parse(changed(ORBITS, "64512", "164512"))) == []
    (tmp_path / "site.toml").write_text("system.orbit_vectors.repeats = []")
    with pytest.raises(LayoutError, match=r"site\.toml: system\.orbit_vectors: a block"):
        Formats.load(tmp_path)

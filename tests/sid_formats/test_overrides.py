import re
from pathlib import Path

import pytest

from sid_formats import FormatError, Formats, LayoutError
from tests.sid_formats.samples import DOPPLER, FORMATS, NARRATIVE, changed


@pytest.fixture
def load(tmp_path):
    def load(toml):
        (tmp_path / "site.toml").write_text(toml, encoding="utf-8-sig")
        return Formats.load(tmp_path)

    return load


def suppressions(formats, text):
    return [finding.suppress for finding in formats.check(formats.parse(text))]


def test_a_range_graded_as_seen_suppresses_only_in_table_4_5(load):
    formats = load(
        'fields.bias.range_grade = "seen"\nfields.cross_track_angle.range_grade = "seen"'
    )
    text = changed(changed(DOPPLER, "+12004.5", "+80000.0"), "11.250", "34.000")
    assert suppressions(formats, text) == [True, False]
    assert suppressions(FORMATS, text) == [False, False]


def test_a_wide_range_does_not_admit_the_impossible(load):
    formats = load("fields.latitude.range = [[-99, 99]]")
    assert suppressions(formats, changed(DOPPLER, "+45.125", "+91.000")) == [True]


def test_a_picture_can_be_changed(load):
    formats = load('fields.iterations.picture = "nn"')
    text = changed(DOPPLER, "/3/11", "/03/11")
    assert formats.write(formats.parse(text)) == text
    assert formats.format("iterations", 3) == "03"
    with pytest.raises(FormatError, match="MF 16"):
        formats.parse(DOPPLER)


def test_a_new_layout_takes_a_sit_from_a_shipped_one(load):
    formats = load("""
        [fields.power]
        mf = 99
        title = "power"
        picture = "snn"
        grade = "seen"
        [layouts.local]
        title = "interferer"
        sits = { seen = [121] }
        heading = "/{located_count}"
        solution = ["/{power}"]
    """)
    text = "/00001 00000/2271/25 059 1412\n/121/2270/02\n/-12\n/+03\n/LASSIT\n/ENDMSG\n"
    message = formats.parse(text)
    assert message.solutions == ({"power": "-12"}, {"power": "+03"})
    assert formats.write(message) == text
    assert (formats.describe(121).grade, FORMATS.describe(121).grade) == ("seen", "recalled")


def test_the_permitted_characters_can_be_changed(load):
    formats = load('rules.text.punctuation = "-?:().,\'=/+@"')
    text = changed(NARRATIVE, "USMCC", "OPS@EXAMPLE.ORG")
    assert formats.write(formats.parse(text)) == text


def test_one_replacement_can_be_added_without_losing_the_others(load):
    formats = load('rules.text.replacements."$" = "USD"')
    assert "5 USD (AT)" in formats.write(formats.parse(changed(NARRATIVE, "USMCC", "5$ @")))


def test_the_manuals_example_loads(load):
    manual = (Path(__file__).parents[2] / "docs" / "sit-formats.md").read_text()
    formats = load(re.search("```toml\n(.*?)```", manual, re.DOTALL)[1])
    assert suppressions(formats, changed(DOPPLER, "+12004.5", "+80000.0")) == [True]


@pytest.mark.parametrize(
    ("toml", "said"),
    [
        ("[fields.bias", "Expected"),
        ("[field.bias]", "field: expected fields"),
        ("fields.bias = 3", "fields.bias: expected a table"),
        ("fields.bias.rnage = 3", "fields.bias.rnage: no such key"),
        ('fields.bais.range_grade = "seen"', "fields.bais.mf: Field required"),
        ('fields.bias.range_grade = "sure"', "fields.bias.range_grade"),
        ("fields.bias.range = [[5, 1]]", "fields.bias: a range is"),
        ('fields.bias.picture = "(n+)+"', "fields.bias: picture"),
        ('fields.bias.picture = "snn"', "fields.bias: '+99999.9' does not fit"),
        ("fields.time.range = [[0, 1]]", "fields.time: the picture"),
        ('fields.sender.key = "origin"', "fields.sender: the key"),
        ('fields.located_count.picture = "HH"', "fields.located_count: the picture"),
        ('layouts.fgb_doa.solution = ["/{nope}"]', "layouts.fgb_doa: there is no field named nope"),
        ('layouts.fgb_doa.solution = ["{bias}"]', "layouts.fgb_doa: the line"),
        ('layouts.fgb_doa.solution = ["/{time}/{first_time}"]', "layouts.fgb_doa: the key time"),
        ('layouts.fgb_doa.heading = ""', "layouts.fgb_doa: the heading holds a count"),
        ('layouts.fgb_doa.narrative = "after slash"', "layouts.fgb_doa: expected either"),
        ('rules.text.replacements."@" = "at"', "rules.text: the replacement"),
        ("[rules.txet]", "rules.txet"),
    ],
)
def test_a_bad_override_is_named_by_file_and_entry(load, toml, said):
    with pytest.raises(LayoutError, match=re.escape(f"site.toml: {said}")):
        load(toml)


def test_a_missing_folder_is_an_error(tmp_path):
    with pytest.raises(LayoutError, match="absent"):
        Formats.load(tmp_path / "absent")

import re

from tests.sid_formats.samples import DOPPLER, NARRATIVE, SGB_DOA, changed
from tests.support.command import json_lines, mcc

HIGH_BIAS = changed(DOPPLER, "+12004.5", "+80000.0")


def saved(folder, text, name="in.txt", encoding="utf-8"):
    (folder / name).write_text(text, encoding=encoding)
    return folder / name


def test_one_line_for_each_message_and_warnings_do_not_fail(tmp_path):
    file = saved(tmp_path, SGB_DOA + HIGH_BIAS, encoding="utf-16")
    result = mcc("inspect", "--json", file)
    first, second = json_lines(result)
    assert result.returncode == 0
    assert first == {
        "file": str(file),
        "sit": 345,
        "sender": "2276",
        "valid": True,
        "problems": [],
        "warnings": [],
    }
    assert second["valid"]
    assert second["warnings"][0].startswith("Solution 1, MF 13")


def test_every_file_is_reported_whatever_is_wrong_with_the_others(tmp_path):
    result = mcc(
        "inspect",
        "--json",
        tmp_path / "absent",
        tmp_path,
        saved(tmp_path, "", "empty"),
        saved(tmp_path, changed(DOPPLER, "+45.125", "+45"), "corrupt"),
        saved(tmp_path, changed(DOPPLER, "+45.125", "+95.125"), "impossible"),
        "-",
        stdin=NARRATIVE,
    )
    lines = json_lines(result)
    assert result.returncode == 1
    assert [(line["sit"], line["sender"], line["valid"]) for line in lines] == [
        *[(None, None, False)] * 3,
        *[(125, "2271", False)] * 2,
        (915, "2270", True),
    ]
    assert lines[3]["problems"][0].startswith("Line 6, MF 25")
    assert "impossible" in lines[4]["problems"][0]


def test_people_see_each_field(tmp_path):
    shown = mcc("inspect", saved(tmp_path, DOPPLER)).stdout
    assert "SIT 125 from 2271: valid" in shown
    assert re.search(r"MF 26 +B longitude +-021\.250", shown)


def test_outside_text_cannot_drive_the_terminal(tmp_path):
    text = changed(NARRATIVE, "USMCC", "\x1b[2J\x9b\u202e") + changed(DOPPLER, "/87", "/\x1b\x07")
    shown = mcc("inspect", saved(tmp_path, text, "\x1b[31m.txt")).stdout
    assert r"TO: \x1b[2J" in shown
    assert shown.replace("\n", "").isprintable()


def test_the_override_folder_is_used_and_a_bad_one_is_a_wrong_call(tmp_path):
    call = ("inspect", "--set", f"formats.folder={tmp_path}", saved(tmp_path, HIGH_BIAS))
    saved(tmp_path, 'fields.bias.range_grade = "seen"', "site.toml")
    assert mcc(*call).returncode == 1
    saved(tmp_path, 'fields.bias.range_grade = "sure"', "site.toml")
    result = mcc(*call)
    assert result.returncode == 2
    assert "site.toml: fields.bias.range_grade" in result.stderr

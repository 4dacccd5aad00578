import json

from mcc.beacon import decode
from tests.support.command import json_lines, mcc
from tests.support.desk import (
    FRANCE,
    GERMANY,
    ITALY,
    doppler,
    doppler_lines,
    elt_dt,
    envelope,
    epirb,
    meosar,
    plain,
)


def test_a_folder_is_replayed_in_name_order_past_a_corrupt_file(tmp_path):
    inputs, out = tmp_path / "in", tmp_path / "out"
    inputs.mkdir()
    (inputs / "3.txt").write_text(doppler(epirb(), FRANCE, GERMANY, minutes=100))
    (inputs / "2.txt").write_bytes(b"\xff\x00 no SIT")
    (inputs / "1.txt").write_text(doppler(epirb(), FRANCE, ITALY))

    result = mcc("replay", "--as", "FMCC", "--json", "--out", out, inputs)

    first, corrupt, last = json_lines(result)
    assert result.returncode == 1
    assert [first[key] for key in ("status", "input", "action")] == ["Sw0", "I2", "Aw2"]
    assert (corrupt["file"], corrupt["action"], corrupt["sent"]) == (
        str(inputs / "2.txt"),
        None,
        [],
    )
    assert {"to": "ITMCC", "sit": 127, "purpose": "alert", "number": 2} in last["sent"]
    assert sorted(file.name for file in out.iterdir()) == [
        "FMCC_ITMCC_00001.TXT",
        "FMCC_ITMCC_00002.TXT",
        "FMCC_SPOC-FR_00001.TXT",
        "FMCC_SPOC-FR_00002.TXT",
    ]


def test_the_clock_is_the_transmit_time(tmp_path):
    file = tmp_path / "late.txt"
    file.write_text(plain(epirb()).replace("25 069 1200\n", "25 070 1201\n"))
    assert "over 24 hours" in mcc("replay", "--as", "FMCC", file).stdout
    longer = mcc("--set", "rules.max_age_hours=25", "replay", "--as", "FMCC", file)
    assert "SIT 185 to SPOC-FR" in longer.stdout


def test_a_wrong_call_names_the_file_and_the_key(tmp_path):
    config = tmp_path / "mcc.toml"
    config.write_text('mcc = "FMCC"\n[rules]\nreset_hours = "soon"\n')
    result = mcc("replay", "--config", config, config)
    assert result.returncode == 2
    assert f"{config}: rules.reset_hours" in result.stderr
    assert mcc("replay", "--as", "XMCC", config).returncode == 2
    assert mcc("replay", "--as", "FMCC", tmp_path / "absent").returncode == 2


def test_timers_fire_at_their_time_before_the_message_that_passes_them(tmp_path):
    inputs, out = tmp_path / "in", tmp_path / "out"
    inputs.mkdir()
    for name, minutes in (("1", 0), ("2", 5), ("3", 12), ("4", 13)):
        (inputs / name).write_text(meosar(elt_dt(FRANCE), minutes=minutes, lasting=0))

    call = ["replay", "--as", "FMCC", "--set", "rules.edition=2024", "--json", "--out", out]
    lines = json_lines(mcc(*call, inputs))

    alerted = [(line["file"][-1], any(s["sit"] == 185 for s in line["sent"])) for line in lines]
    assert alerted == [("1", True), ("2", False), ("3", True), ("3", False), ("4", False)]
    assert "/25 069 1210\n" in (out / "FMCC_SPOC-FR_00002.TXT").read_text()


def test_a_json_file_is_a_command_on_the_clock_of_the_messages(tmp_path):
    hex_id = decode(epirb()).hex_id
    suppress = {"command": "suppress", "hex_id": hex_id, "until": "2025-03-10T13:00"}
    (tmp_path / "1.json").write_text(json.dumps(suppress))
    (tmp_path / "2.txt").write_text(plain(epirb()))
    (tmp_path / "3.txt").write_text(doppler(epirb(), FRANCE, FRANCE, minutes=100))

    result = mcc("replay", "--as", "FMCC", "--json", tmp_path)

    assert result.returncode == 0
    assert [bool(line["sent"]) for line in json_lines(result)] == [False, False, True]


def test_a_register_and_orbits_are_loaded_first_and_print_only_refusals(tmp_path):
    register, tle, alert = tmp_path / "r.csv", tmp_path / "tle", tmp_path / "alert"
    register.write_text(f"Hex ID;Owner\n{decode(epirb()).hex_id};Owner A\n1,2E+14;Owner B\n")
    tle.write_text("no elements")
    alert.write_text(plain(epirb()))

    options = ["--register", register, "--tle", tle, "--json", "--out", tmp_path]
    result = mcc("replay", "--as", "FMCC", *options, alert)

    lines = json_lines(result)
    assert result.returncode == 1
    assert [line["file"] for line in lines] == [str(register), str(tle), str(alert)]
    assert "line 3" in lines[0]["reason"]
    assert "OWNER: OWNER A" in (tmp_path / "FMCC_SPOC-FR_00001.TXT").read_text()


def test_a_files_name_cannot_drive_the_terminal(tmp_path):
    (tmp_path / "\x1b[2J.txt").write_text(plain(epirb()))
    shown = mcc("replay", "--as", "FMCC", tmp_path).stdout
    assert "\x1b" not in shown
    assert r"\x1b[2J.txt" in shown


def test_alarms_follow_the_last_decision_of_what_raised_them(tmp_path):
    lines = [*doppler_lines(epirb(), (91, 0), ITALY), *doppler_lines(epirb(), FRANCE, ITALY)]
    (tmp_path / "1.txt").write_text(envelope(125, "/012/02", lines))
    (tmp_path / "2.txt").write_text(doppler(epirb(), FRANCE, ITALY))

    first, last, quiet = json_lines(mcc("replay", "--as", "FMCC", "--json", tmp_path))
    assert [each["cause"] for each in (first, last, quiet)] == ["out_of_range", "news", "redundant"]
    (alarm,) = last["alarms"]
    assert (first["alarms"], alarm["kind"], quiet["alarms"]) == ([], "refused", [])
    shown = mcc("replay", "--as", "FMCC", tmp_path).stdout.splitlines()
    assert shown[shown.index(f"ALARM refused: {alarm['text']}") + 1].startswith("2.txt")


def test_alarms_of_commands_and_timers_are_shown_and_leave_the_exit_status(tmp_path):
    old = plain(epirb()).replace("25 069 1200\n", "25 071 1200\n")
    (tmp_path / "1.txt").write_text(plain(epirb(serial=2), minutes=2 * 24 * 60))
    (tmp_path / "2.json").write_text(json.dumps({"command": "enter-message", "text": old}))
    (tmp_path / "3.json").write_text(json.dumps({"command": "spoc-test", "to": "SPOC-CH"}))
    (tmp_path / "4.txt").write_text(plain(epirb(serial=3), minutes=3 * 24 * 60))
    result = mcc("replay", "--as", "FMCC", "--json", tmp_path)
    raised = [
        (each["file"][-6:], it["kind"]) for each in json_lines(result) for it in each["alarms"]
    ]
    assert (result.returncode, raised) == (0, [("2.json", "old_data"), ("/4.txt", "spoc_test")])

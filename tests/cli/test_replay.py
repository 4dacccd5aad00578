from tests.support.command import json_lines, mcc
from tests.support.desk import FRANCE, GERMANY, ITALY, doppler, epirb, plain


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

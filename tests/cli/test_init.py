import re

import pytest

from mcc.settings import SettingsSource
from tests.support.command import mcc
from tests.support.daemon import RunningMcc, alerts, assert_promise_kept


def test_two_initialised_folders_run_side_by_side_as_they_are(tmp_path):
    for name in ("one", "two"):
        result = mcc("init", tmp_path / name, "--as", "fmcc")
        assert result.returncode == 0
        assert "stand-in" in result.stdout
        assert {path.name for path in (tmp_path / name / "spool").iterdir()} == {"in", "out"}
    (message,) = alerts(1)
    with RunningMcc(tmp_path / "one") as one, RunningMcc(tmp_path / "two") as two:
        one.start()
        two.start()
        for daemon in (one, two):
            daemon.drop(message.name, message.text)
            daemon.wait_until_done(1)
            assert_promise_kept([message], daemon.collect())


def test_overrides_are_written_and_each_commented_default_is_the_real_one(tmp_path):
    overrides = [
        "rules.reset_hours=12",
        "links.spool.folder=files",
        "links.broker.type=mqtt",
        'destinations.SPOC-FR.links=["broker"]',
        "network.country_codes.299=FR",
    ]
    result = mcc("init", tmp_path, "--as", "FMCC", *(f"--set={each}" for each in overrides))
    assert result.returncode == 0, result.stderr
    file = tmp_path / "mcc.toml"
    settings = SettingsSource(file).load()
    assert settings.rules.reset_hours == 12
    assert settings.destinations["SPOC-FR"].links == ("broker",)
    assert settings.network.country_codes == {299: "FR"}
    assert list(settings.links) == ["spool", "broker"]
    assert (tmp_path / "files" / "in").is_dir()
    assert str(tmp_path) not in file.read_text()

    uncommented, count = re.subn(r"(?m)^# (\w+\.[\w.-]+ = )", r"\1", file.read_text())
    assert count > 30
    file.write_text(uncommented)
    assert SettingsSource(file).load().model_dump() == settings.model_dump()


@pytest.mark.parametrize(
    ("arguments", "named"),
    [(["--as", "XXMCC"], "one of"), (["--as", "FMCC", "--set", "log.colour=red"], "log.colour")],
)
def test_a_wrong_call_leaves_nothing_behind(tmp_path, arguments, named):
    result = mcc("init", tmp_path / "new" / "mcc", *arguments)
    assert result.returncode == 2
    assert named in result.stderr
    assert list(tmp_path.iterdir()) == []


def test_an_existing_file_is_never_overwritten(tmp_path):
    (tmp_path / "mcc.toml").write_text("# mine")
    result = mcc("init", tmp_path, "--as", "FMCC")
    assert result.returncode == 1
    assert "already exists" in result.stderr
    assert (tmp_path / "mcc.toml").read_text() == "# mine"

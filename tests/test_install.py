"""What is installed must work with no checkout beside it."""

import os
import subprocess
import sys
import sysconfig
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PACKAGES = ("mcc", "sid_formats", "geosort")


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    command = [sys.executable, "-m", "build", "--wheel", "--outdir", folder, ROOT]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as archive:
        yield archive


def test_the_wheel_holds_every_file_of_the_packages_and_no_other(wheel):
    files = {
        path.relative_to(ROOT).as_posix()
        for package in PACKAGES
        for path in (ROOT / package).rglob("*")
        if path.is_file() and "__pycache__" not in path.parts and not path.name.startswith(".")
    }
    assert {name.split("/")[0] for name in files if "/data/" in name} == set(PACKAGES)
    assert {name for name in wheel.namelist() if ".dist-info/" not in name} == files


def test_the_demo_runs_from_the_wheel_alone(wheel, tmp_path):
    wheel.extractall(tmp_path / "installed")
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path / "venv"], check=True)
    # The libraries are borrowed by path, which leaves out the link to the checkout among them.
    libraries = [sysconfig.get_path(name) for name in ("purelib", "platlib")]
    result = subprocess.run(
        [tmp_path / "venv" / "bin" / "python", "-m", "mcc", "demo", "--fast"],
        cwd=tmp_path,
        env={**os.environ, "PYTHONPATH": os.pathsep.join([f"{tmp_path}/installed", *libraries])},
        capture_output=True,
        text=True,
    )
    assert result.returncode == 0, result.stderr
    assert "/185/" in result.stdout

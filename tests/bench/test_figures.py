"""At sizes too small to say anything of speed."""

import json
import shutil

import pytest

from bench import spool
from bench.__main__ import run_named
from bench.figure import Figure, Result, Target
from bench.figures import FIGURES
from bench.readings import LostWorkError, Pair, Reading
from bench.run import Run, Sizes
from bench.table import table
from mcc.drills import broker
from mcc.drills.processes import MissingProgramError, find_program

TINY = "--count 20 --samples 6 --backlog 20 --sites 30 --archive 500 --history 20 --daily 1"
INPUTS = {"core": 20, "daemon": 20, "mqtt": 20, "backlog": 20, "memory": 30, "month": 60}
INPUTS |= {"mqtt-latency": 6, "open-sites": 6, "archive": 6, "history": 6, "start": 1}


@pytest.fixture
def bench(tmp_path, capsys):
    def run(words):
        run_named([*words.split(), "--rounds", "1", "--folder", str(tmp_path), "--json"])
        assert list(tmp_path.iterdir()) == []
        out, errors = capsys.readouterr()
        return [json.loads(line) for line in out.splitlines()], errors

    return run


def test_every_figure_is_measured_beside_its_baseline(bench):
    try:
        find_program("mosquitto")
        names = list(FIGURES)
    except MissingProgramError:
        names = [name for name in FIGURES if "mqtt" not in name]
    results = {each["figure"]: each for each in bench(TINY)[0]}
    assert list(results) == names
    for name, each in results.items():
        assert each["ratio"] == pytest.approx(each["value"] / each["baseline"], rel=0.02)
        assert each["inputs"] == INPUTS.get(name, each["outputs"])
    assert results["daemon"]["outputs"] == results["backlog"]["outputs"] >= 20


def test_without_mosquitto_it_says_so_and_goes_on(bench, monkeypatch):
    monkeypatch.setattr(broker, "find_program", lambda name: find_program(f"no-{name}"))
    results, errors = bench(f"mqtt decode {TINY}")
    assert [each["figure"] for each in results] == ["decode"]
    assert "mqtt is not measured: Mosquitto is not installed." in errors


def test_a_missing_output_fails_the_run(tmp_path):
    run = Run(Sizes(), 1, tmp_path)
    with spool.daemon_on(run) as daemon:
        daemon.start()
        daemon.wait_for_event("ready")
        ledger = spool.Ledger(daemon)
        ledger.offer(run.messages(2), timed=False)
        ledger.settle()
        shutil.rmtree(next(daemon.out_folder.iterdir()))
        with pytest.raises(LostWorkError, match="files delivered"):
            ledger.close()


@pytest.mark.parametrize(
    ("target", "holds"),
    [
        (Target(">=", 2), True),
        (Target(">=", 2.1), False),
        (Target("<=", 2), True),
        (Target("<=", 1.25), False),
        (Target("<", 20, "s"), False),
        (Target("<", 21, "s"), True),
    ],
)
def test_medians_are_held_against_the_target(target, holds):
    pairs = [Pair(Reading(a, 1, 2), Reading(b, 1, 1)) for a, b in ((90, 10), (20, 1), (5, 11))]
    result = Result.of(Figure("some", "s", "another", target, measure=None), pairs)
    assert (result.value, result.baseline, result.ratio, result.holds) == (20, 10, 2, holds)
    row = f"some 20 s 5-90 10 another 2 {target} {'yes' if holds else 'NO'} 3 6"
    assert table([result]).splitlines()[1].split() == row.split()


def test_the_living_are_timed_beside_a_dead_destination(bench):
    phases, _ = bench("dead-destination --backlog 400 --samples 10")
    assert [(each["phase"], each["queued"]) for each in phases] == [
        ("no backlog", 0),
        ("backlog", 400),
        ("overdue", 400),
    ]
    assert [each["copies_per_second"] > 0 for each in phases] == [False, False, True]
    for each in phases:
        assert each["samples"] >= 10
        assert 0 < each["median_ms"] <= each["p99_ms"]
        assert min(each["resident_mb"]) > 0

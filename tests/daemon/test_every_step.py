"""The promise, with a failure at each step between receipt and delivery."""

import errno
import multiprocessing
import os
import signal
from concurrent.futures import ProcessPoolExecutor
from types import SimpleNamespace

import pytest

from mcc.links.spool.outgoing import write_files
from tests.support.daemon import assert_promise_kept, beacon_in
from tests.support.fault_sweep import SETTLED, sweep


@pytest.fixture(scope="module")
def forker():
    """A process with none of the test runner's threads, which is safe to fork."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        yield pool


@pytest.mark.parametrize("how", ["death", "error"])
def test_a_failure_at_any_step_loses_and_doubles_nothing(forker, place, tmp_path, how):
    lives = forker.submit(sweep, tmp_path, place.url, how).result()

    for life in lives:
        # After an error the daemon has to finish by itself, before the restart.
        died = how == "death" and life.fault and life.fault.step in life.steps
        assert life.status == (-signal.SIGKILL if died else SETTLED), (life.fault, life.log)
    struck = [life.fault for life in lives if life.fault and life.fault.step in life.steps]
    missed = [life.fault for life in lives if life.fault and life.fault not in struck]
    print(f"{len(struck)} faults at", *lives[1].steps, "Not reached:", *missed, sep="\n")
    # How many commits the deliveries share, and so how many reads follow, is a matter of timing.
    assert [fault for fault in missed if fault.step.endswith(" #1")] == []
    kinds = {fault.step.split()[0] for fault in struck}
    assert kinds >= {"INSERT", "UPDATE", "COMMIT", "open", "write", "fsync", "rename", "unlink"}

    beacons = [life.beacon for life in lives if life.beacon]
    received = [each for life in lives for each in life.at_restart + life.later]
    assert_promise_kept([SimpleNamespace(hex_id=each) for each in beacons], received)
    assert {(to, beacon_in(data)) for to, data in received} == {
        (to, beacon) for to in ("SPOC-FR", "ITMCC") for beacon in beacons
    }
    decided = place.query("SELECT hex_id FROM decisions WHERE hex_id IS NOT NULL")
    assert sorted(hex_id for (hex_id,) in decided) == sorted(beacons)
    assert place.query("SELECT origin FROM inbox WHERE refusal IS NOT NULL") == []
    assert_repeats_are_only_of_unmarked_messages(lives)
    assert list(tmp_path.glob("spool/*/**/*.*")) == []


def test_a_new_folder_whose_sync_failed_is_synced_by_the_retry(tmp_path, monkeypatch):
    """Only a power cut would show the loss, so the sweep cannot."""
    synced = []

    def fail(_):
        raise OSError(errno.EIO, "injected")

    write_files(tmp_path / "SPOC-FR", [("FIRST", b"alert")])
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(OSError, match="injected"):
        write_files(tmp_path / "ITMCC", [("SECOND", b"alert")])
    monkeypatch.setattr(os, "fsync", lambda file: synced.append(os.fstat(file).st_ino))
    write_files(tmp_path / "ITMCC", [("SECOND", b"alert")])
    assert tmp_path.stat().st_ino in synced


def assert_repeats_are_only_of_unmarked_messages(lives):
    had, unmarked = set(), []
    for life in lives:
        numbers = [(to, int(data[1:6])) for to, data in life.at_restart + life.later]
        assert had.intersection(numbers) <= set(unmarked), life.fault
        had.update(numbers)
        unmarked = life.unmarked

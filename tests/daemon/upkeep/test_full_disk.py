"""A real daemon on disks that really fill."""

import resource
import subprocess
from contextlib import ExitStack, contextmanager, suppress

import pytest

from tests.support.daemon import ALARMS_BUT_TIMING, RunningMcc, alerts, assert_promise_kept, query


@contextmanager
def small_disk(folder):
    folder.mkdir(parents=True)
    mount = ["mount", "-t", "tmpfs", "-o", "size=16m", "tmpfs", folder]
    try:
        subprocess.run(mount, check=True, capture_output=True)
    except (OSError, subprocess.CalledProcessError):
        pytest.skip("a tmpfs cannot be mounted here")
    try:
        yield folder
    finally:
        subprocess.run(["umount", "--lazy", folder], check=True)


def fill(disk):
    with (disk / "filler").open("ab", buffering=0) as filler, suppress(OSError):
        while True:
            filler.write(bytes(4096))
    return disk / "filler"


def drop_all(daemon, messages):
    for message in messages:
        daemon.drop(message.name, message.text)


def alarms_logged(daemon):
    return [each["kind"] for each in daemon.events("alarm")]


def test_a_full_disk_under_the_store_the_spool_or_the_log_loses_nothing(tmp_path):
    fed = alerts(90)
    with ExitStack() as stack:
        data, out = (stack.enter_context(small_disk(tmp_path / it)) for it in ("data", "spool/out"))
        daemon = stack.enter_context(RunningMcc(tmp_path, 'store.path = "data/mcc.db"'))
        daemon.query = lambda sql: query(data / "mcc.db", sql)
        daemon.log_folder = out
        daemon.start()
        daemon.wait(lambda: "disk_low" in alarms_logged(daemon), "the warning")
        drop_all(daemon, fed[:30])
        daemon.wait_until_done(30)
        assert daemon.get("/readyz")[0] == 200

        filler = fill(data)
        drop_all(daemon, fed[30:60])
        daemon.wait(
            lambda: {"store_unavailable", "disk_full"} <= {*alarms_logged(daemon)}, "alarms"
        )
        status, reason = daemon.get("/readyz")
        assert (status, "disk is full" in reason) == (503, True)
        during = daemon.metrics()
        assert during["mcc_store_available"] == during["mcc_disk_free_bytes"] == 0
        assert during["mcc_alarms_total store_unavailable"] == 1
        assert daemon.get("/healthz")[0] == 200
        assert {file.name for file in daemon.incoming.iterdir()} == {m.name for m in fed[30:60]}
        filler.unlink()
        daemon.wait_until_done(60)
        daemon.wait(lambda: daemon.get("/readyz")[0] == 200, "readiness")

        filler = fill(out)
        drop_all(daemon, fed[60:])
        daemon.wait(lambda: daemon.metrics()["mcc_alarms_total delivery_failed"], "the alarm")
        daemon.wait(lambda: not list(daemon.incoming.iterdir()), "input to be taken all the same")
        filler.unlink()
        daemon.wait_until_done(90)
        daemon.wait(lambda: daemon.events("log_lines_dropped"), "the log's own account")
        assert daemon.stop() == 0
        stored = {kind for (kind,) in daemon.query("SELECT kind FROM alarms")}
        assert {"disk_low", "disk_full", "store_unavailable"} <= stored
        assert_promise_kept(fed, daemon.collect())


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="needs Linux")
def test_a_limit_on_file_size_is_survived_too(tmp_path):
    """It needs no right to mount, and fails the store, the spool and the log at once."""
    fed = alerts(20)
    with RunningMcc(tmp_path) as daemon:
        daemon.start()
        assert daemon.get("/readyz")[0] == 200
        usual = resource.prlimit(daemon.process.pid, resource.RLIMIT_FSIZE)
        resource.prlimit(daemon.process.pid, resource.RLIMIT_FSIZE, (1, usual[1]))
        drop_all(daemon, fed)
        daemon.wait(lambda: daemon.get("/readyz")[0] == 503, "the failure")
        assert len(list(daemon.incoming.iterdir())) == len(fed)
        resource.prlimit(daemon.process.pid, resource.RLIMIT_FSIZE, usual)
        daemon.wait_until_done(len(fed))
        daemon.wait(lambda: daemon.query(ALARMS_BUT_TIMING), "the alarm to be stored")
    assert_promise_kept(fed, daemon.collect())
    assert daemon.query(ALARMS_BUT_TIMING) == [("store_unavailable",)]

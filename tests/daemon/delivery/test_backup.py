"""`mcc backup` on a real daemon, FMCC, whose link to SPMCC is down."""

from tests.daemon.delivery.test_delivery import alert, block, files
from tests.support.command import json_lines, mcc
from tests.support.daemon import RunningMcc
from tests.support.desk import ALGERIA, SPAIN


def alerts_to(daemon, destination):
    texts = (file.read_text() for file in files(daemon, "spool", destination))
    return [text for text in texts if "\n/185/" in text or "\n/122/" in text]


def test_waiting_alerts_are_redirected_and_the_backup_survives_a_restart(tmp_path):
    with RunningMcc(tmp_path) as daemon:
        obstacle = block(daemon, "SPMCC")
        daemon.start()
        daemon.drop("1.TXT", alert(1, SPAIN, 224) + alert(2, ALGERIA, 605))
        daemon.wait(lambda: len(daemon.events("decided")) == 2, "both alerts")

        assert mcc("backup", "assume", tmp_path, "SPMCC").returncode == 0
        daemon.wait(lambda: alerts_to(daemon, "SPOC-ES") and alerts_to(daemon, "ALMCC"), "both")
        daemon.stop()
        obstacle.unlink()
        daemon.start()
        daemon.drop("3.TXT", alert(3, SPAIN, 224))
        daemon.wait(lambda: len(alerts_to(daemon, "SPOC-ES")) == 2, "a new alert")
        assert (alerts_to(daemon, "SPMCC"), len(alerts_to(daemon, "ALMCC"))) == ([], 1)
        (status,) = json_lines(mcc("backup", "status", tmp_path, "--json"))
        assert (status["mcc"], status["by"]) == ("SPMCC", "FMCC")

        assert mcc("backup", "release", tmp_path, "SPMCC").returncode == 0
        daemon.wait(lambda: len(alerts_to(daemon, "SPMCC")) == 3, "the open sites")
        assert mcc("backup", "release", tmp_path, "SPMCC").returncode == 1

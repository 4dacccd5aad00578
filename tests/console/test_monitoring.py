"""The endpoints of a real daemon."""

import re
import signal
import socket
import sys
import time
from collections import Counter
from pathlib import Path

from mcc.daemon.health.event_log import ALARM_KINDS
from tests.support.command import MCC
from tests.support.daemon import RunningMcc, alerts

ROOT = Path(__file__).parents[2]


def test_the_metrics_agree_with_what_went_in_and_came_out(tmp_path):
    fed, started = alerts(30), time.time()
    blocked = tmp_path / "spool" / "out" / "SPOC-FR"
    with RunningMcc(tmp_path) as daemon:
        blocked.parent.mkdir()
        blocked.touch()
        daemon.start()
        assert daemon.get("/healthz") == daemon.get("/readyz") == (200, "ok\n")
        daemon.drop("JUNK.TXT", "no message /ENDMSG")
        for message in fed:
            daemon.drop(message.name, message.text)
        daemon.wait(lambda: daemon.metrics()["mcc_processing_seconds_count"] == 31, "the commits")
        daemon.wait(lambda: daemon.metrics()["mcc_alarms_total delivery_failed"], "the alarm")
        during = daemon.metrics()
        blocked.unlink()
        daemon.wait_until_done(31)
        after = daemon.metrics()
        arrived = Counter(destination for destination, _ in daemon.collect())

        daemon.incoming.rmdir()
        daemon.incoming.touch()
        daemon.wait(lambda: daemon.get("/readyz")[0] == 503, "the link to fail")
        assert "spool" in daemon.get("/readyz")[1]
        assert daemon.get("/healthz")[0] == 200
        down = daemon.metrics()
        assert daemon.stop() == 0

    assert during["mcc_outbox_waiting SPOC-FR"] == arrived["SPOC-FR"] > 0
    assert 0 < during["mcc_outbox_oldest_seconds SPOC-FR"] < time.time() - started
    assert after["mcc_outbox_waiting SPOC-FR"] == after["mcc_outbox_oldest_seconds SPOC-FR"] == 0
    assert {to: down[f"mcc_messages_delivered_total {to}"] for to in arrived} == arrived
    assert after["mcc_messages_received_total spool"] == 31
    assert after["mcc_processing_seconds_bucket +Inf"] == 31
    assert after["mcc_messages_refused_total"] == after["mcc_alarms_total refused"] == 1
    assert sum(n for name, n in after.items() if name.startswith("mcc_decisions_total Aw")) == 30
    assert started < after["mcc_last_received_timestamp_seconds spool"] < time.time()
    assert after["mcc_ready"] == after["mcc_store_available"] == after["mcc_link_up spool"] == 1
    assert down["mcc_ready"] == down["mcc_link_up spool"] == after["mcc_alarms_total gap"] == 0


def test_a_port_in_use_stops_no_alert_and_is_taken_once_free(tmp_path):
    (message,) = alerts(1)
    with socket.create_server(("127.0.0.1", 0)) as other, RunningMcc(tmp_path) as daemon:
        port = other.getsockname()[1]
        daemon.start(MCC, "--set", f"console.port={port}")
        daemon.drop(message.name, message.text)
        daemon.wait_until_done(1)
        daemon.wait(lambda: daemon.events("console_unavailable"), "the warning")
        other.close()
        assert daemon.get("/readyz")[0] == 200
    assert [each["level"] for each in daemon.events("console_unavailable")] == ["warning"]
    assert daemon.events("console")[0]["url"] == f"http://127.0.0.1:{port}"


def test_a_hung_loop_is_unhealthy_and_no_alert_waited_for_the_web_stack(tmp_path):
    hangs_on_reload = (
        "import sys, time; from mcc.cli.app import main\n"
        "from mcc.daemon import start_and_stop; from mcc.daemon.health import status\n"
        "def hang(_):\n"
        "    open(sys.argv[2] + '/modules', 'w').write(' '.join(sys.modules)); time.sleep(600)\n"
        "start_and_stop.Daemon.reload = hang; status.HUNG_SECONDS = 0.5; main()"
    )
    (message,) = alerts(1)
    modules = tmp_path / "modules"
    with RunningMcc(tmp_path) as daemon:
        daemon.start([sys.executable, "-c", hangs_on_reload])
        daemon.drop(message.name, message.text)
        daemon.wait_until_done(1)
        daemon.process.send_signal(signal.SIGHUP)
        loaded = daemon.wait(lambda: modules.exists() and modules.read_text().split(), "the hang")
        assert not {"fastapi", "uvicorn", "prometheus_client"} & set(loaded)
        daemon.wait(lambda: daemon.get("/healthz")[0] == 503, "the verdict")
        assert "event loop" in daemon.get("/readyz")[1]


def test_every_kind_of_alarm_is_counted_from_zero_and_documented():
    source = "".join(file.read_text() for file in (ROOT / "mcc").rglob("*.py"))
    assert set(re.findall(r'[aA]larm\(\s*"(\w+)"', source)) <= set(ALARM_KINDS)
    table = (
        (ROOT / "docs" / "daemon.md").read_text().partition("## Alarms")[2].partition("\n## ")[0]
    )
    first_cells = " ".join(re.findall(r"(?m)^\| (`.*?) \|", table))
    assert sorted(re.findall(r"`(\w+)`", first_cells)) == sorted(ALARM_KINDS)

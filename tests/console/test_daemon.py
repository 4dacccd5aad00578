"""Holds, TLS and standbys, each on daemons of their own."""

import signal
import ssl

import trustme

from mcc.drills.postgres_cluster import url_of
from mcc.settings.store import StoreSettings
from mcc.store.accounts import Access
from tests.support.command import mcc
from tests.support.console import RunningConsole
from tests.support.daemon import RunningMcc, alerts
from tests.support.postgres import new_database, new_server, sql

WHY = {"why": "a test"}


def test_a_hold_outlasts_a_crash_and_its_overdue_alerts_reach_the_national_rcc(tmp_path):
    with RunningConsole(tmp_path, "delivery.deadline_seconds = 1") as daemon:
        operator = daemon.client("operator")

        def destinations(message):
            order = {"text": message.text}
            preview = operator.post("/api/commands/enter-message/preview", json=order).json()
            return {its["to"] for each in preview["decisions"] for its in each["sent"]}

        message = next(each for each in alerts(20) if "SPOC-FR" not in destinations(each))
        held = destinations(message)
        assert held
        for to in held:
            operator.post("/api/commands/hold", json={"to": to, **WHY}).raise_for_status()
        daemon.stop(signal.SIGKILL)
        daemon.start()
        daemon.drop(message.name, message.text)
        assert {to for to, _ in daemon.wait(daemon.collect, "the national RCC")} == {"SPOC-FR"}

        operator.base_url = daemon.url  # The session outlasts the crash too.
        listed = operator.get("/api/status").json()["destinations"]
        assert {its["name"] for its in listed if its["held"] and its["waiting"]} == held
        for to in held:
            operator.post("/api/commands/resume", json={"to": to, **WHY}).raise_for_status()
        daemon.wait(lambda: held <= {it["to"] for it in daemon.events("delivered")}, "delivery")


def test_under_tls_the_cookie_is_secure_and_the_command_line_finds_the_daemon(tmp_path):
    authority = trustme.CA()
    issued = authority.issue_cert("127.0.0.1")
    issued.cert_chain_pems[0].write_to_path(tmp_path / "cert.pem")
    issued.private_key_pem.write_to_path(tmp_path / "key.pem")
    settings = 'console.cert_file = "cert.pem"\nconsole.key_file = "key.pem"'
    with RunningConsole(tmp_path, settings) as daemon:
        daemon.verify = ssl.create_default_context()
        authority.configure_trust(daemon.verify)
        given = {"name": "viewer", "password": daemon.passwords["viewer"]}
        assert "Secure" in daemon.client().post("/login", json=given).headers["set-cookie"]
        assert mcc("status", tmp_path).stdout.startswith("FMCC: ready\n")


def test_a_standby_knows_the_session_answers_reads_and_names_the_leader(tmp_path):
    settings = f'store.url = "{new_database()}"\nstore.lease_seconds = 30'
    with RunningConsole(tmp_path / "a", settings) as a, RunningMcc(tmp_path / "b", settings) as b:
        b.launch()
        operator, leader = a.client("operator"), a.events("leading")[-1]["node"]
        order = {"url": "/api/commands/hold", "json": {"to": "USMCC", **WHY}}
        operator.post(**order).raise_for_status()
        b.wait(lambda: b.events("standby") and b.events("console"), "the standby")
        operator.base_url = b.events("console")[0]["url"]
        status = operator.get("/api/status").json()
        assert (status["leader"]["leader"], status["destinations"][0]["held"]) == (leader, True)
        assert operator.get("/api/audit").json()[0]["action"] == "hold"
        for answer in (
            operator.post(**order),
            operator.post("/api/alarms/acknowledge", json={"ids": [1]}),
        ):
            assert answer.status_code == 503
            assert leader in answer.json()["detail"]


def lock_timeouts(server):
    return server.log_file.read_text().count("lock timeout")


def test_a_primary_that_reads_but_cannot_commit_is_one_outage(tmp_path):
    with new_server() as primary:
        replica = primary.synchronous_standby()
        settings = f'store.url = "{url_of(primary)}"\nstore.lease_seconds = 2'
        Access(StoreSettings(url=url_of(primary))).prepare()
        sql(primary.url, "UPDATE lease SET holder = 'dead', node = 'a:1', host = 'a', folder = '/'")
        replica.stop()
        with RunningMcc(tmp_path, settings) as daemon:
            daemon.launch()
            # Between two tries for the lease, the daemon reads it without trouble.
            daemon.wait(lambda: lock_timeouts(primary) >= 2, "two lock timeouts")
            assert len(daemon.events("store_unavailable")) == 1
            assert not daemon.events("store_available")
            replica.start()
            daemon.wait(lambda: daemon.events("ready"), "the recovery")

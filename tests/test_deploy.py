"""The files in deploy/, against the product and against their own tools."""

import getpass
import re
import shutil
import socket
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest
import trustme

from mcc.daemon.configuration import configure
from mcc.drills.postgres_host import find_programs
from mcc.settings import SettingsSource
from mcc.store.postgres import Database
from tests.drills.test_drills import need_postgres
from tests.support.command import mcc
from tests.support.daemon import RunningMcc, alerts, wait_until
from tests.support.mosquitto import Mosquitto

DEPLOY = Path(__file__).parents[1] / "deploy"
ACCOUNTS = ("FMCC", "NMCC", "LUT-2271", "SPOC-FR")


def run(*command):
    return subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=60)


def optional(program):
    return shutil.which(program) or pytest.skip(f"{program} is not installed")


def directives(name):
    lines = (DEPLOY / name).read_text().splitlines()
    return {line for line in lines if line and not line.startswith("#")}


@pytest.mark.parametrize(("name", "centre"), [("member", "NMCC"), ("nodal", "FMCC")])
def test_an_example_builds_a_core_and_its_links(tmp_path, name, centre):
    """The links are made and never opened."""
    text = (DEPLOY / "examples" / f"{name}.toml").read_text()
    for secret in re.findall(r'/etc/mcc/secrets/([^"]+)', text):
        (tmp_path / secret).write_text("example\n")
    certificate = trustme.CA().issue_cert("example.org")
    certificate.private_key_and_cert_chain_pem.write_to_path(tmp_path / "ftp-server.pem")
    (file := tmp_path / "mcc.toml").write_text(text.replace("/etc/mcc/secrets", str(tmp_path)))
    configuration = configure(SettingsSource(file), tmp_path)
    assert configuration.core.name == centre
    assert set(configuration.links) == set(re.findall(r"(?m)^\[links\.([\w-]+)]", text))


class SecuredBroker(Mosquitto):
    """The shipped configuration and ACL, with only the port and the folders changed."""

    def __init__(self, folder):
        super().__init__(folder)
        own = folder / "mosquitto"
        text = (DEPLOY / "mosquitto-secure.conf").read_text().replace("8883", str(self.port))
        text = re.sub("/etc/mosquitto(/certs)?|/var/lib/mosquitto", str(own), text)
        (own / "mosquitto.conf").write_text(f"{text}\nuser {getpass.getuser()}\nlog_type all\n")
        shutil.copy(DEPLOY / "mosquitto.acl", own)
        authority, self.ca_file, self.log = trustme.CA(), own / "ca.pem", own / "log"
        authority.cert_pem.write_to_path(self.ca_file)
        certificate = authority.issue_cert("localhost")
        certificate.cert_chain_pems[0].write_to_path(own / "broker.pem")
        certificate.private_key_pem.write_to_path(own / "broker.key")
        (own / "passwords").write_text("".join(f"{name}:{name}-word\n" for name in ACCOUNTS))
        assert run("mosquitto_passwd", "-U", own / "passwords").returncode == 0

    def client(self, program, account, password=None):
        login = ["-u", account, "-P", password or f"{account}-word"] if account else []
        address = ["-h", "localhost", "-p", str(self.port), "--cafile", str(self.ca_file)]
        return [program, *address, "-V", "5", "-q", "1", *login]

    def publish_as(self, account, topic, text="text", password=None):
        result = run(*self.client("mosquitto_pub", account, password), "-t", topic, "-m", text)
        return result.returncode == 0 and "not authorized" not in result.stderr.lower()

    @contextmanager
    def first_topic_for(self, account):
        """The account asks for everything. Gives a function that waits for what it gets first."""
        options = ["-i", "reader", "-t", "#", "-F", "%t", "-C", "1", "-W", "60"]
        command = [*self.client("mosquitto_sub", account), *options]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as reader:
            try:
                wait_until(lambda: "SUBACK to reader" in self.log.read_text(), "the subscription")
                yield lambda: reader.communicate()[0].strip()
            finally:
                reader.kill()


@pytest.fixture
def broker(tmp_path):
    with SecuredBroker(tmp_path) as broker:
        yield broker


def test_the_secured_broker_is_as_durable_as_the_plain_one():
    left_out = directives("mosquitto.conf") - directives("mosquitto-secure.conf")
    assert {line.split()[0] for line in left_out} == {"listener", "allow_anonymous"}


def test_an_account_writes_only_as_itself_and_only_to_its_mcc(broker):
    assert broker.publish_as("NMCC", "sit/FMCC/NMCC")
    assert not broker.publish_as("NMCC", "sit/FMCC/LUT-2271")
    assert not broker.publish_as("NMCC", "sit/SPOC-FR/NMCC")
    assert not broker.publish_as("SPOC-FR", "sit/FMCC/SPOC-FR")
    assert not broker.publish_as("NMCC", "sit/FMCC/NMCC", password="wrong")
    assert not broker.publish_as(None, "sit/FMCC/NMCC")


def test_an_account_reads_only_what_is_addressed_to_it(broker):
    with broker.first_topic_for("SPOC-FR") as topic:
        assert broker.publish_as("FMCC", "sit/NMCC/FMCC")
        assert broker.publish_as("FMCC", "sit/SPOC-FR/FMCC")
        assert topic() == "sit/SPOC-FR/FMCC"


def test_an_alert_waits_in_the_secured_broker_through_a_check_and_a_restart(broker, tmp_path):
    (tmp_path / "word").write_text("FMCC-word")
    settings = f"""
        links.spool.type = "spool"
        [links.broker]
        type = "mqtt"
        host = "localhost"
        port = {broker.port}
        tls = true
        ca_file = "{broker.ca_file}"
        username = "FMCC"
        password.file = "{tmp_path / "word"}"
    """
    with RunningMcc(tmp_path / "fmcc", settings) as daemon:
        daemon.start()
        daemon.stop()
        (alert,) = alerts(1)
        assert broker.publish_as("LUT-2271", "sit/FMCC/LUT-2271", alert.text)
        assert mcc("check", daemon.folder).returncode == 0
        broker.stop()
        broker.start()
        daemon.start()
        decided = daemon.wait(lambda: daemon.events("decided"), "the alert")
        assert decided[0]["hex_id"] == alert.hex_id


def test_the_daemon_gives_what_the_unit_the_image_and_the_rules_rely_on(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # A socket's path must be short.
    monkeypatch.setenv("NOTIFY_SOCKET", "notify")
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager, RunningMcc("a") as daemon:
        manager.bind("notify")
        manager.settimeout(60)
        daemon.start()
        awaited = {"READY=1", "WATCHDOG=1"}
        while awaited:
            awaited -= set(manager.recv(4096).decode().split())

        served = set(re.findall(r"(?m)^(?:# TYPE )?(mcc_\w+)", daemon.get("/metrics")[1]))
        named = set(re.findall(r"\bmcc_\w+", (DEPLOY / "prometheus" / "rules.yml").read_text()))
        assert named
        assert named <= served

        (check,) = re.findall(r'"-c", "(.*)"]', (DEPLOY / "Dockerfile").read_text())
        check = check.replace("8406", str(daemon.events("console")[0]["port"]))
        assert run(sys.executable, "-c", check).returncode == 0
        daemon.stop()
        assert run(sys.executable, "-c", check).returncode == 1


def test_the_rules_fire_when_they_should():
    result = run(optional("promtool"), "test", "rules", DEPLOY / "prometheus" / "rules_test.yml")
    assert result.returncode == 0, result.stdout + result.stderr


def test_the_daemon_is_given_every_member_of_the_patroni_cluster(tmp_path):
    (tmp_path / "database").write_text("example\n")
    text = (DEPLOY / "patroni" / "mcc.toml").read_text()
    (file := tmp_path / "mcc.toml").write_text(text.replace("/etc/mcc/secrets", str(tmp_path)))
    store = configure(SettingsSource(file), tmp_path).settings.store
    members = re.findall(r"db\d=https://([\d.]+)", (DEPLOY / "patroni" / "etcd.yml").read_text())
    hosts = ",".join(f"{member}:5432" for member in members)
    assert Database(store).name == f"postgresql://{hosts}/mcc"


def test_patroni_accepts_its_file(tmp_path, monkeypatch):
    """Its validator connects to the addresses, so they become those of a socket of our own."""
    patroni = optional("patroni")
    need_postgres()
    for account in ("SUPERUSER", "REPLICATION"):
        monkeypatch.setenv(f"PATRONI_{account}_PASSWORD", "example")
    text = (DEPLOY / "patroni" / "patroni.yml").read_text()
    text = text.replace("/usr/lib/postgresql/15/bin", str(find_programs()))
    text = text.replace("/var/lib/postgresql", str(tmp_path))
    with socket.create_server(("127.0.0.11", 0)) as own:
        address = "{}:{}".format(*own.getsockname())
        (file := tmp_path / "patroni.yml").write_text(re.sub(r"192[\d.]+:\d+", address, text))
        result = run(patroni, "--validate-config", "--ignore-listen-port", file)
    assert (result.returncode, result.stdout + result.stderr) == (0, "")


def test_systemd_accepts_the_unit(tmp_path):
    text = (DEPLOY / "mcc.service").read_text()
    unit = tmp_path / "mcc.service"
    unit.write_text(text.replace("/opt/mcc/current/bin/mcc", sys.executable))
    result = run(optional("systemd-analyze"), "verify", unit)
    assert result.returncode == 0, result.stderr
    assert "mcc.service" not in result.stderr

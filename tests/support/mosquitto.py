"""A Mosquitto of the test's own, with the shipped configuration, and clients of it."""

import getpass
import os
import re
import shutil
import signal
import socket
import subprocess
import threading
from contextlib import contextmanager
from pathlib import Path

import paho.mqtt.client as paho
import pytest
import trustme

from mcc.drills.processes import free_port
from tests.support.daemon import wait_until

SHIPPED = Path(__file__).resolve().parents[2] / "deploy" / "mosquitto.conf"


def need_mosquitto():
    program = shutil.which("mosquitto") or shutil.which("mosquitto", path="/usr/sbin")
    if not program:
        advice = "Mosquitto is not installed: `apt install mosquitto` or `brew install mosquitto`"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(advice)
    return program


class Mosquitto:
    def __init__(self, folder, extra="", anonymous=True):
        self.need_mosquitto = need_mosquitto()
        self.port = free_port()
        self._folder = Path(folder) / "mosquitto"
        self._folder.mkdir()
        text = SHIPPED.read_text().replace("listener 1883", f"listener {self.port}")
        text = re.sub(r"(?m)^allow_anonymous .*", f"allow_anonymous {str(anonymous).lower()}", text)
        text = re.sub(
            r"(?m)^persistence_location .*", f"persistence_location {self._folder}/", text
        )
        (self._folder / "mosquitto.conf").write_text(f"{text}\nuser {getpass.getuser()}\n{extra}\n")

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop(signal.SIGKILL)

    def start(self):
        with (self._folder / "log").open("a") as log:
            command = [self.need_mosquitto, "-c", self._folder / "mosquitto.conf"]
            self._process = subprocess.Popen(command, stdout=log, stderr=log)
        wait_until(self._is_listening, "Mosquitto to listen")

    def stop(self, number=signal.SIGTERM):
        self._process.send_signal(number)
        self._process.wait(60)

    def _is_listening(self):
        assert self._process.poll() is None, (self._folder / "log").read_text()
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0

    def publish(self, topic, payloads):
        """Returns once the broker has acknowledged them all."""
        with self._running(paho.Client(paho.CallbackAPIVersion.VERSION2)) as client:
            for receipt in [client.publish(topic, payload, qos=1) for payload in payloads]:
                receipt.wait_for_publish(60)
                assert receipt.is_published()

    @contextmanager
    def subscription(self, *topics):
        """A list that fills with (topic, payload), across restarts of the broker."""
        received, subscribed = [], threading.Event()
        client = paho.Client(paho.CallbackAPIVersion.VERSION2, "receiver", clean_session=False)
        client.reconnect_delay_set(0.1, 0.2)
        client.on_message = lambda _, __, message: received.append((message.topic, message.payload))
        client.on_subscribe = lambda *_: subscribed.set()
        with self._running(client):
            client.subscribe([(topic, 1) for topic in topics])
            assert subscribed.wait(60)
            yield received

    @contextmanager
    def _running(self, client):
        client.connect("127.0.0.1", self.port)
        client.socket().setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        client.loop_start()
        try:
            yield client
        finally:
            client.disconnect()
            client.loop_stop()


class GuardedMosquitto(Mosquitto):
    """With TLS, the accounts of an ACL file, and if asked a client certificate."""

    def __init__(self, folder, acl, client_certificates=False):
        need_mosquitto()
        self.keys = Path(folder) / "keys"
        self.keys.mkdir()
        self.ca_file, self.cert_file = self.keys / "ca.pem", self.keys / "client.pem"
        authority, server = trustme.CA(), self.keys / "server.pem"
        authority.cert_pem.write_to_path(self.ca_file)
        authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(server)
        authority.issue_cert("client").private_key_and_cert_chain_pem.write_to_path(self.cert_file)
        (self.keys / "acl").write_text(acl)
        (self.keys / "accounts").touch(0o600)
        for user in re.findall(r"(?m)^user (\S+)", acl):
            (self.keys / user).write_text(f"{self.password(user)}\n")
            command = ["mosquitto_passwd", "-b", self.keys / "accounts", user, self.password(user)]
            subprocess.run(command, check=True)
        extra = (
            f"cafile {self.ca_file}\ncertfile {server}\nkeyfile {server}\n"
            f"require_certificate {str(client_certificates).lower()}\n"
            f"password_file {self.keys}/accounts\nacl_file {self.keys}/acl"
        )
        super().__init__(folder, extra, anonymous=False)

    @staticmethod
    def password(user):
        return f"open-sesame-{user}"

    def account(self, user):
        """The settings of a link that logs in as this user."""
        login = {"username": user, "password": {"file": str(self.keys / user)}}
        return {"tls": True, "ca_file": str(self.ca_file), **login}

    def run_client(self, program, user, *arguments, stdin=b""):
        """`mosquitto_pub` or `mosquitto_sub`, at QoS 1."""
        command = [program, "-h", "127.0.0.1", "-p", self.port, "--cafile", self.ca_file]
        command += ["-V", 5, "-q", 1, "-u", user, "-P", self.password(user), *arguments]
        return subprocess.run(list(map(str, command)), input=stdin, capture_output=True, timeout=90)

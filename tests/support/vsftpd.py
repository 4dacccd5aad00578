"""A vsftpd of the test's own, and a certificate for it or for our server."""

import os
import shutil
import signal
import socket
import subprocess
from contextlib import suppress
from pathlib import Path

import pytest
import trustme

from tests.support.daemon import wait_until
from tests.support.mosquitto import free_port

# Only root can serve a named account, so this is the anonymous one, behind a password.
USER, PASSWORD = "ftp", "Tr0ub4dor&3"


def program(name):
    found = shutil.which(name) or shutil.which(name, path="/usr/sbin")
    if not found:
        advice = f"{name} is not installed: `apt install {name}` or `brew install {name}`"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(advice)
    return found


def write_certificate(folder, name="127.0.0.1"):
    """Writes ca.pem, cert.pem and key.pem."""
    authority = trustme.CA()
    issued = authority.issue_cert(name)
    authority.cert_pem.write_to_path(folder / "ca.pem")
    issued.cert_chain_pems[0].write_to_path(folder / "cert.pem")
    issued.private_key_pem.write_to_path(folder / "key.pem")


class Vsftpd:
    """Uploads land in `files`. With `tls` it demands TLS, and the reuse of its session."""

    def __init__(self, folder, *, tls=False, certified_as="127.0.0.1", **options):
        self._program = program("vsftpd")
        self._folder = Path(folder) / "vsftpd"
        self.files = self._folder / "files"
        self.files.mkdir(parents=True)
        self.ca_file = self._folder / "ca.pem"
        self.port = free_port()
        (self._folder / "passwords").write_text(f"{PASSWORD}\n")
        on = "listen run_as_launching_user anonymous_enable write_enable anon_upload_enable"
        on += " anon_other_write_enable secure_email_list_enable"
        on += " xferlog_enable log_ftp_protocol"
        settings = {
            "listen_address": "127.0.0.1",
            "listen_port": self.port,
            "anon_root": self.files,
            "email_password_file": self._folder / "passwords",
            "vsftpd_log_file": self._folder / "log",
            "anon_world_readable_only": "NO",
            "isolate": "NO",
            "isolate_network": "NO",
            "delay_failed_login": 0,
        }
        if tls:
            write_certificate(self._folder, certified_as)
            on += " ssl_enable allow_anon_ssl force_anon_logins_ssl force_anon_data_ssl"
            on += " require_ssl_reuse strict_ssl_read_eof"
            settings["rsa_cert_file"] = self._folder / "cert.pem"
            settings["rsa_private_key_file"] = self._folder / "key.pem"
        settings |= dict.fromkeys(on.split(), "YES") | options
        text = "".join(f"{key}={value}\n" for key, value in settings.items())
        (self._folder / "vsftpd.conf").write_text(text)

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()

    def start(self):
        command = [self._program, self._folder / "vsftpd.conf"]
        with (self._folder / "output").open("a") as output:
            self._process = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=output, stderr=output, process_group=0
            )
        wait_until(self._is_listening, "vsftpd to listen")

    def stop(self):
        """Its sessions too, which are in the process group that it leads."""
        with suppress(ProcessLookupError):
            os.killpg(self._process.pid, signal.SIGKILL)
        self._process.wait(60)

    def stored(self):
        return {file.name: file.read_bytes() for file in self.files.rglob("*") if file.is_file()}

    def commands(self):
        lines = (self._folder / "log").read_text().splitlines()
        return [line.split('"')[-2] for line in lines if "FTP command" in line]

    def _is_listening(self):
        assert self._process.poll() is None, (self._folder / "output").read_text()
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0

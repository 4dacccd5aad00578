"""Real daemons, fed by curl and lftp."""

import ftplib
import signal
import socket
import subprocess
from contextlib import closing
from datetime import UTC, datetime
from io import BytesIO

from mcc.simulator.feed import feed
from tests.support.command import MCC
from tests.support.daemon import RunningMcc, alerts, beacon_in
from tests.support.desk import Desk
from tests.support.mosquitto import free_port
from tests.support.vsftpd import PASSWORD, USER, Vsftpd, program, write_certificate


def server_settings(port, senders):
    return f"""
        links.in.type = "ftp-server"
        links.in.port = {port}
        links.in.cert_file = "cert.pem"
        links.in.key_file = "key.pem"
        links.in.accounts.sender.password.file = "password"
        links.in.accounts.sender.senders = {sorted(set(senders))}
        links.spool.type = "spool"
        links.spool.default = true
    """


def client_settings(destination, port, user):
    return f"""
        links.out.type = "ftp"
        links.out.host = "127.0.0.1"
        links.out.port = {port}
        links.out.username = "{user}"
        links.out.password.file = "password"
        destinations.{destination}.links = ["out"]
    """


def daemon(folder, settings, name="FMCC"):
    folder.mkdir(exist_ok=True)
    write_certificate(folder)
    (folder / "password").write_text(PASSWORD)
    (folder / "mcc.toml").write_text(f'mcc = "{name}"\nlog.level = "debug"\n{settings}')
    return RunningMcc(folder)


def sender_of(message):
    return message.text.split("/")[2]


def run(name, *arguments):
    result = subprocess.run([program(name), *arguments], capture_output=True, timeout=120)
    assert result.returncode == 0, result.stderr


def curl(file, port, *options):
    rename = ["-Q", f"-RNFR {file.stem}.TMP", "-Q", f"-RNTO {file.stem}.TXT"]
    url = f"ftp://127.0.0.1:{port}/{file.stem}.TMP"
    run(
        "curl",
        "-sS",
        "--noproxy",
        "*",
        "-u",
        f"sender:{PASSWORD}",
        "-T",
        file,
        *rename,
        *options,
        url,
    )


def lftp(file, port, settings):
    script = f"""set net:max-retries 1; set cmd:fail-exit yes; set ftp:proxy ''; {settings}
        open -u 'sender,{PASSWORD}' ftp://127.0.0.1:{port}
        put {file} -o {file.stem}.TMP; ls; mv {file.stem}.TMP {file.stem}.TXT"""
    run("lftp", "--norc", "-c", script)


def test_curl_and_lftp_deliver_alerts_and_no_account_speaks_for_another(tmp_path):
    port, ca = free_port(), tmp_path / "ca.pem"
    lftp_tls = f"set ftp:ssl-force yes; set ftp:ssl-protect-data yes; set ssl:ca-file {ca}"
    ways = [
        (curl,),
        (curl, "--ftp-port", "127.0.0.1"),
        (curl, "--ssl-reqd", "--cacert", ca),
        (curl, "--ssl-reqd", "--cacert", ca, "--tls-max", "1.2"),
        (lftp, "set ftp:ssl-allow no"),
        (lftp, lftp_tls),
        (lftp, f"{lftp_tls}; set ftp:passive-mode no"),
    ]
    *fed, forged = alerts(len(ways) + 1)
    with daemon(tmp_path, server_settings(port, map(sender_of, fed))) as mcc:
        mcc.start()
        for number, (message, (client, *options)) in enumerate(zip(fed, ways, strict=True)):
            file = tmp_path / f"LUT_FMCC_{number:05}.sit"
            file.write_text(message.text)
            client(file, port, *options)
            sql = "SELECT raw FROM inbox WHERE origin = ?"
            assert mcc.query(sql, f"sender/{file.stem}.TXT") == [(file.read_bytes(),)]
        file.write_text(forged.text.replace(f"/{sender_of(forged)}/", "/2320/", 1))
        curl(file, port)
        mcc.wait_until_done(len(fed) + 1)
        sent = {beacon_in(data) for _, data in mcc.collect() if b"/915/" not in data}
        assert sent == {message.hex_id for message in fed}
        assert ("wrong_sender",) in mcc.query("SELECT kind FROM alarms")
        assert mcc.stop() == 0
        assert not mcc.events("library") + mcc.events("ftp_session_failed")
    assert PASSWORD not in (tmp_path / "log.1").read_text()


def test_a_kill_before_or_after_the_rename_loses_and_doubles_nothing(tmp_path):
    port, (renamed, waiting, cut) = free_port(), alerts(3)

    def log_in():
        client = ftplib.FTP()
        client.connect("127.0.0.1", port, 60)
        client.login("sender", PASSWORD)
        return closing(client)

    with daemon(tmp_path, server_settings(port, map(sender_of, (renamed, waiting)))) as mcc:
        mcc.start()
        with log_in() as first, log_in() as second, second.transfercmd("STOR C.TMP") as channel:
            channel.sendall(cut.text.encode()[:70])
            first.storbinary("STOR A.TMP", BytesIO(renamed.text.encode()))
            first.storbinary("STOR B.TMP", BytesIO(waiting.text.encode()))
            first.rename("A.TMP", "A.TXT")
            mcc.stop(signal.SIGKILL)
        assert mcc.query("SELECT origin FROM inbox") == [("sender/A.TXT",)]
        mcc.start()
        with log_in() as client:
            assert client.nlst() == ["B.TMP"]
            client.rename("B.TMP", "B.TXT")
            client.storbinary("STOR A.TXT", BytesIO(renamed.text.encode()))
        mcc.wait_until_done(2)
        sent = {beacon_in(data) for _, data in mcc.collect() if b"/915/" not in data}
        assert sent == {renamed.hex_id, waiting.hex_id}


def test_two_mccs_carry_an_alert_from_a_lut_to_an_rcc(tmp_path):

    now, desk = datetime.now(UTC), Desk("SPMCC")
    alert = next(
        message
        for message in feed("SPMCC", seed=1, count=200, start=now, distinct=True)
        if "FMCC" in {each.to for each in desk.take(message.text, now=now).sent}
    )
    spain_port, france_port = free_port(), free_port()
    with Vsftpd(tmp_path) as rcc:
        spain = server_settings(spain_port, [sender_of(alert)])
        spain += client_settings("FMCC", france_port, "sender")
        spain += 'links.out.tls = true\nlinks.out.ca_file = "../france/ca.pem"\n'
        france = server_settings(france_port, ["2240"]).replace("links.spool.default = true", "")
        france += client_settings("SPOC-FR", rcc.port, USER)
        france += "links.out.default = true\nlinks.in.require_tls = true\n"
        with (
            daemon(tmp_path / "france", france) as fmcc,
            daemon(tmp_path / "spain", spain, "SPMCC") as spmcc,
        ):
            fmcc.launch(MCC)
            spmcc.start()
            fmcc.wait(lambda: fmcc.events("ready"), "the ready event")
            file = tmp_path / "LUT_SPMCC_00001.sit"
            file.write_text(alert.text)
            curl(file, spain_port)
            spmcc.wait_until_done(1)
            fmcc.wait_until_done(1)
            assert fmcc.query("SELECT origin FROM inbox") == [("sender/SPMCC_FMCC_00001.TXT",)]
        to_rccs = [data for name, data in rcc.stored().items() if name.startswith("FMCC_SPOC-")]
    assert to_rccs
    assert all(b"/185/" in data and beacon_in(data) == alert.hex_id for data in to_rccs)


def test_a_server_that_hangs_does_not_hold_up_the_daemon_s_stop(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        settings = client_settings("SPOC-FR", silent.getsockname()[1], USER)
        settings += (
            'links.out.default = true\nlinks.out.timeout_seconds = 3600\nlinks.spool.type = "spool"'
        )
        with daemon(tmp_path, settings) as mcc:
            mcc.start()
            mcc.drop("A.TXT", alerts(1)[0].text)
            with silent.accept()[0]:
                assert mcc.stop() == 0
            assert mcc.query("SELECT 1 FROM outbox WHERE delivered_at IS NULL")

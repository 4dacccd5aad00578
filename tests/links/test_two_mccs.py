"""Two daemons carry an alert from a French LUT to the Spanish RCC."""

import json
from contextlib import ExitStack, contextmanager
from itertools import repeat

from mcc.drills.alert_traffic import SPAIN, Traffic
from mcc.settings.links import MqttSettings
from mcc.simulator.outlets import link_outlet
from tests.support.command import MCC
from tests.support.daemon import RunningMcc, beacon_in
from tests.support.mosquitto import GuardedMosquitto, free_port

ACL = """
user lut
topic write sit/FMCC/toulouse
user fmcc
topic read sit/FMCC/#
topic write sit/+/FMCC
user spmcc
topic read sit/SPMCC/#
topic write sit/+/SPMCC
user rcc
topic read sit/SPOC-ES/#
"""


def an_alert_in_spain():
    """With a MEOSAR position."""
    traffic = Traffic("FMCC")
    return next(each for each in map(traffic.alert, repeat(SPAIN, 500)) if "\n/145/" in each.text)


def toml(table, prefix=""):
    return "".join(
        toml(value, f"{prefix}{key}.")
        if isinstance(value, dict)
        else f"{prefix}{key} = {json.dumps(value)}\n"
        for key, value in table.items()
    )


@contextmanager
def daemons(folder, **settings):
    with ExitStack() as stack:
        started = []
        for name, its in settings.items():
            (folder / name).mkdir()
            (folder / name / "mcc.toml").write_text(toml({"mcc": name, **its}))
            started.append(stack.enter_context(RunningMcc(folder / name)))
            started[-1].launch(MCC)
        for daemon in started:
            daemon.wait(lambda: daemon.events("ready"), "the ready event")  # noqa: B023
        yield started


def test_over_mqtt_with_tls_and_accounts(tmp_path):
    alert = an_alert_in_spain()
    lut = alert.text.split("/")[2]
    with GuardedMosquitto(tmp_path, ACL) as broker:

        def link(user, **sources):
            return {"type": "mqtt", "port": broker.port, "sources": sources, **broker.account(user)}

        session = ("mosquitto_sub", "rcc", "-c", "-i", "rcc", "-t", "sit/SPOC-ES/#")
        assert broker.run_client(*session, "-E").returncode == 0
        with daemons(
            tmp_path,
            FMCC={"links": {"broker": link("fmcc", toulouse=[lut])}},
            SPMCC={"links": {"broker": link("spmcc", FMCC=["2270"])}},
        ):
            with link_outlet(MqttSettings(**link("lut", toulouse=[lut])), "FMCC") as send:
                send(alert)
            received = broker.run_client(*session, "-C", 1).stdout
    assert b"/2240/" in received
    assert b"\r\n/185/" in received
    assert beacon_in(received) == alert.hex_id
    for file in tmp_path.glob("*MCC/*"):
        assert file.is_dir() or b"sesame" not in file.read_bytes()


def test_over_aftn(tmp_path):
    alert = an_alert_in_spain()
    spool, circuit = {"type": "spool"}, {"type": "aftn", "port": free_port()}
    caller = {"address": "LFIAZSZX", "addressees": {"SPMCC": ["GCMPZSZX"]}, "alphabet": "ita2"}
    listener = {"address": "GCMPZSZX", "mode": "listen", "originators": {"LFIAZSZX": ["2270"]}}
    with daemons(
        tmp_path,
        SPMCC={"links": {"spool": spool, "aftn": circuit | listener}},
        FMCC={
            "links": {"spool": spool, "aftn": circuit | caller},
            "destinations": {"SPMCC": {"links": ["aftn"]}},
        },
    ) as (spain, france):
        france.drop("ALERT.TXT", alert.text)
        (file, *_) = spain.wait(lambda: list(spain.folder.glob("spool/out/SPOC-ES/*.TXT")), "it")
        assert spain.query("SELECT DISTINCT link, refusal FROM inbox") == [("aftn", None)]
    assert b"\r\n/185/" in file.read_bytes()
    assert beacon_in(file.read_bytes()) == alert.hex_id

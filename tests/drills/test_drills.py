import os
import signal
import subprocess
import time
from contextlib import suppress
from functools import partial
from pathlib import Path

import pytest

from mcc.drills import DRILLS, postgres_host, processes
from mcc.drills.broker import DURABILITY
from mcc.drills.running import run, script_of
from mcc.drills.tally import Handover, Tally
from tests.support.command import MCC, json_lines, mcc

BEACON, OTHER_BEACON = "1C6487D9E0FFBFF", "1C59CDEE40FFBFF"
FMCC, SPMCC, NMCC = "2270", "2240", "2570"


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    return tmp_path


def need(find, *arguments):
    try:
        find(*arguments)
    except processes.MissingProgramError as error:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(str(error))


need_mosquitto = partial(need, processes.find_program, "mosquitto")
need_postgres = partial(need, postgres_host.find_programs)
NEEDS = {
    **dict.fromkeys(("link-loss", "broker-loss"), need_mosquitto),
    **dict.fromkeys(("standby", "frozen-leader", "database-failover"), need_postgres),
}


def working_in(scratch):
    """The processes that a drill has started, by their folders' names. Empty without /proc."""
    found = {}
    for link in Path("/proc").glob("[0-9]*/cwd"):
        with suppress(OSError):
            if scratch in link.readlink().parents:
                found[link.readlink().name] = int(link.parent.name)
    return found


def assert_nothing_is_left(scratch):
    assert (list(scratch.iterdir()), working_in(scratch)) == ([], {})


@pytest.mark.parametrize("name", DRILLS)
def test_each_drill_passes(name, scratch):
    if name in NEEDS:
        NEEDS[name]()
    result = mcc("drill", name, "--json")
    assert result.stderr == "", result.stdout
    (line,) = json_lines(result)
    # A takeover's speed depends on the machine's load, so only the verdict on it is tested.
    in_time = name != "standby" or line["outage_seconds"] < 5
    assert (line["lost"], line["duplicated"], line["stray"]) == (0, 0, 0)
    assert (line["passed"], result.returncode) == ((True, 0) if in_time else (False, 1))
    assert line["accepted"] >= 200
    assert line["outage_seconds"] > 0
    assert (line["from_both_mccs"] > 0) == (name == "backup-mcc")
    assert_nothing_is_left(scratch)


def sit_185(number, hex_id=BEACON, *, original=0, in_text=None, sender=FMCC):
    return (
        f"/{number:05} {original:05}/{sender}/26 354 0220\r\n/185/RCFR\r\n/\r\n"
        "1.  DISTRESS COSPAS-SARSAT INITIAL ALERT (UNLOCATED)\r\n"
        f"2.  MSG NO {in_text or original or number:05}  FMCC REF 00024\r\n"
        f"3.  BEACON MESSAGE INFORMATION\r\n    HEX ID {hex_id}\r\n"
        "END OF MESSAGE\r\nQQQQ\r\n/LASSIT\r\n/ENDMSG\r\n"
    ).encode()


@pytest.mark.parametrize(
    ("messages", "expected"),
    [
        ([sit_185(1), sit_185(1)], {"repeated": 1}),
        ([sit_185(1), sit_185(2)], {"duplicated": 1}),
        ([sit_185(1), sit_185(2, in_text=1)], {"duplicated": 1}),
        ([sit_185(1), sit_185(1, OTHER_BEACON)], {"duplicated": 1}),
        ([sit_185(1), sit_185(2, original=1)], {"retransmitted": 1}),
        ([sit_185(2, original=1), sit_185(1)], {"retransmitted": 1}),
        ([sit_185(2, original=1)], {"retransmitted": 1}),
        ([sit_185(1), sit_185(3, original=2)], {"duplicated": 1}),
        ([sit_185(1, OTHER_BEACON)], {"lost": 1, "stray": 1}),
        ([sit_185(1)[:-20]], {"lost": 1, "stray": 1}),
    ],
)
def test_the_tally_tells_duplicates_from_repeats(messages, expected):
    tally = Tally()
    tally.expect("SPOC-FR", BEACON, 0)
    for message in messages:
        tally.receive("SPOC-FR", message, "spool", 1)
    kinds = ("lost", "duplicated", "repeated", "retransmitted", "stray")
    assert {kind: n for kind in kinds if (n := getattr(tally.counts(), kind))} == expected


@pytest.mark.parametrize(
    ("to", "fed_at", "heard", "expected"),
    [
        pytest.param("SPOC-FR", 1, [(FMCC, 2), (SPMCC, 11)], (1, 0), id="an open site"),
        pytest.param("SPOC-FR", 1, [(SPMCC, 11), (FMCC, 30)], (1, 0), id="held until the return"),
        pytest.param("SPOC-FR", 1, [(FMCC, 2), (SPMCC, 9)], (0, 1), id="before the handover"),
        pytest.param("SPOC-FR", 21, [(FMCC, 22), (SPMCC, 23)], (0, 1), id="a later beacon"),
        pytest.param("SPOC-ES", 1, [(FMCC, 2), (SPMCC, 11)], (0, 1), id="another SPOC"),
        pytest.param("SPOC-FR", 1, [(FMCC, 2), (NMCC, 11)], (0, 1), id="another MCC"),
        pytest.param("SPOC-FR", 1, [(FMCC, 2), (SPMCC, 11), (NMCC, 12)], (1, 1), id="a third MCC"),
        pytest.param("SPOC-FR", 1, [(SPMCC, 11), (SPMCC, 12)], (0, 1), id="one MCC twice"),
        pytest.param("SPOC-FR", 1, [(FMCC, 2), (SPMCC, 11), (FMCC, 12)], (1, 1), id="both faults"),
    ],
)
def test_only_a_handover_excuses_a_second_mcc(to, fed_at, heard, expected):
    tally = Tally()
    tally.handovers.append(Handover({"SPOC-FR"}, FMCC, SPMCC, began=10, ended=20))
    tally.expect(to, BEACON, fed_at)
    for number, (sender, at) in enumerate(heard, 1):
        tally.receive(to, sit_185(number, sender=sender), "spool", at)
    assert (tally.counts().from_both_mccs, tally.counts().duplicated) == expected


def test_one_destination_does_not_hide_anothers_outage():
    tally = Tally()
    for to, times in {"SPOC-FR": (1, 8), "SPOC-DE": (3, 6)}.items():
        for number, (hex_id, at) in enumerate(zip((BEACON, OTHER_BEACON), times, strict=True), 1):
            tally.expect(to, hex_id, 0)
            tally.receive(to, sit_185(number, hex_id), "spool", at)
    assert (tally.counts().outage_seconds, tally.counts().longest_delay_seconds) == (7, 8)


@pytest.mark.skipif(not Path("/proc/self/cwd").exists(), reason="it finds processes in /proc")
@pytest.mark.parametrize(
    ("send", "number"), [(os.killpg, signal.SIGINT), (os.kill, signal.SIGTERM)], ids=["^C", "TERM"]
)
def test_it_cleans_up_when_interrupted(scratch, send, number):
    need_mosquitto()
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([*MCC, "drill", "broker-loss"], **pipes, start_new_session=True) as drill:
        while not any(scratch.glob("*/SPMCC/spool/out/SPOC-ES")):
            assert drill.poll() is None
            time.sleep(0.05)
        assert {"FMCC", "SPMCC"} <= working_in(scratch).keys()
        send(drill.pid, number)
        _, errors = drill.communicate(timeout=60)
    assert (drill.returncode, errors) == (128 + number, "")
    assert_nothing_is_left(scratch)


def test_a_missing_program_is_named(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(processes, "SERVER_FOLDERS", (str(tmp_path),))
    with pytest.raises(processes.MissingProgramError, match="mosquitto is missing"):
        run(script_of("broker-loss"))


@pytest.mark.parametrize("name", ["standby", "frozen-leader", "database-failover"])
def test_a_missing_postgresql_is_named(name, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(postgres_host, "USUAL_FOLDERS", ())
    with pytest.raises(processes.MissingProgramError, match="postgres is missing"):
        run(script_of(name))


@pytest.mark.parametrize(("arguments", "status"), [((), 0), (("flood",), 2)])
def test_without_a_known_name_it_lists_the_drills(arguments, status):
    result = mcc("drill", *arguments)
    assert result.returncode == status
    for name in DRILLS:
        assert name in result.stdout + result.stderr


@pytest.mark.parametrize(
    "override",
    ["links.spool.type=spool", "store.url=postgresql:///mcc", "delivery.deadline_seconds=soon"],
)
def test_a_setting_that_is_bad_or_the_drills_own_is_refused(override):
    result = mcc("drill", "crash", "--set", override)
    assert (result.returncode, result.stdout) == (2, "")
    assert override.split(".")[0] in result.stderr


def test_the_drills_broker_is_as_durable_as_the_shipped_one():
    shipped = (Path(__file__).parents[2] / "deploy" / "mosquitto.conf").read_text()
    assert set(DURABILITY) <= set(shipped.splitlines())

"""A real daemon whose links fail. A spool fails while a file stands in its folder's place."""

import json
from datetime import UTC, datetime

from tests.support.command import mcc
from tests.support.daemon import RunningMcc
from tests.support.desk import FRANCE, ITALY, START, epirb, plain

TWO_LINKS = """
links.spool.type = "spool"
links.second.type = "spool"
links.second.folder = "second"
destinations.SPOC-FR.links = ["spool", "second"]
delivery.return_seconds = 0.1
"""


def alert(number, position=FRANCE, country=227):
    minutes = (datetime.now(UTC) - START).total_seconds() // 60
    text = plain(epirb(position, country=country, serial=number), minutes=minutes)
    return text.replace("/00001 00000/", f"/{number:05} 00000/")


def block(daemon, destination):
    obstacle = daemon.folder / "spool" / "out" / destination
    obstacle.parent.mkdir(parents=True, exist_ok=True)
    obstacle.touch()
    return obstacle


def files(daemon, spool, destination):
    return sorted(daemon.folder.glob(f"{spool}/out/{destination}/*.TXT"))


def alarms(daemon):
    return [kind for (kind,) in daemon.query("SELECT kind FROM alarms ORDER BY id")]


def test_a_destination_moves_to_its_next_link_and_returns_to_the_first(tmp_path):
    with RunningMcc(tmp_path, TWO_LINKS) as daemon:
        obstacle = block(daemon, "SPOC-FR")
        daemon.start()
        daemon.drop("1.TXT", alert(1))
        daemon.wait(lambda: files(daemon, "second", "SPOC-FR"), "the second link")
        obstacle.unlink()
        daemon.wait(obstacle.is_dir, "a probe of the first link")
        for number in range(2, 50):
            daemon.drop(f"{number}.TXT", alert(number))
            daemon.wait_until_done(number)
            if files(daemon, "spool", "SPOC-FR"):
                break
        delivered = files(daemon, "second", "SPOC-FR") + files(daemon, "spool", "SPOC-FR")
        assert [int(file.stem[-5:]) for file in delivered] == list(range(1, number + 1))
        assert daemon.wait(lambda: daemon.events("link_restored"), "the log")[0]["link"] == "spool"
        assert alarms(daemon) == ["link_switched"]


def test_an_alert_overtakes_routine_traffic_and_keeps_its_number(tmp_path):
    with RunningMcc(tmp_path) as daemon:
        obstacle = block(daemon, "SPOC-FR")
        (tmp_path / "commands").mkdir(exist_ok=True)
        for number in range(5):
            command = {"command": "send-narrative", "to": "SPOC-FR", "text": f"NOTE {number}"}
            (tmp_path / "commands" / f"{number}.json").write_text(json.dumps(command))
        daemon.start()
        daemon.wait(lambda: daemon.query("SELECT count(*) FROM outbox") == [(5,)], "the notes")
        daemon.drop("1.TXT", alert(1))
        daemon.wait(lambda: daemon.query("SELECT count(*) FROM outbox") == [(6,)], "the alert")
        obstacle.unlink()
        daemon.wait_until_done(6)
        daemon.stop()
        order = [number for event in daemon.events("delivered") for number in event["numbers"]]
        assert order == [6, 1, 2, 3, 4, 5]


def test_an_overdue_alert_goes_to_the_national_rcc_once_even_across_a_restart(tmp_path):
    with RunningMcc(tmp_path, "delivery.deadline_seconds = 0.3") as daemon:
        obstacle = block(daemon, "ITMCC")
        for number in (1, 2):
            daemon.start()
            daemon.drop(f"{number}.TXT", alert(number, ITALY, country=247))
            daemon.wait(lambda n=number: len(files(daemon, "spool", "SPOC-FR")) >= n, "the copy")
            daemon.stop()
        obstacle.unlink()
        daemon.start()
        daemon.wait(lambda: len(files(daemon, "spool", "ITMCC")) == 2, "the alerts themselves")
        copies = [file.read_text() for file in files(daemon, "spool", "SPOC-FR")]
        assert ["COULD NOT BE DELIVERED TO ITMCC" in text for text in copies] == [True, True]
        assert alarms(daemon).count("undelivered") == 2


def test_a_gap_is_asked_for_and_an_archived_message_is_retransmitted(tmp_path):
    with RunningMcc(tmp_path, "accounting.grace_seconds = 0.1") as daemon:
        daemon.start()
        daemon.drop("both.TXT", alert(1) + alert(3))
        (request,) = daemon.wait(lambda: files(daemon, "spool", "LUT-9991"), "the request")
        assert "00002" in request.read_text()
        assert alarms(daemon) == ["gap"]

        assert mcc("command", tmp_path, "retransmit", "to=SPOC-FR", "number=1").returncode == 0
        daemon.wait(lambda: len(files(daemon, "spool", "SPOC-FR")) == 3, "the retransmission")
        first, _, again = (file.read_text() for file in files(daemon, "spool", "SPOC-FR"))
        assert again.startswith("/00003 00001/")
        assert again.splitlines()[1:] == first.splitlines()[1:]

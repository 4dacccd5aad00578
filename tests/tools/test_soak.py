"""A short soak, and losses planted in what it left. A kill would cost a second start."""

from contextlib import ExitStack
from dataclasses import replace

from mcc.drills.stage import open_stage
from tests.support.mosquitto import need_mosquitto
from tools.soak.reconcile import differences
from tools.soak.rig import Rig
from tools.soak.running import Soak


def test_the_books_agree_after_a_cut_and_any_planted_loss_shows():
    need_mosquitto()
    with open_stage() as stage, ExitStack() as cleanup:
        rig = Rig(stage, cleanup)
        soak = Soak(rig, seed=1, per_second=10, fault_seconds=600)
        soak.cut()
        soak.send(15)
        soak.run(seconds=0.3)
        books = soak.settle()
        assert (differences(books), soak.unsent()) == ([], 0)
        assert {payload.link for payload in books.handed_over} == {"spool", "mqtt", "ftp"}

    for changes, words in planted(books):
        assert any(words in each for each in differences(replace(books, **changes))), words


def planted(books):
    taken = next(row for row in books.inbox if not row.rejected)
    others = [row for row in books.inbox if row is not taken]
    yield {"inbox": others}, "in the inbox 0 times"
    yield {"inbox": [*others, taken, taken]}, "in the inbox 2 times"
    yield {"inbox": [*others, taken._replace(decisions=0)]}, "has no decision"
    yield {"inbox": [*others, taken._replace(raw=b"OTHER")]}, "nothing that was sent"

    to, link, data = books.received[0]
    yield {"received": [each for each in books.received if each[2] != data]}, "never arrived"
    yield {"received": [*books.received, (to, link, data + b" ")]}, "outbox does not hold"
    yield {"outbox": [row for row in books.outbox if row.number != 1]}, "follows number 0"

    beacon = next(due.hex_id for payload in books.handed_over for due in payload.due).encode()
    yield {"received": [each for each in books.received if beacon not in each[2]]}, "had no alert"

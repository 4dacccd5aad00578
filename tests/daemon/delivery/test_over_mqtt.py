"""`mcc run` as a process, with a real Mosquitto on both sides."""

import signal

import pytest

from tests.support.daemon import RunningMcc, alerts, assert_promise_kept
from tests.support.mosquitto import Mosquitto

IN, OUT = "sit/FMCC/LUT", "sit/+/FMCC"


@pytest.fixture
def broker(tmp_path):
    with Mosquitto(tmp_path) as broker:
        yield broker


@pytest.fixture
def daemon(tmp_path, broker):
    with RunningMcc(tmp_path, f'[links.broker]\ntype = "mqtt"\nport = {broker.port}') as daemon:
        yield daemon


def assert_all_arrive(daemon, fed, received):
    daemon.wait_until_done(len(fed))
    [(sent,)] = daemon.query("SELECT count(*) FROM outbox")
    daemon.wait(lambda: len(set(received)) >= sent, "the broker to pass them on")
    assert_promise_kept(fed, [(topic.split("/")[1], data) for topic, data in received])


def test_a_feed_goes_through_and_outlasts_the_broker(broker, daemon):
    fed = alerts(200)
    with broker.subscription(OUT) as received:
        daemon.start()
        broker.publish(IN, [message.text for message in fed[:50]])
        assert_all_arrive(daemon, fed[:50], received)

        broker.publish(IN, [message.text for message in fed[50:150]])
        broker.stop()
        daemon.wait(lambda: daemon.query("SELECT 1 FROM alarms WHERE kind = 'link_down'"), "alarm")
        broker.start()
        broker.publish(IN, [message.text for message in fed[150:]])
        assert_all_arrive(daemon, fed, received)
    assert daemon.stop() == 0
    assert daemon.query("SELECT DISTINCT link, origin FROM inbox") == [("broker", IN)]


def test_a_daemon_that_starts_before_its_broker_connects_later(broker, daemon):
    broker.stop()
    daemon.start()
    assert daemon.events("ready")[0]["links"] == {"broker": "down"}
    broker.start()
    daemon.wait(lambda: daemon.events("link_up"), "the link")
    fed = alerts(3)
    broker.publish(IN, [message.text for message in fed])
    # Nobody subscribes yet, so the alerts must wait in the outbox.
    daemon.wait(lambda: daemon.query("SELECT 1 FROM alarms WHERE kind = 'delivery_failed'"), "it")
    with broker.subscription(OUT) as received:
        assert_all_arrive(daemon, fed, received)


def test_sigkill_under_load_loses_nothing_and_numbers_nothing_twice(broker, daemon):
    fed = alerts(900)
    marks = ["SELECT count(*) FROM inbox", "SELECT count(delivered_at) FROM outbox"]
    with broker.subscription(OUT) as received:
        daemon.start()
        for round_ in range(3):
            sql = marks[round_ % 2]
            # Frozen, so that the whole load is before it when it goes on.
            before = daemon.query(sql)
            daemon.process.send_signal(signal.SIGSTOP)
            broker.publish(IN, [message.text for message in fed[round_ * 300 :][:300]])
            daemon.process.send_signal(signal.SIGCONT)
            daemon.wait(lambda: daemon.query(sql) > before, "progress")  # noqa: B023
            daemon.stop(signal.SIGKILL)
            daemon.start()
        assert_all_arrive(daemon, fed, received)

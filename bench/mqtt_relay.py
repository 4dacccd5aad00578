"""The MQTT baseline, as a program: `python mqtt_relay.py PORT FROM_TOPIC TO_TOPIC`.

It reads no alert. For each message it makes one synchronous SQLite commit and publishes it again.
It has the daemon's event loop, session and window, and does not wait for one publication to be
acknowledged before it takes the next message.
"""

import asyncio
import socket
import sqlite3
import sys

import aiomqtt
import uvloop
from paho.mqtt.packettypes import PacketTypes
from paho.mqtt.properties import Properties

WINDOW = 256
READY = "subscribed"


def client(port: int, name: str) -> aiomqtt.Client:
    properties = Properties(PacketTypes.CONNECT)  # type: ignore[no-untyped-call]
    properties.SessionExpiryInterval = 3600
    properties.ReceiveMaximum = WINDOW
    made = aiomqtt.Client(
        "127.0.0.1",
        port,
        identifier=name,
        protocol=aiomqtt.ProtocolVersion.V5,
        clean_start=False,
        properties=properties,
        timeout=120,
        max_inflight_messages=WINDOW,
        socket_options=[(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)],
    )
    made.pending_calls_threshold = sys.maxsize
    return made


async def _relay(port: int, source: str, target: str) -> None:
    database = sqlite3.connect("relay.db")
    database.execute("PRAGMA journal_mode = WAL")
    database.execute("PRAGMA synchronous = FULL")
    database.execute("CREATE TABLE inbox (id INTEGER PRIMARY KEY, data BLOB)")
    async with client(port, "relay") as broker, asyncio.TaskGroup() as publications:
        await broker.subscribe(source, qos=1)
        print(READY, flush=True)
        async for message in broker.messages:
            database.execute("INSERT INTO inbox (data) VALUES (?)", (message.payload,))
            database.commit()
            publications.create_task(broker.publish(target, message.payload, qos=1))


if __name__ == "__main__":
    uvloop.run(_relay(int(sys.argv[1]), *sys.argv[2:]))

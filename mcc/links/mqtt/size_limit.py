"""Bounds the memory that one publication can take. All use of paho's packet buffer is here.

MQTT has a Maximum Packet Size, but a broker obeys it by discarding the message and telling nobody.
So the packet is let in, and all but its start is thrown away as it is read.
"""

from typing import Any

from paho.mqtt.client import MQTTMessage

KEPT_BYTES = 65_536
"""Of a payload that is over the limit."""

_HEADER_BYTES = 70_000  # Room for the longest topic, and ordinary properties.
_READ_BYTES = 262_144
_QOS_BITS = 0b0110


class SizeLimit:
    def __init__(self, client: Any, max_bytes: int) -> None:
        self._client = client
        self._max_bytes = max_bytes
        self._room = max(max_bytes, KEPT_BYTES) + _HEADER_BYTES
        self._receive, self._handle = self._client._sock_recv, self._client._handle_publish
        self._client._sock_recv = self._receive_within_the_room
        self._client._handle_publish = self._handle_what_is_left

    def apply(self, message: MQTTMessage) -> int:
        """Shortens the message now being handled if it is too large. Returns its former size."""
        packet_size: int = self._client._in_packet["remaining_length"]
        size = packet_size if packet_size > self._room else len(message.payload)
        if size > self._max_bytes:
            message.payload = message.payload[:KEPT_BYTES]
        return size

    def _receive_within_the_room(self, count: int) -> Any:
        del self._client._in_packet["packet"][self._room :]
        return self._receive(min(count, _READ_BYTES))

    def _handle_what_is_left(self) -> Any:
        state = self._client._in_packet
        if state["remaining_length"] > self._room:
            has_id = bool(state["command"] & _QOS_BITS)
            state["packet"] = _without_properties(state["packet"][: self._room], has_id)
        return self._handle()


def _without_properties(packet: bytearray, has_id: bool) -> bytearray:
    """The cut may lie within them. The packet would then be malformed, and come again for ever."""
    start = 2 + int.from_bytes(packet[:2]) + 2 * has_id
    length = 0
    for index, byte in enumerate(packet[start : start + 4]):
        length |= (byte & 0x7F) << 7 * index
        if byte < 0x80:
            break
    return packet[:start] + b"\0" + packet[start + index + 1 + length :]

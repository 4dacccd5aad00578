"""AFTN over TCP. Either end may connect, and messages then go both ways."""

import asyncio
import errno
import time
from collections.abc import Awaitable, Sequence
from ipaddress import ip_address
from typing import NoReturn

import structlog

from mcc.links.aftn.circuit import Circuit
from mcc.links.aftn.cutter import Piece
from mcc.links.aftn.receiver import Receiver
from mcc.links.aftn.transmitter import Transmitter
from mcc.links.link import Intake, LinkError, Parcel, safe_name
from mcc.settings.links import AftnSettings

log = structlog.get_logger()

TICK_SECONDS = 1
REFUSAL_LOG_SECONDS = 10


class AftnLink:
    def __init__(self, name: str, settings: AftnSettings, _mcc: str) -> None:
        state = settings.folder / "state" / safe_name(name)
        self._name = name
        self._settings = settings
        self._place = f"{settings.host}:{settings.port}"
        self._receiver = Receiver(settings, state)
        self._transmitter = Transmitter(name, settings, state)
        self._circuits: list[Circuit] = []
        self._sending = asyncio.Lock()
        self._has_run = False
        self._quiet_until = 0.0

    async def run(self, intake: Intake) -> NoReturn:
        self._has_run = True
        await self._despite_the_folder(self._receiver.resume(intake))
        try:
            async with asyncio.TaskGroup() as tasks:
                tasks.create_task(self._watch_parts(intake))
                if self._settings.mode == "listen":
                    await self._listen(intake, tasks)
                else:
                    await self._call(intake)
        except ExceptionGroup as group:
            raise group.exceptions[0] from None
        finally:
            while self._circuits:
                self._circuits.pop().close()

    async def send(self, destination: str, parcels: Sequence[Parcel]) -> None:
        async with self._sending:
            circuit = self._circuit()
            transmissions = await self._transmitter.frames(destination, parcels)
            await circuit.write(b"".join(frame for frames in transmissions for frame in frames))

    async def probe(self, destination: str | None) -> None:
        if destination is not None:
            self._transmitter.addressees(destination)
        if self._has_run:
            self._circuit()
        elif self._settings.mode == "connect":
            (await self._connect()).close()
        else:
            await self._try_listening()

    def _circuit(self) -> Circuit:
        """The oldest, so that a newcomer cannot draw the alerts away. A dead one fails its send."""
        for circuit in self._circuits:
            if circuit.is_open:
                return circuit
        raise LinkError(f"{self._place}: not connected")

    async def _connect(self) -> Circuit:
        settings = self._settings
        try:
            async with asyncio.timeout(settings.timeout_seconds):
                reader, writer = await asyncio.open_connection(settings.host, settings.port)
        except OSError as error:
            raise LinkError(f"{self._place}: {str(error) or 'no answer in time'}") from error
        return Circuit(reader, writer, settings)

    async def _call(self, intake: Intake) -> NoReturn:
        circuit = await self._connect()
        self._circuits.append(circuit)
        intake.opened()
        await self._serve(circuit, intake)
        raise LinkError(f"{self._place}: the connection was lost")

    async def _listen(self, intake: Intake, tasks: asyncio.TaskGroup) -> NoReturn:
        def admit(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
            circuit = Circuit(reader, writer, self._settings)
            if is_stopping or self._refuses(circuit.peer):
                circuit.close()
            else:
                self._circuits.append(circuit)
                tasks.create_task(self._serve(circuit, intake))

        is_stopping = False
        try:
            server = await asyncio.start_server(admit, self._settings.host, self._settings.port)
        except OSError as error:
            raise LinkError(f"{self._place}: {error}") from error
        try:
            intake.opened()
            while True:
                await asyncio.Event().wait()
        finally:
            is_stopping = True
            server.close()

    async def _try_listening(self) -> None:
        try:
            server = await asyncio.get_running_loop().create_server(
                asyncio.Protocol, self._settings.host, self._settings.port, start_serving=False
            )
        except OSError as error:
            # A running daemon holds its own port. To connect to it might draw an alert.
            if error.errno != errno.EADDRINUSE:
                raise LinkError(f"{self._place}: {error}") from error
        else:
            server.close()

    def _refuses(self, peer: str) -> bool:
        peers = self._settings.peers
        if peers and not any(ip_address(peer) in network for network in peers):
            reason = "it is not in peers"
        elif len(self._circuits) >= self._settings.max_connections:
            reason = "max_connections are open"
        else:
            return False
        if time.monotonic() >= self._quiet_until:
            self._quiet_until = time.monotonic() + REFUSAL_LOG_SECONDS
            log.warning("connection_refused", link=self._name, peer=peer, reason=reason)
        return True

    async def _serve(self, circuit: Circuit, intake: Intake) -> None:
        async def take(pieces: list[Piece]) -> None:
            placed = [(circuit.peer, piece) for piece in pieces]
            await self._despite_the_folder(self._receiver.take(intake, placed))

        try:
            await circuit.read(take)
        finally:
            circuit.close()
            self._circuits.remove(circuit)

    async def _watch_parts(self, intake: Intake) -> NoReturn:
        while True:
            await self._despite_the_folder(self._receiver.give_up_on_overdue(intake))
            await asyncio.sleep(min(TICK_SECONDS, self._settings.incomplete_seconds))

    async def _despite_the_folder(self, work: Awaitable[None]) -> None:
        """The parts are still in memory, whereas to close the connection would lose input."""
        try:
            await work
        except OSError as error:
            log.warning("aftn_state_not_kept", link=self._name, problem=str(error))

"""Feeds the rig, kills and cuts at random, and lets everything come to rest."""

import time
from collections import Counter
from math import inf
from random import Random

from tools.soak.reconcile import Books, differences
from tools.soak.rig import Rig
from tools.soak.traffic import Mix

STEP_SECONDS = 0.02
BURST = 15
"""Payloads just before a kill, which at a modest rate would nearly always find the daemon idle."""
SILENCE_SECONDS = 60


class Soak:
    def __init__(self, rig: Rig, seed: int, per_second: float, fault_seconds: float) -> None:
        """A kill comes about every `fault_seconds`, and cuts twice as often."""
        self.mix = Mix(seed)
        self.faults: Counter[str] = Counter()
        self._rig = rig
        self._random = Random(f"faults {seed}")
        self._interval = 1 / per_second
        self._fault_seconds = fault_seconds
        self._mend_at: dict[str, float] = {}

    def run(self, seconds: float) -> None:
        now = time.monotonic()
        end, next_payload = now + seconds, now
        next_kill, next_cut = now + self._about(1), now + self._about(0.5)
        while (now := time.monotonic()) < end:
            self._rig.check()
            if now >= next_payload:
                self.send()
                next_payload += self._interval
            if next_kill == inf and self._rig.has_become_ready():
                # Often at once, while it works off its backlog.
                next_kill = now + self._random.choice((self._random.random(), self._about(1.5)))
            if now >= next_kill:
                self._kill()
                # Now and then before it has even started.
                next_kill = now + self._about(0.1) if self._random.random() < 0.1 else inf
            if now >= next_cut:
                self.cut()
                next_cut = now + self._about(0.5)
            self._mend(now)
            time.sleep(STEP_SECONDS)
        self._mend(inf)

    def settle(self) -> Books:
        """Stops the daemon once the books agree, or nothing has moved for a long time."""
        daemon = self._rig.daemon
        for _ in range(3):
            agreed = self._await_agreement()
            daemon.stop()
            # A timer may have sent something at the last moment.
            if not (agreed and differences(self._rig.books())):
                break
            daemon.start()
        daemon.kill()
        return self._rig.books()

    def unsent(self) -> int:
        return sum(len(sender.waiting) for sender in self._rig.senders.values())

    def _await_agreement(self) -> bool:
        least, since = inf, time.monotonic()
        while time.monotonic() - since < SILENCE_SECONDS:
            self._rig.check()
            began = time.process_time()
            if not (left := self.unsent() + len(differences(self._rig.books()))):
                return True
            if left < least:
                least, since = left, time.monotonic()
            time.sleep(0.2 + 10 * (time.process_time() - began))
        return False

    def _about(self, share: float) -> float:
        return share * self._fault_seconds * self._random.uniform(0.2, 1.8)

    def send(self, count: int = 1) -> None:
        for payload in [self.mix.payload() for _ in range(count)]:
            self._rig.senders[payload.link].waiting.append(payload)

    def _kill(self) -> None:
        self.send(BURST)
        time.sleep(self._random.uniform(0, 0.4))
        self._rig.daemon.kill()
        self._rig.daemon.start()
        self.faults["kills"] += 1

    def cut(self) -> None:
        name = self._random.choice(list(self._rig.lines))
        if name not in self._mend_at:
            self.send(BURST // 3)
            time.sleep(self._random.uniform(0, 0.15))
            self._rig.lines[name].cut()
            self._mend_at[name] = time.monotonic() + self._about(0.5)
            self.faults[f"cuts of {name}"] += 1

    def _mend(self, now: float) -> None:
        for name in [name for name, due in self._mend_at.items() if due <= now]:
            self._rig.lines[name].mend()
            del self._mend_at[name]

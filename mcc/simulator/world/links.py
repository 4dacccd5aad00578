"""What a link does to a message. It loses none: a real sender repeats until it is acknowledged."""

from dataclasses import dataclass
from random import Random

LONGEST_HOLD_SECONDS = 1800


@dataclass(frozen=True, slots=True)
class Links:
    """The default is a perfect link: at once, in order and once."""

    delay_seconds: float = 0
    """The mean. Each message draws its own, so that neighbours change places."""
    reorder: float = 0
    """The share of messages held back for up to half an hour, while later ones pass."""
    repeat: float = 0
    """The share of messages that arrive again, up to half an hour later."""

    def delays(self, random: Random) -> list[float]:
        """The seconds after which each copy arrives, the first copy first."""
        delay = random.expovariate(1) * self.delay_seconds
        if random.random() < self.reorder:
            delay += random.uniform(0, LONGEST_HOLD_SECONDS)
        if random.random() < self.repeat:
            return [delay, delay + random.uniform(0, LONGEST_HOLD_SECONDS)]
        return [delay]

"""Getting messages through, and noticing those that did not come."""

from pydantic import NonNegativeFloat, PositiveFloat

from mcc.settings.section import Section


class DeliverySettings(Section):
    """What happens when a link fails."""

    deadline_seconds: PositiveFloat = 300
    """An alert that waits this long raises an alarm, and goes to the national RCC (A.001 2.2)."""

    return_seconds: PositiveFloat = 10
    """While a destination is on a later link, how often the earlier ones are tried."""


class AccountingSettings(Section):
    """The checking of each sender's message numbers."""

    enabled: bool = True
    """Notice gaps, repeats and restarted counters."""

    grace_seconds: NonNegativeFloat = 3
    """How long a missing number may take to arrive, for alerts overtake routine traffic."""

    ask: bool = True
    """Ask the sender for the missing numbers, by SIT 915."""

    answer: bool = True
    """Retransmit at once when another MCC asks in this program's own words."""

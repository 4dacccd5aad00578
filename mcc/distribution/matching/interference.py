"""Sites of 406 MHz interferers, which are matched on position alone (A.001 4.2.9)."""

from collections.abc import Callable
from datetime import datetime

from mcc.distribution.alert import Computed, Doa, Doppler
from mcc.distribution.geometry import Position
from mcc.distribution.matching import compare
from mcc.settings import Rules
from mcc.values import replace, value

SITES_KEPT = 200

CountPasses = Callable[[Position, datetime, datetime], int]


@value
class Interferer:
    number: int
    first_solution: Doppler | Doa
    last_heard: datetime
    confirmed: Position | None = None

    @property
    def positions(self) -> tuple[Position, ...]:
        return (self.confirmed,) if self.confirmed else self.first_solution.positions


@value
class Interferers:
    """The open sites of one satellite system, the most recently heard last."""

    sites: tuple[Interferer, ...] = ()
    opened: int = 0


@value
class Finding:
    interferers: Interferers
    site: Interferer
    reason: str
    is_new: bool = False
    newly_confirmed: bool = False


def match_interferer(
    known: Interferers, new: Computed, heard: datetime, count_passes: CountPasses, rules: Rules
) -> Finding:
    sites = [
        site
        for site in known.sites
        if compare.seconds_between(site.last_heard, heard) <= rules.interferer_close_hours * 3600
    ]
    near = []
    for site in tuple(sites):
        pairs = [
            compare.nearest(new.positions, at, rules.interferer_match_km) for at in site.positions
        ]
        if (pair := min(pairs)).matches:
            missed = count_passes(pair.other, site.last_heard, heard) - 1
            if isinstance(new, Doppler) and missed >= rules.interferer_missed_passes:
                sites.remove(site)
            else:
                ambiguous = len({each.one for each in pairs if each.matches}) > 1
                confirms = not ambiguous and _independent(new, site.first_solution, rules)
                near.append((site.confirmed is None, not confirms, pair, site.number, site))

    if not near:
        site = Interferer(known.opened + 1, new, heard)
        kept = Interferers((*sites, site)[-SITES_KEPT:], site.number)
        return Finding(
            kept, site, "A new interferer, not yet confirmed (A.001 4.2.9).", is_new=True
        )

    unconfirmed, inconclusive, pair, _, old = min(near)
    site = replace(old, last_heard=max(old.last_heard, heard))
    newly_confirmed = unconfirmed and not inconclusive
    if newly_confirmed:
        site = replace(site, confirmed=pair.one)
        reason = f"Interferer confirmed: {pair.km:.1f} km from an independent solution"
    else:
        reason = "The interferer is not yet confirmed" if unconfirmed else "A known interferer"
    kept = Interferers((*(each for each in sites if each is not old), site), known.opened)
    return Finding(kept, site, f"{reason} (A.001 4.2.9).", newly_confirmed=newly_confirmed)


def _independent(new: Computed, old: Computed, rules: Rules) -> bool:
    if isinstance(new, Doppler) and isinstance(old, Doppler):
        return not compare.same_event(new, old, rules)
    if isinstance(new, Doa) and isinstance(old, Doa):
        return not compare.dependent_event(new, old, rules)
    return True

"""Why an alert that is otherwise redundant is sent all the same (A.001 4.2.5.4.1: SRF)."""

from mcc.distribution.alert import Alert, Doa
from mcc.distribution.matching import seconds_between
from mcc.distribution.quality import is_better_doa
from mcc.distribution.site import Site
from mcc.settings import Rules


def reason_to_send_redundant(site: Site, alert: Alert, rules: Rules) -> str | None:
    doa = alert.computed
    if not isinstance(doa, Doa):
        return None
    if is_better_doa(doa, site.lowest_doa_error_km, rules):
        return (
            f"its expected error of {doa.expected_error_km:g} km improves on "
            f"{site.lowest_doa_error_km:g} km (3.2.3.2.3)"
        )
    if site.confirmed is None and all(
        seconds_between(old.last, doa.last) > rules.doa_update_minutes * 60 for old in site.doas
    ):
        return f"the last DOA position sent is over {rules.doa_update_minutes:g} minutes older"
    return None

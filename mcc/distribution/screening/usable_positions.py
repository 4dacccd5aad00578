"""Which of an alert's positions may be used (A.001 3.2.1, 3.6.6, A.003 2.5), and the image."""

from mcc.distribution.alert import Alert, Doa, Doppler
from mcc.distribution.geometry import Position
from mcc.distribution.screening.footprint import Footprints
from mcc.distribution.site import Site
from mcc.distribution.surroundings import Surroundings
from mcc.settings import Settings
from mcc.values import replace, value


@value
class Screened:
    alert: Alert
    outside_footprint: tuple[Position, ...]
    warnings: tuple[str, ...]


class PositionScreen:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._footprints = Footprints(settings)

    def screen(self, site: Site, alert: Alert, around: Surroundings, *, tracked: bool) -> Screened:
        space, warnings = around.space, []
        if reason := self._reason_to_drop_computed(alert, around, tracked=tracked):
            warnings.append(reason)
            alert = replace(alert, computed=None, confirmed_by_sender=None)

        footprint = self._footprints.of_alert(alert, space)
        computed = alert.computed.positions if alert.computed else ()
        outside = tuple(filter(footprint.excludes, computed))
        if outside:
            warnings.append("A Doppler or DOA position is outside the footprint (A.001 4.2.1.2).")
        checked = alert.encoded if self._settings.rules.check_encoded_footprint else None
        if checked and footprint.excludes(checked.position):
            warnings.append("The encoded position is outside the footprint (A.001 4.2.1.3).")
            alert = replace(alert, encoded=None)

        if isinstance(alert.computed, Doppler) and site.sightings and not site.confirmed:
            others = self._footprints.of_sightings(site.sightings, space)
            unseen = tuple(filter(others.excludes, computed))
            if len(unseen) == 1:
                alert = replace(alert, computed=replace(alert.computed, image=unseen[0]))
        return Screened(alert, outside, tuple(warnings))

    def _reason_to_drop_computed(
        self, alert: Alert, around: Surroundings, *, tracked: bool
    ) -> str | None:
        computed, space = alert.computed, around.space
        if isinstance(computed, Doppler):
            if tracked:
                return "The Doppler positions of an ELT(DT) are not used (A.001 3.2.1)."
            if not alert.sending_mcc and space.sarp_uncalibrated(computed.spacecraft, computed.tca):
                return "The Doppler positions await SARP time calibration (A.001 3.6.6 c)."
            if why := around.why_positions_are_suppressed(alert.source, computed.spacecraft):
                source = f"LUT {alert.source} with satellite {computed.spacecraft:03}"
                return f"The Doppler positions of {source} are suppressed: {why}."
        elif computed and (why := around.why_positions_are_suppressed(alert.source, None)):
            return f"The DOA position of LUT {alert.source} is suppressed: {why}."
        lut = self._settings.luts.get(alert.source)
        if isinstance(computed, Doa) and tracked and lut and not lut.fast_moving_doa:
            return "This MEOLUT's DOA position is not used for an ELT(DT) (A.001 3.2.1)."
        return None

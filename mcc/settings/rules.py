"""The thresholds of C/S A.001. Every default is the standard's."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, NonNegativeFloat, PositiveFloat, StringConstraints

from mcc.settings.section import Section

HexId = Annotated[
    str, StringConstraints(pattern=r"^[0-9A-Fa-f]{15}([0-9A-Fa-f]{8})?$", to_upper=True)
]
Upper = Annotated[str, StringConstraints(to_upper=True)]


class Safeguards(Section):
    """Readings that send more than C/S A.001 asks, so that no distress is left with nobody."""

    keep_disputed_alerts: bool = True
    """An alert that could only go back to the MCC that sent it goes to our nearest SPOC."""

    border_km: float = Field(default=50, ge=0, le=1000)
    """How far another MCC's map may differ from ours."""

    release_lone_bursts: bool = True
    """Once anything corroborates a lone burst, its position goes to all who are owed it."""

    send_second_detection: bool = True
    """An MCC also gets the earlier detection that corroborates or confirms what it is sent."""

    tell_every_matching_region: bool = True
    """Every region that holds a matching position is told, and goes on being told."""

    separate_earlier_activations: bool = True
    """Data from over `reset_hours` before a site's first detection opens a site of its own."""

    reestablish_reference: bool = True
    """Alerts that agree with each other, and not with the confirmed position, replace it."""

    answer_with_confirmation: bool = True
    """An MCC that sends a wrong position for a confirmed site is sent the confirmed one."""


class Rules(Section):
    """The thresholds of C/S A.001. Every default is the standard's."""

    edition: Annotated[Literal["2019", "2024"], BeforeValidator(str)] = "2019"
    """2019, or 2024 for that year's ELT(DT) rules and matching of SGBs on all 23 digits."""

    distribute_sgb: bool = True
    """False filters the alerts of second-generation beacons (3.7.10)."""

    distribute_elt_dt: bool = True
    """False filters the alerts of first-generation ELT(DT)s (3.7.10)."""

    continue_after_confirmation: bool = True
    """Go on sending once the position is confirmed (3.2.5)."""

    max_age_hours: PositiveFloat = 24
    """Older detections are filtered (3.2.10)."""

    reset_hours: PositiveFloat = 18
    """A detection this long after the last is a new activation (3.2.3.1)."""

    doppler_doppler_match_km: NonNegativeFloat = 20
    """Two Doppler positions match within this distance (4.2.2 a)."""

    doppler_encoded_match_km: NonNegativeFloat = 20
    """A Doppler and an encoded position match within this distance (4.2.2 b)."""

    encoded_encoded_match_km: NonNegativeFloat = 3
    """Two encoded positions match within this distance (4.2.2 c)."""

    doa_doa_match_km: NonNegativeFloat = 20
    """Two DOA positions match within this distance (4.2.2 d)."""

    doa_encoded_match_km: NonNegativeFloat = 20
    """A DOA and an encoded position match within this distance (4.2.2 e)."""

    doa_doppler_match_km: NonNegativeFloat = 20
    """A DOA and a Doppler position match within this distance (4.2.2 f)."""

    same_event_minutes: NonNegativeFloat = 20
    """One satellite's solutions are one beacon event if their TCAs are this close (SBE)."""

    dependent_overlap_seconds: NonNegativeFloat = 2
    """DOA positions from different satellites are dependent if their bursts are this close."""

    dependent_event_minutes: NonNegativeFloat = 30
    """DOA positions from the same satellites are dependent within this time (DBE)."""

    doa_update_minutes: NonNegativeFloat = 5
    """Before confirmation, a dependent DOA position is sent again after this time (SRF)."""

    doa_conflict_limit: int = Field(default=4, ge=0)
    """Before confirmation, dependent DOA conflicts are filtered once this many were sent (PQF)."""

    confirmed_doa_update_minutes: NonNegativeFloat = 15
    """After confirmation, the time between DOA positions that match (3.2.5 f)."""

    confirmed_doa_conflict_minutes: NonNegativeFloat = 10
    """After confirmation, the time between DOA positions that conflict (3.2.5 h)."""

    better_doa_max_error_km: NonNegativeFloat = 277.8
    """A better-quality DOA position has an expected error below this (3.2.3.2.3 a)."""

    better_doa_gain_km: NonNegativeFloat = 3.704
    """It improves on the best error sent by at least this distance (3.2.3.2.3 b)."""

    better_doa_gain_sgb_km: NonNegativeFloat = 3.519
    """The same distance for a second-generation beacon (3.2.3.2.3 c)."""

    better_doa_gain_percent: float = Field(default=50, ge=0, le=100)
    """It also improves on it by at least this share (3.2.3.2.3 d)."""

    poor_bias_deviation_hz: NonNegativeFloat = 20
    """A Doppler solution is poor from this bias standard deviation on (Table 4-8, step 1)."""

    poor_window_factor: int = Field(default=2, ge=0)
    """A Doppler solution is poor from this window factor on (Table 4-8, step 2)."""

    poor_minor_axis_km: NonNegativeFloat = 99.9
    """A Doppler solution is poor from this minor axis on (Table 4-8, step 3)."""

    check_encoded_footprint: bool = True
    """Ignore an encoded position that the satellite could not have seen (4.2.1.3)."""

    footprint_elevation_degrees: float = Field(default=-5, ge=-90, le=90)
    """A position is in the footprint if the satellite is at least this high there."""

    repeat_unlocated: bool = False
    """Send an unlocated alert for each GEOSAR satellite and LEOSAR pass, not only one (3.2.8)."""

    rotating_field_minutes: NonNegativeFloat = 10
    """The time before a changed rotating field of an SGB is sent again (3.2.3.2)."""

    tracking_every_burst_seconds: NonNegativeFloat | None = None
    """Every burst of an ELT(DT) is sent for this long: 900 in 2019, 30 in 2024 (3.2.3.2.2)."""

    tracking_same_burst_seconds: NonNegativeFloat = 3
    """ELT(DT) alerts closer in time than this are of one burst (3.2.3.2.2, 3.12)."""

    tracking_update_minutes: NonNegativeFloat = 10
    """After that, the time between an ELT(DT)'s positions (3.2.3.2.2)."""

    same_burst_seconds: NonNegativeFloat = 2.5
    """Detections this close are of one burst, for corroboration and cancellation."""

    cancellation_bursts: int = Field(default=3, ge=1, le=10)
    """The cancellation messages that confirm a cancellation (4.2.11)."""

    cancellation_seconds: NonNegativeFloat = 110
    """The time within which they must all be detected (4.2.11)."""

    return_link_mccs: dict[Upper, Upper] = Field(default={"GALILEO": "FMCC", "GLONASS": "CMC"})
    """The MCC of each return link service provider (Table 4-16)."""

    designated_return_links: tuple[Upper, ...] = ("GALILEO",)
    """The providers that are told when a beacon's own is not known (4.2.10.1)."""

    reference_beacons: frozenset[HexId] = frozenset()
    """Beacons that, like orbitography beacons, go only to the nodal MCC and unfiltered (3.5)."""

    interferer_match_km: NonNegativeFloat = 100
    """Two solutions are of one interferer within this distance (4.2.9.1)."""

    interferer_close_hours: PositiveFloat = 72
    """An interferer's site closes after this long without data (4.2.9.1)."""

    interferer_missed_passes: int = Field(default=20, ge=1)
    """Or after this many LEOSAR passes without data (4.2.9.1)."""

    history_length: int = Field(default=40, ge=8)
    """Solutions, and encoded positions, that a site remembers. Ours, not the standard's."""

    safeguards: Safeguards = Safeguards()

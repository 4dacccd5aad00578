"""A nodal MCC with three days of QMS assessments, the last of them the sample of A.003 J.3."""

from datetime import UTC, date, datetime, time, timedelta

LAST_DAY = date(2021, 5, 25)
TOULOUSE, MASPALOMAS = "QMS MEO TOULOUSE", "QMS MEO MASPALOMAS"
SETTINGS = f"""
[qms.beacons.9C62BE29630F1D0]
name = "{TOULOUSE}"
latitude = 43.56
longitude = 1.48
systems = ["leo", "geo", "meo"]
outages = [{{ since = 2021-06-01T00:00:00 }}]
[qms.beacons.9C02BE29630F0A0]
name = "{MASPALOMAS}"
latitude = 27.76
longitude = -15.63
systems = ["meo"]
outages = [{{ since = 2021-06-01T00:00:00 }}]
"""

SAMPLE = {
    "detection": [(192, 192), (96, 96), (96, 96)],
    "location_single": [(94, 96), (47, 48), (47, 48)],
    "location_multi": [(94, 96), (47, 48), (47, 48)],
    "accuracy_single_5": [(80, 94), (41, 47), (39, 47)],
    "accuracy_single_20": [(94, 94), (47, 47), (47, 47)],
    "accuracy_multi_5": [(414, 425), (213, 218), (201, 207)],
    "accuracy_multi_20": [(425, 425), (218, 218), (207, 207)],
    "local_antenna": [(519, 519)],
    "timeliness": [(546, 546)],
    "ehe_quality": [(510, 519)],
}
"""For both beacons, for Toulouse and for Maspalomas."""


def meolut(lut="2275", **changed):
    return [
        {"lut": lut, "beacon": beacon, "measure": f"meo_{name}", "good": good, "total": total}
        for name, counts in (SAMPLE | changed).items()
        for beacon, (good, total) in zip((None, TOULOUSE, MASPALOMAS), counts, strict=False)
    ]


def pair(lut, satellite, **counts):
    return [
        {"lut": lut, "satellite": satellite, "measure": measure, "good": good, "total": total}
        for measure, (good, total) in counts.items()
    ]


def leolut(lut, satellite, within_5_km, total=40):
    return pair(
        lut,
        satellite,
        leo_availability=(total, 42),
        leo_accuracy_5=(within_5_km, total),
        leo_accuracy_10=(total, total),
        leo_accuracy_20=(total, total),
    )


def assess(mcc, day, **parts):
    mcc.now = datetime.combine(day + timedelta(1), time(14), UTC)
    for part, figures in parts.items():
        outcome = mcc.command("qms-assess", day=day, part=part, figures=figures)
        assert outcome.refusal is None


def three_days(mcc):
    """On the last, half of 2271's positions through Sarsat-12 are over 5 km off."""
    for back, within_5_km, ehe in ((2, 40, 490), (1, 39, 495), (0, 20, 510)):
        assess(
            mcc,
            LAST_DAY - timedelta(back),
            leo=[
                *leolut("2271", 12, within_5_km),
                *leolut("2271", 13, 40),
                *leolut("2241", 13, 0, 0),
            ],
            geo=pair("2273", 264, geo_availability=(70 + back, 72)),
            meo=meolut(ehe_quality=[(ehe, 519)]),
        )

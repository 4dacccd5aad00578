"""How SIT 185 writes times, positions and satellites."""

from datetime import datetime

from mcc.distribution.geometry import Position

# Not strftime, whose month names follow the locale.
MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
BASE_FREQUENCY_MHZ = 406.025
METRES_IN_A_FOOT = 0.3048


def time(when: datetime, *, seconds: bool = False) -> str:
    day = f"{when.day:02} {MONTHS[when.month - 1]} {when.year % 100:02}"
    return f"{day} {when.hour:02}{when.minute:02}{f'{when.second:02}' if seconds else ''} UTC"


def position(where: Position, decimals: int = 1) -> str:
    return (
        f"{_angle(where.latitude, 2, 'NS', decimals)}  {_angle(where.longitude, 3, 'EW', decimals)}"
    )


def _angle(degrees: float, width: int, hemispheres: str, decimals: int) -> str:
    # Rounded before it is split, so that 59.96 minutes carries to the degree.
    scale = 10**decimals
    steps = int(abs(degrees) * 60 * scale + 0.5 + 1e-7)
    whole, rest = divmod(steps, 60 * scale)
    hemisphere = hemispheres[degrees < 0 and steps > 0]
    return f"{whole:0{width}} {rest / scale:0{decimals + 3}.{decimals}f}{hemisphere}"


def frequency(bias_hz: float | None) -> str:
    return "UNKNOWN" if bias_hz is None else f"{BASE_FREQUENCY_MHZ + bias_hz / 1e6:.4f} MHZ"


def feet(metres: float, *, to_nearest: int = 1) -> int:
    return round(metres / METRES_IN_A_FOOT / to_nearest) * to_nearest


def spacecraft(number: int) -> str:
    for first, name in ((1, "SARSAT"), (101, "COSPAS")):
        if first <= number < first + 99:
            return f"{name} {number - first + 1:02}"
    return f"GOES {number - 200:02}" if 201 <= number <= 220 else f"SATELLITE {number:03}"


def hex_id(digits: str) -> str:
    return digits if len(digits) == 15 else f"{digits[:12]} {digits[12:]}"

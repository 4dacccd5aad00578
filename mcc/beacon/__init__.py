"""406 MHz bits to a beacon and back."""

from mcc.beacon.fgb.encoding import encode, with_frame_sync
from mcc.beacon.hex_text import BeaconTextError
from mcc.beacon.reading import decode, rls_listening_minute
from mcc.beacon.sgb.encoding import encode_sgb, with_bch
from mcc.beacon.values import (
    Beacon,
    EncodedPosition,
    Identity,
    Kind,
    Protocol,
    ReturnLink,
    RotatingField,
    Status,
    TwoWay,
)

__all__ = [
    "Beacon",
    "BeaconTextError",
    "EncodedPosition",
    "Identity",
    "Kind",
    "Protocol",
    "ReturnLink",
    "RotatingField",
    "Status",
    "TwoWay",
    "decode",
    "encode",
    "encode_sgb",
    "rls_listening_minute",
    "with_bch",
    "with_frame_sync",
]

"""406 MHz bits to a beacon and back."""

from mcc.beacon.bits import BeaconTextError
from mcc.beacon.contents import (
    Beacon,
    EncodedPosition,
    Identity,
    Kind,
    Protocol,
    ReturnLink,
    RotatingField,
    Status,
    TwoWay,
    short_id,
)
from mcc.beacon.decoding import decode, rls_listening_minute
from mcc.beacon.fgb.encoding import encode, with_frame_sync
from mcc.beacon.sgb.encoding import encode_sgb, with_bch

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
    "short_id",
    "with_bch",
    "with_frame_sync",
]

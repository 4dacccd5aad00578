"""An alert as GeoJSON (RFC 7946), for a rescue centre's own systems."""

import json

from mcc.distribution.alert import Doa, Doppler
from mcc.distribution.geometry import Position
from mcc.distribution.owed import Owed
from mcc.messages.sit185 import Content


def feature_collection(owed: Owed, content: Content) -> str:
    """A feature for each position. An unlocated alert has one with no geometry."""
    alert, identified = owed.alert, owed.identified
    properties = {
        "hex_id": alert.beacon.hex_id,
        "title": content.title,
        "reference": content.reference,
        "reliable": identified is not None,
        "beacon_type": identified.kind.value if identified else None,
        "country_code": identified.country_code if identified else None,
        "system": alert.detection.system.value,
        "detected": alert.detection.first.isoformat(),
        "last_detected": alert.detection.last.isoformat(),
        "notes": content.notes,
    }
    features = [
        {
            "type": "Feature",
            "geometry": _point(position) if position else None,
            "properties": {"position": source, **properties},
        }
        for source, position in (_positions(owed, content) or {"none": None}).items()
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


def _positions(owed: Owed, content: Content) -> dict[str, Position | None]:
    """Those that the SIT 185 prints."""
    computed, encoded = owed.alert.computed, owed.alert.encoded
    positions = {"confirmed": owed.site.confirmed}
    if isinstance(computed, Doppler):
        positions["doppler_a"] = computed.a if "DOPPLER A" in content.computed else None
        positions["doppler_b"] = computed.b if "DOPPLER B" in content.computed else None
    positions["doa"] = computed.position if isinstance(computed, Doa) else None
    positions["encoded"] = encoded.position if encoded else None
    return {source: position for source, position in positions.items() if position}


def _point(position: Position) -> dict[str, object]:
    coordinates = [round(position.longitude, 5), round(position.latitude, 5)]
    return {"type": "Point", "coordinates": coordinates}

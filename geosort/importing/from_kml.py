"""KML placemarks. No entity is expanded and no link is followed."""

import re
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from geosort.importing.drawing import Drawing, Feature, Ring, ring_of
from geosort.region import MapError


def parse_kml(data: bytes) -> Drawing:
    try:
        root = fromstring(data.strip(b" \t\r\n\x1a") if b"\0" not in data else data)
    except DefusedXmlException:
        raise MapError("it declares XML entities, which KML has no use for") from None
    except (ParseError, ValueError, LookupError) as error:
        raise MapError(f"not KML: {error}") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if root.find(".//NetworkLink") is not None:
        raise MapError("it has a NetworkLink, which is not followed; save the linked places in it")
    features = [_feature(placemark) for placemark in root.iter("Placemark")]
    if not features:
        raise MapError("no features: expected KML with Placemark elements")
    return Drawing(features)


def _feature(placemark: Element) -> Feature:
    properties = {data.get("name", ""): data.findtext("value") for data in placemark.iter("Data")}
    properties |= {data.get("name", ""): data.text for data in placemark.iter("SimpleData")}
    if name := placemark.findtext("name"):
        properties["name"] = name
    feature = Feature(properties, has_points=placemark.find(".//Point") is not None)
    try:
        for polygon in placemark.iter("Polygon"):
            outer = polygon.findall("outerBoundaryIs/LinearRing")
            if len(outer) != 1:
                raise MapError("a Polygon needs one outerBoundaryIs")
            holes = polygon.findall("innerBoundaryIs/LinearRing")
            feature.polygons.append([_ring(ring) for ring in (*outer, *holes)])
        for parent in (placemark, *placemark.iter("MultiGeometry")):
            for line in (*parent.findall("LineString"), *parent.findall("LinearRing")):
                feature.add_line(_ring(line))
    except MapError as error:
        feature.problem = str(error)
    return feature


def _ring(element: Element) -> Ring:
    text = re.sub(" ?, ?", ",", " ".join(element.findtext("coordinates", "").split()))
    points = [point.split(",") for point in text.split()]
    if any(len(point) > 3 for point in points):
        raise MapError("a point has over three numbers; the decimal mark must be a full stop")
    return ring_of(points)

// What the modules of static/map/ pass to each other.

declare namespace Geo {
  /** [longitude, latitude], as GeoJSON has it. */
  type Place = import("geojson").Position;
  type Line = Place[];

  interface Projection {
    name: string;
    key: string;
    /** 1 for north, -1 for south and 0 for a flat map. */
    pole: number;
    forward(place: Place): L.LatLngTuple;
    inverse(onPlane: L.LatLng): Place;
  }

  type Region = Api.RegionProperties & { rings: Line[] };

  interface Ground {
    land: Line[];
    regions: Region[];
    mcc: string | null;
  }

  interface Marker {
    key: string;
    symbol: string;
    point: Place;
    title: string;
    onclick?: () => void;
    shape?: undefined;
  }

  interface Shape {
    key: string;
    shape: "pair" | "ellipse" | "track";
    points: Line;
    symbol?: undefined;
    title?: undefined;
  }

  type Feature = Marker | Shape;
}

// A projection takes [longitude, latitude] to Leaflet's plane, [y, x] in degrees of arc, and back.
// None is Mercator, which cannot show a pole.

const RADIANS = Math.PI / 180;
const EARTH_KM = 6371.0088;
const POLAR_FROM = 70;

/**
 * The same meridian, named within 180 degrees of the centre.
 * @param {number} longitude @param {number} centre
 */
export function near(longitude, centre) {
  return longitude - 360 * Math.round((longitude - centre) / 360);
}

/**
 * Equirectangular, with shapes true along one parallel. It repeats to east and west.
 * @returns {Geo.Projection}
 */
export function flat(parallel = 0) {
  const squeeze = Math.cos(parallel * RADIANS);
  return {
    name: "world",
    key: `world ${parallel}`,
    pole: 0,
    forward: ([longitude, latitude]) => [latitude, longitude * squeeze],
    inverse: ({ lat, lng }) => [lng / squeeze, lat],
  };
}

/**
 * Azimuthal equidistant about the north (1) or the south (-1) pole.
 * @param {1 | -1} pole @returns {Geo.Projection}
 */
export function polar(pole) {
  const name = pole > 0 ? "north" : "south";
  return {
    name,
    key: name,
    pole,
    forward([longitude, latitude]) {
      const radius = 90 - pole * latitude;
      const turn = longitude * RADIANS;
      return [-pole * radius * Math.cos(turn), radius * Math.sin(turn)];
    },
    inverse: ({ lat, lng }) => [
      Math.atan2(lng, -pole * lat) / RADIANS,
      pole * (90 - Math.hypot(lat, lng)),
    ],
  };
}

/**
 * The projection that distorts these points least.
 * @param {Geo.Place[]} points
 */
export function suited(points) {
  if (!points.length) return flat();
  const latitudes = points.map(([, latitude]) => latitude);
  const [south, north] = [Math.min(...latitudes), Math.max(...latitudes)];
  if (north >= POLAR_FROM && south > 0) return polar(1);
  if (south <= -POLAR_FROM && north < 0) return polar(-1);
  return flat(north - south > 60 ? 0 : Math.round((north + south) / 10) * 5);
}

/**
 * The middle of the shortest span of longitude that holds all the points.
 * @param {Geo.Place[]} points
 */
export function middleMeridian(points) {
  const sorted = points.map(([longitude]) => near(longitude, 0)).sort((a, b) => a - b);
  let [widest, middle] = [-1, 0];
  sorted.forEach((longitude, index) => {
    const gap = (sorted[index + 1] ?? sorted[0] + 360) - longitude;
    if (gap > widest) [widest, middle] = [gap, longitude + gap / 2 + 180];
  });
  return near(middle, 0);
}

/**
 * A line that takes the short way at each step, running past 180 degrees if it must.
 * @param {Geo.Line} line
 */
export function unwrapped(line, centre = line[0][0]) {
  let previous = centre;
  return line.map(([longitude, latitude]) => {
    previous = near(longitude, previous);
    return [previous, latitude];
  });
}

/**
 * The outline of an error ellipse, from its half axes and the major one's angle from north.
 * @param {Geo.Place} centre @param {Api.ErrorEllipse} shape
 */
export function ellipse([longitude, latitude], { angle_degrees, major_km, minor_km }) {
  const [sin, cos] = [Math.sin(latitude * RADIANS), Math.cos(latitude * RADIANS)];
  return Array.from({ length: 73 }, (_, step) => {
    const along = major_km * Math.cos(step * 5 * RADIANS);
    const across = minor_km * Math.sin(step * 5 * RADIANS);
    const bearing = angle_degrees * RADIANS + Math.atan2(across, along);
    const arc = Math.hypot(along, across) / EARTH_KM;
    const north = Math.sin(arc) * Math.cos(bearing);
    const east = Math.sin(arc) * Math.sin(bearing);
    const outward = cos * Math.cos(arc) - sin * north;
    const up = sin * Math.cos(arc) + cos * north;
    return [
      longitude + Math.atan2(east, outward) / RADIANS,
      Math.atan2(up, Math.hypot(east, outward)) / RADIANS,
    ];
  });
}

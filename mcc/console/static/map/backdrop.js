// What lies under the alerts: land, the graticule and the service areas.

import { get } from "../api.js";
import { unwrapped } from "./projection.js";

const STYLES = {
  land: { stroke: false, fillColor: "#2a3846", fillOpacity: 1 },
  graticule: { color: "#8fa6bd", opacity: 0.16, weight: 1 },
  boundary: { color: "#5e7f9f", opacity: 0.55, weight: 1 },
  ours: { stroke: false, fillColor: "#4aa3ff", fillOpacity: 0.17 },
};

export async function loadLand() {
  const world = await get("/static/vendor/world-atlas/land-50m.json");
  const { features } = topojson.feature(world, world.objects.land);
  return features.flatMap(ringsOf).map((ring) => unwrapped(ring));
}

export async function loadRegions() {
  const { features } = await get("/api/map/regions");
  return features.map((feature) => ({ ...feature.properties, rings: ringsOf(feature) }));
}

/** @param {GeoJSON.Feature} feature */
function ringsOf({ geometry }) {
  if (geometry.type === "Polygon") return geometry.coordinates;
  return geometry.type === "MultiPolygon" ? geometry.coordinates.flat() : [];
}

/** @param {Geo.Region[]} regions @param {Geo.Place} place */
export function regionsAt(regions, [x, y]) {
  return regions.filter(({ rings }) => {
    let inside = false;
    for (const ring of rings) {
      for (let index = 1; index < ring.length; index++) {
        const [[x0, y0], [x1, y1]] = [ring[index - 1], ring[index]];
        if (y0 > y !== y1 > y && x < x0 + ((y - y0) / (y1 - y0)) * (x1 - x0)) inside = !inside;
      }
    }
    return inside;
  });
}

/** @param {Geo.Projection} projection @param {Geo.Ground} ground @param {L.Renderer} renderer */
export function backdrop(projection, { land, regions, mcc }, renderer) {
  const { pole } = projection;
  /** @param {keyof typeof STYLES} style */
  const options = (style) => ({ ...STYLES[style], renderer, interactive: false });
  /** @param {Geo.Line[]} lines */
  const project = (lines) => {
    if (!pole) {
      return [-360, 0, 360].flatMap((shift) =>
        lines.map((line) => line.map(([x, y]) => projection.forward([x + shift, y]))),
      );
    }
    // The far pole would be a ring round everything else.
    const inSight = lines.filter((line) => line.some(([, y]) => y * pole > -50));
    return inSight.map((line) => densified(line).map(projection.forward));
  };
  const ours = regions.filter((region) => mcc && region.mccs?.includes(mcc));
  return [
    L.polygon(project(pole ? land : land.map(closedAtPole)), options("land")),
    ...ours.map((region) => L.polygon(project(region.rings), options("ours"))),
    L.polyline(project(graticule()), options("graticule")),
    L.polyline(project(regions.flatMap(({ rings }) => rings.flatMap(seamless))), options("boundary")),
  ];
}

/**
 * On a flat map, a ring that goes round a pole must be closed along the edge.
 * @param {Geo.Line} ring
 */
export function closedAtPole(ring) {
  const [[start, latitude], [end]] = [ring[0], ring[ring.length - 1]];
  const edge = Math.sign(latitude) * 90;
  return Math.abs(end - start) < 180 ? ring : [...ring, [end, edge], [start, edge]];
}

/**
 * GeoJSON cuts an area at the antimeridian, and the cut is no boundary.
 * @param {Geo.Line} ring
 */
function seamless(ring) {
  const lines = [[ring[0]]];
  ring.slice(1).forEach((point, index) => {
    const isCut = Math.abs(point[0]) === 180 && point[0] === ring[index][0];
    if (isCut) lines.push([point]);
    else lines[lines.length - 1].push(point);
  });
  return lines;
}

/**
 * A straight edge in degrees is a curve about the pole.
 * @param {Geo.Line} line
 */
function densified(line) {
  return line.flatMap(([x, y], index) => {
    const [nextX, nextY] = line[index + 1] ?? [x, y];
    const steps = Math.max(1, Math.ceil(Math.abs(nextX - x)));
    return Array.from({ length: steps }, (_, step) => [
      x + ((nextX - x) * step) / steps,
      y + ((nextY - y) * step) / steps,
    ]);
  });
}

function graticule() {
  const lines = [];
  for (let y = -80; y <= 80; y += 10) lines.push([[-180, y], [180, y]]);
  for (let x = -180; x < 180; x += 30) lines.push([[x, -90], [x, 90]]);
  return lines;
}

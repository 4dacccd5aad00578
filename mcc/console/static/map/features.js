// What to draw for the open sites, and for one site's story.

import { utc } from "../api.js";
import { coordinates, label } from "../words.js";
import { ellipse } from "./projection.js";

export const SOURCES = {
  doppler_a: "Doppler A",
  doppler_b: "Doppler B",
  doa: "DOA",
  encoded: "Encoded",
};

/** @param {Api.Point} point */
const pointOf = ({ longitude, latitude }) => [longitude, latitude];

/** @param {Api.OpenSite[]} sites @param {(site: Api.OpenSite) => void} onclick @returns {Geo.Feature[]} */
export function siteFeatures(sites, onclick) {
  return sites.flatMap((site) => (site.position ? {
    key: `site ${site.reference} ${site.hex_id}`,
    symbol: site.state,
    point: pointOf(site.position),
    title: `${site.hex_id}: ${label(site.state)}, ${coordinates(site.position)}`,
    onclick: () => onclick(site),
  } : []));
}

/** @param {Api.SiteStory} story */
export function storyFeatures(story) {
  const features = story.steps.flatMap(stepFeatures);
  const isMoving = story.site?.state === "tracking" || /dt/i.test(story.site?.kind ?? "");
  if (isMoving) features.push(...track(story.steps));
  if (story.confirmed) {
    const title = `Confirmed position, ${coordinates(story.confirmed)}`;
    features.push({ key: "confirmed", symbol: "fix", point: pointOf(story.confirmed), title });
  }
  return features;
}

/** @param {Api.Step} step @param {number} index */
function stepFeatures(step, index) {
  const features = step.positions.flatMap(/** @returns {Geo.Feature[]} */ (position) => {
    const [key, point] = [`${index} ${position.source}`, pointOf(position)];
    const when = step.detected ? utc(step.detected) : "from a refused message";
    const title = `${SOURCES[position.source]}, ${coordinates(position)}, ${when}`;
    const marker = { key, symbol: position.source, point, title };
    if (!position.ellipse) return [marker];
    const points = ellipse(point, position.ellipse);
    return [marker, { key: `${key} ellipse`, shape: "ellipse", points }];
  });
  const pair = step.positions.filter(({ source }) => source.startsWith("doppler"));
  if (pair.length > 1) features.push({ key: `${index}`, shape: "pair", points: pair.map(pointOf) });
  return features;
}

/**
 * In the order of detection, which is not always that of arrival. The beacon's own fix is best.
 * @param {Api.Step[]} steps @returns {Geo.Feature[]}
 */
function track(steps) {
  /** @param {Api.Step} step @param {Api.ReportedPosition["source"]} wanted */
  const from = (step, wanted) => step.positions.find(({ source }) => source === wanted);
  const fixes = steps
    .filter((step) => step.detected) // What is salvaged from a refused message may be damaged.
    .toSorted((a, b) => Date.parse(a.detected ?? "") - Date.parse(b.detected ?? ""))
    .flatMap((step) => from(step, "encoded") ?? from(step, "doa") ?? []);
  const latest = fixes.at(-1);
  if (!latest) return [];
  const title = `Latest position, ${coordinates(latest)}`;
  return [
    { key: "track", shape: "track", points: fixes.map(pointOf) },
    { key: "latest", symbol: "tracking", point: pointOf(latest), title },
  ];
}

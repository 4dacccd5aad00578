// How values are worded, the same on every page.

import { el } from "./api.js";

/** @typedef {"good" | "warn" | "bad" | "muted" | ""} Tone */

/** @type {Record<Api.OpenSite["state"], [text: string, tone: Tone]>} */
const STATES = {
  unlocated: ["? Unlocated", "warn"],
  unconfirmed: ["○ Unconfirmed", "warn"],
  conflict: ["≠ Conflict", "bad"],
  confirmed: ["◉ Confirmed", "bad"],
  tracking: ["▲ Tracking", "bad"],
  cancelled: ["× Cancelled", "muted"],
};

/** @param {string} text @param {Tone} tone */
export function badge(text, tone) {
  return el("span", { class: `badge ${tone}` }, text);
}

/** @param {Api.OpenSite["state"]} state */
export function stateBadge(state) {
  return badge(...(STATES[state] ?? [state, "warn"]));
}

/** @param {{ hex_id: string, reference: number }} site */
export function siteUrl({ hex_id, reference }) {
  return `/sites/${encodeURIComponent(hex_id)}?${new URLSearchParams({ reference: String(reference) })}`;
}

/**
 * Degrees and decimal minutes, as SIT 185 gives them to a rescue centre.
 * @param {Api.Point} point
 */
export function coordinates({ latitude, longitude }) {
  return `${angle(latitude, 2, "NS")} ${angle(longitude, 3, "EW")}`;
}

/** @param {number} degrees @param {number} digits @param {"NS" | "EW"} hemispheres */
function angle(degrees, digits, hemispheres) {
  const tenths = Math.round(Math.abs(degrees) * 600);
  const whole = String(Math.floor(tenths / 600)).padStart(digits, "0");
  const minutes = ((tenths % 600) / 10).toFixed(1).padStart(4, "0");
  return `${whole}°${minutes}′${hemispheres[+(degrees < 0)]}`;
}

/** @param {number} seconds */
export function duration(seconds) {
  if (seconds < 60) return `${Math.floor(seconds)} s`;
  if (seconds < 2 * 3600) return `${Math.floor(seconds / 60)} min`;
  if (seconds < 48 * 3600) return `${Math.floor(seconds / 3600)} h`;
  return `${Math.floor(seconds / 86400)} days`;
}

/** @param {string} iso @param {string} now */
export function ago(iso, now) {
  const seconds = (Date.parse(now) - Date.parse(iso)) / 1000;
  return seconds < -60 ? `${duration(-seconds)} ahead` : `${duration(Math.max(0, seconds))} ago`;
}

/** @param {number} number @param {string} noun */
export function count(number, noun) {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

/**
 * "country_code" becomes "Country code".
 * @param {string} name
 */
export function label(name) {
  const words = String(name).replaceAll("_", " ");
  const sentence = words.charAt(0).toUpperCase() + words.slice(1);
  return sentence.replace(/\b(id|mmsi|rls|tac|mcc|doa|elt|epirb|plb|ssas|dt|bch)\b/gi, (word) =>
    word.toUpperCase(),
  );
}

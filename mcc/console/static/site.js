// A site's story: the beacon, each input with the reason for its ruling, and each message sent.

import { actionAddress } from "./actions/tasks.js";
import { asFailure, byId, el, find, get, me, utc } from "./api.js";
import { onUpdate } from "./frame.js";
import { poll, redraw } from "./live.js";
import { Chart } from "./map/chart.js";
import { SOURCES, storyFeatures } from "./map/features.js";
import { badge, coordinates, label, siteUrl, stateBadge } from "./words.js";

const COMMANDS = { suppress: "Suppress", force: "Force", request: "Request", "close-site": "Close site" };

const reference = new URLSearchParams(location.search).get("reference");
const chart = new Chart(find(document, ".chart"));
let mayAct = false;
/** @type {string | null} */
let shown = null;

/** @param {string} text @param {string} command @param {Query} fields */
function actionLink(text, command, fields) {
  return el("a", { class: "button", href: actionAddress(command, fields) }, text);
}

/** @param {unknown} value @returns {boolean} */
function isEmpty(value) {
  if (value && typeof value === "object") return Object.values(value).every(isEmpty);
  return (value ?? "") === "";
}

/** @param {unknown} value @returns {string} */
function worded(value) {
  if (typeof value === "boolean") return value ? "Yes" : "No";
  if (Array.isArray(value)) return value.map(worded).join(", ");
  if (typeof value !== "object") return /^\d{4}-\d\d-\d\dT/.test(String(value)) ? utc(String(value)) : String(value);
  const { latitude, longitude } = /** @type {Partial<Api.Point>} */ (value ?? {});
  if (latitude != null && longitude != null) return coordinates({ latitude, longitude });
  return entries(value).map(([name, each]) => `${label(name)}: ${worded(each)}`).join("; ");
}

/** @param {object | null} record @returns {[string, unknown][]} */
function entries(record) {
  return Object.entries(record ?? {}).filter(([, value]) => !isEmpty(value));
}

/** @param {object} record */
function facts(record) {
  return entries(record).flatMap(([name, value]) => [
    el("dt", {}, label(name)),
    el("dd", {}, worded(value)),
  ]);
}

/**
 * Without the things that the beacon is not, and the forms of its ID that are all the same.
 * @param {Api.SiteStory["beacon"]} beacon
 */
function notable(beacon) {
  /** @param {[string, unknown]} entry */
  const isNoise = ([name, value]) =>
    (name.startsWith("is_") && value === false) ||
    (name !== "hex_id" && value === beacon.hex_id);
  return Object.fromEntries(entries(beacon).filter((entry) => !isNoise(entry)));
}

/** @param {Api.SiteStory} story */
function showHeading(story) {
  const { hex_id, site } = story;
  const others = story.other_references.flatMap((other) => [
    " ",
    el("a", { href: siteUrl({ hex_id, reference: other }) }, other),
  ]);
  redraw(
    byId("heading"),
    el("span", { class: "mono" }, hex_id),
    " ",
    site ? stateBadge(site.state) : badge("No open site", "muted"),
  );
  redraw(byId("others"), others.length > 0 && "Other sites of this beacon:", others);
  redraw(
    byId("commands"),
    mayAct &&
      Object.entries(COMMANDS)
        .filter(([command]) => site || command !== "close-site")
        .map(([command, text]) => actionLink(text, command, { hex_id })),
    mayAct &&
      story.reference != null &&
      actionLink("Record outcome", "record-outcome", { hex_id, site: story.reference }),
  );
  redraw(
    byId("summary"),
    facts({
      site: story.reference,
      confirmed_position: story.confirmed,
      position: story.confirmed ? null : site?.position,
      country: story.country,
      vessel_or_aircraft: site?.vessel,
      status_word: site?.status,
      opened: site?.opened,
      last_detected: site?.last_detected,
      recipients: site?.recipients,
    }),
  );
  redraw(byId("beacon"), facts(notable(story.beacon)));
  const registered = story.registration.join("\n");
  redraw(byId("registration"), registered ? el("pre", {}, registered) : el("span", { class: "muted" }, "Not in this MCC's register."));
}

/** @param {Api.ReportedPosition} position */
function positionText(position) {
  const { ellipse } = position;
  if (!ellipse) return coordinates(position);
  const { major_km, minor_km, angle_degrees } = ellipse;
  return `${coordinates(position)}, ellipse ${major_km} by ${minor_km} km at ${angle_degrees}°`;
}

/** @param {Api.Step} step @param {number} index */
function stepItem(step, index) {
  const origin = [step.sit && `SIT ${step.sit}`, step.number && `no. ${step.number}`];
  const heading = [origin.filter(Boolean).join(" ") || label(step.kind), step.sender && `from ${step.sender}`];
  const words = step.action && `${step.input ?? "?"} in ${step.status ?? "?"} → ${step.action}`;
  const distances = entries(step.distances_km).map(([name, km]) => `${label(name)} ${Number(km).toFixed(1)} km`);
  return el(
    "li",
    { class: "step", "data-key": `${step.message_id} ${index}` },
    el("h3", {}, `${utc(step.time)} · ${heading.filter(Boolean).join(" ")} `, words && badge(words, "")),
    el("p", {}, step.reason),
    el("ul", { class: "plain warn" }, (step.warnings ?? []).map((text) => el("li", {}, `▲ ${worded(text)}`))),
    el(
      "dl",
      {},
      facts({
        detected: [step.detected, step.system?.toUpperCase(), step.source && `source ${step.source}`].filter(Boolean),
        ...Object.fromEntries(step.positions.map((each) => [SOURCES[each.source], positionText(each)])),
        flags: entries(step.flags).map(([name, set]) => `${name}=${Number(set)}`),
        distances,
      }),
    ),
    step.text && el("details", {}, el("summary", {}, "Text received"), el("pre", {}, step.text)),
    step.sent.length ? step.sent.map(sentItem) : el("p", { class: "muted" }, "Nothing was sent."),
  );
}

/** @param {Api.Step["sent"][number]} message */
function sentItem({ id, to, sit, number, purpose, text, state, delivered_at, link }) {
  const delivery = delivered_at ? badge(`✓ ${label(state)}`, "good") : badge(`▲ ${label(state)}`, "warn");
  const detail = [`no. ${number}`, purpose, utc(delivered_at), link && `on ${link}`];
  return el(
    "details",
    { class: "sent", "data-key": `sent ${id}` },
    el(
      "summary",
      {},
      el("b", {}, `SIT ${sit} to ${to} `),
      delivery,
      el("span", { class: "muted" }, ` ${detail.filter(Boolean).join(", ")}`),
    ),
    el("pre", {}, text),
    mayAct && actionLink("Retransmit", "retransmit", { to, number }),
  );
}

async function refresh() {
  mayAct = (await me()).role !== "viewer";
  let story;
  try {
    story = await get(`/api/sites/${location.pathname.slice("/sites/".length)}`, { reference });
  } catch (error) {
    const { status = 0, message } = asFailure(error);
    if (![400, 404, 422].includes(status)) throw error;
    redraw(byId("problem"), message);
    byId("story").hidden = true;
    return;
  }
  redraw(byId("problem"));
  byId("story").hidden = false;
  showHeading(story);
  byId("more").hidden = !story.more;
  redraw(byId("steps"), story.steps.map(stepItem));
  const features = storyFeatures(story);
  const picture = JSON.stringify(features);
  if (picture === shown) return;
  chart.show(features);
  if (chart.isFitted || shown === null || shown === "[]") chart.fit(features);
  byId("fit").onclick = () => chart.fit(features);
  shown = picture;
}

chart.addScale();
onUpdate(({ status }) => chart.setStatus(status));
poll(refresh, 2000);

// The full map: every open site, and all the positions of the one that is chosen.

import { byId, el, find, get } from "../api.js";
import { onUpdate } from "../frame.js";
import { poll, redraw } from "../live.js";
import { coordinates, count, siteUrl, stateBadge } from "../words.js";
import { Chart } from "./chart.js";
import { siteFeatures, storyFeatures } from "./features.js";

const chart = new Chart(find(document, ".chart"));
const list = byId("sites");
/** @type {Api.OpenSite[]} */
let sites = [];
/** @type {Api.OpenSite | null} */
let chosen = null;
/** @type {Geo.Feature[]} */
let evidence = [];

/** @param {Api.OpenSite} site */
const isChosen = (site) => site.hex_id === chosen?.hex_id && site.reference === chosen.reference;

function draw() {
  const others = sites.filter((site) => !(isChosen(site) && evidence.length));
  chart.show([...siteFeatures(others, choose), ...evidence]);
  redraw(list, sites.map(entry));
}

/** @param {Api.OpenSite} site */
function entry(site) {
  const key = `${site.reference} ${site.hex_id}`;
  const place = site.position ? coordinates(site.position) : "no position";
  const pressed = String(isChosen(site));
  return el(
    "li",
    { "data-key": key },
    el("button", { class: "mono", "aria-pressed": pressed, onclick: () => choose(site) }, site.hex_id),
    stateBadge(site.state),
    el("small", {}, `${site.kind} · `, el("span", { class: "nowrap" }, place)),
    el("a", { href: siteUrl(site) }, "Story"),
  );
}

async function loadEvidence() {
  if (!chosen) return;
  const site = chosen;
  const story = await get(`/api/sites/${encodeURIComponent(site.hex_id)}`, { reference: site.reference });
  if (site !== chosen) return;
  const isFirst = !evidence.length;
  evidence = storyFeatures(story);
  draw();
  if (isFirst) chart.fit(evidence);
}

/** @param {Api.OpenSite} site */
function choose(site) {
  [chosen, evidence] = [isChosen(site) ? null : site, []];
  draw();
  if (!chosen) chart.view("world");
  list.querySelector("[aria-pressed=true]")?.scrollIntoView({ block: "nearest" });
  loadEvidence().catch(() => {}); // The poll tries again, and reports a failure.
}

onUpdate((latest) => {
  const { total } = latest.sites;
  sites = latest.sites.sites;
  const shown = sites.length < total ? `, ${sites.length} shown` : "";
  redraw(byId("sites-title"), `${count(total, "open site")}${shown}`);
  chart.setStatus(latest.status);
  draw();
});
poll(loadEvidence, 3000);

// The watch screen.

import { asFailure, byId, el, find, post, utc } from "./api.js";
import { identity, unacknowledged } from "./distress.js";
import { onUpdate } from "./frame.js";
import { redraw } from "./live.js";
import { Chart } from "./map/chart.js";
import { siteFeatures } from "./map/features.js";
import { ago, badge, coordinates, duration, label, siteUrl, stateBadge } from "./words.js";

const LATE_SECONDS = 60;

const chart = new Chart(find(document, ".chart"));
const form = byId("acknowledge", HTMLFormElement);
const why = find(form, "[name=why]", HTMLInputElement);
const boxes = () => [...byId("alarms").querySelectorAll("input")];

/** @param {number} shown @param {number} total */
function tally(shown, total) {
  return shown < total ? `${shown} of ${total}` : `${total}`;
}

/** @param {Api.OpenSites} open @param {string} now */
function showSites({ total, sites }, now) {
  const fresh = new Set(unacknowledged().map(identity));
  redraw(byId("site-count"), tally(sites.length, total));
  /** @param {Api.OpenSite} site */
  const isNew = (site) => fresh.has(identity(site));
  const newFirst = sites.toSorted((a, b) => Number(isNew(b)) - Number(isNew(a)));
  redraw(byId("sites"), newFirst.map((site) => siteRow(site, isNew(site), now)));
  byId("no-sites").hidden = total > 0;
  chart.show(siteFeatures(sites, (site) => location.assign(siteUrl(site))));
}

/** @param {Api.OpenSite} site @param {boolean} isNew @param {string} now */
function siteRow(site, isNew, now) {
  const about = [label(site.kind ?? "unknown"), site.country_code, site.vessel].filter(Boolean);
  return el(
    "tr",
    { "data-key": identity(site), class: isNew && "new" },
    el(
      "td",
      { class: "nowrap" },
      stateBadge(site.state),
      el("small", {}, isNew ? el("b", {}, "NEW") : site.status, site.ours && " · to own SPOC"),
    ),
    el(
      "td",
      {},
      el("a", { class: "mono", href: siteUrl(site) }, site.hex_id),
      el("small", {}, about.join(" · ")),
    ),
    el(
      "td",
      {},
      el("span", { class: "nowrap" }, site.position ? coordinates(site.position) : "No position"),
      el("small", {}, site.recipients.length ? `For ${site.recipients.join(", ")}` : "For nobody yet"),
    ),
    el(
      "td",
      { class: "nowrap" },
      site.last_detected && ago(site.last_detected, now),
      el("small", {}, utc(site.last_detected).slice(5)),
    ),
  );
}

/** @param {Api.AlarmList} list @param {boolean} mayAct */
function showAlarms({ total, alarms }, mayAct) {
  redraw(byId("alarm-total"), tally(alarms.length, total));
  redraw(byId("alarms"), alarms.map((alarm) => alarmItem(alarm, mayAct)));
  byId("no-alarms").hidden = total > 0;
  // What the operator is typing stays, even if a colleague clears the last alarm.
  form.hidden = !mayAct || (total === 0 && !why.value);
}

/** @param {Api.RaisedAlarm} alarm @param {boolean} mayAct */
function alarmItem(alarm, mayAct) {
  const words = el(
    "span",
    {},
    el("b", { class: "warn" }, label(alarm.kind)),
    el("span", { class: "muted" }, ` ${utc(alarm.raised_at)}`),
    el("span", { class: "alarm-text" }, alarm.text),
  );
  const box = mayAct && el("input", { type: "checkbox", value: alarm.id });
  return el("li", { "data-key": alarm.id }, el("label", {}, box, words));
}

/** @param {string} key @param {Node} state @param {string} name @param {Child} detail */
function line(key, state, name, detail) {
  const words = el("span", {}, el("b", {}, name), " ", el("span", { class: "muted" }, detail));
  return el("li", { "data-key": key }, state, words);
}

/** @param {Api.LinkState} link @param {string} now */
function linkLine({ name, type, up, last_received }, now) {
  const heard = last_received ? `last input ${ago(last_received, now)}` : "no input yet";
  const state = up ? badge("✓ Up", "good") : badge("× Down", "bad");
  return line(`link ${name}`, state, name, type === name ? heard : `${type}, ${heard}`);
}

/** @param {Api.Leadership} leadership */
function leaderLine({ is_leader, node, leader, epoch }) {
  const [name, term] = [node ?? "This daemon", epoch == null ? "" : `, epoch ${epoch}`];
  if (is_leader) return line("leader", badge("✓ Leads", "good"), name, node && `this daemon${term}`);
  const state = leader ? badge("Standby", "warn") : badge("× No leader", "bad");
  return line("leader", state, name, leader && `${leader} leads${term}`);
}

/** @param {Api.DestinationState} destination */
function destinationLine({ name, waiting, oldest_seconds, link, failing, held, instead }) {
  let state = badge("Sending", "muted");
  if (held) state = badge("‖ Held", "warn");
  else if (failing) state = badge("× Failing", "bad");
  else if (instead) state = badge("→ Rerouted", "warn");
  else if (oldest_seconds > LATE_SECONDS) state = badge("▲ Late", "bad");
  const detail = [
    `${waiting} waiting`,
    waiting > 0 && `oldest ${duration(oldest_seconds ?? 0)}`,
    instead && `goes to ${instead}`,
    link && `on ${link}`,
  ];
  return line(`to ${name}`, state, name, detail.filter(Boolean).join(", "));
}

/** @param {Api.BackupState} backup */
function backupLine({ mcc, by, since, duties }) {
  const detail = [...duties.map(label), `since ${utc(since)}`].join(", ");
  return line(`backup ${mcc}`, badge("Backup", "warn"), `${by} backs up ${mcc}`, detail);
}

/** @param {Api.Instruction} instruction */
function instructionLine({ number, kind, hex_id, to, until, area }) {
  const detail = [to && `for ${to}`, `until ${utc(until)}`, `no. ${number}`];
  const state = badge(label(kind), "warn");
  return line(`order ${number}`, state, [hex_id, area].filter(Boolean).join(", "), detail.filter(Boolean).join(", "));
}

/** @param {Api.Overview} status */
function showSystem(status) {
  const notable = status.destinations.filter((to) => to.waiting || to.failing || to.held || to.instead);
  const inForce = [...status.backups.map(backupLine), ...status.instructions.map(instructionLine)];
  /**
   * With the store away these lists are empty, which is not to say that all is well.
   * @param {string} text
   */
  const quiet = (text) => el("li", { class: "muted" }, status.ready ? text : "Not known here.");
  redraw(
    byId("links"),
    leaderLine(status.leader),
    status.links.toSorted((a, b) => Number(a.up) - Number(b.up)).map((link) => linkLine(link, status.now)),
    notable.length ? notable.map(destinationLine) : quiet("Nothing waits to be sent, and nothing is held."),
  );
  redraw(byId("in-force"), inForce.length ? inForce : quiet("No backup, suppression or request."));
}

byId("tick-all").addEventListener("click", () => {
  const wanted = !boxes().every((box) => box.checked);
  for (const box of boxes()) box.checked = wanted;
});

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const ids = boxes().filter((box) => box.checked).map((box) => Number(box.value));
  const problem = byId("acknowledge-problem");
  if (!ids.length) return redraw(problem, "Tick the alarms to acknowledge.");
  try {
    await post("/api/alarms/acknowledge", { ids, why: why.value });
    form.reset();
    redraw(problem);
  } catch (error) {
    redraw(problem, asFailure(error).message);
  }
});

onUpdate(({ status, sites, alarms, user }) => {
  showSites(sites, status.now);
  showAlarms(alarms, user.role !== "viewer");
  showSystem(status);
  chart.setStatus(status);
});

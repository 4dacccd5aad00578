// The status tables of the quality management system.

import { byId, el, get, utc } from "../api.js";
import { table } from "../parts.js";
import { poll, redraw } from "../live.js";
import { badge } from "../words.js";
import { percent, trendLine } from "./trend.js";

const PAUSE_MILLISECONDS = 15_000;
const OVERDUE_MILLISECONDS = 3 * 86_400_000; // From the start of the last assessed day.
/** @type {Partial<Record<string, [symbol: string, tone: import("../words.js").Tone]>>} */
const LOOKS = { "Green+": ["●", "good"], Green: ["●", "good"], Yellow: ["▲", "warn"], Red: ["■", "bad"] };

/** @param {string} status */
function statusBadge(status) {
  const look = LOOKS[status];
  return look ? badge(`${look[0]} ${status}`, look[1]) : badge(status, "muted");
}

/**
 * The ratio that falls furthest short of its first limit, or else the first.
 * @param {Api.Ratio[]} ratios @returns {Api.Ratio | undefined}
 */
function weakest(ratios) {
  /** @param {Api.Ratio} ratio */
  const margin = ({ good, total, limits }) => (total ? Math.min(good / total - limits[0][1], 0) : 0);
  return ratios.reduce((worst, each) => (margin(each) < margin(worst) ? each : worst), ratios[0]);
}

/** @param {Api.StatusCell} cell @param {boolean} isSuppressed */
function cell({ shown, note, ratios }, isSuppressed) {
  const drawn = weakest(ratios);
  const line = drawn && trendLine(drawn);
  const figures = ratios.map((each) => {
    const detail = ratios.length > 1 ? `${each.detail.replace(" burst", "")}: ` : "";
    const text = `${detail}${each.good}/${each.total}${each.total ? `, ${percent(each.good / each.total)}` : ""}`;
    return el("small", {}, line && each === drawn ? el("b", {}, text) : text);
  });
  return el(
    "td", {},
    el("div", { class: "standing" }, statusBadge(shown), line),
    figures,
    note && el("strong", { class: "warn" }, note),
    isSuppressed && el("strong", { class: "bad" }, "Positions suppressed"),
  );
}

/** @param {Api.StatusColumn[]} columns @param {string[]} fixed */
function head(columns, fixed) {
  const hasGroups = columns.some((each) => each.group);
  const groups = [...new Set(columns.map((each) => each.group))];
  /** @param {string} group */
  const span = (group) => columns.filter((each) => each.group === group).length;
  const first = fixed.map((title) => el("th", { scope: "col", rowspan: hasGroups ? 2 : 1 }, title));
  const titles = columns.map((each) => el("th", { scope: "col" }, each.title.replace(" km", "\u00a0km")));
  if (!hasGroups) return el("thead", {}, el("tr", {}, first, titles));
  const above = groups.map((group) => el("th", { scope: "colgroup", colspan: span(group), class: "group" }, group));
  return el("thead", {}, el("tr", {}, first, above), el("tr", {}, titles));
}

/** @param {Api.StatusTable} table @param {Api.Suppressed[]} suppressed */
function statusTable({ columns, rows }, suppressed) {
  const hasBeacons = rows.some((row) => row.beacon);
  /** @param {Api.StatusRow} row @param {Api.StatusColumn} column */
  const isSuppressed = (row, column) =>
    column.decides_suppression && suppressed.some((each) => each.lut === row.lut && [null, column.satellite].includes(each.satellite));
  const lines = rows.map((row) =>
    el(
      "tr", {},
      el("th", { scope: "row" }, row.lut, " ", el("span", { class: "muted" }, row.mcc), el("small", {}, row.name)),
      hasBeacons && el("td", {}, row.beacon),
      row.cells.map((each, index) => cell(each, isSuppressed(row, columns[index]))),
    ),
  );
  const fixed = hasBeacons ? ["LUT", "Reference beacon"] : ["LUT"];
  return el("div", { class: "scroll", tabindex: 0 }, el("table", { class: "statuses" }, head(columns, fixed), el("tbody", {}, lines)));
}

/** @param {string} id @param {string} title @param {Child} aside @param {Child} content */
function panel(id, title, aside, content) {
  return el("section", { id, class: "panel", "data-key": id }, el("header", {}, el("h2", {}, title), aside && el("span", { class: "muted" }, aside)), content);
}

/** @param {Api.StatusTable} its @param {Api.Suppressed[]} suppressed */
function statusPanel(its, suppressed) {
  if (its.why_not_available) return panel(its.name, its.title, null, el("p", {}, `Not available: ${its.why_not_available}.`));
  const updated = its.last_update ? ` Last update ${utc(its.last_update)}.` : "";
  const overdue = Date.now() - Date.parse(its.day ?? "") > OVERDUE_MILLISECONDS && [badge("▲ Out of date", "warn"), " "];
  return panel(its.name, its.title, [overdue, `Assessed to the end of ${its.day}.${updated}`], statusTable(its, suppressed));
}

/** @param {Api.Suppressed[]} suppressed */
function suppressedPanel(suppressed) {
  const rows = suppressed.map((each) => [
    [each.lut, " ", el("span", { class: "muted" }, each.name)],
    each.satellite_name ?? "All",
    el("span", { class: "nowrap" }, utc(each.since)),
    each.reason,
  ]);
  const content = rows.length ? table(["LUT", "Satellite", "Since (UTC)", "Why"], rows) : el("p", {}, "None.");
  return panel("suppressed", "Suppressed positions", rows.length > 0 && "Their alerts still go out, without the Doppler or DOA position.", content);
}

/** @param {Api.MccStatus[]} mccs */
function mccPanel(mccs) {
  const rows = mccs.map((each) => [
    each.mcc,
    each.backed_up ? badge("▲ Backed up", "warn") : badge("● Operational", "good"),
    each.comment,
    utc(each.last_change),
  ]);
  return panel("mccs", "MCC status", "By the backups recorded here.", table(["MCC", "Status", "Comments", "Last change (UTC)"], rows));
}

poll(async () => {
  const { tables, suppressed, mccs } = await get("/api/qms");
  redraw(byId("quality"), suppressedPanel(suppressed), tables.map((each) => statusPanel(each, suppressed)), mccPanel(mccs));
}, PAUSE_MILLISECONDS);

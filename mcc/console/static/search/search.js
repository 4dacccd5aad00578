// The archive. The address holds the filters, the page and the open message.

import { fill, messageNumber, table, textsOf } from "../parts.js";
import { TIME_FORMAT, hoursFromNow, readTime } from "../times.js";
import { byId, el, find, get, utc } from "../api.js";
import { count as plural } from "../words.js";
import { fullMessage, isReceived, outcome, storyLink } from "./message.js";

/** @typedef {string | null | undefined} Cursor */

const PAGE_SIZE = 50;
const TIMES = ["since", "until"];
const BARE_DAY = /^\d{4}-\d\d-\d\d$/;
const form = byId("filters", HTMLFormElement);
const controls = [...form.elements].filter((each) => each instanceof HTMLInputElement || each instanceof HTMLSelectElement);
const address = () => new URLSearchParams(location.search);
/** @type {string | null} */
let listed = null;

/** @param {Record<string, string | null | undefined>} changes @param {{ newer: Cursor[] } | null} state */
function go(changes, state = history.state) {
  const query = address();
  for (const [name, value] of Object.entries(changes)) {
    if (value) query.set(name, value);
    else query.delete(name);
  }
  history.pushState(state, "", query.size ? `?${query}` : location.pathname);
  show();
}

/** @param {URLSearchParams} query */
function filtersOf(query) {
  const filters = new URLSearchParams();
  for (const { name } of controls) {
    let value = query.get(name)?.trim();
    if (!value) continue;
    if (name === "hex_id") value = value.replaceAll(/\s/g, "");
    if (TIMES.includes(name)) {
      const time = readTime(value);
      if (!time) throw new Error(`${name}: expected a UTC time as ${TIME_FORMAT}.`);
      // A bare day goes as it is, so that `until` includes all of it.
      if (!BARE_DAY.test(value)) value = time;
    }
    filters.set(name, value);
  }
  return filters;
}

/** @param {Api.FoundMessage} message */
function row(message) {
  const key = `${message.direction}/${message.id}`;
  const target = address();
  target.set("message", key);
  /** @param {MouseEvent} event */
  function open(event) {
    const link = event.target instanceof Element && event.target.closest("a");
    if (link && (link !== time || event.ctrlKey || event.metaKey || event.shiftKey)) return;
    event.preventDefault();
    go({ message: key });
  }
  const time = el("a", { href: `?${target}` }, utc(message.time));
  const about = [message.kind, message.country_code, message.vessel].filter(Boolean).join(" · ");
  return el(
    "tr", { "data-key": key, onclick: open },
    [
      time,
      isReceived(message) ? `← from ${message.sender ?? "unknown"}` : `→ to ${message.destination}`,
      message.sit,
      messageNumber(message.number),
      [storyLink(message.hex_id), el("small", {}, about)],
    ].map((cell) => el("td", {}, cell)),
    el("td", { class: "outcome" }, outcome(message)),
  );
}

/**
 * The cursors of the newer pages are kept in the history, since a cursor leads one way only.
 * @param {number} count @param {Cursor} cursor @param {Cursor} next
 */
function pager(count, cursor, next) {
  /** @type {Cursor[]} */
  const newer = history.state?.newer ?? [];
  /** @param {string} text @param {Cursor} enabled @param {Cursor} to @param {Cursor[]} trail */
  const button = (text, enabled, to, trail) => el(
    "button", { type: "button", disabled: !enabled, onclick: () => go({ cursor: to, message: null }, { newer: trail }) }, text,
  );
  return el(
    "div", { class: "row spread pager" },
    el("span", { role: "status" }, `${plural(count, "message")}${cursor || next ? " on this page" : ""}, newest first`),
    el("span", { class: "row" },
      button(cursor && !newer.length ? "Newest" : "Newer", cursor, newer.at(-1), newer.slice(0, -1)),
      button("Older", next, next, [...newer, cursor])),
  );
}

/** @param {URLSearchParams} query */
async function results(query) {
  byId("exports").hidden = true;
  const [filters, cursor] = [filtersOf(query), query.get("cursor")];
  const { messages, next } = await get("/api/messages", { ...Object.fromEntries(filters), cursor, limit: query.get("limit") ?? PAGE_SIZE });
  for (const format of ["csv", "geojson"]) {
    byId(`export-${format}`, HTMLAnchorElement).href = `/api/messages?${new URLSearchParams([...filters, ["format", format]])}`;
  }
  byId("exports").hidden = false;
  if (!messages.length && !next && !cursor) return el("p", { role: "status" }, "No message matches.");
  return [
    pager(messages.length, cursor, next),
    table(["Time (UTC)", "From or to", "SIT", "Number", "Beacon", "Outcome"], messages.map(row)),
  ];
}

async function show() {
  const query = address();
  const key = query.get("message");
  query.delete("message");
  fill(byId("message"), () => key && fullMessage(key, () => go({ message: null })));
  if (listed !== String(query)) {
    listed = String(query);
    for (const control of controls) control.value = query.get(control.name) ?? "";
    await fill(byId("results"), () => results(query));
  }
  for (const each of byId("results").querySelectorAll("[data-key]")) {
    each.ariaCurrent = each.getAttribute("data-key") === address().get("message") ? "true" : null;
  }
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  listed = null;
  go({ ...textsOf(new FormData(form)), cursor: null, message: null }, null);
});
for (const button of form.querySelectorAll("[data-hours]")) {
  button.addEventListener("click", () => {
    find(form, "[name=since]", HTMLInputElement).value = hoursFromNow(-Number(button.getAttribute("data-hours")));
    find(form, "[name=until]", HTMLInputElement).value = "";
    form.requestSubmit();
  });
}
addEventListener("popstate", show);
show();

// What is in force, shown beside the tasks that change it.

import { el, get, utc } from "../api.js";
import { badge, duration } from "../words.js";
import { fill, table } from "../parts.js";
import { actionAddress } from "./tasks.js";

const ANSWER_MILLISECONDS = 30 * 60_000;
const REFRESH_MILLISECONDS = 15_000;

/** @param {string} text @param {string} command @param {Query} fields */
const link = (text, command, fields) => el("a", { href: actionAddress(command, fields) }, text);
/** @param {string} iso */
const minute = (iso) => el("span", { class: "nowrap" }, `${utc(iso).slice(0, 16)}Z`);

/** @param {string} id @param {string} title @param {string[]} headings @param {Child[][]} rows */
function panel(id, title, headings, rows) {
  const body = rows.length ? table(headings, rows) : el("p", { class: "muted" }, "None.");
  return el("section", { id, class: "panel" }, el("h2", {}, title), body);
}

/** @param {Api.Overview} status */
function instructions(status) {
  return panel("instructions", "Instructions in force", ["No.", "What", "Until", ""], status.instructions.map((each) => [
    each.number,
    [{ request: "Request", suppress: "Suppress", force: "Force" }[each.kind], each.to && ` for ${each.to}`,
      el("small", { class: "mono" }, each.hex_id ?? each.area)],
    minute(each.until),
    link("End", "end-instruction", { number: each.number }),
  ]));
}

/** @param {Api.Overview} status */
function destinations(status) {
  const unusual = status.destinations.filter((each) => each.held || each.instead || each.failing || each.waiting);
  return panel("diversions", "Destinations held, rerouted or waiting", ["Destination", "State", "Waiting", ""], unusual.map((each) => [
    each.name,
    [each.held && badge("Held", "warn"), each.instead && badge(`Rerouted to ${each.instead}`, "warn"), each.failing && badge("Failing", "bad")],
    each.waiting ? `${each.waiting}, for ${duration(each.oldest_seconds)}` : "0",
    (each.held || each.instead) && link("Resume", "resume", { to: each.name }),
  ]));
}

/** @param {Api.Overview} status */
function backups(status) {
  return panel("backups", "Backups in force", ["MCC", "Backed up by", "Since", ""], status.backups.map((each) => [
    each.mcc,
    [each.by, el("small", {}, each.duties.join(", ").replace("_", " "))],
    minute(each.since),
    link("Release", "end-backup", { mcc: each.mcc }),
  ]));
}

/**
 * One success in the month is enough (A.003 Annex E, PM 1.1).
 * @param {Api.SpocRecord} record @param {string} now
 */
function spocRow({ spoc, tests }, now) {
  const thisMonth = tests.filter(({ sent }) => utc(sent).slice(0, 7) === utc(now).slice(0, 7));
  const latest = tests.findLast(({ number }) => number);
  const awaited = latest && !latest.acknowledged;
  const inTime = awaited && Date.parse(now) - Date.parse(latest.sent) <= ANSWER_MILLISECONDS;
  const passed = thisMonth.findLast((test) => test.passed);
  let state = badge("Not tested", "muted");
  if (passed) state = badge("✓ Passed", "good");
  else if (inTime) state = badge("… Awaiting answer", "warn");
  else if (thisMonth.length) state = badge(awaited ? "× No answer" : "× Answered late", "bad");
  const shown = passed ?? (inTime ? latest : thisMonth.at(-1));
  const cells = [
    el("span", { class: "nowrap" }, spoc), state, shown && minute(shown.sent),
    el("span", { class: "row" },
      !inTime && link("Test", "spoc-test", { to: spoc }),
      awaited && link("Acknowledge", "spoc-test-acknowledged", { to: spoc })),
  ];
  // What needs the operator comes first.
  return { cells, passed, rank: passed ? 2 : Number(!shown) };
}

/** @param {Api.Overview} status */
async function spocTests(status) {
  const rows = (await get("/api/spoc-tests")).map((record) => spocRow(record, status.now));
  rows.sort((one, other) => one.rank - other.rank);
  const passed = rows.filter((row) => row.passed).length;
  const title = `SPOC tests of ${utc(status.now).slice(0, 7)}: ${passed} of ${rows.length} passed`;
  return panel("spoc-tests", title, ["SPOC", "State", "Sent", ""], rows.map(({ cells }) => cells));
}

/** @type {[show: (status: Api.Overview) => Node | Promise<Node>, commands: string[]][]} */
const BESIDE = [
  [instructions, ["suppress", "force", "request", "end-instruction"]],
  [destinations, ["hold", "reroute", "resume", "undelivered"]],
  [backups, ["start-backup", "end-backup"]],
  [spocTests, ["spoc-test", "spoc-test-acknowledged"]],
];

/** @param {string | null} command */
async function standing(command) {
  const status = await get("/api/status");
  const wanted = BESIDE.filter(([, commands]) => !command || commands.includes(command));
  // A daemon that cannot read its store gives empty lists, which must not pass for "None".
  const doubt = wanted.length > 0 && !status.ready && el("p", { class: "callout caution" }, `This may be incomplete. ${status.why_not_ready}`);
  const panels = await Promise.all(wanted.map(([show]) => show(status)));
  return command ? [doubt, panels] : [el("div", {}, doubt, panels.slice(0, -1)), panels.at(-1)];
}

/**
 * With no command, all of it. Returns a function that refreshes it at once.
 * @param {Element} container @param {string | null} command
 */
export function keepShowing(container, command) {
  const show = () => fill(container, () => standing(command));
  // Not under the pointer or the keyboard, where a row could move just as it is chosen.
  setInterval(() => container.matches(":hover, :focus-within") || show(), REFRESH_MILLISECONDS);
  show();
  return show;
}

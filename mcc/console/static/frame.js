// What is on every page: the clock, who is signed in, new distress and the state of the connection.

import { asFailure, byId, el, get, me, post, utc } from "./api.js";
import { acknowledge, notice, unacknowledged } from "./distress.js";
import { failures, poll, redraw } from "./live.js";
import { canSound, sound, testSound } from "./siren.js";
import { count, label, siteUrl } from "./words.js";

/** @typedef {{ status: Api.Overview, sites: Api.OpenSites, alarms: Api.AlarmList, user: Api.Me }} Update */

const STALE_MILLISECONDS = 8000;
const NAMED_IN_BANNER = 3;
const EVERY_SITE = { limit: 10_000 };
const SWEEP_MILLISECONDS = 5000;

const title = document.title;
/** @type {((update: Update) => void)[]} */
const listeners = [];
const loadedAt = Date.now();
/** @type {Update | null} */
let latest = null;
/** @type {number | null} */
let heardAt = null;
let clockOffset = 0;
let inBanner = unacknowledged();

/**
 * The listener gets an update now, if there is one, and after every poll.
 * @param {(update: Update) => void} listener
 */
export function onUpdate(listener) {
  listeners.push(listener);
  if (latest) listener(latest);
}

function signInUrl() {
  return `/login?${new URLSearchParams({ next: location.pathname + location.search })}`;
}

async function refresh() {
  // Each answer is used alone, so that one failing query cannot hide a new distress.
  const [status, sites, alarms, user] = await Promise.all([
    get("/api/status", {}, STALE_MILLISECONDS).then(showStatus),
    get("/api/sites", {}, STALE_MILLISECONDS).then(noticeSites),
    get("/api/alarms", { open: true }, STALE_MILLISECONDS),
    me(),
  ]);
  latest = { status, sites, alarms, user };
  heardAt = Date.now();
  redraw(byId("who"), `${user.name} (${user.role})`);
  byId("nav-accounts").hidden = user.role !== "administrator";
  show("alarm-count", alarms.total > 0 && `▲ ${count(alarms.total, "alarm")}`);
  tell();
}

function tell() {
  if (latest) for (const listener of listeners) listener(latest);
}

/** @param {Api.OpenSites} answer */
function noticeSites(answer) {
  notice(answer.sites);
  showDistress();
  return answer;
}

/** A new distress may rank below the sites that are listed. */
async function sweep() {
  if (latest && latest.sites.total > latest.sites.sites.length) {
    noticeSites(await get("/api/sites", EVERY_SITE));
  }
}

/** @param {Api.Overview} status */
function showStatus(status) {
  clockOffset = Date.parse(status.now) - Date.now();
  redraw(byId("mcc-name"), status.mcc);
  show("not-ready", !status.ready && `THIS DAEMON IS NOT TAKING ALERTS: ${status.why_not_ready}`);
  return status;
}

/** @param {string} id @param {...Child} content */
function show(id, ...content) {
  byId(id).hidden = !content[0];
  redraw(byId(id), content);
}

function showDistress() {
  inBanner = unacknowledged();
  const more = inBanner.length - NAMED_IN_BANNER;
  byId("distress").hidden = !inBanner.length;
  redraw(
    byId("distress-text"),
    inBanner.length > 0 && `▲ NEW DISTRESS${inBanner.length > 1 ? ` (${inBanner.length})` : ""}`,
    inBanner.slice(0, NAMED_IN_BANNER).map((site) => {
      const link = el("a", { class: "mono", href: siteUrl(site) }, site.hex_id);
      return el("span", { class: "nowrap" }, label(site.kind ?? "beacon"), " ", link);
    }).flatMap((node) => [" ", node]),
    more > 0 && el("span", {}, `and ${more} more`),
  );
}

/** Returns a heading for the trouble, or null while the page is up to date. */
function showConnection() {
  const errors = failures();
  const isSignedOut = errors.some((error) => error.status === 401);
  const isLate = Date.now() - (heardAt ?? loadedAt) > STALE_MILLISECONDS;
  const refusal = errors.find((error) => error.status !== 0);
  if (isSignedOut && !heardAt) location.replace(signInUrl());
  let trouble = null;
  if (isSignedOut) trouble = "SIGNED OUT";
  else if (refusal) trouble = "NOT UPDATING";
  else if (errors.length || isLate) trouble = "CONNECTION LOST";
  document.body.classList.toggle("stale", trouble !== null);
  if (!trouble) show("connection");
  else {
    const since = heardAt ? ` Last update ${utc(heardAt + clockOffset)}.` : "";
    const remedy = isSignedOut ? el("a", { href: signInUrl() }, "Sign in") : refusal?.message;
    show("connection", `${trouble}. New alerts may not appear here.${since} `, remedy ?? "Retrying.");
  }
  return trouble;
}

// The clock has its own timer, so that a request that hangs cannot freeze the warning.
function tick() {
  byId("clock").textContent = utc(Date.now() + clockOffset).replace("Z", " UTC");
  showDistress();
  const warnings = [inBanner.length && `(${inBanner.length}) NEW DISTRESS`, showConnection()];
  document.title = [...warnings, title].filter(Boolean).join(" · ");
  redraw(byId("sound"), canSound() ? "Test sound" : "Sound is off: turn on");
  byId("sound").classList.toggle("warn", !canSound());
}

byId("distress-seen").addEventListener("click", () => {
  acknowledge(inBanner);
  tick();
  tell();
});
byId("sound").addEventListener("click", testSound);
byId("sign-out").addEventListener("click", async () => {
  try {
    await post("/logout");
  } catch (error) {
    if (asFailure(error).status !== 401) return redraw(byId("sign-out"), "Still signed in: try again");
  }
  location.assign("/login");
});

poll(tick, 500);
poll(() => inBanner.length && sound(), 3000);
poll(refresh);
poll(sweep, SWEEP_MILLISECONDS);

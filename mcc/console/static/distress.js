// Which sites nobody at this browser has acknowledged. It is shared by tabs and outlasts a reload.
// A site stays here even if it closes first: someone who was away must still learn of it.

/** @typedef {Pick<Api.OpenSite, "reference" | "hex_id" | "opened" | "kind">} Noticed */

const KEY = "mcc.distress";
const REMEMBERED = 20_000;

/** @type {{ seen: string[], waiting: Noticed[] }} */
let state = { seen: [], waiting: [] };
let storageWorks = true;

/** @param {Noticed} site */
export const identity = (site) => `${site.reference} ${site.hex_id} ${site.opened}`;

function load() {
  try {
    const stored = storageWorks && JSON.parse(localStorage.getItem(KEY) ?? "null");
    if (Array.isArray(stored?.seen) && Array.isArray(stored.waiting)) state = stored;
  } catch {
    // The copy in memory serves.
  }
  return state;
}

/** @param {typeof state} changed */
function save(changed) {
  state = changed;
  try {
    localStorage.setItem(KEY, JSON.stringify(state));
  } catch {
    storageWorks = false;
  }
}

export function unacknowledged() {
  return load().waiting;
}

/** @param {Noticed[]} sites */
export function notice(sites) {
  const { seen, waiting } = load();
  const known = new Set([...seen, ...waiting.map(identity)]);
  const fresh = sites
    .filter((site) => !known.has(identity(site)))
    .map(({ reference, hex_id, opened, kind }) => ({ reference, hex_id, opened, kind }));
  if (fresh.length) save({ seen, waiting: [...fresh, ...waiting] });
}

/** @param {Noticed[]} sites */
export function acknowledge(sites) {
  const { seen, waiting } = load();
  const done = new Set(sites.map(identity));
  save({
    seen: [...seen, ...done].slice(-REMEMBERED),
    waiting: waiting.filter((site) => !done.has(identity(site))),
  });
}

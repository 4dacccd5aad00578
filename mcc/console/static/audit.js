// Who did what, when and why.

import { byId, el, get, utc } from "./api.js";
import { badge } from "./words.js";
import { fill, table } from "./parts.js";
import { TIME_FORMAT, readTime } from "./times.js";

const PAGE_SIZE = 100;

/** @param {Api.Action} entry */
function row(entry) {
  return [
    el("span", { class: "nowrap" }, utc(entry.at)),
    entry.by || el("span", { class: "muted" }, "unknown"),
    [
      entry.message_id ? el("a", { href: `/search?message=in/${entry.message_id}` }, entry.action || "unreadable") : entry.action,
      el("small", {}, entry.detail),
    ],
    entry.why,
    entry.refusal && [badge("Refused", "bad"), el("small", {}, entry.refusal)],
  ];
}

fill(byId("trail"), async () => {
  const asked = new URLSearchParams(location.search).get("before");
  byId("before", HTMLInputElement).value = asked ?? "";
  if (asked && !readTime(asked)) throw new Error(`Expected a UTC time as ${TIME_FORMAT}.`);
  // As given, for a Date would drop the microseconds that tell two entries apart.
  const before = asked && (/\.\d/.test(asked) ? asked : readTime(asked));
  const entries = await get("/api/audit", { limit: PAGE_SIZE, before });
  if (!entries.length) return el("p", {}, "Nothing is recorded.");
  return [
    table(["Time (UTC)", "Who", "What", "Why", "Refusal"], entries.map(row)),
    entries.length >= PAGE_SIZE && el("p", {}, el("a", { class: "button", href: `?${new URLSearchParams({ before: entries[entries.length - 1].at })}` }, "Older")),
  ];
});

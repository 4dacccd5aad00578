// Orders a report, and hands it over as a file.

import { byId, el, find, get } from "../api.js";
import { callout, fill, textsOf } from "../parts.js";

const KEPT_MILLISECONDS = 60_000;
/** @param {number} y @param {number} m @param {number} d */
const day = (y, m, d) => new Date(Date.UTC(y, m, d)).toISOString().slice(0, 10);
/** @type {Record<string, (y: number, m: number, d: number) => [since: string, until: string]>} */
const PERIODS = {
  Yesterday: (y, m, d) => [day(y, m, d - 1), day(y, m, d - 1)],
  "Last 30 days": (y, m, d) => [day(y, m, d - 29), day(y, m, d)],
  "Last month": (y, m) => [day(y, m - 1, 1), day(y, m, 0)],
  "Last year": (y) => [day(y - 1, 0, 1), day(y, 0, 0)],
};

/** @param {Api.Offered} report */
function choice({ name, title }) {
  const [, subject, source] = /^(.*?)(?: \((.*)\))?$/.exec(title) ?? ["", title];
  const checked = name === new URLSearchParams(location.search).get("report");
  return el("label", {}, el("input", { type: "radio", name: "report", value: name, required: true, checked }), subject, el("small", {}, source));
}

/** @param {[string, (typeof PERIODS)[string]]} period */
function shortcut([text, days]) {
  const onclick = () => {
    const now = new Date();
    const [since, until] = [byId("since", HTMLInputElement), byId("until", HTMLInputElement)];
    [since.value, until.value] = days(now.getUTCFullYear(), now.getUTCMonth(), now.getUTCDate());
  };
  return el("button", { type: "button", onclick }, text);
}

/**
 * Not through `get`: a report may take minutes, and is bytes.
 * @param {Record<string, string>} fields @param {AbortSignal} signal
 */
async function download({ report, ...options }, signal) {
  if (!report) throw new Error("Choose a report.");
  const url = `/api/reports/${encodeURIComponent(report)}?${new URLSearchParams(options)}`;
  let response, body;
  try {
    response = await fetch(url, { signal, cache: "no-store" });
    body = await (response.ok ? response.blob() : response.json());
  } catch {
    if (signal.aborted) return callout("caution", "Cancelled.");
    throw new Error("The daemon did not answer.");
  }
  if (!response.ok) throw new Error(body.detail);
  const name = response.headers.get("Content-Disposition")?.match(/filename="(.*)"/)?.[1] ?? report;
  const href = URL.createObjectURL(body);
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_MILLISECONDS);
  return callout("success", `${name} is in your downloads.`);
}

const form = byId("order", HTMLFormElement);
form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const fields = textsOf(new FormData(form));
  const fieldset = find(form, "fieldset", HTMLFieldSetElement);
  const order = new AbortController();
  const cancel = el("button", { type: "button", onclick: () => order.abort() }, "Cancel");
  fieldset.disabled = true;
  byId("result").replaceChildren(callout("", "The report is being written. Leaving this page cancels it. ", cancel));
  byId("result").replaceChildren(await download(fields, order.signal).catch((error) => callout("failure", error.message)));
  fieldset.disabled = false;
});

byId("periods").append(...Object.entries(PERIODS).map(shortcut));
fill(byId("choices"), async () => (await get("/api/reports")).map(choice));

// What the pages with forms and tables share.

import { el } from "./api.js";

export const messageNumber = (number) => (number == null ? "" : String(number).padStart(5, "0"));

export function callout(tone, ...children) {
  return el("p", { class: `callout ${tone}`, role: tone === "failure" ? "alert" : "status" }, children);
}

export function table(headings, rows) {
  const cells = (row) => (row instanceof Node ? row : el("tr", {}, row.map((cell) => el("td", {}, cell))));
  return el(
    "table", {},
    el("thead", {}, el("tr", {}, headings.map((heading) => el("th", { scope: "col" }, heading)))),
    el("tbody", {}, rows.map(cells)),
  );
}

// Shows what `produce` gives, or why it failed. A slow answer never replaces a later one.
const latest = new WeakMap();
export async function fill(container, produce) {
  const turn = {};
  latest.set(container, turn);
  container.setAttribute("aria-busy", "true");
  let content;
  try {
    content = await produce();
  } catch (error) {
    content = callout("failure", error.message);
  }
  if (latest.get(container) !== turn) return;
  container.replaceChildren(...[content].flat(Infinity).filter(Boolean));
  container.removeAttribute("aria-busy");
}

// The form is locked until the answer has come, so that a double click sends once.
export function onSubmit(form, result, produce) {
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const data = new FormData(form);
    const fieldset = form.querySelector("fieldset");
    if (fieldset.disabled) return;
    fieldset.disabled = true;
    await fill(result, () => produce(data));
    fieldset.disabled = false;
  });
}

export function mayNotAct(user) {
  return callout("caution", `${user.name} is a viewer, and may not act. An operator or administrator can.`);
}

// What the pages with forms and tables share.

import { asFailure, el, find, nodesOf } from "./api.js";

/** @param {number | null} number */
export const messageNumber = (number) => (number == null ? "" : String(number).padStart(5, "0"));

/** @param {"success" | "caution" | "failure" | ""} tone @param {...Child} children */
export function callout(tone, ...children) {
  return el("p", { class: `callout ${tone}`, role: tone === "failure" ? "alert" : "status" }, children);
}

/** @param {string[]} headings @param {(Node | Child[])[]} rows */
export function table(headings, rows) {
  /** @param {Node | Child[]} row */
  const cells = (row) => (row instanceof Node ? row : el("tr", {}, row.map((cell) => el("td", {}, cell))));
  return el(
    "table", {},
    el("thead", {}, el("tr", {}, headings.map((heading) => el("th", { scope: "col" }, heading)))),
    el("tbody", {}, rows.map(cells)),
  );
}

/** @type {WeakMap<Element, object>} */
const latest = new WeakMap();

/**
 * Shows what `produce` gives, or why it failed. A slow answer never replaces a later one.
 * @param {Element} container @param {() => Child | Promise<Child>} produce
 */
export async function fill(container, produce) {
  const turn = {};
  latest.set(container, turn);
  container.setAttribute("aria-busy", "true");
  let content;
  try {
    content = await produce();
  } catch (error) {
    content = callout("failure", asFailure(error).message);
  }
  if (latest.get(container) !== turn) return;
  container.replaceChildren(...nodesOf(content));
  container.removeAttribute("aria-busy");
}

/**
 * The values of a form that has no file.
 * @param {FormData} data
 */
export const textsOf = (data) => Object.fromEntries([...data].map(([name, value]) => [name, String(value)]));

/**
 * The form is locked until the answer has come, so that a double click sends once.
 * @param {HTMLFormElement} form @param {Element} result @param {(data: FormData) => Promise<Child>} produce
 */
export function onSubmit(form, result, produce) {
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const data = new FormData(form);
    const fieldset = find(form, "fieldset", HTMLFieldSetElement);
    if (fieldset.disabled) return;
    fieldset.disabled = true;
    await fill(result, () => produce(data));
    fieldset.disabled = false;
  });
}

/** @param {Api.Me} user */
export function mayNotAct(user) {
  return callout("caution", `${user.name} is a viewer, and may not act. An operator or administrator can.`);
}

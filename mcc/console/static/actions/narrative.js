// The standards' message templates. {THIS} is filled in here, and [THIS] by the operator.

import { el } from "../api.js";
import { setValue, textOf } from "./fields.js";

const PLACEHOLDER = /\[[^[\]]*\]|<[^<>]*>/g;

/** @param {string} text */
export function placeholders(text) {
  return [...text.matchAll(PLACEHOLDER)];
}

/** @param {Actions.Template} template @param {string} mcc @param {Actions.Control | undefined} to */
function filled(template, mcc, to) {
  const now = new Date();
  const [year, month, day, hour, minute] = now.toISOString().split(/\D/);
  const monthName = now.toLocaleString("en", { month: "long", timeZone: "UTC" }).toUpperCase();
  return template.lines.join("\n")
    .replaceAll("{MCC}", mcc)
    .replaceAll("{DD MM YY}", `${day} ${month} ${year.slice(2)}`)
    .replaceAll("{HHHH UTC, DD MONTH YEAR}", `${hour}${minute} UTC, ${day} ${monthName} ${year}`)
    .replaceAll("[ADDRESSEE]", (placeholder) => to?.value.trim().toUpperCase() || placeholder);
}

/** @param {HTMLTextAreaElement} textarea */
function placeholderGuide(textarea) {
  const count = el("span", { id: "placeholders", role: "status" });
  const next = el("button", { type: "button" }, "Go to the next");
  const guide = el("p", { class: "callout caution placeholders" }, count, next);
  next.addEventListener("click", () => {
    const left = placeholders(textarea.value);
    const found = left.find(({ index }) => index >= textarea.selectionEnd) ?? left[0];
    // Focusing scrolls to the caret, but not to a selection.
    textarea.setSelectionRange(found.index, found.index);
    textarea.focus();
    textarea.setSelectionRange(found.index, found.index + found[0].length);
  });
  function update() {
    const left = placeholders(textarea.value);
    guide.hidden = !left.length;
    count.textContent = left.length ? `${left.length} still to fill in, starting with ${left[0][0]}` : "";
  }
  textarea.addEventListener("input", update);
  update();
  return guide;
}

/** @param {number} sit @param {Actions.Field[]} fields @param {string} mcc */
export async function offerTemplates(sit, fields, mcc) {
  const text = textOf(fields);
  const to = fields.find(({ name }) => name === "to")?.input;
  text.input.after(placeholderGuide(text.input));

  const response = await fetch(new URL("templates.json", import.meta.url));
  /** @type {Actions.Template[]} */
  const all = await response.json();
  const templates = all.filter((template) => template.sit === sit);
  /** @param {Actions.Template} template */
  const option = (template) => {
    const label = template.source ? `${template.name} (${template.source})` : template.name;
    return el("option", { value: String(templates.indexOf(template)) }, label);
  };
  const groups = [...new Set(templates.map(({ group }) => group))].map((label) =>
    el("optgroup", { label }, ...templates.filter(({ group }) => group === label).map(option)));
  const picker = el("select", { id: "template" }, el("option", { value: "" }, "Choose a template"), ...groups);
  let inserted = "";
  let chosen = "";
  picker.addEventListener("change", () => {
    const edited = text.input.value.trim() && text.input.value !== inserted;
    if (!picker.value || (edited && !confirm("Replace the text that you have written?"))) {
      picker.value = chosen;
      return;
    }
    chosen = picker.value;
    inserted = filled(templates[Number(chosen)], mcc, to);
    setValue(text.input, inserted);
    text.input.setSelectionRange(0, 0);
    text.input.scrollTop = 0;
  });
  text.node.before(el("div", { class: `entry${to ? "" : " whole"}` }, el("label", { for: "template" }, "Template"), picker));
}

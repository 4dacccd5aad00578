// Form controls from a command's JSON schema.

import { asFailure, el } from "../api.js";
import { sentenceCase } from "./tasks.js";
import { TIME_FORMAT, hoursFromNow, readTime } from "../times.js";

const NOT_ASKED = ["command", "by", "why"];
/** @type {Record<string, string>} */
const LABELS = {
  hex_id: "Beacon hex ID", to: "Destination", mcc: "MCC", backup: "Backup MCC", tac: "TAC number",
  radius_nm: "Radius (NM)", position_change_km: "Position change (km)", doppler_error_km: "Doppler error (km)",
};
/** @type {Record<string, string>} */
const SUGGESTIONS = { to: "destinations", instead: "destinations", only_for: "spocs", mcc: "mccs", backup: "mccs" };
const ENDINGS = { "+1 h": 1, "+6 h": 6, "+24 h": 24, "+7 d": 168 };
const USUAL_HOURS = 6;

/** @param {Api.JsonSchema} property @param {Api.JsonSchema} root @returns {Api.JsonSchema} */
function plainSchema(property, root) {
  const { anyOf, $ref, ...rest } = property;
  const inner = $ref ? root.$defs?.[$ref.replace(/.*\//, "")] : anyOf?.find((each) => each.type !== "null");
  return inner ? { ...plainSchema(inner, root), ...rest } : rest;
}

/** @param {string} text @param {Api.JsonSchema} schema */
function readNumber(text, schema) {
  const whole = schema.type === "integer";
  if (!(whole ? /^[+-]?\d+$/ : /^[+-]?(\d+\.?\d*|\.\d+)$/).test(text)) {
    throw new RangeError(whole ? "Expected a whole number." : "Expected a decimal number, such as -12.5.");
  }
  return Number(text);
}

/** @param {string} name @param {string} text @param {Api.JsonSchema} schema @returns {unknown} */
function readValue(name, text, schema) {
  if (schema.format === "date-time") {
    const time = readTime(text);
    if (!time) throw new RangeError(`Expected a UTC time as ${TIME_FORMAT}.`);
    return time;
  }
  if (schema.type === "integer" || schema.type === "number") return readNumber(text, schema);
  if (schema.type === "array") {
    return text.split(/[\s,]+/).filter(Boolean).map((item) => readValue(name, item, schema.items ?? {}));
  }
  if (schema.type === "object") return JSON.parse(text);
  if (name === "hex_id") {
    // A SIT 185 prints the ID in groups.
    const digits = text.replaceAll(/\s/g, "").toUpperCase();
    if (!/^[0-9A-F]{15}([0-9A-F]{8})?$/.test(digits)) {
      throw new RangeError(`Expected 15 or 23 hexadecimal digits. This has ${digits.length} characters.`);
    }
    return digits;
  }
  return name in SUGGESTIONS || name === "forward_to" ? text.toUpperCase() : text;
}

/** @param {string} name @param {Api.JsonSchema} schema @param {Actions.Task} task */
function control(name, schema, task) {
  if (schema.type === "boolean") return el("input", { type: "checkbox" });
  if (schema.enum) {
    const options = [...(schema.default == null ? [""] : []), ...schema.enum];
    return el("select", {}, ...options.map((value) => el("option", { value }, String(value))));
  }
  if (name === "text" || schema.type === "object") return el("textarea", { rows: "17", spellcheck: "false" });
  const input = el("input", { type: "text", autocomplete: "off", spellcheck: "false" });
  if (name in SUGGESTIONS) input.setAttribute("list", (name === "to" && task.to) || SUGGESTIONS[name]);
  if (schema.format === "date-time") input.placeholder = TIME_FORMAT;
  return input;
}

/** @param {Actions.Control} input @param {string} value */
export function setValue(input, value) {
  input.value = value;
  input.dispatchEvent(new Event("input", { bubbles: true }));
}

/** @param {string} name @param {Actions.Control} input */
function timeShortcuts(name, input) {
  const buttons = Object.entries(name === "until" ? ENDINGS : { Now: 0 }).map(([label, hours]) => {
    const button = el("button", { type: "button" }, label);
    button.addEventListener("click", () => setValue(input, hoursFromNow(hours)));
    return button;
  });
  return el("div", { class: "shortcuts" }, ...buttons);
}

/** @param {string} name @param {Api.JsonSchema} schema @param {Actions.Task} task */
function hintOf(name, schema, task) {
  const described = task.hints[name] ?? schema.description ?? "";
  // Its example of a time is for the command line.
  const hints = [described.replaceAll("`", "").replace(/, such as [\d-]+T[\d:]+/, "")];
  if (task.need.includes(name)) hints[0] = hints[0].replace(/ By default.*/s, "");
  if (schema.type === "array") hints.push("Separate them with commas.");
  if (name.endsWith("latitude")) hints.push("Decimal degrees; south is negative.");
  if (name.endsWith("longitude")) hints.push("Decimal degrees; west is negative.");
  return hints.join(" ");
}

/**
 * @param {string} name
 * @param {Api.JsonSchema} schema
 * @param {Actions.Task} task
 * @param {string | null} given
 * @returns {Actions.Field}
 */
function field(name, schema, task, given) {
  const isTime = schema.format === "date-time";
  const isFlag = schema.type === "boolean";
  const required = task.schema.required?.includes(name) || task.need.includes(name);
  const label = (task.labels[name] ?? LABELS[name] ?? sentenceCase(name)) + (isTime ? " (UTC)" : "");
  const input = control(name, schema, task);
  Object.assign(input, { name, id: `field-${name}` });
  input.setAttribute("aria-describedby", `hint-${name}`);
  if (isFlag && input instanceof HTMLInputElement) {
    input.checked = given == null ? Boolean(schema.default) : /^(true|yes|1)$/i.test(given);
  } else {
    input.required = required;
    input.value = given ?? (name === "until" ? hoursFromNow(USUAL_HOURS) : String(schema.default ?? ""));
  }
  const optional = required || isFlag || schema.enum ? [] : [el("span", { class: "optional" }, " optional")];
  const node = el(
    "div", { class: `entry${input.tagName === "TEXTAREA" ? " whole" : ""}` },
    el("label", { for: input.id }, label, ...optional),
    input,
    ...(isTime ? [timeShortcuts(name, input)] : []),
    el("small", { id: `hint-${name}` }, hintOf(name, schema, task)),
  );
  input.addEventListener("input", () => input.setCustomValidity(""));

  // Undefined if it is empty or wrong. A wrong one is marked, for the form to report.
  function read() {
    if (isFlag && input instanceof HTMLInputElement) return input.checked;
    if (!input.value.trim()) return undefined;
    try {
      return readValue(name, name === "text" ? input.value : input.value.trim(), schema);
    } catch (error) {
      input.setCustomValidity(asFailure(error).message);
      return undefined;
    }
  }
  return { name, label, node, input, read };
}

/** @param {Actions.Task} task @param {URLSearchParams} query */
export function fieldsOf(task, query) {
  return Object.entries(task.schema.properties ?? {})
    .filter(([name]) => !NOT_ASKED.includes(name) && !task.omit.includes(name))
    .map(([name, property]) => field(name, plainSchema(property, task.schema), task, query.get(name)));
}

/**
 * The field that holds the message, of a task that has one.
 * @param {Actions.Field[]} fields
 */
export function textOf(fields) {
  const text = fields.find(({ name }) => name === "text");
  if (!(text?.input instanceof HTMLTextAreaElement)) throw new Error("This command takes no text.");
  return { node: text.node, input: text.input };
}

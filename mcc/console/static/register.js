// The beacon register: look-up and import.

import { asFailure, byId, el, find, get, me, post } from "./api.js";
import { count } from "./words.js";
import { callout, fill, mayNotAct, onSubmit } from "./parts.js";
import { actionAddress } from "./actions/tasks.js";

/** @param {string} hexId */
async function lookUp(hexId) {
  const story = el("a", { class: "button", href: `/sites/${encodeURIComponent(hexId)}` }, "The site's story");
  let found;
  try {
    found = await get(`/api/register/${encodeURIComponent(hexId)}`);
  } catch (error) {
    const { status, message } = asFailure(error);
    if (status !== 404) throw error;
    return [callout("caution", message), story];
  }
  /** @param {string} text @param {string} command */
  const link = (text, command) => el("a", { class: "button", href: actionAddress(command, { hex_id: found.hex_id }) }, text);
  return [
    el("h3", { class: "mono" }, found.hex_id),
    el("pre", {}, found.lines.join("\n")),
    el("div", { class: "row" }, story,
      (await me()).role !== "viewer" && [link("Send to an MCC", "send-registration"), link("Remove", "unregister-beacon")]),
  ];
}

const asked = new URLSearchParams(location.search).get("hex_id")?.replaceAll(/\s/g, "").toUpperCase();
if (asked) {
  byId("hex-id", HTMLInputElement).value = asked;
  fill(byId("entry"), () => lookUp(asked));
}

const form = byId("import", HTMLFormElement);
onSubmit(form, byId("imported"), async (data) => {
  const { imported, problems } = await post("/api/register/import", data);
  form.reset();
  return [
    callout(imported ? "success" : "failure", `${count(imported, "beacon")} imported.`),
    problems.length > 0 && [callout("caution", "These rows need a look:"), el("ul", {}, problems.map((problem) => el("li", {}, problem)))],
  ];
});

fill(byId("imported"), async () => {
  const user = await me();
  find(form, "fieldset", HTMLFieldSetElement).disabled = user.role === "viewer";
  return user.role === "viewer" && mayNotAct(user);
});

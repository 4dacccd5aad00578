// Accounts, roles and API tokens.

import { byId, el, find, get, me, post, send, utc } from "./api.js";
import { callout, fill, onSubmit, table, textsOf } from "./parts.js";

/** @typedef {`/api/users/${string}`} AccountPath */

const ROLES = ["viewer", "operator", "administrator"];

/** @param {AccountPath} path @param {string} why */
const remove = (path, why) => send("DELETE", `${path}?${new URLSearchParams({ why })}`).then(() => null);
/** @param {AccountPath} path @param {object} body */
const amend = (path, body) => send("PATCH", path, body).then(() => null);

/** @param {string} label @param {HTMLInputElement | HTMLSelectElement} input */
function entry(label, input) {
  input.id = `account-${input.name}`;
  return el("div", { class: "entry whole" }, el("label", { for: input.id }, label), input);
}

/** @param {Api.Role} chosen */
const roleEntry = (chosen) => entry("Role", el("select", { name: "role" }, ROLES.map((role) => el("option", { selected: role === chosen }, role))));
const passwordEntry = () => entry("Password", el("input", { name: "password", type: "password", required: true, autocomplete: "new-password" }));

/**
 * A button that opens a form. `act` takes its values, and may give more to show.
 * @param {string} label
 * @param {string} title
 * @param {() => Child} entries
 * @param {(values: Record<string, string>) => Promise<Child>} act
 */
function change(label, title, entries, act) {
  function open() {
    const result = el("div", { id: "changed" });
    const form = el("form", {}, el("fieldset", {},
      el("div", { class: "entries" }, entries(), entry("Why", el("input", { name: "why", required: true, autocomplete: "off" }))),
      el("div", { class: "row" },
        el("button", { class: "primary" }, "Confirm"),
        el("button", { type: "button", onclick: () => byId("change").replaceChildren() }, "Cancel"))));
    onSubmit(form, result, async (data) => {
      const more = await act(textsOf(data));
      form.remove();
      list();
      return [callout("success", "✓ Done."), more];
    });
    byId("change").replaceChildren(el("h3", {}, title), result, form);
    find(form, "input, select").focus();
  }
  return el("button", { type: "button", onclick: open }, label);
}

/** @param {Api.Account} account @param {AccountPath} path */
function tokens({ name, tokens: held }, path) {
  return held.map((token) => el(
    "div", { class: "token" },
    el("span", {}, token.label || "Unlabelled", el("small", {}, `${token.id}, ${token.expires_at ? `until ${utc(token.expires_at)}` : "no expiry"}`)),
    change("Revoke", `Revoke token ${token.id} of ${name}`, () => [], ({ why }) => remove(`${path}/tokens/${token.id}`, why)),
  ));
}

/** @param {Api.Account} account @param {Api.Me} user */
function row(account, user) {
  const { name, role } = account;
  /** @type {AccountPath} */
  const path = `/api/users/${encodeURIComponent(name)}`;
  const isOther = name !== user.name;
  const tokenEntries = () => [
    entry("Label", el("input", { name: "label", required: true })),
    entry("Days until it expires (empty for never)", el("input", { name: "days", type: "number", min: 1, value: 90 })),
  ];
  /** @param {Record<string, string>} values */
  async function addToken({ days, ...rest }) {
    const { token } = await post(`${path}/tokens`, { ...rest, days: days ? Number(days) : null });
    return [el("p", {}, `Copy it now: it is not shown again. It has the role ${role}.`), el("pre", { id: "token" }, token)];
  }
  return [
    [name, !isOther && el("small", {}, "you")], role, tokens(account, path),
    el("div", { class: "shortcuts" },
      change("Password", `Set the password of ${name}, and end their sessions`, passwordEntry, (body) => amend(path, body)),
      change("New token", `A new API token for ${name}`, tokenEntries, addToken),
      isOther && change("Role", `Change the role of ${name}`, () => roleEntry(role), (body) => amend(path, body)),
      isOther && change("Remove", `Remove ${name}, with all sessions and tokens`, () => [], ({ why }) => remove(path, why))),
  ];
}

function list() {
  fill(byId("users"), async () => {
    const user = await me();
    if (user.role !== "administrator") return callout("caution", "Only an administrator may see or change the accounts.");
    const entries = () => [entry("Name", el("input", { name: "name", required: true, autocomplete: "off" })), roleEntry("viewer"), passwordEntry()];
    return [
      table(["Name", "Role", "API tokens", "Change"], (await get("/api/users")).map((account) => row(account, user))),
      el("p", {}, change("Add an account", "A new account", entries, async (body) => void (await post("/api/users", body)))),
    ];
  });
}

list();

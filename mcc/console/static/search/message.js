// One archived message: as a row's words, and in full.

import { actionAddress } from "../actions/tasks.js";
import { callout, messageNumber } from "../parts.js";
import { el, get, me, utc } from "../api.js";

/** @param {Api.FoundMessage} message */
export const isReceived = (message) => message.direction === "in";
/** @param {Api.WholeMessage} message */
const isCommand = (message) => isReceived(message) && message.text.startsWith("{");

/** @param {Api.FoundMessage} message */
export function outcome(message) {
  if (message.refusal) return [el("span", { class: "badge bad" }, "Refused"), el("small", {}, message.refusal)];
  if (isReceived(message)) return [message.action ?? "Processed", el("small", {}, message.reason)];
  return el("span", { class: message.state === "delivered" ? null : "badge warn" }, message.state);
}

/** @param {string | null} hexId */
export function storyLink(hexId, text = hexId, kind = "mono") {
  return hexId && el("a", { class: kind, href: `/sites/${encodeURIComponent(hexId)}` }, text);
}

/** @param {Api.WholeMessage} message */
function actions(message) {
  /** @param {string} text @param {string} command @param {Query} fields */
  const link = (text, command, fields) => el("a", { class: "button", href: actionAddress(command, fields) }, text);
  if (!isReceived(message)) return link("Retransmit", "retransmit", { to: message.destination, number: message.number });
  return !isCommand(message) && link("Correct and enter again", "enter-message", { corrects: message.id });
}

/**
 * A message may hold solutions of several beacons.
 * @param {Api.Step} step @param {Api.WholeMessage} message
 */
function decision({ hex_id, action, reason }, message) {
  return el("div", {}, hex_id && hex_id !== message.hex_id && [storyLink(hex_id), " "], action && `${action}: `, reason);
}

/** @param {string} key @param {() => void} close */
export async function fullMessage(key, close) {
  const [direction, id] = key.split("/").map(encodeURIComponent);
  const [message, user] = await Promise.all([get(`/api/messages/${direction}/${id}`), me()]);
  const party = isReceived(message) ? `from ${message.sender ?? "an unknown sender"}` : `to ${message.destination}`;
  const facts = {
    [isReceived(message) ? "Received" : "Queued"]: utc(message.time),
    "Number": messageNumber(message.number),
    "Archive ID": message.id,
    "Beacon": [message.hex_id, message.kind, message.vessel].filter(Boolean).join(" · "),
    "Decision": message.decisions.length > 0 && message.decisions.map((each) => decision(each, message)),
    "Delivery": [message.state, utc(message.delivered_at)].filter(Boolean).join(" "),
    "Link": message.link,
  };
  return [
    el("div", { class: "row spread" },
      el("h2", {}, isCommand(message) ? "An operator's command" : `${message.sit ? `SIT ${message.sit}` : "Message"} ${party}`),
      el("button", { type: "button", onclick: close }, "Close")),
    message.refusal && callout("failure", `Refused: ${message.refusal}`),
    el("div", { class: "row" }, storyLink(message.hex_id, "The site's story", "button"), user.role !== "viewer" && actions(message)),
    el("dl", {}, Object.entries(facts).filter(([, value]) => value).map(([name, value]) => [el("dt", {}, name), el("dd", {}, value)])),
    el("pre", {}, message.text.replaceAll("\r", "")),
  ];
}

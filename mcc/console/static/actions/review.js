// The preview of a command, its confirmation and its result.

import { asFailure, el, nodesOf, post } from "../api.js";
import { count as plural } from "../words.js";
import { callout, messageNumber } from "../parts.js";

const OPEN_AT_MOST = 3;

/** @param {Api.Result} outcome */
const sentBy = (outcome) => outcome.decisions.flatMap((decision) => decision.sent);

/** @param {Api.CommandDecision["sent"]} sent @param {string} verb */
function messages(sent, verb) {
  if (!sent.length) return el("p", { class: "muted" }, "This sends no message now.");
  const destinations = [...new Set(sent.map(({ to }) => to))];
  return [
    el("p", { class: "recipients" }, `${plural(sent.length, "message")} ${verb} `, el("strong", {}, destinations.join(", "))),
    sent.map((message, index) => el(
      "details", { open: index === 0 || sent.length <= OPEN_AT_MOST },
      el("summary", {}, `SIT ${message.sit} to ${message.to}, number ${messageNumber(message.number)}`),
      el("pre", {}, message.text.replaceAll("\r", "").trimEnd()),
    )),
  ];
}

/** @param {Api.Result} outcome @param {string} verb */
function account(outcome, verb) {
  /** @param {string} reason */
  const withoutAlarms = (reason) => outcome.alarms.reduce((rest, alarm) => rest.replace(alarm.text, ""), reason);
  return [
    outcome.decisions.map((decision) => [
      el("p", { class: "reason" }, withoutAlarms(decision.reason), " ",
        decision.hex_id && el("a", { class: "mono", href: `/sites/${encodeURIComponent(decision.hex_id)}` }, decision.hex_id)),
      decision.warnings.map((warning) => callout("caution", warning)),
    ]),
    outcome.alarms.map((alarm) => callout("caution", `Alarm: ${alarm.text}`)),
    messages(sentBy(outcome), verb),
  ];
}

/** @param {Api.Failure} error */
const refusalOf = (error) => (error.status === 422 ? error.message : null);

export class Review {
  #turn = 0;

  /**
   * @param {HTMLElement} panel
   * @param {Actions.Task} task
   * @param {{ lock(isLocked: boolean): void, done(): void }} form
   */
  constructor(panel, task, form) {
    this.panel = panel;
    this.task = task;
    this.form = form;
    this.forget();
  }

  // After any edit, for only what was previewed may be confirmed.
  forget() {
    this.#turn += 1;
    this.#show("idle", "Preview", el("p", { class: "muted" },
      "The preview shows what will happen, and the text of every message. Nothing is done until you confirm it."));
  }

  /** @param {Actions.Body} body @param {string[]} unfilled */
  async preview(body, unfilled) {
    const turn = ++this.#turn;
    this.#show("waiting", "Preview", el("p", {}, "Asking the daemon…"));
    let outcome;
    try {
      outcome = await post(`/api/commands/${this.task.command}/preview`, body);
    } catch (error) {
      if (turn === this.#turn) this.#failed(asFailure(error), "No preview");
      return;
    }
    if (turn !== this.#turn) return;
    const count = sentBy(outcome).length;
    this.#show(
      "preview", "Preview: nothing has been done yet",
      el("div", { class: "scroll" }, account(outcome, "will go to")),
      this.task.caution && callout("caution", this.task.caution(body)),
      count > 0 && el("small", { class: "muted" }, "The number and time in the first line are set when you confirm."),
      this.#confirmation(body, unfilled, count),
    );
  }

  /** @param {Actions.Body} body @param {string[]} unfilled @param {number} count */
  #confirmation(body, unfilled, count) {
    const button = el(
      "button",
      // The second click of a double click, begun on something else, is no decision.
      { id: "confirm", type: "button", class: "primary", disabled: unfilled.length > 0, onclick: (event) => event.detail > 1 || this.#send(body) },
      count ? `Confirm and send ${plural(count, "message")}` : `Confirm: ${this.task.title}`,
    );
    const accept = el("input", { type: "checkbox" });
    accept.addEventListener("change", () => {
      button.disabled = !accept.checked;
    });
    return [
      unfilled.length > 0 && el("div", { class: "callout caution", id: "unfilled" },
        el("p", {}, `Not filled in: ${[...new Set(unfilled)].join(" ")}`),
        el("label", {}, accept, "Send it as it stands")),
      el("div", { class: "row" }, button, el("button", { type: "button", onclick: () => this.forget() }, "Cancel")),
    ];
  }

  /** @param {Actions.Body} body */
  async #send(body) {
    this.#show("waiting", "Sending", el("p", {}, "Waiting for the daemon…"));
    this.form.lock(true);
    try {
      const outcome = await post(`/api/commands/${this.task.command}`, body);
      this.#show("done", "Done", callout("success", `✓ ${this.task.title}: done.`),
        el("div", { class: "scroll" }, account(outcome, "queued for")),
        sentBy(outcome).length > 0 && el("a", { href: "/search?direction=out" }, "Follow the delivery"));
      this.form.done();
    } catch (thrown) {
      const error = asFailure(thrown);
      if (error.status && error.status >= 400 && error.status < 500) this.#failed(asFailure(error), "Not done");
      else {
        this.#show("unknown", "The result is not known", callout("failure", error.message),
          el("p", {}, "Look in the ", el("a", { href: "/audit", target: "_blank" }, "audit log"), " before you try again."));
      }
    } finally {
      this.form.lock(false);
    }
  }

  /** @param {Api.Failure} error @param {string} heading */
  #failed(error, heading) {
    const refusal = refusalOf(error);
    this.#show("refused", refusal ? "Refused" : heading, callout("failure", refusal ?? error.message),
      el("p", { class: "muted" }, "Nothing was sent. What you typed is still in the form."));
  }

  /** @param {string} state @param {string} heading @param {...Child} content */
  #show(state, heading, ...content) {
    const title = el("h2", { tabindex: "-1" }, heading);
    this.panel.dataset.state = state;
    this.panel.replaceChildren(title, ...nodesOf(content));
    // Not the button, which a held Enter key would press.
    if (!["idle", "waiting"].includes(state)) title.focus();
  }
}

// The actions page: a menu of tasks, the chosen one's form, and its review.

import { byId, el, find, get, me } from "../api.js";
import { fieldsOf, setValue, textOf } from "./fields.js";
import { offerTemplates, placeholders } from "./narrative.js";
import { callout, fill, mayNotAct } from "../parts.js";
import { Review } from "./review.js";
import { keepShowing } from "./standing.js";
import { actionAddress, chosenTask, tasksOf } from "./tasks.js";

const query = new URLSearchParams(location.search);

/** @param {Actions.Task[]} tasks @param {Actions.Task | undefined} chosen */
function menu(tasks, chosen) {
  /** @param {Actions.Task} task */
  const link = (task) => el("li", {}, el(
    "a", { href: actionAddress(task.command, { variant: task.variant }), "aria-current": task === chosen && "page" },
    task.title,
  ));
  return [...new Set(tasks.map(({ group }) => group))].map((group) => el(
    "section", {}, el("h2", {}, group),
    el("ul", { class: "plain" }, tasks.filter((task) => task.group === group).map(link)),
  ));
}

async function suggestDestinations() {
  const { mccs, spocs, luts } = await get("/api/network");
  for (const [id, values] of Object.entries({ mccs, spocs, destinations: [...mccs, ...spocs, ...luts] })) {
    document.body.append(el("datalist", { id }, values.map((value) => el("option", { value }))));
  }
}

/** @param {string} id @param {HTMLTextAreaElement} textarea */
async function loadOriginal(id, textarea) {
  const original = await get(`/api/messages/in/${encodeURIComponent(id)}`);
  if (!textarea.value) setValue(textarea, original.text.replaceAll(/\r+\n?/g, "\n"));
  textarea.setSelectionRange(0, 0);
  return original.refusal && callout("caution", `The original was refused: ${original.refusal}`);
}

/** @param {Actions.Task} task @param {Api.Me} user */
function showTask(task, user) {
  document.title = `${task.title} · ${document.title}`;
  byId("task-title").textContent = task.title;
  byId("task-description").textContent = task.description.replaceAll("`", "");
  const [form, why] = [byId("task", HTMLFormElement), byId("why", HTMLInputElement)];
  const fieldset = find(form, "fieldset", HTMLFieldSetElement);
  const fields = fieldsOf(task, query);
  byId("fields").append(...fields.map(({ node }) => node));
  fieldset.disabled = user.role === "viewer";
  byId("workspace").hidden = false;

  const showStanding = keepShowing(byId("standing"), task.command);
  const review = new Review(byId("review"), task, {
    lock(isLocked) {
      fieldset.disabled = isLocked;
    },
    done() {
      why.value = "";
      form.classList.remove("checked");
      showStanding();
    },
  });
  form.addEventListener("input", () => review.forget());
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    why.value = why.value.trim();
    const body = Object.fromEntries(fields.map((field) => [field.name, field.read()]));
    form.classList.add("checked");
    if (!form.reportValidity()) return;
    const unfilled = task.sit ? placeholders(String(body.text ?? "")).map(([found]) => found) : [];
    review.preview({ ...body, why: why.value }, unfilled);
  });

  fill(byId("task-notes"), async () => {
    if (task.sit) await offerTemplates(task.sit, fields, (await get("/api/status")).mcc);
    const corrects = query.get("corrects");
    return task.command === "enter-message" && corrects && loadOriginal(corrects, textOf(fields).input);
  });
  [...fields.map(({ input }) => input), why].find((input) => input.required && !input.value)?.focus();
}

fill(byId("notice"), async () => {
  const [user, commands] = await Promise.all([me(), get("/api/commands")]);
  const tasks = tasksOf(commands);
  const task = chosenTask(tasks, query);
  byId("tasks").append(...menu(tasks, task));
  byId("actions").classList.toggle("choosing", !task);
  if (task) {
    showTask(task, user);
    find(byId("tasks"), "[aria-current]").scrollIntoView({ block: "nearest" });
    suggestDestinations().catch(() => {}); // A name can be typed without them.
  } else {
    byId("overview").hidden = false;
    keepShowing(byId("overview"), null);
  }
  return [
    user.role === "viewer" && mayNotAct(user),
    !task && query.has("command") && callout("failure", `There is no command ${query.get("command")}.`),
  ];
});

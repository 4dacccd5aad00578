// How the commands are named and grouped for the operator. One that is not listed here still
// gets a form, under "Other".

const CIRCLE = ["latitude", "longitude", "radius_nm"];
const CORNER = ["opposite_latitude", "opposite_longitude"];

/** @type {Record<string, Actions.Listed[]>} */
const GROUPS = {
  "Beacons": [
    {
      command: "suppress", title: "Suppress a beacon",
      caution: ({ only_for }) => `${only_for ?? "Every rescue centre and MCC"} will stop getting this beacon's alerts, even in a real distress.`,
    },
    { command: "force", title: "Force a beacon" },
    { command: "close-site", title: "Close a site" },
    { command: "end-instruction", title: "End an instruction", labels: { number: "Instruction number" } },
  ],
  "Request alerts": [
    { command: "request", variant: "beacon", title: "Request by beacon", omit: [...CIRCLE, ...CORNER], need: ["hex_id"] },
    {
      command: "request", variant: "circle", title: "Request in a circle",
      omit: ["hex_id", ...CORNER], need: CIRCLE, hints: { latitude: "Of the centre.", longitude: "Of the centre." },
    },
    {
      command: "request", variant: "rectangle", title: "Request in a rectangle",
      omit: ["hex_id", "radius_nm"], need: ["latitude", "longitude", ...CORNER],
      hints: { latitude: "Of one corner.", longitude: "Of one corner." },
    },
  ],
  "Messages": [
    { command: "retransmit", title: "Retransmit", labels: { number: "Message number", last: "Last number" } },
    { command: "send-status", title: "SIT 605 to all MCCs", sit: 605 },
    { command: "send-narrative", title: "SIT 915 narrative", sit: 915 },
    { command: "send-registration", title: "SIT 925 registration", to: "mccs" },
    { command: "enter-message", title: "Enter or correct by hand", labels: { corrects: "Corrects archive ID" } },
  ],
  "Destinations": [
    { command: "hold", title: "Hold a destination", caution: ({ to }) => `${to} will get nothing, not even an alert, until it is resumed.` },
    { command: "reroute", title: "Reroute a destination", labels: { to: "Messages for", instead: "Go instead to" } },
    { command: "resume", title: "Resume a destination" },
    { command: "undelivered", title: "Pass to the national RCC", omit: ["up_to"] },
  ],
  "Backup": [
    { command: "start-backup", variant: "assume", title: "Assume a backup", omit: ["backup"] },
    { command: "start-backup", variant: "record", title: "Record another's backup", need: ["backup"] },
    { command: "end-backup", title: "Release a backup" },
  ],
  "Monthly SPOC test": [
    { command: "spoc-test", title: "Send the test", to: "spocs" },
    { command: "spoc-test-acknowledged", title: "Record an answer", to: "spocs" },
  ],
  "Annual report": [
    { command: "record-outcome", title: "Record an outcome", labels: { site: "Site number" } },
    { command: "record-downtime", title: "Record downtime", labels: { lut: "LUT" } },
    { command: "record-population", title: "Record a population", labels: { tac: "TAC" } },
  ],
  "Satellites": [
    { command: "load-orbits", title: "Load orbits" },
    { command: "manoeuvre", title: "Enter a manoeuvre" },
    { command: "sarp-reactivated", title: "SARP reactivation" },
  ],
  "Register": [
    { command: "register-beacons", title: "Add register entries" },
    { command: "unregister-beacon", title: "Remove a register entry" },
    { command: "enter-tac", title: "Enter a beacon model" },
  ],
};

/** @param {string} name */
export function sentenceCase(name) {
  const words = name.replaceAll(/[-_]/g, " ");
  return words[0].toUpperCase() + words.slice(1);
}

/** @param {Api.Described[]} commands @returns {Actions.Task[]} */
export function tasksOf(commands) {
  const listed = Object.entries(GROUPS).flatMap(([group, tasks]) => tasks.map((task) => ({ group, ...task })));
  const others = commands
    .filter(({ name }) => !listed.some((task) => task.command === name))
    .map(({ name }) => ({ group: "Other", command: name, title: sentenceCase(name) }));
  return [...listed, ...others].flatMap((task) => {
    const command = commands.find(({ name }) => name === task.command);
    return command ? [{ omit: [], need: [], labels: {}, hints: {}, ...command, ...task }] : [];
  });
}

/**
 * Without a variant in the address: the first task that hides none of the given fields.
 * @param {Actions.Task[]} tasks @param {URLSearchParams} query @returns {Actions.Task | undefined}
 */
export function chosenTask(tasks, query) {
  const candidates = tasks.filter((task) => task.command === query.get("command"));
  return (
    candidates.find((task) => task.variant === query.get("variant")) ??
    candidates.find((task) => !task.omit.some((name) => query.has(name))) ??
    candidates[0]
  );
}

/** @param {string} command @param {Query} fields */
export function actionAddress(command, fields = {}) {
  const given = Object.entries(fields).filter(([, value]) => value != null).map(([name, value]) => [name, String(value)]);
  return `/actions?${new URLSearchParams([["command", command], ...given])}`;
}

// Times are typed as text: a browser's own picker shows the local zone's habits, AM and PM too.

export const TIME_FORMAT = "YYYY-MM-DD HH:MM";
const TIME = /^(\d{4}-\d\d-\d\d)(?:[T ]+(\d\d):?(\d\d)(:\d\d(?:\.\d+)?)?)? *(Z|UTC|[+-]\d\d:\d\d)?$/i;

/** @param {number} hours */
export function hoursFromNow(hours) {
  return new Date(Date.now() + hours * 3_600_000).toISOString().slice(0, 16).replace("T", " ");
}

/**
 * ISO 8601, in UTC unless the text has an offset. Null if it is no time.
 * @param {string} text
 */
export function readTime(text) {
  const match = TIME.exec(text.trim());
  if (!match) return null;
  const [, day, hour = "00", minute = "00", second = ":00", zone = ""] = match;
  const time = new Date(`${day}T${hour}:${minute}${second}${/^[+-]/.test(zone) ? zone : "Z"}`);
  // Date would read 30 February as a day in March.
  const exists = !Number.isNaN(time.getTime()) && new Date(day).toISOString().startsWith(day);
  return exists ? time.toISOString().replace(".000", "") : null;
}

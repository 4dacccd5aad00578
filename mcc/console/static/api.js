// What every page shares: the API, and elements whose text is never read as markup.

const READ_MILLISECONDS = 15_000;
const WRITE_MILLISECONDS = 60_000;

let session = null;

/** Who is signed in: {name, role, csrf_token}. */
export function me() {
  session ??= get("/api/me").catch((error) => {
    session = null;
    throw error;
  });
  return session;
}

/** Empty parameters are left out. An error has `.status` (0 with no answer) and `.body`. */
export function get(path, params = {}, milliseconds = READ_MILLISECONDS) {
  const url = new URL(path, location.origin);
  const pairs = params instanceof URLSearchParams ? params : Object.entries(params);
  for (const [name, values] of pairs) {
    for (const value of [values].flat()) {
      if ((value ?? "") !== "") url.searchParams.append(name, value);
    }
  }
  return request(url, {}, milliseconds);
}

export function post(path, body = {}) {
  return send("POST", path, body);
}

/** The body, if there is one, is FormData or else is sent as JSON. */
export async function send(method, path, body) {
  const isForm = body instanceof FormData;
  const headers = isForm ? {} : { "Content-Type": "application/json" };
  if (path !== "/login") {
    session = null; // Another tab may have signed in afresh, which changes the token.
    headers["X-CSRF-Token"] = (await me()).csrf_token;
  }
  const options = { method, headers, body: isForm ? body : JSON.stringify(body) };
  return request(path, options, WRITE_MILLISECONDS);
}

async function request(url, options, milliseconds) {
  let response, body;
  try {
    const signal = AbortSignal.timeout(milliseconds);
    response = await fetch(url, { ...options, signal, cache: "no-store" });
    body = await response.text();
    if (body && response.headers.get("Content-Type")?.includes("json")) body = JSON.parse(body);
  } catch {
    const doubt = options.method && url !== "/login" ? " It may have acted all the same." : "";
    throw failure(`The daemon did not answer.${doubt}`, 0, null);
  }
  if (response.ok) return body;
  if (response.status === 401 && url !== "/login") {
    session = null;
    throw failure("You are signed out.", 401, body);
  }
  throw failure(complaint(body) || `The daemon answered ${response.status}.`, response.status, body);
}

function failure(message, status, body) {
  return Object.assign(new Error(message), { status, body });
}

function complaint(body) {
  const detail = body?.detail ?? body;
  return typeof detail === "string" ? detail : "";
}

export const byId = (id) => document.getElementById(id);

/** Children that are not nodes become text. An attribute such as `onclick` takes a function. */
export function el(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (typeof value === "function") element.addEventListener(name.replace(/^on/, ""), value);
    else if (value === true) element.setAttribute(name, "");
    else if (value !== false && value != null) element.setAttribute(name, value);
  }
  element.append(...children.flat(Infinity).filter((child) => child !== false && child != null));
  return element;
}

/** "2025-03-10 18:00:05Z". A time with no zone is taken as UTC, never as the browser's. */
export function utc(iso) {
  if (!iso) return "";
  const time = new Date(/T[\d:.]+$/.test(iso) ? `${iso}Z` : iso);
  return Number.isNaN(+time) ? String(iso) : `${time.toISOString().slice(0, 19).replace("T", " ")}Z`;
}

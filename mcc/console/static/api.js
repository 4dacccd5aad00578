// What every page shares: the API, and elements whose text is never read as markup.

const READ_MILLISECONDS = 15_000;
const WRITE_MILLISECONDS = 60_000;

/** @type {Promise<Api.Me> | null} */
let session = null;

/** Who is signed in. */
export function me() {
  session ??= get("/api/me").catch((error) => {
    session = null;
    throw error;
  });
  return session;
}

/**
 * Empty parameters are left out. An error has `.status` (0 with no answer) and `.body`.
 * @template {Api.Path<"GET">} P
 * @param {P} path
 * @param {Query} params
 * @returns {Promise<Api.Answer<"GET", P>>}
 */
export function get(path, params = {}, milliseconds = READ_MILLISECONDS) {
  const url = new URL(path, location.origin);
  for (const [name, value] of Object.entries(params)) {
    if ((value ?? "") !== "") url.searchParams.append(name, String(value));
  }
  return request(url, {}, milliseconds);
}

/**
 * @template {Api.Path<"POST">} P
 * @param {P} path
 * @param {object} body
 */
export function post(path, body = {}) {
  return send("POST", path, body);
}

/**
 * The body, if there is one, is FormData or else is sent as JSON.
 * @template {Api.Method} M
 * @template {Api.Path<M>} P
 * @param {M} method
 * @param {P} path
 * @param {object} [body]
 * @returns {Promise<Api.Answer<M, P>>}
 */
export async function send(method, path, body) {
  const isForm = body instanceof FormData;
  /** @type {Record<string, string>} */
  const headers = isForm ? {} : { "Content-Type": "application/json" };
  if (path !== "/login") {
    session = null; // Another tab may have signed in afresh, which changes the token.
    headers["X-CSRF-Token"] = (await me()).csrf_token;
  }
  const options = { method, headers, body: isForm ? body : JSON.stringify(body) };
  return request(path, options, WRITE_MILLISECONDS);
}

/** @param {string | URL} url @param {RequestInit} options @param {number} milliseconds */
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

/** @param {string} message @param {number} status @param {unknown} body @returns {Api.Failure} */
function failure(message, status, body) {
  return Object.assign(new Error(message), { status, body });
}

/** @param {unknown} body */
function complaint(body) {
  const detail = body instanceof Object && "detail" in body ? body.detail : body;
  return typeof detail === "string" ? detail : "";
}

/**
 * What a `catch` was given.
 * @param {unknown} thrown @returns {Api.Failure}
 */
export const asFailure = (thrown) => (thrown instanceof Error ? thrown : new Error(String(thrown)));

/**
 * An element that the page must have.
 * @template {Element} [T=HTMLElement]
 * @param {ParentNode} root
 * @param {string} selector
 * @param {new () => T} [kind]
 */
export function find(root, selector, kind) {
  const found = root.querySelector(selector);
  if (!(found instanceof (kind ?? HTMLElement))) throw new Error(`The page has no ${selector}.`);
  return /** @type {T} */ (found);
}

/** @type {<T extends Element = HTMLElement>(id: string, kind?: new () => T) => T} */
export const byId = (id, kind) => find(document, `#${id}`, kind);

/**
 * Lists are flattened, and what is not a node becomes text.
 * @param {Child} children @param {(child: unknown) => boolean} isShown
 */
export function nodesOf(children, isShown = Boolean) {
  return /** @type {unknown[]} */ ([children]).flat(Infinity).filter(isShown)
    .map((child) => (child instanceof Node ? child : document.createTextNode(String(child))));
}

/**
 * Children that are not nodes become text. An attribute such as `onclick` takes a function.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {...Child} children
 */
export function el(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (typeof value === "function") element.addEventListener(name.replace(/^on/, ""), /** @type {EventListener} */ (value));
    else if (value === true) element.setAttribute(name, "");
    else if (value !== false && value != null) element.setAttribute(name, String(value));
  }
  element.append(...nodesOf(children, (child) => child !== false && child != null));
  return element;
}

/**
 * "2025-03-10 18:00:05Z". A time with no zone is taken as UTC, never as the browser's.
 * @param {string | number | null | undefined} iso
 */
export function utc(iso) {
  if (!iso) return "";
  const time = new Date(/T[\d:.]+$/.test(String(iso)) ? `${iso}Z` : iso);
  return Number.isNaN(+time) ? String(iso) : `${time.toISOString().slice(0, 19).replace("T", " ")}Z`;
}

// Polling, and redrawing that leaves focus, ticks and open sections alone.

import { asFailure, nodesOf } from "./api.js";

const PAUSE_MILLISECONDS = 1500;
/** @type {Map<() => unknown, Api.Failure>} */
const failing = new Map();
const timer = new Worker("/static/timer.js");

/**
 * The page's own timer serves if the worker did not load.
 * @param {number} milliseconds
 */
function sleep(milliseconds) {
  const { port1, port2 } = new MessageChannel();
  timer.postMessage(milliseconds, [port2]);
  return new Promise((resolve) => {
    port1.onmessage = resolve;
    setTimeout(resolve, milliseconds);
  }).then(() => port1.close());
}

/**
 * Runs the task for ever, never two at once. While it fails, the frame says that data is stale.
 * @param {() => unknown} task
 */
export async function poll(task, pause = PAUSE_MILLISECONDS) {
  for (;;) {
    try {
      await task();
      failing.delete(task);
    } catch (error) {
      failing.set(task, asFailure(error));
    }
    await sleep(pause);
  }
}

export function failures() {
  return [...failing.values()];
}

/**
 * Makes the parent's children like these. Those with the same `data-key` keep their identity.
 * @param {Element} parent @param {...Child} children
 */
export function redraw(parent, ...children) {
  const wanted = nodesOf(children);
  const old = new Map([...parent.childNodes].map((node, index) => [keyOf(node, index), node]));
  const focused = /** @type {HTMLElement | null} */ (document.activeElement);
  const nodes = wanted.map((node, index) => {
    const key = keyOf(node, index);
    const kept = old.get(key);
    old.delete(key);
    return kept ? update(kept, node) : node;
  });
  for (const node of old.values()) node.remove();
  nodes.forEach((node, index) => {
    const there = parent.childNodes[index] ?? null;
    if (there !== node) parent.insertBefore(node, there);
  });
  if (focused !== document.activeElement && focused?.isConnected) {
    focused.focus({ preventScroll: true });
  }
}

/** @param {Node} node @param {number} index */
function keyOf(node, index) {
  const key = node instanceof Element ? node.getAttribute("data-key") : null;
  return `${node.nodeName} ${key ?? `#${index}`}`;
}

/** @param {Node} kept @param {Node} model */
function update(kept, model) {
  if (kept.isEqualNode(model)) return kept;
  if (!(kept instanceof Element && model instanceof Element)) {
    kept.nodeValue = model.nodeValue;
    return kept;
  }
  for (const name of kept.getAttributeNames()) {
    if (name !== "open" && !model.hasAttribute(name)) kept.removeAttribute(name);
  }
  for (const { name, value } of model.attributes) kept.setAttribute(name, value);
  redraw(kept, [...model.childNodes]);
  return kept;
}

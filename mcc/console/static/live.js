// Polling, and redrawing that leaves focus, ticks and open sections alone.

const PAUSE_MILLISECONDS = 1500;
const failing = new Map();
const timer = new Worker("/static/timer.js");

/** The page's own timer serves if the worker did not load. */
function sleep(milliseconds) {
  const { port1, port2 } = new MessageChannel();
  timer.postMessage(milliseconds, [port2]);
  return new Promise((resolve) => {
    port1.onmessage = resolve;
    setTimeout(resolve, milliseconds);
  }).then(() => port1.close());
}

/** Runs the task for ever, never two at once. While it fails, the frame says that data is stale. */
export async function poll(task, pause = PAUSE_MILLISECONDS) {
  for (;;) {
    try {
      await task();
      failing.delete(task);
    } catch (error) {
      failing.set(task, error);
    }
    await sleep(pause);
  }
}

export function failures() {
  return [...failing.values()];
}

/** Makes the parent's children like these. Those with the same `data-key` keep their identity. */
export function redraw(parent, ...children) {
  const wanted = children.flat().filter(Boolean).map(asNode);
  const old = new Map([...parent.childNodes].map((node, index) => [keyOf(node, index), node]));
  const focused = document.activeElement;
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

function asNode(child) {
  return child instanceof Node ? child : document.createTextNode(child);
}

function keyOf(node, index) {
  return `${node.nodeName} ${node.dataset?.key ?? `#${index}`}`;
}

function update(kept, model) {
  if (kept.isEqualNode(model)) return kept;
  if (kept.nodeType === Node.TEXT_NODE) {
    kept.data = model.data;
    return kept;
  }
  for (const name of kept.getAttributeNames()) {
    if (name !== "open" && !model.hasAttribute(name)) kept.removeAttribute(name);
  }
  for (const { name, value } of model.attributes) kept.setAttribute(name, value);
  redraw(kept, [...model.childNodes]);
  return kept;
}

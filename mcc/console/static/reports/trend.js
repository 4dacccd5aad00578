// A ratio's last days as a small line, against its limits.

const [WIDTH, HEIGHT, MARGIN] = [100, 26, 3];

/** @param {string} tag @param {Record<string, string | number>} attributes @param {...(Node | string)} children */
function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** @param {number} ratio */
export function percent(ratio) {
  return `${+(ratio * 100).toFixed(1)}%`;
}

/**
 * Null if no day has a ratio. A day with none is a gap in the line.
 * @param {Api.Ratio} ratio
 */
export function trendLine({ trend, limits }) {
  const known = /** @type {[string, number][]} */ (trend.filter(([, value]) => value !== null));
  if (!known.length) return null;
  const values = [...known, ...limits].map(([, value]) => value);
  const [low, high] = [Math.min(...values), Math.max(1, ...values)];
  const [first, last] = [trend[0], trend[trend.length - 1]].map(([day]) => Date.parse(day));
  /** @param {string} day */
  const x = (day) => WIDTH - MARGIN - ((last - Date.parse(day)) / (last - first || 1)) * (WIDTH - 2 * MARGIN);
  /** @param {number} value */
  const y = (value) => MARGIN + ((high - value) / (high - low)) * (HEIGHT - 2 * MARGIN);
  // Each stretch starts with a step of no length, so that a lone day shows as a dot.
  const steps = trend.map(([day, value], index) => {
    if (value === null) return "";
    return (trend[index - 1]?.[1] ?? null) === null ? `M${x(day)} ${y(value)}h0` : `L${x(day)} ${y(value)}`;
  });
  const [from, to] = [known[0], known[known.length - 1]];
  const words = [
    `${percent(from[1])} on ${from[0]}, ${percent(to[1])} on ${to[0]}`,
    ...limits.map(([name, value]) => `${name} ${percent(value)}`),
  ].join(". ");
  return shape(
    "svg", { class: "trend", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img" },
    shape("title", {}, words),
    ...limits.map(([, value]) => shape("path", { class: "limit", d: `M0 ${y(value)}H${WIDTH}` })),
    shape("path", { d: steps.join("") }),
    shape("circle", { cx: x(to[0]), cy: y(to[1]), r: 2 }),
  );
}

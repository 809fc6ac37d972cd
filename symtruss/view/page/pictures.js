// Shows what Picture.json() gives. A drawing is in centimetres, with y up.
import { shape } from "./elements.js";

const POINT = 2.54 / 72;
const listed = (points) => points.map(([x, y]) => `${x},${-y}`).join(" ");
const between = ([x1, y1], [x2, y2]) => ({ x1, y1: -y1, x2, y2: -y2 });

function path({ points, colour, width, dashed, fill, opacity }) {
  const dashes = dashed ? `${(2 * width + 2) * POINT} ${1.5 * POINT}` : "none";
  const stroke = { stroke: colour, "stroke-width": width * POINT, "stroke-dasharray": dashes };
  return shape("polyline", { points: listed(points), fill: fill ?? "none", "fill-opacity": opacity, ...stroke });
}

function dot({ at: [x, y], radius, fill, colour }) {
  return shape("circle", { cx: x, cy: -y, r: radius, fill, stroke: colour, "stroke-width": 0.7 * POINT });
}

function text({ at: [x, y], text: words, colour, from_left: fromLeft }) {
  // Browsers lay out very small fonts badly, so it is written large and scaled down.
  const place = { transform: `translate(${x} ${-y}) scale(${POINT})`, "font-size": 8, "dominant-baseline": "central" };
  return shape("text", { ...place, fill: colour, "text-anchor": fromLeft ? "start" : "middle" }, words);
}

export function paint(svg, scene) {
  const [[left, bottom], [right, top]] = scene.bounds;
  svg.setAttribute("viewBox", `${left} ${-top} ${right - left} ${top - bottom}`);
  const layer = shape("g");
  for (const each of scene.paths) layer.append(path(each));
  for (const each of scene.dots) layer.append(dot(each));
  svg.replaceChildren(layer, shape("g", {}, ...scene.texts.map(text)));
}

// An invisible line over each bar, to point at.
export function targets(svg, scene) {
  const lines = scene.members.map(({ nodes }) => shape("line", { class: "bar", ...between(...nodes.map((k) => scene.nodes[k])) }));
  svg.append(shape("g", {}, ...lines));
  return lines;
}

// Swings a mechanism along its velocities, or a structure in its mode, until the drawing is replaced.
export function animate(svg, scene) {
  const [shifts, reach] = scene.mode ? [scene.mode.swing, 1] : [scene.velocities, 0.5];
  const moving = shape("path", { id: "moving", fill: "none", stroke: "#222", "stroke-width": 1.2 * POINT });
  svg.firstChild.classList.add("still");
  svg.firstChild.after(moving);
  requestAnimationFrame(function frame(time) {
    const share = reach * Math.sin(time / 350);
    const at = scene.nodes.map((node, k) => node.map((x, axis) => x + share * shifts[k][axis]));
    moving.setAttribute("d", scene.members.map(({ nodes }) => `M${listed(nodes.map((k) => at[k]))}`).join(""));
    if (moving.isConnected) requestAnimationFrame(frame);
  });
}

function ticks(low, high, least) {
  const rough = (high - low || Math.abs(high) || 1) / 4;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(least, unit * [1, 2, 5, 10].find((k) => k * unit >= rough));
  const first = Math.floor(low / step);
  const last = Math.max(first + 1, Math.ceil(high / step));
  return Array.from({ length: last - first + 1 }, (_, k) => Number(((first + k) * step).toPrecision(6)));
}

export function plot(svg, { curves: [{ xs, ys, colour }], x_label: across, y_label: up }) {
  const known = ys.filter((y) => y !== null);
  const [columns, rows] = [ticks(Math.min(...xs), Math.max(...xs), 1), ticks(Math.min(0, ...known), Math.max(0, ...known), 0)];
  const scale = (marks, from, to) => (value) => from + ((value - marks[0]) * (to - from)) / (marks.at(-1) - marks[0]);
  const [x, y] = [scale(columns, 70, 400), scale(rows, 170, 24)];
  const label = (words, at, height, anchor) => shape("text", { x: at, y: height, "text-anchor": anchor, fill: "#555" }, words);
  const short = (value) => (Math.abs(value) >= 1e6 ? value.toExponential() : String(value));
  const line = xs.map((at, k) => (ys[k] === null ? "" : `${k && ys[k - 1] !== null ? "L" : "M"}${x(at)},${y(ys[k])}`));
  svg.setAttribute("viewBox", "0 0 430 195");
  svg.setAttribute("aria-label", `${up} against ${across}`);
  svg.replaceChildren(
    ...rows.map((value) => shape("path", { d: `M70,${y(value)}H400`, stroke: "#e2e2e2" })),
    ...rows.map((value) => label(short(value), 64, y(value) + 4, "end")),
    ...columns.map((value) => label(short(value), x(value), 187, "middle")),
    label(up, 70, 13, "start"),
    label(across, 412, 174, "start"),
    shape("path", { d: line.join(""), fill: "none", stroke: colour }),
    ...xs.flatMap((at, k) => (ys[k] === null ? [] : [shape("circle", { cx: x(at), cy: y(ys[k]), r: 2.5, fill: colour })])),
  );
}

// The sliders and fields, and the question that they ask. They keep their values when the file changes.
import { byId, element } from "./elements.js";

const SLIDER_REACH = 30; // past a count's least value; the field beside it goes further
const fields = new Map(); // by name
const fixes = new Map();
const ties = new Map();
let isTurned = false;

function slider(name) {
  const field = element("input", { type: "number", id: `value-${name}`, ariaLabel: `${name}, as a number` });
  const range = element("input", { type: "range", id: `slider-${name}` });
  const fix = element("input", { type: "checkbox", id: `fix-${name}`, ariaLabel: `fix ${name} in the formula` });
  range.addEventListener("input", () => (field.value = range.value));
  field.addEventListener("input", () => (range.value = field.value));
  fields.set(name, field);
  fixes.set(name, fix);
  ties.set(name, element("input", { type: "text", id: `tie-${name}`, autocomplete: "off", spellcheck: false }));
  const label = element("label", { htmlFor: range.id }, name);
  const tie = element("label", { className: "tie" }, `or tie it: ${name} = `, ties.get(name));
  return element("div", { className: "slider" }, label, range, field, element("label", {}, fix, " fix in the formula"), tie);
}

function symbolField(name) {
  fields.set(name, element("input", { type: "text", id: `value-${name}`, autocomplete: "off", spellcheck: false }));
  return element("label", {}, `${name} `, fields.get(name));
}

// Keeps the elements of names that stay, and with them their values and the focus.
function arrange(parent, names, make) {
  const present = new Map([...parent.querySelectorAll(":scope > [data-name]")].map((each) => [each.dataset.name, each]));
  for (const [name, each] of present) {
    if (names.includes(name)) continue;
    if (each.contains(fields.get(name))) [fields, fixes, ties].forEach((map) => map.delete(name));
    each.remove();
  }
  for (const name of names.filter((each) => !present.has(each))) parent.appendChild(make(name)).dataset.name = name;
}

function offer(select, names) {
  const chosen = select.value;
  select.replaceChildren(...names.map((name) => new Option(name, name, false, name === chosen)));
  select.parentNode.hidden = !names.length;
}

export function adopt(family) {
  arrange(byId("symbols"), family.symbols, symbolField);
  byId("symbols").hidden = !family.symbols.length;
  offer(byId("load"), family.loads);
  offer(byId("result"), family.results);
}

// The server has the last word on the values, since a position must lie in its range.
export function settle(family, scene, isCurrent) {
  const counts = family.counts.map(([name, least]) => [name, [least, Math.max(least + SLIDER_REACH, scene.values[name]), 1]]);
  const ranges = [...counts, ...Object.entries(scene.ranges)];
  arrange(byId("sliders"), ranges.map(([name]) => name), slider);
  for (const [name, [min, max, step]] of ranges) {
    const [range, field] = [byId(`slider-${name}`), fields.get(name)];
    Object.assign(range, { min, max, step });
    Object.assign(field, { min, step });
    const tie = ties.get(name);
    tie.parentNode.hidden = counts.length < 2 || name in scene.ranges;
    range.disabled = field.disabled = fixes.get(name).disabled = Boolean(tie.value.trim()) && !tie.parentNode.hidden;
    if (isCurrent || !field.value) range.value = scene.values[name];
    if (field !== document.activeElement && (isCurrent || !field.value)) field.value = scene.values[name];
  }
  byId("turning").hidden = scene.dimension !== 3;
  byId("motion").hidden = !scene.velocities.length && !scene.mode;
  byId("mode").parentNode.hidden = !scene.has_masses;
  if (scene.mode) byId("mode").max = scene.mode.of;
}

export function turn(across, down) {
  byId("turn").value = ((Number(byId("turn").value) + across + 540) % 360) - 180;
  byId("tilt").value = Number(byId("tilt").value) + down;
  isTurned = true;
}

export function question() {
  return {
    load: byId("load").value,
    result: byId("result").value,
    values: Object.fromEntries([...fields].map(([name, field]) => [name, field.value])),
    fixed: [...fixes].filter(([, box]) => box.checked).map(([name]) => name),
    ties: Object.fromEntries([...ties].filter(([, tie]) => tie.value.trim() && !tie.parentNode.hidden).map(([name, tie]) => [name, tie.value])),
    shown: [...byId("shown").querySelectorAll(":checked")].map((box) => box.value),
    mode: byId("mode").value,
    view: isTurned ? [Number(byId("turn").value), Number(byId("tilt").value)] : [],
  };
}

// All of it that the formula depends on.
export function essence({ load, result, values, fixed, ties: tied }) {
  const settings = Object.entries(values).filter(([name, value]) => (fixes.has(name) ? fixed.includes(name) : value.trim()));
  return JSON.stringify([load, result, settings, tied]);
}

byId("turning").addEventListener("input", () => (isTurned = true));
byId("controls").addEventListener("submit", (event) => event.preventDefault());
if (matchMedia("(prefers-reduced-motion: reduce)").matches) byId("motion").firstChild.checked = false;

// Follows the file, and keeps the drawing and the formula in step with it and with the controls.
import * as controls from "./controls.js";
import { ask, byId, element, say, shape } from "./elements.js";
import * as formula from "./formula.js";
import { animate, paint, targets } from "./pictures.js";

const HINT = "Point at a bar, or go to the drawing and use the arrow keys, to see its rule and its force.";
const RETRY = 1000; // milliseconds
const address = new URLSearchParams(location.search);
const name = address.get("family") ?? "";
const drawing = byId("drawing");
let family = null; // null while the file has a fault
let scene = null;
let bars = [];
let chosen = -1;
let derived = "";
let [isDrawing, isOutdated] = [false, false];

function fail(message) {
  say("fault", scene ? `${message}\nThe drawing is the last one that could be made.` : message);
  drawing.classList.add("stale");
}

async function follow() {
  for (let seen = ""; ; ) {
    const saved = await ask(`family?${new URLSearchParams({ name, seen })}`);
    if (saved.version === seen) continue;
    seen = saved.version ?? "";
    family = saved.error ? null : saved;
    byId("source").textContent = saved.source ?? "";
    if (family) {
      document.title = byId("title").textContent = family.title || family.source;
      controls.adopt(family);
    } else fail(saved.error);
    update();
    if (saved.status !== 200) await new Promise((resume) => setTimeout(resume, RETRY));
  }
}

function update() {
  const question = { ...controls.question(), family: name, version: family?.version };
  const wanted = family ? family.version + controls.essence(question) : "";
  if (wanted !== derived) {
    derived = wanted;
    if (family) formula.derive(question, () => point(chosen));
    else formula.clear();
    point(-1);
  }
  isOutdated = true;
  if (!isDrawing) redraw();
}

// One request at a time, and then one more for whatever has changed meanwhile.
async function redraw() {
  isDrawing = true;
  while (isOutdated && family) {
    isOutdated = false;
    const [asked, question] = [family, controls.question()];
    const answer = await ask("drawing", { ...question, family: name, version: asked.version });
    if (asked !== family || answer.status === 409) continue;
    if (answer.error) fail(answer.error);
    else show(answer, question);
  }
  isDrawing = false;
}

function show(answer, question) {
  scene = answer;
  say("fault", "");
  paint(drawing, scene);
  if ((scene.velocities.length || scene.mode) && question.shown.includes("motion")) animate(drawing, scene);
  bars = targets(drawing, scene);
  drawing.setAttribute("class", scene.dimension === 3 ? "turns" : "");
  controls.settle(family, scene, !isOutdated);
  point(-1);
  if (family.version + controls.essence(controls.question()) !== derived) update(); // a position has moved into range
}

async function point(number) {
  bars[chosen]?.classList.remove("chosen");
  bars[(chosen = number)]?.classList.add("chosen");
  const [own, bar] = [scene, scene?.members[number]];
  if (!bar) return (byId("bar").textContent = HINT);
  const indices = Object.entries(bar.indices).map(([index, value]) => `${index} = ${value}`);
  const force = bar.force === null ? [] : [`force ${Number(bar.force.toPrecision(5))}`];
  const words = `${bar.ends.join(" - ")}: ${[`group ${bar.group} (${bar.rule})`, ...indices, ...force].join(", ")}`;
  byId("bar").textContent = words;
  const law = drawing.classList.contains("stale") || scene.velocities.length ? "" : await formula.lawOf(bar, scene.values);
  if (own === scene && number === chosen) byId("bar").textContent = `${words}\n${law}`;
}

async function showCatalogue(families) {
  byId("title").textContent = "The catalogue";
  byId("catalogue").hidden = false;
  const pictures = families.map(([each, title]) => {
    const svg = shape("svg", { "aria-hidden": true });
    const href = `?${new URLSearchParams({ family: each })}`;
    byId("catalogue").append(element("li", {}, element("a", { href }, svg, element("strong", {}, each), title)));
    return [each, svg];
  });
  for (const [each, svg] of pictures) {
    const picture = await ask("drawing", { family: each });
    if (!picture.error) paint(svg, picture);
  }
}

byId("controls").addEventListener("input", update);
// A number outside its range is put right once its field is left.
byId("sliders").addEventListener("focusout", (event) => event.target.type === "number" && update());
drawing.addEventListener("pointerover", (event) => bars.includes(event.target) && point(bars.indexOf(event.target)));
drawing.addEventListener("pointermove", (event) => {
  if (!event.buttons || scene?.dimension !== 3) return;
  controls.turn(-event.movementX, event.movementY);
  update();
});
drawing.addEventListener("keydown", (event) => {
  const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
  if (!step || !bars.length) return;
  event.preventDefault();
  point((Math.max(chosen, step < 0 ? 0 : -1) + step + bars.length) % bars.length);
});

const { families = [], own } = await ask("catalogue");
byId("own").hidden = !own || !location.search;
if (address.has("catalogue") || !(name || own)) showCatalogue(families);
else {
  byId("family").hidden = false;
  follow();
}

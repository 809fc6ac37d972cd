// The side of the formula. Whatever changes the question clears it first, so nothing stale is ever shown.
import { ask, byId, element, say } from "./elements.js";
import { plot } from "./pictures.js";

const STANDINGS = { proved: "Proved", verified: "Verified, not proved", proving: "Verified; the proof is under way" };
const CALM = 200; // milliseconds without a change, before work starts
const TAB = (sessionStorage.tab ??= crypto.randomUUID()); // the same after a reload
let round = 0;
let known = {};

export function clear(progress = "") {
  round += 1;
  show({ progress });
}

export function derive(question, whenDone) {
  clear("Starting");
  const own = round;
  setTimeout(async () => {
    let news = own === round ? await ask("jobs", { ...question, tab: TAB }) : {};
    const { job } = news;
    while (own === round && !news.error && !news.done) {
      news = await ask(`jobs/${job}?seen=${news.step ?? -1}`);
      if (own === round && !news.error) show({ ...news, job });
    }
    if (own !== round) return;
    if (news.error) show({ refusal: news.error });
    whenDone();
  }, CALM);
}

function show(news) {
  const { formula, plot: chart } = news;
  if (formula?.math !== known.formula?.math) byId("formula").innerHTML = formula?.math ?? ""; // escaped by its printer
  known = news;
  Object.assign(byId("standing"), { textContent: STANDINGS[formula?.standing] ?? "", className: formula?.standing ?? "" });
  byId("progress").textContent = news.progress ? `${news.progress} …` : "";
  byId("copied").textContent = "";
  byId("answer").hidden = !formula;
  byId("report").disabled = !news.done;
  byId("reproduce").hidden = !news.command;
  byId("command").textContent = news.command ?? "";
  say("refusal", news.refusal);
  const sections = (formula?.sections ?? []).map(([title, lines]) => [
    element("h2", {}, title),
    ...lines.map((line) => element("p", {}, line)),
  ]);
  byId("sections").replaceChildren(...sections.flat());
  byId("plot").hidden = !chart;
  if (chart) {
    plot(byId("plot").firstChild, chart);
    byId("plot").lastChild.textContent = chart.title.slice(1).join(" ");
  }
}

// In words, for a bar of the drawing.
export async function lawOf(bar, values) {
  if (!known.done) return known.progress ? "Its force law is being sought." : "";
  if (known.lawless) return known.lawless;
  // An index that hides a position is renamed in the laws.
  const indices = Object.entries(bar.indices).flatMap(([name, x]) => [[name, values[name] ?? x], [`${name}_`, x]]);
  const { definitions = [], job } = known;
  const law = await ask(`jobs/${job}/law`, { ends: bar.ends, values: { ...values, ...Object.fromEntries(indices) } });
  if (!law.text) return law.error ?? "";
  const scope = law.scope === "always" || !Object.keys(bar.indices).length ? "" : ` for ${law.scope}`;
  const used = definitions.filter((each) => law.text.includes(each.split(/[ (]/)[0]));
  return [`S = ${law.text} in ${law.ends.join(" - ")}${scope}`, ...used].join(", with ");
}

async function copy(button) {
  try {
    await navigator.clipboard.writeText(known.formula.exports[button.value]);
    byId("copied").textContent = "Copied.";
  } catch {
    byId("copied").textContent = "The browser does not allow copying; use the command below.";
  }
}

async function download() {
  byId("copied").textContent = "Writing the report …";
  const response = await fetch(`jobs/${known.job}/report`).catch(() => null);
  byId("copied").textContent = response?.ok ? "" : "There is no report; reload the page.";
  if (!response?.ok) return;
  const link = element("a", { href: URL.createObjectURL(await response.blob()), download: "report.html" });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

for (const button of byId("exports").querySelectorAll("button")) {
  button.addEventListener("click", () => (button.value ? copy(button) : download()));
}

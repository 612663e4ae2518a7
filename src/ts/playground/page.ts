/** The playground's entry: joins its parts to each other, and to the buttons and keys. */
import { hasSharedMemory, NO_CP_SAT } from "../browser/platform/shared-memory.ts";
import { Desk } from "./desk.ts";
import { byId } from "./dom.ts";
import { Files } from "./files.ts";
import { Kept } from "./kept.ts";
import { ModelTab } from "./model-tab.ts";
import { notify } from "./notice.ts";
import { Runner } from "./runner.ts";
import { Shelf } from "./shelf.ts";
import { saveSetting, setting } from "./storage.ts";
import type { Contents } from "./work.ts";

const TABS = ["results", "model"] as const;

function setTheme(theme: unknown): void {
  if (theme === "light" || theme === "dark") document.documentElement.dataset.theme = theme;
}

function switchTheme(): void {
  const { theme = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light" } =
    document.documentElement.dataset;
  const other = theme === "dark" ? "light" : "dark";
  setTheme(other);
  saveSetting("theme", other);
}

function showTab(shown: typeof TABS[number]): void {
  for (const name of TABS) {
    Object.assign(byId(`${name}-tab`), { ariaSelected: String(name === shown), tabIndex: name === shown ? 0 : -1 });
    byId(`${name}-panel`).hidden = name !== shown;
  }
  modelTab.refresh();
}

function showResults(): void {
  showTab("results");
  // On a narrow screen the results are below the editors.
  byId("results").scrollIntoView({ block: "nearest" });
}

function solve(): void {
  showResults();
  runner.solve();
}

function showSolution(text: string): void {
  showResults();
  runner.show(text);
}

function actionOf({ key, ctrlKey, metaKey, shiftKey }: KeyboardEvent): (() => void) | undefined {
  if (key === "F8") return () => desk.goToMistake(shiftKey ? -1 : 1);
  if (ctrlKey || metaKey) return key === "Enter" ? solve : key === "." ? () => runner.stop() : undefined;
}

function onKey(event: KeyboardEvent): void {
  const action = actionOf(event);
  if (!action) return;
  event.preventDefault();
  event.stopPropagation();
  action();
}

setTheme(setting("theme"));
const contents: Contents = await fetch(new URL("./contents.json", import.meta.url)).then((reply) => reply.json())
  .catch(() => (notify("The page's server cannot be reached, so the examples are missing."), { examples: [] }));
const desk: Desk = new Desk(() => {
  shelf.noteEdit();
  runner.noteEdit();
  modelTab.refresh();
});
const modelTab = new ModelTab(desk);
const shelf = new Shelf(desk, contents, {
  onLeave: () => runner.keepBest(),
  onOpen: () => {
    runner.clear();
    kept.refresh();
    modelTab.refresh();
  },
});
const kept: Kept = new Kept(desk, shelf, showSolution);
const runner: Runner = new Runner(desk, kept);
new Files(desk, shelf, {
  show: showSolution,
  refuse: (heading, error) => (showResults(), runner.refuse(heading, error)),
});

byId("solve").onclick = solve;
byId("stop").onclick = () => runner.stop();
byId("theme").onclick = switchTheme;
byId("to-model").onclick = () => showTab("model");
addEventListener("keydown", onKey, { capture: true });
TABS.forEach((name, i) => {
  const other = TABS[1 - i];
  byId(`${name}-tab`).onclick = () => showTab(name);
  byId(`${name}-tab`).onkeydown = ({ key }) => {
    if (key !== "ArrowLeft" && key !== "ArrowRight") return;
    showTab(other);
    byId(`${other}-tab`).focus();
  };
});
if (!hasSharedMemory) {
  byId<HTMLOptionElement>("cp-sat").disabled = true;
  byId("limitation").textContent = `${NO_CP_SAT}, so the other solvers do without it.`;
}
await shelf.start();

/** The tab that shows the Essence' model, under a choice of representation for each find. */
import { Ended } from "../browser/calls.ts";
import { newAssistant, refresher } from "./assistant.ts";
import type { Desk } from "./desk.ts";
import { byId, type Child, download, make, withCode } from "./dom.ts";
import { Editor } from "./editor.ts";
import { mistakesIn } from "./mistakes.ts";
import type { FindChoice, ModelView } from "./modelling.ts";
import { isSameText } from "./work.ts";

/** More options than this go into a menu. */
const MOST_BUTTONS = 6;

export class ModelTab {
  private readonly desk: Desk;
  private readonly assistant = newAssistant();
  private readonly viewer = new Editor(byId("model"), "Essence' model", "");
  private readonly remake = refresher(() => this.update(), 60, this.assistant);
  private view: ModelView | undefined;

  constructor(desk: Desk) {
    this.desk = desk;
    byId("save-model").onclick = () => this.view && download("model.eprime", this.view.eprime);
  }

  /** A model is made only while the tab is open. */
  refresh(): void {
    if (byId("model-panel").hidden) return;
    byId("model-panel").ariaBusy = "true";
    this.remake();
  }

  private async update(): Promise<void> {
    const { work } = this.desk;
    try {
      const view = await this.assistant.call("model", work);
      if (view.shown !== this.view?.shown) this.viewer.load(view.shown);
      this.viewer.colour(view.highlights);
      this.view = view;
      const focused = document.activeElement?.id;
      byId("finds").replaceChildren(...view.finds.map((find, i) => this.cardOf(find, `find-${i}`)));
      if (focused?.startsWith("find-")) byId(focused)?.focus();
    } catch (error) {
      if (error instanceof Ended) return;
      this.view = undefined;
      byId("finds").replaceChildren(this.desk.listOf(work, mistakesIn(error)));
    }
    byId("model-text").hidden = !this.view;
    byId("model-panel").ariaBusy = String(!isSameText(work, this.desk.work) || work.choices !== this.desk.work.choices);
  }

  private cardOf(find: FindChoice, id: string): HTMLElement {
    const meanings = find.meanings.map(([name, fields]) =>
      make("p", { className: "hint" }, make("b", {}, name), " stores ", ...withCode(fields), ".")
    );
    const plain = find.options.length === 0 && make("p", { className: "hint" }, "Solvers take this as it is.");
    const legend = make("legend", {}, make("code", {}, find.text));
    return make("fieldset", {}, legend, plain || this.controlOf(find, id), ...meanings);
  }

  private controlOf({ name, options, taken, isChosen }: FindChoice, id: string): Child {
    const chosen = isChosen ? taken : "";
    const choose = (value: string): void => this.desk.choose(name, value || undefined);
    const labelOf = (value: string): string => value || "Automatic";
    if (options.length > MOST_BUTTONS) {
      const items = ["", ...options].map((value) =>
        new Option(value || isChosen ? labelOf(value) : `Automatic: ${taken}`, value, false, value === chosen)
      );
      const menu = make("select", { id, ariaLabel: `Representation of ${name}` }, ...items);
      menu.onchange = () => choose(menu.value);
      return menu;
    }
    const buttons = ["", ...options].map((value, i) => {
      const onchange = (): void => choose(value);
      const radio = make("input", { type: "radio", id: `${id}-${i}`, name: id, checked: value === chosen, onchange });
      return make("label", { className: value === taken ? "taken" : "" }, radio, labelOf(value));
    });
    return make("div", { className: "options" }, ...buttons);
  }
}

/** A CodeMirror editor of Essence. Its colours, messages and suggestions come from a worker, whenever they are ready. */
import { autocompletion, closeBrackets, closeBracketsKeymap, type CompletionSource } from "@codemirror/autocomplete";
import {
  acceptCompletion,
  currentCompletions,
  selectedCompletion,
  setSelectedCompletion,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentUnit } from "@codemirror/language";
import { type Diagnostic, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { type ChangeDesc, EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import { activateHover, Decoration, type DecorationSet, EditorView, hoverTooltip, keymap } from "@codemirror/view";
import { highlightSpecialChars, lineNumbers, placeholder, type Tooltip, tooltips } from "@codemirror/view";
import type { Completions, Edit, Highlight, Hover } from "../service/mod.ts";
import { make, markdown, withCode } from "./dom.ts";
import type { Mistake, Place } from "./mistakes.ts";

export interface Advice {
  hover(offset: number): Promise<Hover | undefined>;
  complete(offset: number): Promise<Completions | undefined>;
  format(): void;
  onChange(): void;
}

type Range = Pick<Place, "start" | "end">;

/** A state of an editor's text. It leads to the later ones, so a place in it can be followed through the edits. */
export interface Version {
  next?: { readonly changes: ChangeDesc; readonly version: Version };
}

/** Marks that are set all at once. After an edit they follow their text, or else go. */
class Layer {
  private readonly replace = StateEffect.define<DecorationSet>();
  readonly field: StateField<DecorationSet>;

  constructor(survivesEdits: boolean) {
    this.field = StateField.define({
      create: () => Decoration.none,
      update: (marks, { effects, changes }) =>
        effects.find((effect) => effect.is(this.replace))?.value ??
          (survivesEdits || changes.empty ? marks.map(changes) : Decoration.none),
      provide: (field) => EditorView.decorations.from(field),
    });
  }

  set<Marked extends Range>(view: EditorView, ranges: readonly Marked[], classOf: (range: Marked) => string): void {
    const marks = ranges.filter(({ start, end }) => start < end && end <= view.state.doc.length)
      .map((range) => Decoration.mark({ class: classOf(range) }).range(range.start, range.end));
    view.dispatch({ effects: this.replace.of(Decoration.set(marks, true)) });
  }
}

const COLOURS = new Layer(true);
const CONFLICT = new Layer(false);

function hovering(advice: Advice): Extension {
  return hoverTooltip(async (_view, offset): Promise<Tooltip | null> => {
    const hover = await advice.hover(offset);
    if (!hover) return null;
    return { pos: hover.start, end: hover.end, above: true, create: () => ({ dom: markdown(hover.markdown) }) };
  }, { hideOnChange: true });
}

function completing(advice: Advice): Extension {
  const source: CompletionSource = async (context) => {
    if (!context.explicit && !context.matchBefore(/[\p{L}_][\p{L}\d_]*/u)) return null;
    const completions = await advice.complete(context.pos);
    if (!completions) return null;
    const options = completions.items.map(({ label, text, detail, documentation }, i) => ({
      label,
      detail,
      apply: text,
      info: documentation && (() => markdown(documentation)),
      boost: -Math.min(i, 99),
    }));
    return { from: completions.start, options, validFor: /^[\p{L}\d_]*$/u };
  };
  // Enter stays a new line until an item has been picked, since many a name is the start of a keyword.
  return autocompletion({ override: [source], icons: false, selectOnOpen: false, interactionDelay: 0 });
}

/** Takes the first suggestion if none has been picked. */
function acceptSuggestion(view: EditorView): boolean {
  if (currentCompletions(view.state).length === 0) return false;
  if (!selectedCompletion(view.state)) view.dispatch({ effects: setSelectedCompletion(0) });
  return acceptCompletion(view);
}

function editing(advice: Advice): Extension {
  const showHover = (view: EditorView): boolean => (activateHover(view, view.state.selection.main.head, 1), true);
  return [
    history(),
    bracketMatching(),
    closeBrackets(),
    indentUnit.of("    "),
    EditorState.languageData.of(() => [{ commentTokens: { line: "$" }, closeBrackets: { brackets: ["(", "[", "{"] } }]),
    hovering(advice),
    completing(advice),
    // Tab is otherwise left to move the focus, so that the keyboard is never trapped.
    keymap.of([
      { key: "Tab", run: acceptSuggestion },
      { key: "Mod-i", run: showHover },
      { key: "Shift-Alt-f", run: () => (advice.format(), true) },
      ...closeBracketsKeymap,
      ...historyKeymap,
      ...lintKeymap,
    ]),
  ];
}

export class Editor {
  version: Version = {};
  private readonly view: EditorView;
  private readonly extensions: Extension;

  /** Without advice it is for reading only. */
  constructor(parent: HTMLElement, label: string, whenEmpty: string, advice?: Advice) {
    this.extensions = [
      advice ? editing(advice) : EditorState.readOnly.of(true),
      keymap.of([...defaultKeymap, ...searchKeymap]),
      [lineNumbers(), highlightSpecialChars(), placeholder(whenEmpty), EditorView.lineWrapping],
      [COLOURS.field, CONFLICT.field, tooltips({ parent: document.body })],
      EditorView.contentAttributes.of({ "aria-label": label }),
      EditorView.updateListener.of(({ docChanged, changes }) => {
        if (!docChanged) return;
        this.version.next = { changes: changes.desc, version: {} };
        this.version = this.version.next.version;
        advice?.onChange();
      }),
    ];
    this.view = new EditorView({ parent, extensions: this.extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Where the selection starts. */
  get cursor(): number {
    return this.view.state.selection.main.from;
  }

  get hasFocus(): boolean {
    return this.view.hasFocus;
  }

  /** Where a place in an earlier version is now. Nothing if its text has gone. */
  follow(place: Place, version: Version): Place | undefined {
    let { start, end } = place;
    for (; version.next; version = version.next.version) {
      const { changes } = version.next;
      if (changes.touchesRange(start, end) === "cover") return undefined;
      [start, end] = [changes.mapPos(start, 1), changes.mapPos(end, start < end ? -1 : 1)];
      if (start >= end && place.start < place.end) return undefined;
    }
    const { doc } = this.view.state;
    return version === this.version
      ? { ...place, start, end, line: doc.lineAt(Math.min(start, doc.length)).number }
      : undefined;
  }

  /** Starts afresh, with nothing to undo. */
  load(text: string): void {
    this.version = {};
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
    this.view.scrollDOM.scrollTo(0, 0);
  }

  apply({ start: from, end: to, text: insert }: Edit): void {
    this.view.dispatch({ changes: { from, to, insert } });
    this.view.focus();
  }

  /** Leaves the cursor at the end of what it writes, where typing may have to go on. */
  mend({ start: from, end: to, text: insert }: Edit): void {
    const anchor = from + insert.replace(/\n+$/, "").length;
    this.view.dispatch({ changes: { from, to, insert }, selection: { anchor }, scrollIntoView: true });
    this.view.focus();
  }

  select({ start, end }: Range): void {
    const [anchor, head] = [start, end].map((offset) => Math.min(offset, this.view.state.doc.length));
    this.view.dispatch({ selection: { anchor, head }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
    this.view.focus();
  }

  /** Opens what hovering at the cursor would. */
  showHover(): void {
    activateHover(this.view, this.cursor, 1);
  }

  colour(highlights: readonly Highlight[]): void {
    COLOURS.set(this.view, highlights, ({ kind }) => `is-${kind}`);
  }

  markConflict(ranges: readonly Range[]): void {
    CONFLICT.set(this.view, ranges, () => "in-conflict");
  }

  /** Each must have a place in this editor. */
  underline(mistakes: readonly Mistake[]): void {
    const { state } = this.view;
    const diagnostics = mistakes.map(({ place, severity, message, hint, fix }): Diagnostic => ({
      from: Math.min(place!.start, state.doc.length),
      to: Math.min(place!.end, state.doc.length),
      severity,
      message,
      renderMessage: () => make("div", {}, ...withCode(message), hint && make("p", {}, ...withCode(hint))),
      actions: fix && [{
        name: fix.title.replaceAll("`", ""),
        apply: ({ state: { doc } }) => doc === state.doc && this.mend(fix.edit),
      }],
    }));
    this.view.dispatch(setDiagnostics(state, diagnostics));
  }
}

// CodeMirror, behind the few calls that `web/src/host.rs` makes.

import {
  EditorState,
  type Extension,
  StateEffect,
  type StateEffectType,
  StateField,
  type Text,
} from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  highlightSpecialChars,
  lineNumbers,
} from "@codemirror/view";
import { theme } from "./editor-theme.ts";
import { engineSettled } from "./engine.ts";
import { lazy } from "./lazy.ts";

interface Place {
  line: number;
  column: number;
  end_line: number;
  end_column: number;
}

interface Mark extends Place {
  severity: "error" | "warning";
  message: string;
}

export interface Editor {
  setText(text: string): void;
  setMarks(marks: Mark[]): void;
  setPredicates(predicates: [string, number][]): void;
  highlight(place: Place | null): void;
  offer(places: Place[], onPress: (index: number) => void): void;
  goTo(line: number, column: number): void;
  destroy(): void;
}

/** The engine counts code points from 1; CodeMirror counts UTF-16 units from 0. */
function offset(doc: Text, lineNumber: number, column: number): number {
  const { from, text } = doc.line(Math.min(lineNumber, doc.lines));
  if (!/[\uD800-\uDBFF]/.test(text)) return from + Math.min(column - 1, text.length);
  let units = 0;
  for (let seen = 1; seen < column && units < text.length; seen++) {
    units += (text.codePointAt(units) ?? 0) > 0xffff ? 2 : 1;
  }
  return from + units;
}

function range(doc: Text, place: Place): { from: number; to: number } {
  return { from: offset(doc, place.line, place.column), to: offset(doc, place.end_line, place.end_column) };
}

/** Marks that an effect replaces, and that move with the text. */
function marksSetBy(replace: StateEffectType<DecorationSet>): StateField<DecorationSet> {
  return StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (marks, change) =>
      change.effects.find((effect) => effect.is(replace))?.value ?? marks.map(change.changes),
    provide: (field) => EditorView.decorations.from(field),
  });
}

const [light, offer] = [StateEffect.define<DecorationSet>(), StateEffect.define<DecorationSet>()];

/** Scrolls the editor alone, never the page around it. */
function reveal(view: EditorView, at: number): void {
  const [{ top, bottom }, scroller] = [view.lineBlockAt(at), view.scrollDOM];
  if (top < scroller.scrollTop || bottom > scroller.scrollTop + scroller.clientHeight) {
    scroller.scrollTop = top - scroller.clientHeight / 3;
  }
}

function lightUp(view: EditorView, place: Place | null): void {
  const span = place && range(view.state.doc, place);
  const marks =
    span && span.from < span.to ? [Decoration.mark({ class: "cm-lit" }).range(span.from, span.to)] : [];
  view.dispatch({ effects: light.of(Decoration.set(marks)) });
  if (span) reveal(view, span.from);
}

const loadSyntax = lazy(() => import("./syntax.ts"));
const loadCompletion = lazy(() => import("./completion.ts"));
const loadUnderlines = lazy(() => import("./underlines.ts"));

// Plain typing comes first, and then the engine. Colours and commands follow with the first result.
let syntax: Extension | undefined;

export function createEditor(
  parent: HTMLElement,
  doc: string,
  readonly: boolean,
  onChange: (text: string) => void,
): Editor {
  // In a shadow root CodeMirror adopts its styles; elsewhere it writes a <style>, which a strict policy blocks.
  const root = parent.shadowRoot ?? parent.attachShadow({ mode: "open" });
  let known: [string, number][] = [];
  let marked: Mark[] = [];
  let isReplacing = false;
  let lighting = 0;
  let onOffer: ((index: number) => void) | undefined;
  const extensions = [
    lineNumbers(),
    highlightSpecialChars(),
    syntax ?? [],
    theme,
    marksSetBy(light),
    marksSetBy(offer),
    EditorView.lineWrapping,
    EditorState.readOnly.of(readonly),
    EditorView.contentAttributes.of({ "aria-label": "Program", tabindex: "0" }),
    // A dropped file is opened by the page, which knows its encodings.
    EditorView.domEventHandlers({ drop: (event) => event.dataTransfer?.types.includes("Files") ?? false }),
    EditorView.domEventHandlers({
      mousedown({ target }) {
        const index = (target as Element).closest<HTMLElement>(".cm-offered")?.dataset.index;
        if (index) onOffer?.(Number(index));
        return Boolean(index);
      },
    }),
    EditorView.updateListener.of((update) => {
      if (update.docChanged && !isReplacing) onChange(update.state.doc.toString());
    }),
  ];
  const view = new EditorView({ doc, extensions, parent: root, root });
  let hasSyntax = Boolean(syntax);
  const addSyntax = async (): Promise<void> => {
    await engineSettled;
    syntax ??= (await loadSyntax())?.syntax;
    if (hasSyntax || !syntax) return;
    hasSyntax = true;
    view.dispatch({ effects: StateEffect.appendConfig.of(syntax) });
  };
  void addSyntax();
  // In case it has not come.
  view.contentDOM.addEventListener("focus", addSyntax);
  // Completion is no part of the first load. It waits for the engine's list of predicates, and for
  // the focus or the pointer. Without it the editor works all the same.
  let noteKnown = (): void => {};
  const isKnown = new Promise<void>((resolve) => {
    noteKnown = resolve;
  });
  const isWanted = new Promise((resolve) => {
    for (const name of ["focus", "pointermove"])
      view.contentDOM.addEventListener(name, resolve, { once: true });
  });
  Promise.all([isKnown, isWanted]).then(async () => {
    const loaded = await loadCompletion();
    if (loaded) view.dispatch({ effects: StateEffect.appendConfig.of(loaded.completion(() => known)) });
  });
  return {
    setText(insert) {
      if (insert === view.state.doc.toString()) return;
      isReplacing = true;
      view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert } });
      isReplacing = false;
    },
    async setMarks(marks) {
      if (marks.length === 0 && marked.length === 0) return;
      marked = marks;
      // Underlining is no part of the first load either. The diagnostics are listed all the same.
      const loaded = await loadUnderlines();
      if (!loaded || marked !== marks) return;
      const diagnostics = marks.map((mark) => ({ ...mark, ...range(view.state.doc, mark) }));
      view.dispatch(loaded.setDiagnostics(view.state, diagnostics));
    },
    setPredicates(predicates) {
      known = predicates;
      noteKnown();
    },
    highlight(place) {
      // CodeMirror makes the browser lay out the whole page, which must not happen in the middle of
      // a redraw. Steps that come faster than frames then cost one change, too.
      cancelAnimationFrame(lighting);
      lighting = requestAnimationFrame(() => lightUp(view, place));
    },
    offer(places, onPress) {
      if (places.length === 0 && !onOffer) return;
      onOffer = places.length > 0 ? onPress : undefined;
      const marks = places.flatMap((place, index) => {
        const { from, to } = range(view.state.doc, place);
        const mark = Decoration.mark({ class: "cm-offered", attributes: { "data-index": String(index) } });
        return from < to ? [mark.range(from, to)] : [];
      });
      view.dispatch({ effects: offer.of(Decoration.set(marks, true)) });
    },
    goTo(line, column) {
      view.dispatch({ selection: { anchor: offset(view.state.doc, line, column) }, scrollIntoView: true });
      view.focus();
    },
    destroy() {
      cancelAnimationFrame(lighting);
      view.destroy();
    },
  };
}

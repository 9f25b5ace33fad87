// CodeMirror, behind the few calls that `web/src/host.rs` makes.

import { isolateHistory } from "@codemirror/commands";
import { EditorState, StateEffect, type StateEffectType, StateField, type Text } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  highlightSpecialChars,
  lineNumbers,
} from "@codemirror/view";
import { theme } from "./editor-theme.ts";
import { lazy } from "./lazy.ts";
import { syntax } from "./syntax.ts";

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

/** One change that turns a text into another. It leaves out their common start and end, so the cursor stays. */
function difference(before: string, text: string): { from: number; to: number; insert: string } {
  // CodeMirror holds each line end as one character.
  const after = text.replace(/\r\n?/g, "\n");
  const shorter = Math.min(before.length, after.length);
  let [head, tail] = [0, 0];
  while (head < shorter && before[head] === after[head]) head++;
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { from: head, to: before.length - tail, insert: after.slice(head, after.length - tail) };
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

const loadUnderlines = lazy(() => import("./underlines.ts"));
const loadCompletion = lazy(() => import("./completion.ts"));

export function createEditor(
  parent: HTMLElement,
  doc: string,
  readonly: boolean,
  onChange: (text: string) => void,
): Editor {
  // In a shadow root CodeMirror adopts its styles; elsewhere it writes a <style>, which a strict policy blocks.
  const root = parent.shadowRoot ?? parent.attachShadow({ mode: "open" });
  let known: [string, number][] = [];
  let isReplacing = false;
  let lighting = 0;
  let hasHadMarks = false;
  let onOffer: ((index: number) => void) | undefined;
  const extensions = [
    lineNumbers(),
    highlightSpecialChars(),
    syntax,
    theme,
    marksSetBy(light),
    marksSetBy(offer),
    EditorView.lineWrapping,
    EditorState.readOnly.of(readonly),
    EditorView.contentAttributes.of({ "aria-label": "Program", tabindex: "0" }),
    // A dropped file is opened by the page, which knows its encodings.
    EditorView.domEventHandlers({ drop: (event) => event.dataTransfer?.types.includes("Files") ?? false }),
    EditorView.domEventHandlers({
      mousedown({ target, detail }) {
        const index = (target as Element).closest<HTMLElement>(".cm-offered")?.dataset.index;
        // The second click of a double click would answer the next question.
        if (index && detail < 2) onOffer?.(Number(index));
        return Boolean(index);
      },
    }),
    EditorView.updateListener.of((update) => {
      if (update.docChanged && !isReplacing) onChange(update.state.doc.toString());
    }),
  ];
  const view = new EditorView({ doc, extensions, parent: root, root });
  // Completion is fetched when the reader has turned to the editor, and the engine has named the predicates. So it
  // does not delay the first answer. The editor also works if it cannot be fetched.
  const isWanted = new Promise((resolve) => {
    for (const name of ["focus", "pointermove"])
      view.contentDOM.addEventListener(name, resolve, { once: true });
  });
  let onKnown = (): void => {};
  const isKnown = new Promise<void>((resolve) => {
    onKnown = resolve;
  });
  void Promise.all([isWanted, isKnown])
    .then(loadCompletion)
    .then((loaded) => {
      if (loaded) view.dispatch({ effects: StateEffect.appendConfig.of(loaded.completion(() => known)) });
    });
  return {
    setText(text) {
      const before = view.state.doc.toString();
      if (text === before) return;
      isReplacing = true;
      view.dispatch({ changes: difference(before, text), annotations: isolateHistory.of("full") });
      isReplacing = false;
    },
    setMarks(marks) {
      hasHadMarks ||= marks.length > 0;
      if (!hasHadMarks) return;
      const { doc } = view.state;
      const diagnostics = marks.map((mark) => ({ ...mark, ...range(doc, mark) }));
      void loadUnderlines().then((loaded) => {
        // The places are those of the text that was checked. A later text gets marks of its own.
        if (loaded && view.state.doc === doc) view.dispatch(loaded.setDiagnostics(view.state, diagnostics));
      });
    },
    setPredicates(predicates) {
      known = predicates;
      onKnown();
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

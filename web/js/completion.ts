// Completion of predicate names, and what a library predicate does, on hover.

import {
  acceptCompletion,
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import { type EditorState, type Extension, Prec } from "@codemirror/state";
import { type EditorView, hoverTooltip, keymap, type Tooltip } from "@codemirror/view";
import { lazy } from "./lazy.ts";
import { tokensOf } from "./tokens.ts";

/** The descriptions are fetched when a name is first looked up. */
const loadLibrary = lazy(() => import("sltnf-library"));

type Predicate = [name: string, arity: number];

function isInText(state: EditorState, at: number): boolean {
  const token = tokensOf(state, state.doc.lineAt(at).number).find(({ from, to }) => from < at && at <= to);
  return token?.kind === "comment" || token?.kind === "string";
}

function described(entries: LibraryEntry[]): HTMLElement {
  const list = Object.assign(document.createElement("dl"), { className: "cm-library" });
  entries.forEach(({ head, description }, at) => {
    list.append(Object.assign(document.createElement("dt"), { textContent: head }));
    if (description === entries[at + 1]?.description) return;
    list.append(Object.assign(document.createElement("dd"), { textContent: description }));
  });
  return list;
}

export function completion(predicates: () => Predicate[]): Extension {
  /** Without what the program defines itself. */
  const library = async (): Promise<LibraryEntry[]> => {
    const all = (await loadLibrary())?.default ?? [];
    const own = new Set(predicates().map(String));
    return all.filter(({ name, arity }) => !own.has(String([name, arity])));
  };
  const complete = async (context: CompletionContext): Promise<CompletionResult | null> => {
    const word = context.matchBefore(/[\p{L}\p{N}_]+/u);
    if (isInText(context.state, context.pos)) return null;
    if (!(context.explicit || /^\p{Ll}./u.test(word?.text ?? ""))) return null;
    const all: Completion[] = [
      ...predicates().map(([label, arity]) => ({ label, detail: `/${arity}`, boost: 1 })),
      ...(await library()).map((entry) => ({
        label: entry.name,
        detail: `/${entry.arity}`,
        info: () => described([entry]),
      })),
    ];
    // Enter accepts an offer, so there is none for a name that is whole, and none that merely has its letters.
    const typed = word?.text ?? "";
    if (!context.explicit && all.some(({ label }) => label === typed)) return null;
    return { from: word?.from ?? context.pos, options: all.filter(({ label }) => label.startsWith(typed)) };
  };
  const describe = async ({ state }: EditorView, at: number): Promise<Tooltip | null> => {
    const word = state.wordAt(at);
    if (!word || isInText(state, word.to)) return null;
    const [name, hasArguments] = [
      state.sliceDoc(word.from, word.to),
      state.sliceDoc(word.to, word.to + 1) === "(",
    ];
    const entries = (await library()).filter(
      (entry) => entry.name === name && entry.arity > 0 === hasArguments,
    );
    if (entries.length === 0) return null;
    return { pos: word.from, end: word.to, create: () => ({ dom: described(entries) }) };
  };
  // Tab leaves the editor, unless a completion is on offer.
  return [
    autocompletion({ override: [complete], icons: false }),
    hoverTooltip(describe),
    Prec.high(keymap.of([{ key: "Tab", run: acceptCompletion }])),
  ];
}

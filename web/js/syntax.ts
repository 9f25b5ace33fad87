// What the editor does with Prolog's tokens: it colours them, pairs brackets, and comments lines out.

import { history, historyKeymap, standardKeymap, toggleComment } from "@codemirror/commands";
import { EditorState, type Extension, Prec } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  type EditorView,
  keymap,
  ViewPlugin,
  type ViewUpdate,
} from "@codemirror/view";
import { blockComments, type Token, tokensOf } from "./tokens.ts";

const [OPENING, CLOSING] = ["([{", ")]}"];

/** The tokens of the lines that the editor has drawn. */
function drawnTokens({ state, viewport }: EditorView): Token[] {
  const tokens: Token[] = [];
  const last = state.doc.lineAt(viewport.to).number;
  for (let line = state.doc.lineAt(viewport.from).number; line <= last; line++)
    tokens.push(...tokensOf(state, line));
  return tokens;
}

/** The bracket beside the cursor with its partner, and whether they match. */
function bracketsAtCursor({ state, viewport }: EditorView, brackets: Token[]): [Token[], boolean] {
  const { head, empty } = state.selection.main;
  const first = brackets.find(({ to }) => to === head) ?? brackets.find(({ from }) => from === head);
  if (!first || !empty) return [[], false];
  const sign = ({ from, to }: Token): string => state.sliceDoc(from, to);
  const [opens, at] = [OPENING.includes(sign(first)), brackets.indexOf(first)];
  const [deeper, shallower] = opens ? [OPENING, CLOSING] : [CLOSING, OPENING];
  let depth = 0;
  for (const other of opens ? brackets.slice(at) : brackets.slice(0, at + 1).reverse()) {
    depth += deeper.includes(sign(other)) ? 1 : -1;
    if (depth === 0) return [[first, other], deeper.indexOf(sign(first)) === shallower.indexOf(sign(other))];
  }
  // The partner may be in a line that is not drawn.
  const hasSeenAll = opens ? viewport.to === state.doc.length : viewport.from === 0;
  return [hasSeenAll ? [first] : [], false];
}

const marked = ({ from, to }: Token, name: string) =>
  Decoration.mark({ class: `cm-${name}` }).range(from, to);

class Colours {
  private brackets: Token[] = [];
  private colours = Decoration.none;
  marks: DecorationSet;

  constructor(view: EditorView) {
    this.read(view);
    this.marks = this.withBrackets(view);
  }

  update({ view, docChanged, viewportChanged, selectionSet }: ViewUpdate): void {
    if (docChanged || viewportChanged) this.read(view);
    if (docChanged || viewportChanged || selectionSet) this.marks = this.withBrackets(view);
  }

  private read(view: EditorView): void {
    const tokens = drawnTokens(view);
    this.brackets = tokens.filter(({ kind }) => kind === "bracket");
    // The editor draws only a part of a very long line.
    const isDrawn = ({ from, to }: Token) =>
      view.visibleRanges.some((part) => from < part.to && part.from < to);
    const coloured = tokens.filter((token) => token.kind !== "bracket" && isDrawn(token));
    this.colours = Decoration.set(coloured.map((token) => marked(token, token.kind)));
  }

  private withBrackets(view: EditorView): DecorationSet {
    const [brackets, match] = bracketsAtCursor(view, this.brackets);
    const add = brackets.map((token) => marked(token, match ? "matchingBracket" : "nonmatchingBracket"));
    return this.colours.update({ add, sort: true });
  }
}

export const syntax: Extension = [
  history(),
  keymap.of([...standardKeymap, ...historyKeymap, { key: "Mod-/", run: toggleComment }]),
  EditorState.languageData.of(() => [{ commentTokens: { line: "%" } }]),
  blockComments,
  // Marks with a higher precedence are drawn inside the others, so a colour does not split an underline.
  Prec.high(ViewPlugin.fromClass(Colours, { decorations: ({ marks }) => marks })),
];

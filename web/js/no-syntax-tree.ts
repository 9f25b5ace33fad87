// What the bundle has in place of `@codemirror/language` and `@lezer/common`; see `scripts/site/scripts.ts`.
//
// CodeMirror's commands import those packages to ask for a syntax tree. This editor has only tokens, so each export
// gives the result for a text with no tree. The build fails if a new CodeMirror imports a name that is missing here.

import { countColumn, type EditorState, Facet } from "@codemirror/state";

const UNIT = "  ";
export const indentUnit: Facet<string, string> = Facet.define({ combine: () => UNIT });
export const getIndentUnit = (): number => UNIT.length;
export const indentString = (_: EditorState, columns: number): string => " ".repeat(columns);

/** With no indentation of its own, a new line gets that of the line before it. */
export const getIndentation = (): null => null;

export class IndentContext {
  constructor(private readonly state: EditorState) {}

  lineIndent(at: number): number {
    const { text } = this.state.doc.lineAt(at);
    return countColumn(text, this.state.tabSize, text.search(/\S|$/));
  }
}

const LEAF = { childBefore: (): null => null, childAfter: (): null => null };
export const syntaxTree = (): object => ({ resolveInner: () => LEAF });
export const matchBrackets = (): null => null;
export const NodeProp = {};

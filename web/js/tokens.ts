// Splits the editor's text into tokens, one line at a time. The engine alone decides what a text means.

import { type EditorState, StateField } from "@codemirror/state";

export type Kind =
  "comment" | "number" | "string" | "negation" | "keyword" | "comma" | "variable" | "bracket";

export interface Token {
  from: number;
  to: number;
  kind: Kind;
}

/** The rest of a longer line has no tokens, so that the editor stays fast. */
const LONGEST_LINE = 10_000;

/** The first pattern that matches is used. The last one matches every character. */
const PATTERNS: [RegExp, Kind?][] = [
  [/%.*/sy, "comment"],
  [/0'(\\.|''|.)|0[xob][\da-fA-F]+|\d[\d_]*(\.\d+)?([eE][+-]?\d+)?/uy, "number"],
  [/'(\\.|[^\\'])*'?|"(\\.|[^\\"])*"?|`[^`]*`?|‘[^’]*’?|“[^”]*”?/y, "string"],
  [/\\\+|¬|(not|tnot)(?![\p{L}\p{N}_])/uy, "negation"],
  [/:-|\?-|-->|←|(is|mod|table|dynamic|undefined)(?![\p{L}\p{N}_(])/uy, "keyword"],
  [/,/y, "comma"],
  [/[()[\]{}]/y, "bracket"],
  [/[\p{Lu}_][\p{L}\p{M}\p{N}_]*/uy, "variable"],
  [/\p{L}[\p{L}\p{M}\p{N}_]*|./suy],
];

/** The tokens of a line that starts at `offset`, and whether the line ends inside a block comment. */
function scan(line: string, offset: number, startsInComment: boolean): [Token[], boolean] {
  const text = line.slice(0, LONGEST_LINE);
  const tokens: Token[] = [];
  let [at, isInComment] = [0, startsInComment];
  const take = (end: number, kind?: Kind): void => {
    if (kind) tokens.push({ from: offset + at, to: offset + end, kind });
    at = end;
  };
  while (at < text.length) {
    if (isInComment || text.startsWith("/*", at)) {
      const close = text.indexOf("*/", isInComment ? at : at + 2);
      isInComment = close < 0;
      take(isInComment ? text.length : close + 2, "comment");
      continue;
    }
    for (const [pattern, kind] of PATTERNS) {
      pattern.lastIndex = at;
      if (!pattern.test(text)) continue;
      take(pattern.lastIndex, kind);
      break;
    }
  }
  // A comment that reaches the end of what was read may be closed in the rest of the line.
  return [tokens, isInComment && !line.includes("*/", LONGEST_LINE - 1)];
}

/** For each of the first lines, whether it starts inside a block comment. `tokensOf` adds lines as it needs them. */
export const blockComments: StateField<boolean[]> = StateField.define({
  create: () => [false],
  update(known, { changes, startState }) {
    let first = Infinity;
    changes.iterChangedRanges((from) => {
      first = Math.min(first, from);
    });
    return changes.empty ? known : known.slice(0, startState.doc.lineAt(first).number);
  },
});

/** `number` counts lines from 1. */
export function tokensOf(state: EditorState, number: number): Token[] {
  const known = state.field(blockComments);
  if (known.length < number) {
    for (const text of state.doc.iterLines(known.length, number)) {
      const isInComment = known.at(-1) === true;
      const mayChange = text.includes(isInComment ? "*/" : "/*");
      known.push(mayChange ? scan(text, 0, isInComment)[1] : isInComment);
    }
  }
  const { text, from } = state.doc.line(number);
  return scan(text, from, known[number - 1] === true)[0];
}

// All in the editor that knows of Prolog's syntax: colours, brackets, and the commands, which indent and
// comment. The engine alone decides what a text means.

import { history, historyKeymap, standardKeymap, toggleComment } from "@codemirror/commands";
import {
  bracketMatching,
  HighlightStyle,
  StreamLanguage,
  type StringStream,
  syntaxHighlighting,
} from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { keymap } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const TOKENS: [RegExp, string | null][] = [
  [/^%.*/, "comment"],
  [/^(0'(\\.|''|.)|0[xob][\da-fA-F]+|\d[\d_]*(\.\d+)?([eE][+-]?\d+)?)/, "number"],
  [/^('(\\.|[^\\'])*'?|"(\\.|[^\\"])*"?|`[^`]*`?|‘[^’]*’?|“[^”]*”?)/, "string"],
  [/^(\\\+|¬|(not|tnot)(?![\p{L}\p{N}_]))/u, "logicOperator"],
  [/^(:-|\?-|-->|←|(is|mod|table|dynamic|undefined)(?![\p{L}\p{N}_(]))/u, "keyword"],
  [/^,/, "separator"],
  [/^[\p{Lu}_][\p{L}\p{M}\p{N}_]*/u, "variableName"],
  [/^\p{L}[\p{L}\p{M}\p{N}_]*/u, null],
];

function token(stream: StringStream, state: { inComment: boolean }): string | null {
  if (state.inComment || stream.match("/*")) {
    state.inComment = !stream.match(/^.*?\*\//);
    if (state.inComment) stream.skipToEnd();
    return "comment";
  }
  for (const [pattern, style] of TOKENS) {
    if (stream.match(pattern)) return style;
  }
  stream.next();
  return null;
}

export const syntax: Extension = [
  history(),
  bracketMatching(),
  keymap.of([...standardKeymap, ...historyKeymap, { key: "Mod-/", run: toggleComment }]),
  StreamLanguage.define({
    name: "prolog",
    startState: () => ({ inComment: false }),
    token,
    languageData: { commentTokens: { line: "%" } },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.comment, color: "var(--muted)", fontStyle: "italic" },
      { tag: [tags.number, tags.string], color: "var(--success)" },
      { tag: tags.keyword, color: "var(--accent)", fontWeight: "bold" },
      { tag: tags.logicOperator, color: "var(--failure)", fontWeight: "bold" },
      // A space of no width lets a long line wrap after a comma, and not inside a name.
      { tag: tags.separator, "&::after": { content: '"\\200B"' } },
      { tag: tags.variableName, color: "var(--loop)" },
    ]),
  ),
];

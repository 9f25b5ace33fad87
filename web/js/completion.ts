// Completion of predicate names.

import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import { syntaxTree } from "@codemirror/language";
import { type Extension, Prec } from "@codemirror/state";
import { keymap } from "@codemirror/view";

type Predicate = [name: string, arity: number];

const BUILT_IN: Predicate[] = [
  ["between", 3],
  ["length", 2],
  ["member", 2],
  ["append", 3],
  ["phrase", 2],
  ["undefined", 0],
];

export function completion(predicates: () => Predicate[]): Extension {
  const complete = (context: CompletionContext): CompletionResult | null => {
    const word = context.matchBefore(/[\p{L}\p{N}_]+/u);
    const inText = /comment|string/.test(syntaxTree(context.state).resolveInner(context.pos, -1).name);
    if (inText || !(context.explicit || /^\p{Ll}./u.test(word?.text ?? ""))) return null;
    const all = [...BUILT_IN, ...predicates()].filter(([label]) => label !== word?.text);
    return {
      from: word?.from ?? context.pos,
      options: all.map(([label, arity]) => ({ label, detail: `/${arity}` })),
    };
  };
  // Tab leaves the editor, unless a completion is on offer.
  return [
    autocompletion({ override: [complete], icons: false }),
    Prec.high(keymap.of([{ key: "Tab", run: acceptCompletion }])),
  ];
}

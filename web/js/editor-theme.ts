// The editor's look. Its colours are the variables of `web/style/theme.css`, so it follows the theme.

import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";

export const theme: Extension = EditorView.theme({
  "&": { height: "100%", maxHeight: "inherit", color: "var(--ink)", fontSize: "0.94em" },
  "&.cm-focused": { outline: "2px solid var(--accent)", outlineOffset: "-2px" },
  ".cm-scroller": { fontFamily: "var(--mono)", fontVariantLigatures: "none", lineHeight: "1.6" },
  ".cm-content": { padding: "8px 0", caretColor: "var(--ink)" },
  ".cm-gutters": { background: "none", border: "none", color: "var(--muted)", paddingLeft: "6px" },
  ".cm-comment": { color: "var(--muted)", fontStyle: "italic" },
  ".cm-number, .cm-string": { color: "var(--success)" },
  ".cm-keyword": { color: "var(--accent)", fontWeight: "bold" },
  ".cm-negation": { color: "var(--failure)", fontWeight: "bold" },
  ".cm-variable": { color: "var(--loop)" },
  // A space of no width lets a long line wrap after a comma, and not inside a name.
  ".cm-comma::after": { content: '"\\200B"' },
  ".cm-offered": {
    background: "var(--fresh)",
    borderRadius: "3px",
    boxShadow: "0 0 0 1px var(--accent)",
    cursor: "pointer",
  },
  ".cm-offered:hover": { background: "var(--lit)" },
  ".cm-lit": { background: "var(--lit)", borderRadius: "3px", padding: "2px 0" },
  "&.cm-focused .cm-matchingBracket": { background: "var(--fresh)", outline: "1px solid var(--outline)" },
  "&.cm-focused .cm-nonmatchingBracket": { background: "var(--failure-fill)" },
  ".cm-tooltip": {
    background: "var(--paper)",
    border: "1px solid var(--outline)",
    borderRadius: "6px",
  },
  ".cm-tooltip.cm-tooltip-autocomplete > ul": { fontFamily: "var(--mono)", borderRadius: "5px" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]": {
    background: "var(--accent)",
    color: "var(--paper)",
  },
  ".cm-completionDetail": { margin: "0", fontStyle: "normal" },
  ".cm-tooltip.cm-completionInfo": { padding: "0" },
  ".cm-library": { margin: "0", padding: "6px 10px", maxWidth: "24em" },
  ".cm-library dt": { fontFamily: "var(--mono)", fontWeight: "600" },
  ".cm-library dd": { margin: "0 0 2px" },
  ".cm-diagnostic": { maxWidth: "26em" },
});

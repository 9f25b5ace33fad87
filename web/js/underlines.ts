// The part of CodeMirror that underlines errors. It is fetched when a text first has one.

export { setDiagnostics } from "@codemirror/lint";

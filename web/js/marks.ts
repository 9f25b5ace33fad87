// A chunk of its own, so that it is no part of the first load.

export { setDiagnostics } from "@codemirror/lint";

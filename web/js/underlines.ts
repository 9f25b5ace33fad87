// What the editor needs to underline errors and warnings, as a chunk of its own.

export { setDiagnostics } from "@codemirror/lint";

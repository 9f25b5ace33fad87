// Loads the wasm module, once, and starts playgrounds on it.

import init, { type Mounted, mountElement, mountPage } from "sltnf-web";
import style from "../style/app.css";
import { createEditor } from "./editor.ts";
import { copy, download, downloadPng, readFile } from "./files.ts";
import { fetchSource, readMarkup } from "./markup.ts";

const here = (name: string): URL => new URL(name, import.meta.url);

async function compile(): Promise<WebAssembly.Module> {
  const response = await fetch(here(WASM_FILE));
  if (!response.ok) throw new Error(`${response.url} gave status ${response.status}`);
  // Streaming needs the right media type, which not every static host gives.
  return response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

/**
 * A worker may not come from another origin, but one made from a blob may import from there. It is
 * a classic worker, since a sandboxed frame can start no other, and so must hold early messages.
 */
function workerSource(): [address: string, options: WorkerOptions] {
  const script = here(WORKER_FILE);
  if (script.origin === globalThis.origin) return [script.href, { type: "module" }];
  const loader = `const early = []; onmessage = (event) => early.push(event);
    import(${JSON.stringify(script.href)}).then(() => early.forEach((event) => onmessage(event))).catch(reportError);`;
  return [URL.createObjectURL(new Blob([loader], { type: "text/javascript" })), {}];
}

/** The `Host` of `web/src/host.rs`. */
async function load(): Promise<object> {
  const module = await compile();
  await init({ module_or_path: module });
  const source = workerSource();
  const spawnWorker = (): Worker => {
    const worker = new Worker(...source);
    worker.postMessage(module);
    return worker;
  };
  const [page, script] = [here("index.html").href, here("embed.js").href];
  return { page, script, spawnWorker, createEditor, download, downloadPng, copy, readFile };
}

const host = load();
// A constructed sheet is shared by all elements, and a Content-Security-Policy has no say in it.
const sheet = new CSSStyleSheet();
sheet.replaceSync(style);

export async function startPage(root: HTMLElement): Promise<void> {
  const ready = await host;
  document.adoptedStyleSheets = [sheet];
  root.replaceChildren();
  mountPage(ready, root);
}

/** Gives what mounts the element in `root`, once everything that it needs is there. */
export async function prepareElement(element: HTMLElement): Promise<(root: HTMLElement) => Mounted> {
  const markup = readMarkup(element);
  const [ready, file] = await Promise.all([host, fetchSource(element, markup.problems)]);
  return (root) => {
    if (element.shadowRoot) element.shadowRoot.adoptedStyleSheets = [sheet];
    return mountElement(ready, root, markup, file);
  };
}

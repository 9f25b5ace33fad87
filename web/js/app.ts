// Loads the view's wasm module, once, and starts playgrounds on it.

import init, { type Mounted, mountElement, mountPage } from "sltnf-web";
import style from "../style/app.css";
import { createEditor } from "./editor.ts";
import { Engine } from "./engine.ts";
import { copy, download, downloadPng, readFile } from "./files.ts";
import { fetchSource, readMarkup } from "./markup.ts";
import { compile, here } from "./site.ts";

/** The `Host` of `web/src/host.rs`. */
async function load(): Promise<object> {
  await init({ module_or_path: await compile(VIEW_FILE) });
  const [page, script] = [here("index.html").href, here("embed.js").href];
  const [basicEngine, fullEngine] = [new Engine(BASIC_ENGINE), new Engine(FULL_ENGINE)];
  const files = { download, downloadPng, copy, readFile };
  return { page, script, basicEngine, fullEngine, createEditor, lesson, help, ...files };
}

async function lesson(name: string, done: (file?: string) => void): Promise<void> {
  done((await import("sltnf-lessons").catch(() => undefined))?.default[name]);
}

async function help(subject: string, pressed: HTMLElement): Promise<void> {
  const place = pressed.closest(".app")?.querySelector(":scope > .help");
  const loaded = await import("./help/index.ts").catch(() => undefined);
  if (place && loaded) loaded.show(subject, pressed, place);
  else place?.replaceChildren("Help could not be loaded. Check the connection, and reload the page.");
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

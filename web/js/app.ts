// Loads the view's wasm module, once, and starts playgrounds on it.

import { addresses, compile, singleFile } from "sltnf-site";
import init, { type Mounted, mountElement, mountPage } from "sltnf-web";
import style from "../style/app.css";
import { restoreWork, saveWork } from "./backup.ts";
import { createEditor } from "./editor.ts";
import { isSmallDevice, spawnWorker } from "./engine.ts";
import { copy, download, downloadPng, readFile } from "./files.ts";
import { lazy } from "./lazy.ts";
import { fetchSource, readMarkup } from "./markup.ts";
import { restart } from "./restart.ts";
import { storage } from "./storage.ts";

const loadLessons = lazy(() => import("sltnf-lessons"));
const loadHelp = lazy(() => import("./help/index.ts"));

/** The `Host` of `web/src/host.rs`. */
const host = {
  ...addresses,
  isSmallDevice: isSmallDevice(),
  spawnWorker,
  storage,
  restart,
  createEditor,
  download,
  downloadPng,
  copy,
  readFile,

  async lesson(name: string, done: (file?: string) => void): Promise<void> {
    done((await loadLessons())?.default[name]);
  },

  async help(subject: string, pressed: HTMLElement): Promise<void> {
    const place = pressed.closest(".app")?.querySelector(":scope > .help");
    const loaded = await loadHelp();
    if (place && loaded) loaded.show(subject, pressed, place);
    else place?.replaceChildren("Help could not be loaded. Check the connection, and press it again.");
  },

  async savePlayground(link: string, done: (outcome: string) => void): Promise<void> {
    const text = await singleFile().catch(() => undefined);
    if (!text) return done("The file could not be loaded. Check the connection, and try again.");
    // A link is in Base64, so nothing in it can end its script.
    download("playground.html", "text/html", text.replace(/(?<= id="start">)[^<]*/, link));
    done("Saved as `playground.html`. It opens in any browser, with no network.");
  },

  moveWork(restores: boolean, done: (outcome: string) => void): void {
    if (restores) restoreWork(done, restart);
    else done(saveWork());
  },
};

export const ready: Promise<unknown> = compile(VIEW_FILE).then((module_or_path) => init({ module_or_path }));
// A constructed sheet is shared by all elements, and a Content-Security-Policy does not block it.
const sheet = new CSSStyleSheet();
sheet.replaceSync(style);

export async function startPage(root: HTMLElement, news = ""): Promise<Mounted> {
  await ready;
  document.adoptedStyleSheets = [sheet];
  root.replaceChildren();
  // `root` keeps a reference, since the garbage collector could otherwise free the playground before it starts.
  return Object.assign(root, { mounted: mountPage(host, root, news) }).mounted;
}

/** Loads all that the element needs, and returns a function that mounts it in `root`. */
export async function prepareElement(
  element: HTMLElement,
  news = "",
): Promise<(root: HTMLElement) => Mounted> {
  const markup = readMarkup(element);
  const [file] = await Promise.all([fetchSource(element, markup.problems), ready]);
  return (root) => {
    if (element.shadowRoot) element.shadowRoot.adoptedStyleSheets = [sheet];
    return mountElement(host, root, news, markup, file);
  };
}

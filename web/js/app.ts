// Loads the view's wasm module, once, and starts playgrounds on it.

import { addresses, compile, singleFile } from "sltnf-site";
import init, { type Mounted, mountElement, mountPage, printElement, restoredEntry } from "sltnf-web";
import style from "../style/app.css";
import { restoreWork, saveWork } from "./backup.ts";
import { createEditor } from "./editor.ts";
import { isSmallDevice, prepareToPrint, runNow, spawnWorker } from "./engine.ts";
import { copy, download, readFile } from "./files.ts";
import { lazy } from "./lazy.ts";
import { fetchSource, readMarkup } from "./markup.ts";
import { restart } from "./restart.ts";
import { storage } from "./storage.ts";

const loadLessons = lazy(() => import("sltnf-lessons"));
const loadFigures = lazy(() => import("./figures.ts"));
const loadHelp = lazy(() => import("./help/index.ts"));

/** The `Host` of `web/src/host.rs`. */
const host = {
  ...addresses,
  isSmallDevice: isSmallDevice(),
  spawnWorker,
  runNow,
  storage,
  restart,
  createEditor,
  download,
  copy,
  readFile,

  timeText: (seconds: number): string =>
    new Date(seconds * 1000).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" }),

  async downloadFigures(archive: string, files: string[], failed: (why: string) => void): Promise<void> {
    const loaded = await loadFigures();
    const why = loaded
      ? await loaded.saveFigures(archive, files)
      : "The code that saves figures could not be loaded. Check the connection, and try again.";
    if (why) failed(why);
  },

  async lesson(name: string, done: (file?: string) => void): Promise<void> {
    done((await loadLessons())?.default[name]);
  },

  async help(subject: string, pressed: HTMLElement): Promise<void> {
    const place = pressed.closest(".app")?.querySelector(":scope > .help");
    const loaded = await loadHelp();
    if (place && loaded) loaded.show(subject, pressed, place);
    else place?.replaceChildren("Help could not be loaded. Check the connection, and try again.");
  },

  async savePlayground(link: string, done: (outcome: string) => void): Promise<void> {
    const text = await singleFile().catch(() => undefined);
    if (!text) return done("The file could not be loaded. Check the connection, and try again.");
    // A link is in Base64, so nothing in it can end its script.
    download("playground.html", "text/html", text.replace(/(?<= id="start">)[^<]*/, link));
    done("Saved as `playground.html`. It opens in any browser, and needs no network.");
  },

  moveWork(restores: boolean, done: (outcome: string) => void): void {
    if (restores) restoreWork(restoredEntry, done, restart);
    else done(saveWork());
  },
};

export const ready: Promise<unknown> = compile(VIEW_FILE).then((module_or_path) => init({ module_or_path }));
// A constructed sheet is shared by all elements, and a Content-Security-Policy does not block it.
const sheet = new CSSStyleSheet();
sheet.replaceSync(style);

/** A sandboxed frame without `allow-forms` submits no form. So the press of a form's button fires its event here. */
function submitForms(root: HTMLElement): void {
  root.addEventListener("click", (event) => {
    const button = (event.target as Element).closest("button");
    if (button?.type !== "submit" || !button.form || event.defaultPrevented) return;
    event.preventDefault();
    button.form.dispatchEvent(
      new SubmitEvent("submit", { bubbles: true, cancelable: true, submitter: button }),
    );
  });
}

export async function startPage(root: HTMLElement, news = ""): Promise<Mounted> {
  await ready;
  document.adoptedStyleSheets = [sheet];
  root.replaceChildren();
  submitForms(root);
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
    submitForms(root);
    return mountElement(host, root, news, markup, file);
  };
}

/** Loads all that the hand-out of an element needs, and returns a function that puts it in `root` at once. */
export async function preparePrint(element: HTMLElement): Promise<(root: HTMLElement) => CSSStyleSheet> {
  const problems: string[] = [];
  const [file] = await Promise.all([fetchSource(element, problems), ready, prepareToPrint()]);
  return (root) => {
    const html = printElement(host, { ...readMarkup(element), problems }, file);
    root.innerHTML = `<div class="app embedded" data-theme="light"><div class="handout">${html}</div></div>`;
    return sheet;
  };
}

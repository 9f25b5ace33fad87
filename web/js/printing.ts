// Prints an element that has not started, because the reader has not scrolled to it.
//
// A browser does not wait for a download before it prints. So the application is loaded in advance, when the page
// has been quiet for a moment. Until it has come, a print has only the program and the query.

import { loadApp } from "./load.ts";
import { programOf } from "./markup.ts";

const QUIET_MS = 2000;

/** It is settled when a playground has loaded the engine, or else when the page has been quiet for a moment. */
const isTime = new Promise((resolve) => {
  addEventListener("sltnf-engine", resolve, { once: true });
  const { connection } = navigator as { connection?: { saveData?: boolean } };
  if (!connection?.saveData) setTimeout(resolve, QUIET_MS);
});

function plainText(element: HTMLElement): HTMLElement {
  const [src, query] = [element.getAttribute("src"), element.getAttribute("query")];
  const lines = [src ? `% The program is in ${src}.` : programOf(element), query && `?- ${query}`];
  const text = Object.assign(document.createElement("pre"), {
    textContent: lines.filter(Boolean).join("\n"),
  });
  text.style.whiteSpace = "pre-wrap";
  return text;
}

/** Fills `root` for as long as the page is being printed. Returns a function that ends this. */
export function printWhileWaiting(element: HTMLElement, root: HTMLElement): () => void {
  const [life, media, shadow] = [new AbortController(), matchMedia("print"), element.shadowRoot];
  const sheets = [...(shadow?.adoptedStyleSheets ?? [])];
  let draw: ((root: HTMLElement) => CSSStyleSheet) | undefined;
  let isShown = false;

  function show(isPrinting: boolean): void {
    if (!shadow || isShown === isPrinting) return;
    isShown = isPrinting;
    root.replaceChildren(...(isPrinting && !draw ? [plainText(element)] : []));
    shadow.adoptedStyleSheets = isPrinting && draw ? [...sheets, draw(root)] : sheets;
  }

  const { signal } = life;
  addEventListener("beforeprint", () => show(true), { signal });
  addEventListener("afterprint", () => show(false), { signal });
  media.addEventListener("change", () => show(media.matches), { signal });
  void isTime
    .then(async () => {
      // A cache may pair this script with the application of an earlier release, which cannot print.
      if (!signal.aborted) draw = await (await loadApp()).preparePrint?.(element);
    })
    .catch(() => {});
  return () => {
    show(false);
    life.abort();
  };
}

// The pages of `docs/`, whole or an entry at a time.

import pages from "sltnf-manual";
import { button, createDialog, element, placeBy } from "./dialog.ts";
import { showTour } from "./tour.ts";

/** Its links are followed by `go`, since the page's own address names a program. */
function article(go: (address: string) => void): HTMLElement {
  const made = Object.assign(element("article", ""), { tabIndex: 0 });
  made.addEventListener("click", (event) => {
    const address = (event.target as Element).closest("a")?.getAttribute("href");
    if (!address) return;
    event.preventDefault();
    go(address.slice(1));
  });
  return made;
}

/** `start` is `page` or `page/section`. */
export function showManual(place: Element, start: string): void {
  const dialog = createDialog(place, "manual", "Help");
  const text = article(go);
  const tabs = Object.entries(pages).map(([name, { title }]) => ({
    name,
    tab: button(title, () => go(name)),
  }));
  function go(address: string): void {
    const [name = "", section] = address.split("/");
    for (const { name: own, tab } of tabs) tab.setAttribute("aria-pressed", String(own === name));
    text.innerHTML = pages[name]?.html ?? "";
    text.scrollTop = text.querySelector<HTMLElement>(`[data-section="${section}"]`)?.offsetTop ?? 0;
    text.focus();
  }
  const actions = element(
    "div",
    "actions",
    button("Close", () => dialog.close()),
  );
  if (place.closest(".page:not(.embedded)")) actions.prepend(button("Take the tour", () => showTour(place)));
  dialog.append(element("nav", "strip", ...tabs.map(({ tab }) => tab), actions), text);
  dialog.showModal();
  go(start);
}

/** Beside the term that was pressed. */
export function showEntry(place: Element, name: string, term: HTMLElement): void {
  const sections = pages.glossary?.html.split(/(?=<h3 )/) ?? [];
  const text = article((address) => showManual(place, address));
  text.innerHTML = sections.find((section) => section.startsWith(`<h3 data-section="${name}"`)) ?? "";
  const cited = term.textContent?.replace(/^case /, "");
  for (const row of text.querySelectorAll("tr"))
    row.classList.toggle("cited", row.cells[0]?.textContent === cited);
  const dialog = createDialog(place, "entry", text.firstChild?.textContent ?? name);
  const actions = [
    button("The whole glossary", () => showManual(place, `glossary/${name}`)),
    button("Close", () => dialog.close()),
  ];
  dialog.append(text, element("div", "strip", ...actions));
  dialog.showModal();
  placeBy(dialog, term.getBoundingClientRect());
}

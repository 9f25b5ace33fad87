// The tour opens a simple program, and lights up one part of the page at a time. Then it returns to what was open.

import { button, createDialog, element, placeBy } from "./dialog.ts";
import { EXAMPLE, STOPS } from "./stops.ts";

/** The tour starts after this time even if its tree has not been drawn. */
const MOST_WAIT_MS = 10_000;

const LINK = `#${Object.entries(EXAMPLE)
  .map(([name, value]) => `${name}=${encodeURIComponent(value)}`)
  .join("&")}`;

/** Resolves when the condition holds, or after `MOST_WAIT_MS`. */
async function until(holds: () => unknown): Promise<void> {
  const deadline = Date.now() + MOST_WAIT_MS;
  while (!holds() && Date.now() < deadline) await new Promise((resolve) => setTimeout(resolve, 50));
}

/** The example gets a history entry of its own, so the visitor's program and its draft are not touched. */
export async function showTour(place: Element): Promise<void> {
  const dialog = createDialog(place, "tour", "Tour");
  dialog.showModal();
  const find = (selector: string): HTMLElement | null | undefined =>
    place.parentElement?.querySelector(selector);
  const hadWelcome = find(".welcome");
  const hasMoved = location.hash !== LINK;
  location.hash = LINK;
  // The browser's own Back ends the tour too.
  const endIfLeft = (): unknown => location.hash !== LINK && dialog.close();
  addEventListener("popstate", endIfLeft);
  dialog.addEventListener("close", async () => {
    removeEventListener("popstate", endIfLeft);
    if (hasMoved && location.hash === LINK) history.back();
    // The button that started the tour has been replaced, so the browser cannot give the focus back to it.
    if (!hadWelcome) return;
    await until(() => find(".welcome .primary"));
    find(".welcome .primary")?.focus();
  });
  const isDrawn = (): unknown =>
    !place.parentElement?.hasAttribute("data-busy") && find(".canvas")?.textContent?.includes(EXAMPLE.query);
  await until(() => !dialog.open || isDrawn());
  if (dialog.open) showStops(dialog, find);
}

function showStops(dialog: HTMLDialogElement, find: (selector: string) => Element | null | undefined): void {
  const stops = STOPS.flatMap(([selector, title, text]) => {
    const part = find(selector);
    return part?.getClientRects().length ? [{ part, title, text }] : [];
  });
  const [light, words] = [element("div", "light"), element("div", "")];
  words.setAttribute("role", "status");
  let at = 0;
  const [back, next] = [button("Back", () => go(at - 1)), button("Next", () => go(at + 1))];
  next.className = "primary";
  const card = element(
    "div",
    "card",
    words,
    element(
      "div",
      "strip",
      next,
      back,
      button("End the tour", () => dialog.close()),
    ),
  );
  function go(to: number): void {
    at = Math.max(0, to);
    const stop = stops[at];
    if (!stop) {
      dialog.close();
      return;
    }
    words.replaceChildren(
      element("h2", "", `${stop.title} (${at + 1} of ${stops.length})`),
      element("p", "", stop.text),
    );
    next.textContent = at + 1 < stops.length ? "Next" : "Done";
    back.setAttribute("aria-disabled", String(at === 0));
    stop.part.scrollIntoView({ block: "nearest" });
    const area = stop.part.getBoundingClientRect();
    for (const side of ["left", "top", "width", "height"] as const) light.style[side] = `${area[side]}px`;
    placeBy(card, area);
  }
  dialog.append(light, card);
  go(0);
  next.focus();
}

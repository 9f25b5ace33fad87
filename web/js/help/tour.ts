// A walk round the page, which lights up one part at a time.

import { button, createDialog, element, placeBy } from "./dialog.ts";

/** The part, a title and a text. A part that is not on show is left out. */
const STOPS: [string, string, string][] = [
  [
    ".editor",
    "The program",
    "Write facts and rules here, as in Prolog. Everything else follows as you type, and your text survives a reload.",
  ],
  [
    ".console",
    "The queries",
    "Type a question, and its answers appear below it. Enter keeps it in the list, and lets you ask the next. Up and Down bring back an earlier one.",
  ],
  [
    ".switch",
    "Prolog or tabling",
    "Prolog runs the program as a Prolog system does, and may loop. Tabling avoids such loops, and calls an answer undefined if it depends on its own negation.",
  ],
  [
    ".tree",
    "The tree",
    "This is the search for the answers, from the query at the top. Each box holds what is left to prove. Press one to have it explained, and drag to move about. Step by node shows how it is built.",
  ],
  [
    ".tables",
    "The tables",
    "Where Prolog would call the same goal for ever, a table keeps its answers instead. A word with a dotted line opens its definition.",
  ],
  [
    ".navigation",
    "Views and panels",
    "The tabs on the left choose the view. In Practice you build the tree yourself, and are told why a try is wrong. The tabs on the right choose the panel beside it.",
  ],
  [
    ".bar .choice",
    "The course",
    "The lessons start from plain Prolog, and each ends with a check. Fresh problems to practise on are at the end of this menu.",
  ],
];

export function showTour(place: Element): void {
  const stops = STOPS.flatMap(([selector, title, text]) => {
    const part = place.parentElement?.querySelector(selector);
    return part?.getClientRects().length ? [{ part, title, text }] : [];
  });
  const dialog = createDialog(place, "tour", "Tour");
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
  dialog.showModal();
  go(0);
}

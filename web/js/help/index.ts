// The manual, the tour, and the entries of the glossary. None of it is part of the first load.

import style from "../../style/help.css";
import { showEntry, showManual } from "./manual.ts";
import { showTour } from "./tour.ts";

const sheet = new CSSStyleSheet();
sheet.replaceSync(style);

/** `subject` is `manual`, `tour`, or the name of an entry. Dialogs go into `place`. */
export function show(subject: string, pressed: HTMLElement, place: Element): void {
  const root = place.getRootNode() as Document | ShadowRoot;
  if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
  if (subject === "tour") void showTour(place);
  else if (subject === "manual") showManual(place, "guide");
  else showEntry(place, subject, pressed);
}

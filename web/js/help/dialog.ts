// What the dialogs of the help share.

const GAP = 10;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

export function button(label: string, onclick: () => void): HTMLButtonElement {
  return Object.assign(element("button", "", label), { onclick });
}

/** A modal dialog, in the place of any other. The browser gives the focus back when it closes. */
export function createDialog(place: Element, className: string, label: string): HTMLDialogElement {
  place.querySelector("dialog")?.close();
  const dialog = element("dialog", className);
  dialog.setAttribute("aria-label", label);
  dialog.addEventListener("close", () => dialog.remove());
  // Its content fills it, so a click on the dialog itself is one on its backdrop.
  dialog.addEventListener("click", ({ target }) => target === dialog && dialog.close());
  dialog.addEventListener("keydown", (event) => event.stopPropagation());
  place.replaceChildren(dialog);
  return dialog;
}

/** Puts a box below an area, or else above or beside it, and in any case within the window. */
export function placeBy(box: HTMLElement, area: DOMRect): void {
  const { width, height } = box.getBoundingClientRect();
  const { clientWidth, clientHeight } = document.documentElement;
  let [left, top] = [area.left, area.bottom + GAP];
  if (top + height > clientHeight) {
    if (area.top - GAP >= height) top = area.top - GAP - height;
    else if (area.right + GAP + width <= clientWidth) [left, top] = [area.right + GAP, area.top];
    else if (area.left - GAP >= width) [left, top] = [area.left - GAP - width, area.top];
  }
  box.style.left = `${Math.max(GAP, Math.min(left, clientWidth - width - GAP))}px`;
  box.style.top = `${Math.max(GAP, Math.min(top, clientHeight - height - GAP))}px`;
}

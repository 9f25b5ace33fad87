// What the two ends of a release say to each other: `page.js` or `embed.js`, and `app.js`. A cache may pair
// the one with the other of any later release, so these events and the exports of `app.ts` only ever grow.

export type App = typeof import("./app.ts");

/** Asks every playground to start again from its draft, and to say why if there is `news`. */
export function restart(news = ""): void {
  dispatchEvent(new CustomEvent("sltnf-restart", { detail: news }));
}

export function onRestart(listener: (news: string) => void, signal?: AbortSignal): void {
  addEventListener("sltnf-restart", (event) => listener((event as CustomEvent<string>).detail), { signal });
}

/** Says that a file of the release has not come, as when a later one has removed it. */
export function noteMissing(): void {
  dispatchEvent(new Event("sltnf-missing"));
}

export function onMissing(listener: () => void): void {
  addEventListener("sltnf-missing", listener);
}

/** What stands in for a playground that cannot start. */
export function failure(error: unknown, retry: () => void): HTMLElement {
  const cause = error instanceof Error ? error.message : String(error);
  const message = document.createElement("p");
  message.setAttribute("role", "alert");
  const button = Object.assign(document.createElement("button"), {
    textContent: "Try again",
    onclick: retry,
  });
  message.append(
    `The playground could not start (${cause}). Your text is safe. Check the connection. If it works, the server may be blocking the playground's files. `,
    button,
  );
  return message;
}

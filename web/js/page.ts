// The script of index.html.

import { loadApp } from "./load.ts";
import { runPage } from "./run-page.ts";

/** Long enough for the first tree to be drawn and read, before all else is fetched. */
const QUIET_MS = 2000;

runPage(loadApp);

// A frame belongs to somebody's course page, and keeps no copy of the site.
if (window === top) {
  const keepCopy = (): unknown => navigator.serviceWorker?.register("offline.js").catch(() => {});
  addEventListener("sltnf-engine", () => setTimeout(keepCopy, QUIET_MS), { once: true });
}

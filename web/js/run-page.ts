// The life of the full page.

import type { Mounted } from "sltnf-web";
import { type App, failure, onRestart } from "./restart.ts";

export function runPage(loadApp: () => Promise<App>): void {
  const place = document.getElementById("playground");
  let mounted: Mounted | undefined;
  async function start(news = ""): Promise<void> {
    try {
      const app = await loadApp();
      const root = document.createElement("div");
      mounted?.destroy();
      mounted = undefined;
      place?.replaceChildren(root);
      mounted = await app.startPage(root, news);
    } catch (error) {
      if (!mounted) place?.replaceChildren(failure(error, () => location.reload()));
    }
  }
  onRestart(start);
  void start();
}

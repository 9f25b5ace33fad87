// The script of index.html.

import { failure, loadApp } from "./load.ts";

const root = document.getElementById("playground");
if (root) {
  loadApp()
    .then((app) => app.startPage(root))
    .catch((error: unknown) => root.replaceChildren(failure(error)));
}

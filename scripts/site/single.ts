// Makes sltnf.html: the whole playground as one file, which works from `file://`.

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { bundle } from "./scripts.ts";

/** What Trunk has made of a crate: its module, and wasm-bindgen's glue for it. */
export interface Crate {
  wasm: string;
  glue: string;
}

/** Within a script, these would end it or change how its end is found. In JavaScript they occur only in texts. */
const safe = (script: string): string => script.replace(/<(?=\/?script|!--)/gi, "\\x3C");

const inert = (id: string, text: string): string => `<script type="text/plain" id="${id}">${text}</script>`;

const packed = (file: string): string => gzipSync(readFileSync(file), { level: 9 }).toString("base64");

/** The full engine does the basic one's work too, since there is no download to wait for. */
export async function singleFile(page: string, view: Crate, full: Crate): Promise<string> {
  // Only a classic script runs there. The glue's own address is not used.
  const classic = { format: "iife", logOverride: { "empty-import-meta": "silent" } } as const;
  const engine = JSON.stringify({ module: "engine", worker: "worker" });
  const worker = await bundle("worker.ts", { ...classic, alias: { "sltnf-worker": full.glue } });
  const app = await bundle("single/page.ts", {
    ...classic,
    alias: { "sltnf-web": view.glue, "sltnf-site": "./web/js/single/site.ts" },
    define: { VIEW_FILE: '"view"', BASIC_ENGINE: engine, FULL_ENGINE: engine },
  });
  const icon = `data:image/svg+xml;base64,${readFileSync("static/icon.svg", "base64")}`;
  const parts = [
    inert("start", ""),
    inert("licences", ""),
    inert("view", packed(view.wasm)),
    inert("engine", packed(full.wasm)),
    inert("worker", safe(worker.text)),
    `<script>${safe(app.text)}</script>`,
  ];
  return page
    .replace("icon.svg", icon)
    .replace(/\s*(<link rel="(manifest|apple-touch-icon)"[^>]*>|<script.*?<\/script>)/g, "")
    .replace(/ It needs JavaScript[^<]*/, " It needs JavaScript.")
    .replace("</body>", () => `${parts.join("\n")}\n</body>`);
}

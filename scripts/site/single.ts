// Makes sltnf.html: the whole playground as one file, which works from `file://`.

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { bundle } from "./scripts.ts";

/** What Trunk has made of a crate: its module, and wasm-bindgen's glue for it. */
export interface Crate {
  wasm: string;
  glue: string;
}

/** Escapes the tags that would end an inline script, or hide its end. In JavaScript they occur only in strings. */
const safe = (script: string): string => script.replace(/<(?=\/?script|!--)/gi, "\\x3C");

const inert = (id: string, text: string): string => `<script type="text/plain" id="${id}">${text}</script>`;

const packed = (file: string): string => gzipSync(readFileSync(file), { level: 9 }).toString("base64");

export async function singleFile(page: string, view: Crate, engine: Crate): Promise<string> {
  // Only a classic script runs from `file://`. The glue's own address is not used.
  const classic = { format: "iife", logOverride: { "empty-import-meta": "silent" } } as const;
  const worker = await bundle("worker.ts", { ...classic, alias: { "sltnf-worker": engine.glue } });
  const app = await bundle("single/page.ts", {
    ...classic,
    alias: { "sltnf-web": view.glue, "sltnf-worker": engine.glue, "sltnf-site": "./web/js/single/site.ts" },
    define: { VIEW_FILE: '"view"', ENGINE_FILE: '"engine"', WORKER_FILE: '"worker"' },
  });
  const icon = `data:image/svg+xml;base64,${readFileSync("static/icon.svg", "base64")}`;
  const parts = [
    inert("start", ""),
    inert("licences", ""),
    inert("view", packed(view.wasm)),
    inert("engine", packed(engine.wasm)),
    inert("worker", safe(worker.text)),
    `<script>${safe(app.text)}</script>`,
  ];
  return page
    .replace("icon.svg", icon)
    .replace(/\s*(<link rel="(manifest|apple-touch-icon)"[^>]*>|<script.*?<\/script>)/gs, "")
    .replace(/ It needs JavaScript[^<]*/, " It needs JavaScript.")
    .replace("</body>", () => `${parts.join("\n")}\n</body>`);
}

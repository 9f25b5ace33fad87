// Prints the tables of docs/performance.md. Arguments pick parts; `scripts/bench` sets everything up.

import { mkdirSync } from "node:fs";
import { cpus } from "node:os";
import { type Browser, chromium } from "@playwright/test";
import { launchOptions } from "../site/browser.ts";
import { type Site, serve } from "../site/server.ts";
import { constraints } from "./constraints.ts";
import { counting } from "./counting.ts";
import { idioms } from "./idioms.ts";
import { limits } from "./limits.ts";
import { marking } from "./marking.ts";
import { againstPeers, scaling } from "./native.ts";
import { drawing } from "./page.ts";
import { FOLDER } from "./programs.ts";
import { stable } from "./stable.ts";
import { againstSwiplWasm } from "./wasm.ts";

async function inChromium(part: (browser: Browser, site: Site) => Promise<void>): Promise<void> {
  const site = await serve({ "/peer/": `${FOLDER}/node_modules/swipl-wasm/dist/swipl`, "/": "dist" });
  const browser = await chromium.launch(launchOptions);
  await part(browser, site).finally(() => browser.close().then(site.close));
}

const PARTS: Record<string, () => void | Promise<void>> = {
  native: againstPeers,
  wasm: () => inChromium(againstSwiplWasm),
  idioms,
  constraints,
  counting,
  scale: scaling,
  limits,
  marking,
  stable,
  page: () => inChromium(drawing),
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
mkdirSync(FOLDER, { recursive: true });
console.log(`${cpus().length} cores of ${cpus()[0]?.model}`);
for (const name of chosen) {
  const part = PARTS[name];
  if (!part) throw new Error(`There is no part "${name}"; choose from ${Object.keys(PARTS).join(", ")}.`);
  await part();
}

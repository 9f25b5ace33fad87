// Trunk's last step: bundles web/js around the wasm modules that Trunk has built.
//
// page.js and embed.js keep their names. They ask for app.js with a hash in the query, and app.js
// names the other files by their hashes, so no cache can pair parts of two releases.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { bundle, edition, isRelease } from "./scripts.ts";
import { type Crate, singleFile } from "./single.ts";
import { optimise } from "./wasm.ts";

const staging = process.env.TRUNK_STAGING_DIR;
if (!staging) throw new Error("This script is a hook of Trunk; run `trunk build`.");
const staged = (name: string): string => join(staging, name);

function built(crate: RegExp): Crate {
  const names = readdirSync(staged("")).filter((name) => crate.test(name));
  const file = (ending: string): string => staged(names.find((name) => name.endsWith(ending)) ?? ending);
  return { wasm: file(".wasm"), glue: file(".js") };
}

const [view, engine] = [built(/^sltnf.web/), built(/^sltnf.worker/)];

type Content = Uint8Array | string;
const hash = (content: Content): string => createHash("sha256").update(content).digest("hex").slice(0, 12);
const integrity = (content: Content): string =>
  `sha256-${createHash("sha256").update(content).digest("base64")}`;

/** The files that the service worker keeps, each with its hash. The hash is empty if a host may alter the file. */
const fixed: Record<string, string> = {};
const hashed: Record<string, string> = {};

/** `address` may have a query. */
function emit(address: string, content: Content, among = hashed): string {
  writeFileSync(staged(address.replace(/\?.*/, "")), content);
  among[address] = address.endsWith(".html") ? "" : integrity(content);
  return address;
}

const emitHashed = (name: string, content: Content): string =>
  emit(name.replace(".", `-${edition}${hash(content)}.`), content);

if (isRelease) await Promise.all([optimise(view, "size"), optimise(engine, "speed")]);
const worker = await bundle("worker.ts", { alias: { "sltnf-worker": engine.glue } });
const app = await bundle("app.ts", {
  alias: { "sltnf-web": view.glue, "sltnf-worker": engine.glue, "sltnf-site": "./web/js/site.ts" },
  define: {
    VIEW_FILE: JSON.stringify(emitHashed("view.wasm", readFileSync(view.wasm))),
    ENGINE_FILE: JSON.stringify(emitHashed("engine.wasm", readFileSync(engine.wasm))),
    WORKER_FILE: JSON.stringify(emitHashed("worker.js", worker.text)),
  },
  splitting: true,
  outdir: staging,
});
for (const chunk of app.chunks) emit(basename(chunk.path), chunk.text);
const appFile = emit(`app.js?${hash(app.text)}`, app.text);
writeFileSync(staged("release.json"), JSON.stringify({ app: appFile }));
for (const name of ["page", "embed"]) {
  emit(
    `${name}.js`,
    (await bundle(`${name}.ts`, { define: { APP_FILE: JSON.stringify(appFile) } })).text,
    fixed,
  );
}
// Told to add no script, Trunk leaves its own tags in the page.
const page = readFileSync(staged("index.html"), "utf8").replace(/\s*<link\s+data-trunk[^>]*>/g, "");
emit("index.html", page, fixed);
emit("sltnf.html", await singleFile(page, view, engine), fixed);
for (const name of ["manifest.json", "icon.svg", "icon-192.png", "icon-512.png"]) fixed[name] = "";
for (const name of readdirSync(staged("course")).map((name) => `course/${name}`))
  emit(name, readFileSync(staged(name)), fixed);
const RELEASE = JSON.stringify({ name: hash(JSON.stringify([fixed, hashed, page])), fixed, hashed });
writeFileSync(
  staged("offline.js"),
  (await bundle("offline.ts", { format: "iife", define: { RELEASE } })).text,
);
for (const file of [view, engine].flatMap(({ glue, wasm }) => [glue, wasm])) rmSync(file);

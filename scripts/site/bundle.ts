// Trunk's last step: bundles web/js around the wasm that Trunk has built.
//
// page.js and embed.js keep their names. They ask for app.js with a hash in the query, and app.js
// names the other files by their hashes, so no cache can pair parts of two releases.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { optimise } from "./wasm.ts";

const staging = process.env.TRUNK_STAGING_DIR;
if (!staging) throw new Error("This script is a hook of Trunk; run `trunk build`.");
const isRelease = process.env.TRUNK_PROFILE === "release";
const staged = (name: string): string => join(staging, name);
const built = (ending: string): string =>
  staged(readdirSync(staging).find((name) => /^sltnf.web/.test(name) && name.endsWith(ending)) ?? ending);
const [glue, wasm] = [built(".js"), built(".wasm")];

const hash = (content: Uint8Array): string => createHash("sha256").update(content).digest("hex").slice(0, 12);

async function bundle(entry: string, options: BuildOptions = {}): Promise<Uint8Array> {
  const common: BuildOptions = { bundle: true, format: "esm", minify: isRelease, charset: "utf8" };
  const { outputFiles } = await build({ ...common, ...options, entryPoints: [entry], write: false });
  const [main, ...chunks] = outputFiles;
  for (const chunk of chunks) emit(basename(chunk.path), chunk.contents);
  return main?.contents ?? new Uint8Array();
}

function emit(name: string, content: Uint8Array): string {
  writeFileSync(staged(name), content);
  return name;
}

const emitHashed = (name: string, content: Uint8Array): string =>
  emit(name.replace(".", `-${hash(content)}.`), content);

const styleAsText: Plugin = {
  name: "style-as-text",
  setup: (context) =>
    context.onLoad({ filter: /\.css$/ }, async ({ path }) => ({
      contents: await bundle(path),
      loader: "text",
    })),
};

if (isRelease) optimise(wasm);
const wasmFile = emitHashed("engine.wasm", readFileSync(wasm));
// The page and the worker share one copy of wasm-bindgen's glue.
const glueFile = `./${emitHashed("glue.js", await bundle(glue))}`;
const linked: BuildOptions = { alias: { "sltnf-web": glueFile }, external: [glueFile] };
const workerFile = emitHashed("worker.js", await bundle("web/js/worker.ts", linked));
const define = { WASM_FILE: JSON.stringify(wasmFile), WORKER_FILE: JSON.stringify(workerFile) };
const app = await bundle("web/js/app.ts", {
  ...linked,
  define,
  splitting: true,
  outdir: staging,
  plugins: [styleAsText],
});
const APP_FILE = JSON.stringify(`${emit("app.js", app)}?${hash(app)}`);
for (const name of ["page", "embed"]) {
  emit(`${name}.js`, await bundle(`web/js/${name}.ts`, { define: { APP_FILE } }));
}
// Told to add no script, Trunk leaves its own tag in the page.
const page = readFileSync(staged("index.html"), "utf8");
writeFileSync(staged("index.html"), page.replace(/\s*<link\s+data-trunk[^>]*>/, ""));
for (const file of [glue, wasm]) rmSync(file);

// Trunk's last step: bundles web/js around the wasm modules that Trunk has built.
//
// page.js and embed.js keep their names. They ask for app.js with a hash in the query, and app.js
// names the other files by their hashes, so no cache can pair parts of two releases.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { library } from "./library.ts";
import { manual } from "./manual.ts";
import { optimise } from "./wasm.ts";

const staging = process.env.TRUNK_STAGING_DIR;
if (!staging) throw new Error("This script is a hook of Trunk; run `trunk build`.");
const isRelease = process.env.TRUNK_PROFILE === "release";
const staged = (name: string): string => join(staging, name);

/** What Trunk has made of a crate: its module, and wasm-bindgen's glue for it. */
function built(crate: RegExp): { wasm: string; glue: string } {
  const names = readdirSync(staged("")).filter((name) => crate.test(name));
  const file = (ending: string): string => staged(names.find((name) => name.endsWith(ending)) ?? ending);
  return { wasm: file(".wasm"), glue: file(".js") };
}

const [view, basic, full] = [built(/^sltnf.web/), built(/^basic/), built(/^full/)];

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

/** By name, without the place in the folder that a file's name starts with. */
function lessons(): object {
  const files = readdirSync("static/lessons");
  return Object.fromEntries(
    files.map((file) => [file.slice(3, -3), readFileSync(`static/lessons/${file}`, "utf8")]),
  );
}

const DATA: Record<string, () => object> = { library, lessons, manual };

const dataAsModules: Plugin = {
  name: "data-as-modules",
  setup(context) {
    context.onResolve({ filter: /^sltnf-(library|lessons|manual)$/ }, ({ path }) => ({
      path: path.replace("sltnf-", ""),
      namespace: "data",
    }));
    context.onLoad({ filter: /./, namespace: "data" }, ({ path }) => ({
      contents: `export default ${JSON.stringify(DATA[path]?.())}`,
    }));
  },
};

/** Gives the `EngineFiles` of `web/js/generated.d.ts`. */
async function emitEngine(prefix: string, { wasm, glue }: { wasm: string; glue: string }): Promise<string> {
  const worker = await bundle("web/js/worker.ts", { alias: { "sltnf-worker": glue } });
  const module = emitHashed(`${prefix}engine.wasm`, readFileSync(wasm));
  return JSON.stringify({ module, worker: emitHashed(`${prefix}worker.js`, worker) });
}

if (isRelease) {
  await Promise.all([
    optimise(view.wasm, "size"),
    optimise(basic.wasm, "size"),
    optimise(full.wasm, "speed"),
  ]);
}
const app = await bundle("web/js/app.ts", {
  alias: { "sltnf-web": view.glue },
  define: {
    VIEW_FILE: JSON.stringify(emitHashed("view.wasm", readFileSync(view.wasm))),
    BASIC_ENGINE: await emitEngine("", basic),
    FULL_ENGINE: await emitEngine("full-", full),
  },
  splitting: true,
  outdir: staging,
  plugins: [styleAsText, dataAsModules],
});
const APP_FILE = JSON.stringify(`${emit("app.js", app)}?${hash(app)}`);
for (const name of ["page", "embed"]) {
  emit(`${name}.js`, await bundle(`web/js/${name}.ts`, { define: { APP_FILE } }));
}
// Told to add no script, Trunk leaves its own tags in the page.
const page = readFileSync(staged("index.html"), "utf8");
writeFileSync(staged("index.html"), page.replace(/\s*<link\s+data-trunk[^>]*>/g, ""));
for (const file of [view, basic, full].flatMap(({ glue, wasm }) => [glue, wasm])) rmSync(file);

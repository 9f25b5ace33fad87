// Bundles a script of web/js, with the style sheets and the data that it imports.

import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { minify } from "terser";
import terser from "terser/package.json" with { type: "json" };
import { library } from "./library.ts";
import { manual } from "./manual.ts";
import { styleSheet, target } from "./target.ts";

export const isRelease = process.env.TRUNK_PROFILE === "release";

/** Sets all hashed names apart from those of another build. The tests make a second release with it. */
export const edition = process.env.SLTNF_EDITION ?? "";

/** By name, without the place in the folder that a file's name starts with. */
function lessons(): object {
  const files = readdirSync("static/lessons");
  return Object.fromEntries(
    files.map((file) => [file.slice(3, -3), readFileSync(`static/lessons/${file}`, "utf8")]),
  );
}

const DATA: Record<string, () => object> = { library, lessons, manual };

/** The editor needs no syntax tree, and the packages that build one would add 17 kB to the first download. */
const noSyntaxTree: Plugin = {
  name: "no-syntax-tree",
  setup(context) {
    context.onResolve({ filter: /^(@codemirror\/language|@lezer\/common)$/ }, () => ({
      path: resolve("web/js/no-syntax-tree.ts"),
    }));
  },
};

const imports: Plugin = {
  name: "styles-and-data",
  setup(context) {
    context.onLoad({ filter: /\.css$/ }, ({ path }) => ({ contents: styleSheet(path), loader: "text" }));
    context.onResolve({ filter: /^sltnf-(library|lessons|manual)$/ }, ({ path }) => ({
      path: path.replace("sltnf-", ""),
      namespace: "data",
    }));
    context.onLoad({ filter: /./, namespace: "data" }, ({ path }) => ({
      contents: `export default ${JSON.stringify(DATA[path]?.())}`,
    }));
  },
};

/** terser finds more to shorten than esbuild, and chooses names that gzip packs better. */
async function shortened(script: string, isModule: boolean): Promise<string> {
  if (!isRelease) return script;
  const { code = "" } = await minify(script, { module: isModule, ecma: 2020, compress: { passes: 2 } });
  return code;
}

/** The script's text, and the chunks that are split off it. */
export async function bundle(
  entry: string,
  options: BuildOptions = {},
): Promise<{ text: string; chunks: { path: string; text: string }[] }> {
  const common: BuildOptions = {
    bundle: true,
    format: "esm",
    minify: isRelease,
    charset: "utf8",
    target,
    plugins: [imports, noSyntaxTree],
    chunkNames: `[name]-${edition}[hash]`,
    // A chunk is named by its hash before terser changes it, so that hash must depend on terser's version.
    banner: { js: `// terser ${terser.version}` },
  };
  const { outputFiles } = await build({
    ...common,
    ...options,
    entryPoints: [`web/js/${entry}`],
    write: false,
  });
  const [main, ...chunks] = await Promise.all(
    outputFiles.map(async ({ path, text }) => ({
      path,
      text: await shortened(text, options.format !== "iife"),
    })),
  );
  return { text: main?.text ?? "", chunks };
}

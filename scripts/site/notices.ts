// Prints the licences of what is compiled into some wasm crates and bundled from some npm packages.
// Usage: notices.ts CRATE[,CRATE...] [NPM-PACKAGE...]

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

interface Component {
  name: string;
  version: string;
  license: string;
  folder: string;
}

const cargo = (...args: string[]): string =>
  execFileSync("cargo", [...args, "--locked"], { encoding: "utf8", maxBuffer: 1 << 28 });

function crates(roots: string[]): Component[] {
  const target = "wasm32-unknown-unknown";
  const tree = cargo(
    "tree",
    ...roots.flatMap((root) => ["--package", root]),
    "--target",
    target,
    "--edges",
    "normal,no-proc-macro",
    "--prefix",
    "none",
  );
  const used = new Set(tree.split("\n").map((line) => line.split(" ").slice(0, 2).join(" ")));
  const metadata: { packages: (Component & { source: string | null; manifest_path: string })[] } = JSON.parse(
    cargo("metadata", "--format-version", "1", "--filter-platform", target),
  );
  return metadata.packages
    .filter(({ name, version, source }) => source && used.has(`${name} v${version}`))
    .map((found) => ({ ...found, folder: dirname(found.manifest_path) }));
}

function npmPackages(roots: string[]): Component[] {
  const names = new Set(roots);
  const found = [];
  // A set's iterator also visits what is added on the way.
  for (const name of names) {
    const folder = join("node_modules", name);
    const manifest: Component & { dependencies?: object } = JSON.parse(
      readFileSync(join(folder, "package.json"), "utf8"),
    );
    for (const dependency of Object.keys(manifest.dependencies ?? {})) names.add(dependency);
    found.push({ ...manifest, folder });
  }
  return found;
}

const [roots = "", ...packages] = process.argv.slice(2);
const users = new Map<string, string[]>();
for (const { name, version, license, folder } of [...crates(roots.split(",")), ...npmPackages(packages)]) {
  const files = readdirSync(folder, { withFileTypes: true }).filter(
    (file) => file.isFile() && /^(licen[cs]e|copying|notice)/i.test(file.name),
  );
  const texts = files.map((file) => readFileSync(join(folder, file.name), "utf8").trim());
  for (const text of texts.length > 0
    ? texts
    : ["These packages name their licence and ship no text of it."]) {
    users.set(text, [...(users.get(text) ?? []), `${name} ${version} (${license})`]);
  }
}
console.log("sltnf includes the Rust standard library (MIT OR Apache-2.0) and the following software.");
for (const [text, names] of users) console.log(`\n${"=".repeat(78)}\n${names.join("\n")}\n\n${text}`);

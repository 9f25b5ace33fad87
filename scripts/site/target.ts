// The oldest browsers that the site is built for. `browserslist` in package.json is the one place that names them.

import { readFileSync } from "node:fs";
import { bundle } from "lightningcss";

const { browserslist }: { browserslist: string[] } = JSON.parse(readFileSync("package.json", "utf8"));
const oldest = browserslist.map((query) => query.split(" >= ") as [name: string, version: string]);

/** For esbuild. */
export const target: string[] = oldest.map(([name, version]) => name.replace("_saf", "") + version);

/** A style sheet with its imports, and with the prefixes and fallbacks that those browsers need. */
export function styleSheet(filename: string): string {
  const encoded = (version: string): number => {
    const [major = 0, minor = 0] = version.split(".").map(Number);
    return (major << 16) | (minor << 8);
  };
  const targets = Object.fromEntries(oldest.map(([name, version]) => [name, encoded(version)]));
  const text = bundle({ filename, targets, minify: true }).code.toString();
  // A browser that knows no alternative text for `content` drops the whole declaration.
  return text.replace(/content:([^;}]+?) ?\/ ?"[^"]*"/g, "content:$1;$&");
}

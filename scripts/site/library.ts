// The library's public predicates, from the lines that `engine/src/library/mod.rs` describes.

import { readdirSync, readFileSync } from "node:fs";

const FOLDER = "engine/src/library";

/** Those with a word for a name, each a `LibraryEntry` of `web/js/generated.d.ts`. */
export function library(): object[] {
  const files = readdirSync(FOLDER).filter((name) => name.endsWith(".pl"));
  const text = files.map((name) => readFileSync(`${FOLDER}/${name}`, "utf8")).join("\n");
  let description = "";
  const entries = Array.from(text.matchAll(/^%! (.+?)(?: -- (.*))?$/gm), ([, marked = "", own]) => {
    description = own ?? description;
    const head = marked.replace(/[\d?]:/g, "");
    const [name = "", parameters] = head.split("(");
    return { name, arity: parameters?.split(", ").length ?? 0, head, description };
  });
  return entries.filter(({ name }) => /^[a-z]/.test(name));
}

// Puts licences into the single file, which travels without those that stand beside it.
// Usage: licences.ts PAGE TEXT...

import { readFileSync, writeFileSync } from "node:fs";

const [page = "", ...files] = process.argv.slice(2);
const text = files.map((file) => readFileSync(file, "utf8").replaceAll("<", "‹")).join("\n");
writeFileSync(
  page,
  readFileSync(page, "utf8").replace(/(?<= id="licences">)[^<]*/, () => text),
);

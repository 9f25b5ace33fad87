// Measures the methods, and writes docs/experiment.md. With the argument `again` it uses the last measurements.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { FOLDER } from "../programs.ts";
import { FAMILIES } from "./families.ts";
import { type Measurement, measure } from "./measure.ts";
import { PLOTS, page } from "./page.ts";
import { plot } from "./plots.ts";

const KEPT = join(FOLDER, "experiment.json");
const COUNTS = ["nodes", "iterations", "resolutions", "tabled_answers", "depth"] as const;

function csv(data: Measurement[]): string {
  const line = (row: Measurement): string =>
    [
      `"${row.family}"`,
      row.size,
      row.method,
      ...COUNTS.map((name) => row[name]),
      row.ms,
      row.mib.toFixed(1),
    ].join();
  return `family,size,method,${COUNTS.join()},ms,peak_mib\n${data.map(line).join("\n")}\n`;
}

mkdirSync(FOLDER, { recursive: true });
if (process.argv[2] !== "again") {
  const measured = FAMILIES.flatMap((family) => {
    console.error(family.name);
    return measure(family);
  });
  writeFileSync(KEPT, JSON.stringify(measured));
}
const data: Measurement[] = JSON.parse(readFileSync(KEPT, "utf8"));
mkdirSync("docs/experiment", { recursive: true });
writeFileSync("docs/experiment/data.csv", csv(data));
for (const { measure, title, file } of PLOTS) plot(data, measure, title, `docs/${file}`);
writeFileSync("docs/experiment.md", page(data));

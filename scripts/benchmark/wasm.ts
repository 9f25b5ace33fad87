// The site's own worker against swipl-wasm, in Chromium. Each run has a new page and a started engine.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import type { Browser } from "@playwright/test";
import type { Site } from "../site/server.ts";
import { sltnf, type Workload, workloads } from "./programs.ts";
import { median, printTable, withMeans } from "./report.ts";

interface Swipl {
  FS: { writeFile(name: string, text: string): void };
  prolog: { query(goal: string): { once(): { success?: boolean; N?: number } } };
}

/** A new page keeps the browser busy for a moment, which neither engine should pay for. */
const SETTLE_MS = 1000;

type Timed = { ms: number; count: number };

/** From the request to the first reply that has answers, which is sent once they are all known. */
async function ours(browser: Browser, site: Site, { file, query }: Workload): Promise<Timed> {
  const page = await browser.newPage();
  await page.goto(`${site.origin}/element.html`);
  await page.locator(".verdict").first().waitFor();
  await page.waitForTimeout(SETTLE_MS);
  const ms = await page.evaluate(
    ([program, query]) =>
      new Promise<number>((resolve) => {
        const post = Worker.prototype.postMessage;
        Worker.prototype.postMessage = function (this: Worker, message: unknown): void {
          const start = performance.now();
          // A reply's first byte is its variant in `web/src/jobs/mod.rs`: 0 and 1 come before the answers.
          this.addEventListener("message", ({ data }) => data[0] > 1 && resolve(performance.now() - start));
          post.call(this, message);
        };
        const element = document.createElement("sltnf-playground");
        element.setAttribute("query", query);
        element.setAttribute("panels", "result");
        element.textContent = program;
        document.body.append(element);
      }),
    [readFileSync(file, "utf8"), query] as const,
  );
  const counts = await page.locator(".counts").nth(1).innerText();
  await page.close();
  return {
    ms,
    count: (counts.replaceAll(",", "").match(/\d+/g) ?? []).reduce((sum, count) => sum + Number(count), 0),
  };
}

async function peer(browser: Browser, site: Site, { file, query }: Workload): Promise<Timed> {
  const page = await browser.newPage();
  await page.goto(`${site.origin}/peer.html`);
  const timed = page.evaluate(
    async ([program, query, settle]) => {
      const swipl: Swipl = await Reflect.get(window, "SWIPL")({ arguments: ["-q"] });
      swipl.prolog
        .query("set_prolog_flag(table_space, 2000000000), set_prolog_flag(stack_limit, 2000000000)")
        .once();
      swipl.FS.writeFile("/program.pl", program);
      await new Promise((resolve) => setTimeout(resolve, settle));
      const start = performance.now();
      const { success } = swipl.prolog
        .query(`consult('/program.pl'), \\+ \\+ call_delays(${query},_)`)
        .once();
      const ms = success ? performance.now() - start : Number.NaN;
      return {
        ms,
        count: swipl.prolog.query(`aggregate_all(count, call_delays(${query},_), N)`).once().N ?? 0,
      };
    },
    [readFileSync(file, "utf8"), query, SETTLE_MS] as const,
  );
  return timed.catch(() => ({ ms: Number.NaN, count: 0 })).finally(() => page.close());
}

export async function againstSwiplWasm(browser: Browser, site: Site): Promise<void> {
  site.pages.set(
    "/element.html",
    '<script type="module" src="embed.js"></script><sltnf-playground panels="result">?- true.</sltnf-playground>',
  );
  site.pages.set("/peer.html", '<script src="peer/swipl-bundle.js"></script>');
  const rows = [];
  for (const workload of workloads(1)) {
    const [expected, pairs] = [sltnf(workload).output().trimEnd().split("\n").length - 1, []] as [
      number,
      [number, number][],
    ];
    for (let round = 0; round < 3; round++) {
      const both = [await ours(browser, site, workload), await peer(browser, site, workload)] as const;
      for (const { ms, count } of both)
        assert.ok(Number.isNaN(ms) || count === expected, `${workload.name}: ${count} answers`);
      pairs.push([both[0].ms, both[1].ms]);
    }
    rows.push([
      workload.name,
      ...[
        pairs.map((pair) => pair[0]),
        pairs.map((pair) => pair[1]),
        pairs.map(([one, other]) => other / one),
      ].map(median),
    ]);
  }
  printTable(
    "Against swipl-wasm, in Chromium",
    ["workload", "loading and evaluation, ms", "swipl-wasm", "ratio"],
    withMeans(rows, [3]),
  );
}

// The site's own worker against swipl-wasm, in Chromium. Each engine is started in a new page, and
// then runs a workload twice, from its text and with no tables left over.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import type { Browser, Page } from "@playwright/test";
import type { Site } from "../site/server.ts";
import { ROUNDS, sltnf, workloads } from "./programs.ts";
import { heldOutApart, median, printTable } from "./report.ts";

interface Swipl {
  FS: { writeFile(name: string, text: string): void };
  prolog: { query(goal: string): { once(): { success?: boolean; Count?: number } } };
}

/** A new page keeps the browser busy for a moment, which neither engine should pay for. */
const SETTLE_MS = 700;

type Task = [program: string, query: string, isTabled: boolean];
type Engine = (page: Page, task: Task) => Promise<{ ms: number; count: number | undefined }>;

/** From the request to the first reply that has answers, which is sent once they are all known. */
const ours: Engine = async (page, task) => {
  await page.locator(".verdict").first().waitFor();
  await page.waitForTimeout(SETTLE_MS);
  const ms = await page.evaluate(
    ([program, query]) =>
      new Promise<number>((resolve) => {
        const post = Worker.prototype.postMessage;
        Worker.prototype.postMessage = function (this: Worker, message: unknown): void {
          const start = performance.now();
          Worker.prototype.postMessage = post;
          // A reply's first byte is its variant in `web/protocol/src/lib.rs`: 0 to 2 come before the answers.
          this.addEventListener("message", ({ data }) => data[0] > 2 && resolve(performance.now() - start));
          post.call(this, message);
        };
        const element = document.createElement("sltnf-playground");
        element.setAttribute("query", query);
        element.setAttribute("panels", "result");
        element.textContent = program;
        document.body.prepend(element);
      }),
    task,
  );
  const counts = await page.locator("sltnf-playground").first().locator(".counts").innerText();
  return {
    ms,
    count: (counts.replaceAll(",", "").match(/\d+/g) ?? []).reduce((sum, count) => sum + Number(count), 0),
  };
};

const peer: Engine = async (page, task) => {
  const started = await page.evaluateHandle<Swipl>("window.swipl ??= SWIPL({ arguments: ['-q'] })");
  await page.waitForTimeout(SETTLE_MS);
  const timed = started.evaluate(({ FS, prolog }, [program, query, isTabled]) => {
    const reset = "abolish_all_tables, unload_file('/program.pl')";
    prolog
      .query(`set_prolog_flag(table_space, 2000000000), set_prolog_flag(stack_limit, 2000000000), ${reset}`)
      .once();
    FS.writeFile("/program.pl", program);
    const start = performance.now();
    const goal = isTabled ? `ignore(\\+ \\+ call_delays(${query},_))` : `\\+ \\+ findall(t,${query},_)`;
    const { success } = prolog.query(`consult('/program.pl'), ${goal}`).once();
    const ms = success ? performance.now() - start : Number.NaN;
    // Without tables, counting would run it again. The native benchmark compares those answers.
    const counted = isTabled
      ? prolog.query(`aggregate_all(count, call_delays(${query},_), Count)`).once()
      : {};
    return { ms, count: counted.Count };
  }, task);
  return timed.catch(() => ({ ms: Number.NaN, count: 0 }));
};

export async function againstSwiplWasm(browser: Browser, site: Site): Promise<void> {
  const element = '<sltnf-playground panels="result">?- true.</sltnf-playground>';
  site.pages.set("/ours.html", `<script type="module" src="embed.js"></script>${element}`);
  site.pages.set("/peer.html", '<script src="peer/swipl-bundle.js"></script>');
  for (const isTabled of [true, false]) {
    const chosen = workloads(1).filter((workload) => workload.isTabled === isTabled);
    const rows = [];
    for (const workload of chosen) {
      const task: Task = [readFileSync(workload.file, "utf8"), workload.query, isTabled];
      const expected = sltnf(workload).output().trimEnd().split("\n").length - 1;
      const twice = async (name: string, engine: Engine): Promise<[number, number]> => {
        const page = await browser.newPage();
        await page.goto(`${site.origin}/${name}.html`);
        const runs = [await engine(page, task), await engine(page, task)] as const;
        await page.close();
        for (const { ms, count } of runs)
          assert.ok(
            Number.isNaN(ms) || (count ?? expected) === expected,
            `${workload.name}: ${count} answers`,
          );
        return [runs[0].ms, runs[1].ms];
      };
      const rounds: number[][] = [];
      for (let round = 0; round < Math.min(ROUNDS, 3); round++) {
        const [[first, second], [theirFirst, theirSecond]] = [
          await twice("ours", ours),
          await twice("peer", peer),
        ];
        rounds.push([first, theirFirst, theirFirst / first, second, theirSecond, theirSecond / second]);
      }
      rows.push([
        workload.name,
        ...[0, 1, 2, 3, 4, 5].map((at) => median(rounds.map((round) => Number(round[at])))),
      ]);
    }
    const header = ["first run, ms", "second run, ms"].flatMap((name) => [name, "swipl-wasm", "ratio"]);
    const title = `Against swipl-wasm, in Chromium, ${isTabled ? "with" : "without"} tables`;
    printTable(title, ["workload", ...header], heldOutApart(chosen, rows, [3, 6]));
  }
}

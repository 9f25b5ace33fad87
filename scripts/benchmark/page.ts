// How quickly the page draws, against its budgets.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import type { Browser, Page } from "@playwright/test";
import type { Site } from "../site/server.ts";
import { median, printTable } from "./report.ts";

const FRAME_MS = 1000 / 60;
const LARGE_TREES: [shape: string, program: string, query: string, method?: string][] = [
  ["bushy", "t(0). t(N) :- N > 0, M is N-1, (t(M) ; \\+ t(M) ; t(M)).", "t(9)"],
  ["wide", "", "between(1,9999,X)"],
  ["deep", "p(N) :- M is N+1, \\+ p(M).", "p(0)"],
  ["forest", "p(N) :- M is N+1, \\+ p(M).", "p(0)", "slg"],
];

const settled = (page: Page): Promise<void> =>
  page.locator(".app:not([data-busy]) .canvas").first().waitFor();

/** From the end of the typing pause, when the first request goes out, to the frame that has the new tree. */
async function redraw(page: Page, text: string): Promise<number> {
  const timed = await page.evaluateHandle(() => ({
    ms: new Promise<number>((resolve) => {
      const post = Worker.prototype.postMessage;
      Worker.prototype.postMessage = function (this: Worker, message: unknown): void {
        const start = performance.now();
        Worker.prototype.postMessage = post;
        const observer = new MutationObserver(() => {
          observer.disconnect();
          requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
        });
        observer.observe(document.querySelector(".canvas g") ?? document, { childList: true });
        post.call(this, message);
      };
    }),
  }));
  await page.keyboard.insertText(text);
  const ms = await timed.evaluate(({ ms }) => ms);
  await settled(page);
  return ms;
}

/** Three edits, each of which lengthens the goal and so changes every node of the top tree. */
async function edited(page: Page): Promise<number[]> {
  return [await redraw(page, ", true"), await redraw(page, ", true"), await redraw(page, ", true")];
}

/** From the key Enter to the frame that has the first answer of the query. */
async function firstAnswer(page: Page, query: string): Promise<number> {
  const timed = await page.evaluateHandle(() => ({
    ms: new Promise<number>((resolve) => {
      // No function here has a name, since the loader would wrap it in a helper that the page lacks.
      const lists = ".transcript .answers";
      const before = document.querySelectorAll(lists).length;
      addEventListener(
        "submit",
        () => {
          const start = performance.now();
          new MutationObserver((_, observer) => {
            if (document.querySelectorAll(lists).length === before) return;
            observer.disconnect();
            requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
          }).observe(document, { childList: true, subtree: true });
        },
        { once: true, capture: true },
      );
    }),
  }));
  await page.keyboard.insertText(query);
  await page.keyboard.press("Enter");
  const ms = await timed.evaluate(({ ms }) => ms);
  await settled(page);
  return ms;
}

/** The script time of each of many presses of a key on the tree. Yew renders in microtasks. */
function presses(page: Page, keys: string[], shiftKey: boolean): Promise<number[]> {
  return page.locator(".canvas").evaluate(
    async (canvas, [keys, shiftKey]) => {
      const times = [];
      for (const key of keys) {
        await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
        const start = performance.now();
        canvas.dispatchEvent(
          new KeyboardEvent("keydown", { key, shiftKey, bubbles: true, cancelable: true }),
        );
        for (let tick = 0; tick < 20; tick++) await undefined;
        times.push(performance.now() - start);
      }
      return times;
    },
    [keys, shiftKey] as const,
  );
}

const row = (name: string, times: number[], budget: number): (string | number)[] => [
  name,
  median(times),
  Math.max(...times),
  budget,
  Math.max(...times) / budget,
];

export async function drawing(browser: Browser, site: Site): Promise<void> {
  const page = await browser.newPage({ viewport: { width: 1366, height: 800 } });
  const open = async (fragment: string): Promise<void> => {
    await page.goto(`${site.origin}/#${fragment}`);
    await settled(page);
    await page.getByRole("textbox", { name: "Query" }).click();
    await page.keyboard.press("End");
  };
  const edits = [];
  for (const file of readdirSync("static/lessons")) {
    if (
      /^% open: .*(fixpoint|rounds|stable|unify|render|parse)=/m.test(
        readFileSync(`static/lessons/${file}`, "utf8"),
      )
    )
      continue;
    await open(`lesson=${file.slice(3, -3)}`);
    edits.push(median(await edited(page)));
  }
  const rows = [row("an edit of a lesson", edits, 50)];
  for (const [mode, evaluation] of Object.entries({ Prolog: "prolog", Tabling: "auto" })) {
    await open(
      `program=${encodeURIComponent("nat(0). nat(s(N)) :- nat(N).\n?- nat(0).")}&evaluation=${evaluation}`,
    );
    const times = [];
    for (const name of "ABCDE") times.push(await firstAnswer(page, `nat(${name})`));
    rows.push(row(`the first answer of nat(X), in ${mode}`, times, 100));
  }
  for (const [shape, program, query, method = "sltnf"] of LARGE_TREES) {
    await open(`program=${encodeURIComponent(program)}&query=${encodeURIComponent(query)}&method=${method}`);
    const first = await edited(page);
    assert.match((await page.locator(".canvas").getAttribute("aria-label")) ?? "", /10,000 nodes/);
    await page.getByRole("button", { name: "Step by node" }).click();
    await page.getByRole("slider").fill("9000");
    const steps = await presses(page, Array(100).fill("ArrowRight"), false);
    assert.equal(await page.getByRole("slider").inputValue(), "9100");
    const pans = await presses(page, Array(50).fill(["ArrowLeft", "ArrowUp"]).flat(), true);
    rows.push(
      row(`10,000 nodes, ${shape}: drawn`, first, 500),
      row("… a step", steps, FRAME_MS),
      row("… a pan", pans, FRAME_MS),
    );
  }
  printTable("The page", ["measure", "median, ms", "worst, ms", "budget, ms", "worst / budget"], rows);
}

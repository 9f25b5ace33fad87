// What is printed, measured in the PDF.

import { execFileSync } from "node:child_process";
import type { Page } from "@playwright/test";
import { getDocument } from "pdfjs-dist/legacy/build/pdf.mjs";
import { expect, LESSONS, link, path, read, test } from "./support.ts";

const TOPICS = [
  "left-recursion",
  "mutual-recursion",
  "stratified-negation",
  "negative-loop",
  "unfounded-set",
  "cut",
  "unification",
];
const PIXELS_PER_MM = 96 / 25.4;

/** The text of each page, and the smallest type of all, in points. */
async function printed(page: Page, format = "A4") {
  const pdf = await getDocument({ data: new Uint8Array(await page.pdf({ format })) }).promise;
  const pages: string[] = [];
  let smallest = Number.POSITIVE_INFINITY;
  for (let number = 1; number <= pdf.numPages; number++) {
    const items = (await (await pdf.getPage(number)).getTextContent()).items.filter((item) => "str" in item);
    pages.push(
      items
        .map(({ str }) => str)
        .join("")
        .normalize("NFKC"),
    );
    for (const { str, transform } of items)
      if (str.trim()) smallest = Math.min(smallest, Math.hypot(transform[2], transform[3]));
  }
  await pdf.destroy();
  return { pages, smallest };
}

/** If a page overflowed, the browser would add one that has no number, or a wrong one. */
const unnumbered = (pages: string[]) =>
  pages.flatMap((text, at) => (text.includes(`Page ${at + 1} of ${pages.length}`) ? [] : [at + 1]));

test("a picture is printed with its steps, in type of 8 pt or more", async ({ open, page }) => {
  const choice = "p :- \\+ q. q :- \\+ p. r :- p. r :- q.";
  for (const [address, expected] of [
    [`${link("")}&unify=f(X,b,X)=f(a,Y,Y)`, "Clash"],
    [`${link(":- use_rendering(chess).", "permutation([1,2,3,4,5,6,7,8],Q)")}&render`, "Answer 12: Q"],
    [`${link("d(0). d(N) :- N > 0, M is N-1, d(M).", "d(30)")}&proof`, "Part 2"],
    [`${link(choice)}&guess=p`, "not a stable model"],
    [`${link(read("tests/models/queens.pl"))}&stable`, "stable model"],
  ]) {
    await open(address);
    const { pages, smallest } = await printed(page);
    expect.soft(smallest, address).toBeGreaterThanOrEqual(8);
    expect.soft(unnumbered(pages), address).toEqual([]);
    expect.soft(pages.join(), address).toContain(expected);
  }
});

/** What the hand-out of a lesson must show, if the lesson does not open with a search tree. */
const PICTURED: Record<string, RegExp> = {
  terms: /wheels/,
  unification: /most general unifier/,
  "parse-trees": /part\(men\)/,
  "least-model": /path\(a,d\) ←/,
  "alternating-fixpoint": /The alternating fixpoint/,
  "stable-models": /Model 2/,
};

test("the hand-out of every lesson has type of 8 pt or more, and numbered pages", async ({
  app,
  open,
  page,
}) => {
  test.setTimeout(300_000);
  for (const [at, lesson] of LESSONS.entries()) {
    await open(`lesson=${lesson}`);
    const title = await app.find(".lesson > summary").innerText();
    const { pages, smallest } = await printed(page, at % 2 ? "A4" : "Letter");
    expect.soft(smallest, lesson).toBeGreaterThanOrEqual(8);
    expect.soft(unnumbered(pages), lesson).toEqual([]);
    expect
      .soft(
        pages.filter((text) => !text.includes(title)),
        lesson,
      )
      .toEqual([]);
    expect.soft(pages.join(), lesson).toMatch(PICTURED[lesson] ?? /N0/);
  }
});

for (const topic of TOPICS) {
  test(`50 worksheets on ${topic} can be read and filled in, and their solutions match`, async ({ page }) => {
    test.setTimeout(300_000);
    const print = async (...flags: string[]) => {
      const call = ["worksheet", "--topic", topic, "--seeds", "1-50", ...flags];
      await page.setContent(
        execFileSync(path("target/release/sltnf"), call, { encoding: "utf8", maxBuffer: 1e8 }),
      );
      const { pages, smallest } = await printed(page, "Letter");
      expect(smallest).toBeGreaterThanOrEqual(8);
      expect(unnumbered(pages)).toEqual([]);
      const places = await page.locator("[data-node] > .box, td").evaluateAll((all) =>
        all.map((box) => {
          const { x, y, width, height } = box.getBoundingClientRect();
          return {
            x,
            y,
            width,
            height,
            isBlank: box.matches(".box") ? box.parentElement?.textContent?.includes("___") : !box.textContent,
          };
        }),
      );
      return { seeds: pages.map((text) => Number(text.match(/, seed (\d+)/)?.[1])), places };
    };
    const [blank, solved] = [await print(), await print("--solutions")];
    expect(new Set(blank.seeds)).toEqual(new Set(Array.from({ length: 50 }, (_, at) => at + 1)));
    expect(solved.seeds).toEqual(blank.seeds);
    const sizes = ({ places }: typeof blank) =>
      places.map(({ x, width, height }) => [x, width, height].map(Math.round).join());
    expect(sizes(solved)).toEqual(sizes(blank));
    const blanks = blank.places.filter(({ isBlank }) => isBlank);
    expect(blanks.length).toBeGreaterThan(200);
    expect(Math.min(...blanks.map(({ height }) => height))).toBeGreaterThanOrEqual(8 * PIXELS_PER_MM);
  });
}

test("a hand-out says what it leaves out, and has only the part of a tree that Practice has built", async ({
  open,
  page,
}) => {
  await open(link("", "between(1,250,X)"));
  const { pages, smallest } = await printed(page);
  expect(pages.join()).toContain("Left out: 50 of the 250 answers.");
  expect([smallest >= 8, unnumbered(pages)]).toEqual([true, []]);
  await open(`${link("n(0). n(N) :- N > 0, M is N-1, n(M).", "n(50000)")}&compare=sldnf`);
  expect((await printed(page)).pages.join()).toMatch(/Result: true\..*too large for paper.*SLDNF/s);
  await open(`${link("p :- secret. secret.", "p")}&practice&panels=tree`);
  expect((await printed(page)).pages.join()).not.toMatch(/secret|Result/);
});

test("a printed course page has every playground, also those that have not started", async ({
  home,
  page,
}) => {
  await page.goto(`${home}course/`);
  await expect(page.locator("#ancestors [data-node]").first()).toBeVisible();
  await expect(async () => {
    await page.emulateMedia({ media: "screen" });
    await page.emulateMedia({ media: "print" });
    await expect(page.locator(".handout .paper")).toHaveCount(10, { timeout: 1000 });
  }).toPass();
  await page.emulateMedia({ media: null });
  await expect(page.locator("#drinks .app")).toHaveCount(0);
  const { pages, smallest } = await printed(page);
  expect(pages.join()).toMatch(/tea :- \\\+ coffee\..*N0/s);
  expect(smallest).toBeGreaterThanOrEqual(8);
  for (const element of await page.locator("sltnf-playground").all()) {
    await element.scrollIntoViewIfNeeded();
    await expect(element.locator(".app:not([data-busy])")).toBeVisible();
  }
  const started = (await printed(page)).pages.join();
  expect(started).not.toContain("Open in the playground");
  expect(started.match(/Result: /g)).toHaveLength(pages.join().match(/Result: /g)?.length ?? 0);
});

test("an element is printed as its program if the application has not come", async ({ home, page }) => {
  await page.route("**/app.js*", () => {});
  await page.goto(`${home}course/`, { waitUntil: "domcontentloaded" });
  expect((await printed(page)).pages.join()).toContain("tea :- \\+ coffee.");
});

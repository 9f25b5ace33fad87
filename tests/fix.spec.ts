// The button that applies the fix of a diagnostic.

import { expect, link, test } from "./support.ts";

const FIX = ".diagnostics button.fix";
const PROGRAM = "q(a).\np :- '😀' \\== é, \\+ q(X).";
const lines = (text: string) => text.split("\n");

test("a fix in the program is one press, and one step of the editor's history", async ({ app, open }) => {
  await open(link("", "p"));
  await app.write(PROGRAM);
  await expect(app.verdict).toHaveText("floundered");
  await app.find(FIX).first().click();
  await expect(app.find(".cm-line")).toHaveText(lines(PROGRAM.replace("X", "_X")));
  await expect(app.verdict).toHaveText("false");
  await expect(app.find(FIX)).toHaveCount(0);
  await app.editor.press("Control+z");
  await expect(app.find(".cm-line")).toHaveText(lines(PROGRAM));
  await expect(app.verdict).toHaveText("floundered");
});

test("a fix in the query is one press, and can be undone", async ({ app, open }) => {
  await open(link("q(a).", "\\+ q(X)"));
  await app.find(FIX).first().click();
  await expect(app.query).toHaveValue("\\+ q(_X)");
  await expect(app.verdict).toHaveText("false");
  await app.press("Undo");
  await expect(app.query).toHaveValue("\\+ q(X)");
  await expect(app.verdict).toHaveText("floundered");
});

test("a fix waits while its text is out of date", async ({ app, open, page }) => {
  await open(link(PROGRAM, "p"));
  await expect(app.find(FIX).first()).toBeEnabled();
  // The workers get no more requests, so the old diagnostics stay on show.
  await page.evaluate(() => {
    Worker.prototype.postMessage = () => {};
  });
  await app.write(`% a new line\n${PROGRAM}`);
  await expect(app.button("Stop")).toBeVisible();
  await expect(app.find(FIX).first()).toBeDisabled();
});

test("no fix is offered for text that cannot be edited", async ({ app, open }) => {
  for (const fragment of [
    `${link(PROGRAM, "p")}&readonly`,
    `${link("r.", "p")}&helpers=${encodeURIComponent(PROGRAM)}`,
  ]) {
    await open(fragment);
    await expect(app.verdict).toHaveText("floundered");
    await expect(app.find(FIX)).toHaveCount(0);
  }
});

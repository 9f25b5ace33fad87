import { readdirSync } from "node:fs";
import { expect, expectAccessible, link, type Playground, path, read, test } from "./support.ts";

/** In pixels of the screen. */
/** The text is found and measured in one step, since a redrawing of the tree replaces its elements. */
async function textSize(app: Playground) {
  await app.nodes.first().waitFor();
  return app
    .find(".canvas")
    .first()
    .evaluate((canvas) => {
      const text = canvas.querySelector<SVGTextElement>("[data-node] text");
      return text ? Number.parseFloat(getComputedStyle(text).fontSize) * (text.getScreenCTM()?.a ?? 0) : 0;
    });
}

test("the welcome leads to the tour and to the first lesson, and does not come back", async ({
  app,
  open,
  page,
}) => {
  await open();
  await expectAccessible(page);
  await app.press("Take the tour");
  await expect(page.getByRole("dialog")).toContainText("The program (1 of 6)");
  await expect(app.find(".editor")).toContainText("mother(M,C)");
  await expectAccessible(page);
  for (let stop = 0; stop < 6; stop++) {
    await expect(app.find(".tour .card")).toBeInViewport({ ratio: 1 });
    await page.keyboard.press("Enter");
  }
  await expect(app.button("Start the first lesson")).toBeFocused();
  await app.press("Start the first lesson");
  await expect(app.find(".lesson > summary")).toHaveText("Facts and queries");
  await expect(app.button("Practice")).toHaveCount(0);
  await app.choose("Lesson", "own");
  await expect(app.nodes).toHaveCount(14);
  await expect(app.find(".welcome")).toHaveCount(0);
  await page.evaluate(() => localStorage.clear());
  await page.reload();
  await app.press("Dismiss the welcome");
  await page.reload();
  await app.settled();
  await expect(app.find(".welcome")).toHaveCount(0);
});

test("the tour returns to the visitor's work, by its own button or by Back", async ({ app, open, page }) => {
  await open("lesson=lists");
  await app.write("mine(1).", "mine(X)");
  for (const leave of [() => app.press("End the tour"), () => page.goBack()]) {
    await app.press("Help");
    await app.press("Take the tour");
    await expect(page.getByRole("dialog")).toContainText("The program (1 of 6)");
    await leave();
    await expect(page.getByRole("dialog")).toHaveCount(0);
    await expect(app.find(".lesson > summary")).toHaveText("Lists");
    await expect(app.bindings).toHaveText(["X = 1"]);
  }
});

test("Back and Forward move between lessons, which keep their drafts", async ({ app, open, page }) => {
  const title = app.find(".lesson > summary");
  await open("lesson=facts");
  for (const label of ["Continue", "Continue", "Continue", "Next lesson"]) await app.press(label);
  await expect(title).toHaveText("Variables");
  await app.write("mine(1).");
  await app.choose("Lesson", "lesson:rules");
  await expect(title).toHaveText("Rules");
  await page.goBack();
  await expect(app.editor).toHaveText("mine(1).");
  await page.goBack();
  await expect(title).toHaveText("Facts and queries");
  await page.goForward();
  await expect(title).toHaveText("Variables");
  await page.reload();
  await expect(app.editor).toHaveText("mine(1).");
  await page.goForward();
  await expect(title).toHaveText("Rules");
});

test("a missing full stop is reported once, and not for each goal", async ({ app, open }) => {
  await open("lesson=facts");
  await app.press("Check yourself");
  await app.write("likes(bob,cake)\ncook(ann).");
  await expect(app.find(".exercise .obstacle")).toContainText("there is an error in line 1");
  await expect(app.find(".exercise .fail").first()).toHaveText("likes(bob,cake)");
});

test("the last lesson says that the course is over, and so does the appendix", async ({ app, open }) => {
  await open("lesson=paper-example");
  await app.press("Check yourself");
  await app.find(".options button").first().click();
  await expect(app.find(".ending")).toContainText(
    "end of the course. You have passed the checks of 1 of its 41",
  );
  await app.press("Appendix");
  await expect(app.find(".lesson > summary")).toContainText("Repair 1");
  await app.choose("Lesson", "lesson:repair-withdrawal");
  await expect(app.find(".lesson > summary")).toContainText("Repair 3");
  await app.press("Check yourself");
  await expect(app.find(".ending")).toContainText("end of the course");
  await expect(app.button("Next lesson")).toHaveCount(0);
});

test("help has the docs, and each of its links leads somewhere", async ({ app, open, page }) => {
  await open();
  await app.press("Help");
  const dialog = page.getByRole("dialog");
  const [links, sections] = [new Set<string>(), new Set<string>()];
  for (const name of ["Guide", "Glossary", "Language", "Library", "Methods", "Embedding", "Marking"]) {
    await dialog.getByRole("button", { name }).click();
    const file = name === "Methods" ? "semantics" : name.toLowerCase();
    await expect(dialog.locator("h2")).toHaveText(read(`docs/${file}.md`).match(/^# (.*)/)?.[1] ?? "?");
    const values = (name: string) =>
      dialog
        .locator(`[${name}]`)
        .evaluateAll((all, name) => all.map((one) => one.getAttribute(name) ?? ""), name);
    for (const href of await values("href")) links.add(href);
    sections.add(`#${file}`);
    for (const section of await values("data-section")) sections.add(`#${file}/${section}`);
    await expectAccessible(page);
  }
  expect([...links].filter((href) => !sections.has(href))).toEqual([]);
  await dialog.getByRole("button", { name: "Guide" }).click();
  await dialog.getByRole("link", { name: "definition of the well-founded model" }).click();
  await expect(dialog.getByRole("heading", { name: "The alternating fixpoint" })).toBeInViewport();
  await page.keyboard.press("Escape");
  await expect(app.button("Help")).toBeFocused();
  expect(page.url()).not.toContain("#");
});

test("a term opens its definition, and a case its row", async ({ app, open, page }) => {
  await open("lesson=left-recursion");
  await app.press("Continue");
  await app.button("variants").press("Enter");
  await expect(page.getByRole("dialog", { name: "Variant" })).toContainText("p(a,X) is a variant of p(a,Y)");
  await expectAccessible(page);
  await page.keyboard.press("Escape");
  await expect(app.button("variants")).toBeFocused();
  await app.node(1).click();
  await app.press("case 2b-i");
  await expect(app.find(".cited")).toContainText("a variant of an ancestor");
  await expect(page.getByRole("dialog")).toBeInViewport({ ratio: 1 });
});

test("each lesson opens legibly and ends with a check, which the menu remembers", async ({
  app,
  open,
  page,
}) => {
  test.setTimeout(300_000);
  await open();
  const files = readdirSync(path("static/lessons"));
  for (const file of files) {
    const text = read(`static/lessons/${file}`);
    await app.choose("Lesson", `lesson:${file.slice(3, -3)}`);
    await expect(app.find(".lesson > summary")).toHaveText(text.match(/% title: (.*)/)?.[1] ?? "?");
    await app.settled();
    if (!/^% open: (fixpoint|rounds|stable)/m.test(text))
      expect(await textSize(app), file).toBeGreaterThanOrEqual(11);
    await app.press("Check yourself");
    const options = Array.from(text.matchAll(/^% (right|wrong): /gm), ([, kind]) => kind);
    if (options.length > 0) {
      await app.find(".options button").nth(options.indexOf("wrong")).click();
      await expect(app.find('.lesson:not([data-done]) [data-feedback="wrong"]')).toBeVisible();
      await app.find(".options button").nth(options.indexOf("right")).click();
    } else {
      await expect(
        app.find(".lesson:not([data-done]) .exercise:not([data-pending]) .fail").first(),
      ).toBeVisible();
      await app.write(Array.from(text.matchAll(/^% solution: (.*)/gm), ([, line]) => line).join("\n"));
    }
    await expect(app.find(".lesson[data-done]")).toBeVisible();
    if (/^0[14]/.test(file)) await expectAccessible(page);
  }
  await page.reload();
  await expect(app.find("optgroup option").filter({ hasText: "✓" })).toHaveCount(files.length);
  expect(
    await app
      .find(".brand + .choice optgroup")
      .evaluateAll((groups) => groups.map((group) => group.getAttribute("label"))),
  ).toEqual([
    ...Array.from(read("web/src/course.txt").matchAll(/^# (.*)/gm), ([, part]) => part),
    "Generated problems",
  ]);
});

test("Compare shows only what a search without tables reaches, and opens where it stops", async ({
  app,
  open,
}) => {
  await open("lesson=left-recursion");
  await app.press("Compare");
  await expect(app.find('.second [data-detail="endless"]')).toBeInViewport();
  await app.choose("Compared with", "sldnf");
  await expect(app.find('.second [data-leaf="cutoff"]')).toBeInViewport();
  await expect(app.find(".second .verdict")).toHaveText("unknown");
  await expect(app.find('.second [data-leaf="success"]')).toHaveCount(0);
  await app.press("Show all");
  await expect(app.find(".second .unreached").first()).toBeAttached();
  await app.choose("Compared with", "all");
  await expect(app.find('[data-method="sldnf"] .verdict')).toHaveText("unknown");
});

test("a wide tree opens folded, whole and legible", async ({ app, open }) => {
  await open(`${link(read("tests/cases/small-game.pl"))}`);
  await expect(app.find(".reduced")).toBeVisible();
  expect(await textSize(app)).toBeGreaterThanOrEqual(11);
  for (const node of await app.nodes.all()) await expect(node).toBeInViewport({ ratio: 1 });
  const shown = await app.nodes.count();
  await app.find(".canvas .fold").first().click();
  await expect.poll(() => app.nodes.count()).toBeGreaterThan(shown);
  await open(link("p.", "p"));
  await expect(app.find(".iterations")).toHaveText("Iteration 0, the only one");
});

test("on a phone the answers stand under the query, and the menu has what the bar lacks", async ({
  app,
  open,
  page,
}) => {
  await page.setViewportSize({ width: 375, height: 667 });
  await open();
  expect((await app.find("header").boundingBox())?.height).toBeLessThan(110);
  await expect(app.bindings.first()).toBeInViewport({ ratio: 1 });
  expect(await textSize(app)).toBeGreaterThanOrEqual(11);
  await expectAccessible(page);
  await app.press("Menu");
  await expect(app.button("Help")).toBeInViewport();
  await expectAccessible(page, ".bar");
  await page.keyboard.press("Escape");
  await expect(app.button("Help")).toHaveCount(0);
  await expect(app.button("Menu")).toBeFocused();
});

test("the program, the queries and the side are resized by pointer and by keyboard", async ({
  app,
  open,
  page,
}) => {
  await open();
  const size = async (part: string) => (await app.find(part).boundingBox()) ?? { width: 0, height: 0 };
  await page.getByRole("separator", { name: "Width of the program" }).hover();
  await page.mouse.down();
  await page.mouse.move(683, 400);
  await page.mouse.up();
  expect((await size(".source")).width).toBeCloseTo(683, -1);
  const [{ height }, { width }] = [await size(".console"), await size(".side")];
  await page.getByRole("separator", { name: "Height of the queries" }).press("ArrowUp");
  expect((await size(".console")).height).toBeGreaterThan(height + 10);
  await page.getByRole("separator", { name: "Width of the side" }).press("ArrowLeft");
  expect((await size(".side")).width).toBeGreaterThan(width + 10);
  await page.keyboard.press("ArrowRight");
  await expect(app.find(".iterations")).toContainText("Iteration 0");
});

test("on a phone, stepping brings the tree into view", async ({ app, open, page }) => {
  await page.setViewportSize({ width: 390, height: 740 });
  await open("lesson=backtracking");
  await app.press("Step by node");
  await expect(app.node(0)).toBeInViewport({ ratio: 1 });
});

test("Present folds the lesson's text, and enlarges a tree that does not fit", async ({ app, open }) => {
  await open("lesson=win-game");
  await app.press("Step by node");
  await app.menu("Present");
  await expect(app.find(".lesson p").first()).toBeHidden();
  await expect.poll(() => textSize(app)).toBeGreaterThanOrEqual(14.5);
});

test("the second tree of Compare adds its own signs to the legend", async ({ app, open }) => {
  await open("lesson=left-recursion");
  await app.press("Compare");
  await expect(app.find(".second .legend li")).toHaveText([/infinite loop/]);
});

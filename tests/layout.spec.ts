// Where the parts of the page are, at several sizes of the window.

import type { Page } from "@playwright/test";
import { expect, expectAccessible, LESSONS, link, test } from "./support.ts";

const SIZES = [
  { width: 360, height: 640 },
  { width: 900, height: 700 },
  { width: 1024, height: 768 },
  { width: 1366, height: 768 },
  { width: 1920, height: 1080 },
];

/** The pairs of parts that overlap, and the parts that are cut off at the side of what holds them. */
const collisions = (page: Page) =>
  page.locator(".app").evaluate((app) => {
    const selector = `button, select, input, h1, h2, summary, p, pre, li, dd, dt, .editor, .canvas, .map, .choice,
      .bar, .source, .console, .navigation, .movement, .caption, .tree-bar, .legend, .side, .inspector, .pane`;
    const name = (part: Element) =>
      `${part.tagName}.${part.getAttribute("class")} ${part.textContent?.slice(0, 30)}`;
    const found: string[] = [];
    const parts = [...app.querySelectorAll(selector)].flatMap((part) => {
      const isInline = getComputedStyle(part).display === "inline";
      if (!part.checkVisibility() || isInline || part.closest(".unseen, .cm-editor")) return [];
      let { left, right, top, bottom } = part.getBoundingClientRect();
      // Only what the scrolling boxes around it let through can be seen.
      for (let box = part.parentElement; box && app.contains(box); box = box.parentElement) {
        if (getComputedStyle(box).overflowY === "visible") continue;
        const edge = box.getBoundingClientRect();
        if (right > edge.right + 1 && !box.matches(".stages, .scores, .grids"))
          found.push(`${name(part)} is cut off`);
        [left, right] = [Math.max(left, edge.left), Math.min(right, edge.right)];
        if (box !== app) [top, bottom] = [Math.max(top, edge.top), Math.min(bottom, edge.bottom)];
      }
      return [{ part, left, right, top, bottom }];
    });
    for (const [at, one] of parts.entries()) {
      for (const other of parts.slice(at + 1)) {
        const width = Math.min(one.right, other.right) - Math.max(one.left, other.left);
        const height = Math.min(one.bottom, other.bottom) - Math.max(one.top, other.top);
        if (width > 1 && height > 1 && !one.part.contains(other.part))
          found.push(`${name(one.part)} overlaps ${name(other.part)}`);
      }
    }
    return found;
  });

for (const size of SIZES) {
  test(`no two parts overlap in any lesson at ${size.width} px`, async ({ app, open, page }) => {
    test.setTimeout(300_000);
    await page.setViewportSize(size);
    await open();
    const check = async (state: string) => {
      await app.settled();
      expect.soft(await collisions(page), state).toEqual([]);
    };
    await check("the first screen");
    for (const lesson of LESSONS) {
      await open(`lesson=${lesson}`);
      await check(lesson);
      await app.press("Check yourself");
      await app.press("Run");
      if (await app.button("Step by node").count()) {
        await app.press("Step by node");
        await app.root.getByRole("slider").press("End");
        await app.find(".canvas").first().press("ArrowDown");
      }
      await check(`${lesson}, asked and at its last step`);
    }
    for (const view of [
      "Why?",
      "Proof",
      "Unify",
      "Terms",
      "At a glance",
      "Compare",
      "Fixpoint",
      "Practice",
    ]) {
      await app.press("Tabling");
      await app.find(".tabs").getByRole("button", { name: view }).click();
      await check(view);
    }
  });
}

test("the overlap check notices a part that lies on another", async ({ app, open, page }) => {
  await open();
  await app.find(".legend").evaluate((legend) => legend.style.setProperty("margin-top", "-60px"));
  expect((await collisions(page)).join()).toMatch(/tree-bar.* overlaps UL.legend/);
});

test("while stepping at 1366 x 768, the tree has 60% of the height in every lesson", async ({
  app,
  open,
  page,
}) => {
  await page.setViewportSize({ width: 1366, height: 768 });
  for (const lesson of LESSONS) {
    await open(`lesson=${lesson}`);
    await app.press("Tree");
    await app.press("Step by node");
    await app.press("Next step");
    expect.soft((await app.find(".canvas").boundingBox())?.height, lesson).toBeGreaterThanOrEqual(0.6 * 768);
  }
});

test("on a phone, controls are 44 px and fields have 16 px type", async ({ app, open, page }) => {
  await page.setViewportSize({ width: 360, height: 640 });
  for (const fragment of [
    "lesson=win-game&step=9",
    `${link("p(X) :- read(X).", "p(X)")}&evaluation=prolog`,
  ]) {
    await open(fragment);
    await app.press("Run");
    await app.settled();
    await app.press("Menu");
    const small = await app.find("button, select, input, textarea, summary, .cm-content").evaluateAll((all) =>
      all
        .filter((control) => {
          const { width, height } = control.getBoundingClientRect();
          const isField = !control.matches("button, summary");
          const hasSmallType = isField && Number.parseFloat(getComputedStyle(control).fontSize) < 16;
          return (
            control.checkVisibility() &&
            (hasSmallType || (!control.matches(".cm-content") && Math.min(width, height) < 43.5))
          );
        })
        .map((control) => control.outerHTML.slice(0, 120)),
    );
    expect(small).toEqual([]);
  }
});

test("on a phone, the views take one row, and a notice is always in view", async ({ app, open, page }) => {
  await page.setViewportSize({ width: 360, height: 640 });
  await open(link("p(1).", "p(X)"));
  const top = async (name: string) => (await app.button(name).boundingBox())?.y;
  expect(await top("Practice")).toBe(await top("Tree"));
  await app.write("p(2).");
  await app.menu("My work");
  await app.press("Delete");
  await expect(app.button("Undo")).toBeInViewport({ ratio: 1 });
});

test("on a phone, the name of each export fits its button", async ({ app, open, page }) => {
  await page.setViewportSize({ width: 360, height: 640 });
  await open(link("p(1).", "p(X)"));
  await app.menu("Export");
  await expect(app.button("PNG steps")).toBeVisible();
  const overflowing = await app
    .find(".formats button")
    .evaluateAll((all) =>
      all.filter((one) => one.scrollWidth > one.clientWidth).map((one) => one.textContent),
    );
  expect(overflowing).toEqual([]);
});

test("a long term wraps at its commas, and never inside a name", async ({ app, open }) => {
  const towns =
    "amsterdam,brussels_midi,copenhagen,duesseldorf,edinburgh,frankfurt_am_main,gothenburg,helsinki";
  await open(link(`route([${towns}]).`, "route(R)"));
  const lines = await app.bindings.evaluate((answer) => {
    const found = new Map<number, string>();
    const range = document.createRange();
    for (const text of answer.childNodes) {
      for (const [at, character] of [...(text.textContent ?? "")].entries()) {
        range.setStart(text, at);
        range.setEnd(text, at + 1);
        const top = Math.round([...range.getClientRects()].at(-1)?.top ?? 0);
        found.set(top, (found.get(top) ?? "") + character);
      }
    }
    return [...found.values()];
  });
  expect(lines.length).toBeGreaterThan(2);
  expect(lines.slice(0, -1).filter((line) => !line.endsWith(","))).toEqual([]);
});

/** The smallest type in the trees, in pixels of the screen. */
const smallestType = (page: Page) =>
  page
    .locator(".canvas :is(text, tspan)")
    .evaluateAll((texts) =>
      Math.min(
        ...texts.map((text) => Number.parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a),
      ),
    );

for (const size of [SIZES[2], SIZES[4]]) {
  test(`under Present at ${size.width} px, every lesson has a large tree and its whole sentence`, async ({
    app,
    open,
    page,
  }) => {
    test.setTimeout(400_000);
    await page.setViewportSize(size);
    const check = async (state: string) => {
      await app.settled();
      await expect(app.nodes.first()).toBeAttached();
      expect.soft(await smallestType(page), state).toBeGreaterThanOrEqual(0.025 * size.height);
      expect
        .soft((await app.find(".canvas").first().boundingBox())?.height, state)
        .toBeGreaterThan(0.5 * size.height);
      expect.soft(await collisions(page), state).toEqual([]);
      const hidden = await app
        .find(".caption, .derivation")
        .evaluateAll((all) => all.map((one) => one.scrollHeight - one.clientHeight));
      expect.soft(Math.max(...hidden), state).toBeLessThanOrEqual(1);
    };
    for (const lesson of LESSONS) {
      await open(`lesson=${lesson}`);
      await app.press("Tree");
      await app.menu("Present");
      await check(lesson);
      await app.press("Step by node");
      for (const step of [1, 2, 3]) {
        await page.keyboard.press("PageDown");
        await check(`${lesson}, step ${step}`);
      }
      await app.root.getByRole("slider").press("End");
      await check(`${lesson}, the last step`);
    }
    for (const lesson of ["left-recursion", "repair-closure", "grammar"]) {
      await open(`lesson=${lesson}&compare=published&present&step=3`);
      await check(`${lesson}, compared`);
    }
  });
}

test("Page Down steps wherever the focus is, and the rest appears on request", async ({
  app,
  open,
  page,
}) => {
  await open("lesson=backtracking&present");
  await expect(app.editor).toBeHidden();
  const chosen = await page.getByLabel("Lesson").inputValue();
  await page.getByLabel("Lesson").focus();
  for (const count of [1, 2]) {
    await page.keyboard.press("PageDown");
    await expect(app.nodes).toHaveCount(count);
  }
  await expect(app.find(".clause code")).toHaveText("enjoys(Guest,Dish) ← likes(Guest,Dish), served(Dish)");
  await expectAccessible(page);
  for (let presses = 0; presses < 3; presses++) await page.keyboard.press("PageUp");
  await expect(page.getByLabel("Lesson")).toHaveValue(chosen);
  await app.press("Program and tools");
  await app.editor.press("PageDown");
  await expect(app.nodes).toHaveCount(2);
  expect(await collisions(page)).toEqual([]);
});

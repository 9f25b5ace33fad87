// No work is lost: the list of work, earlier versions, two tabs, and the drafts of elements.

import type { BrowserContext } from "@playwright/test";
import { expect, expectAccessible, link, Playground, read, test } from "./support.ts";

const SCRIPT =
  '<!doctype html><meta charset="utf-8"><script type="module" src="/some/folder/embed.js"></script>';

const versions = (app: Playground) => app.root.getByRole("list", { name: "Earlier versions" });
const file = (text: string) => ({ name: "a.pl", mimeType: "text/plain", buffer: Buffer.from(text) });

async function tab(context: BrowserContext, address: string) {
  const page = await context.newPage();
  await page.goto(address);
  const app = new Playground(page);
  await app.settled();
  return app;
}

async function append(app: Playground, text: string) {
  await app.editor.press("Control+End");
  await app.editor.page().keyboard.insertText(text);
}

async function showWork(app: Playground) {
  if (await app.find('[data-panel="work"]').isHidden()) await app.press("My work");
  await expect(app.find('[data-panel="work"] .content:not(:has([aria-busy]))')).toBeVisible();
}

test("programs are named, duplicated, deleted and restored, and go back to earlier versions", async ({
  app,
  open,
  page,
}) => {
  await open();
  await app.write("first(1).");
  await app.write("second(2).");
  await showWork(app);
  await page.getByLabel("Name").pressSequentially("Week 1");
  await expect(page.getByLabel("Lesson").locator(":checked")).toHaveText("Week 1");
  await versions(app).getByText("first(1).").first().click();
  await expectAccessible(page);
  await app.press("Go back to this version");
  await expect(app.editor).toHaveText("first(1).");
  await app.press("Undo");
  await expect(app.editor).toHaveText("second(2).");

  await app.press("Duplicate");
  await expect(page.getByLabel("Name")).toHaveValue("Week 1 (copy)");
  await append(app, " third(3).");
  await page.reload();
  await expect(app.editor).toHaveText("second(2). third(3).");
  await showWork(app);
  await app.press("Delete");
  await expect(app.editor).toHaveText("second(2).");
  await app.press("Undo");
  await expect(app.editor).toHaveText("second(2). third(3).");

  await app.press("Delete");
  page.once("dialog", (dialog) => dialog.accept());
  await app.press("Erase permanently");
  await expect(app.button("Restore")).toHaveCount(0);
  expect(await page.evaluate(() => JSON.stringify(localStorage))).not.toContain("third");
});

test("deleting what is open can be undone, also from another tab", async ({ app, context, home, open }) => {
  for (const fragment of ["", link("q(1).", "q(X)")]) {
    await open(fragment);
    await app.write("thesis(1).");
    const other = await tab(context, `${home}#${fragment}`);
    await showWork(app);
    await app.press("Delete");
    await expect(app.editor).not.toContainText("thesis");
    await expect(app.root.getByRole("list", { name: "Deleted programs" })).toContainText("thesis(1).");
    await expect(other.find(".notice")).toContainText("was deleted");
    await other.press("Undo");
    for (const one of [app, other]) await expect(one.editor).toHaveText("thesis(1).");
    await other.editor.page().close();
  }
});

test("two tabs stay in step, in the program, the settings, the queries and Practice", async ({
  app,
  context,
  home,
  open,
  page,
}) => {
  await open();
  const other = await tab(context, home);
  await append(app, "e(c,d).");
  await other.choose("Method", "live");
  await other.query.fill("p(b,Y)");
  await expect(other.editor).toContainText("e(c,d).");
  await expect(app.answers).toHaveText(["p(b,c)", "p(b,d)"]);
  await other.ask("e(c,Z)");
  await expect(app.find(".transcript .asked")).toHaveText(["?- e(c,Z)."]);
  await page.reload();
  await expect(app.editor).toContainText("e(c,d).");
  await expect(page.getByLabel("Method")).toHaveValue("live");

  await other.ask("p(a,Y)");
  for (const one of [app, other]) await one.press("Practice");
  for (const [one, next] of [
    [app, other],
    [other, app],
  ]) {
    await one.press("Hint");
    await one.press("Show the right reply");
    await expect(one.find("[data-feedback=shown]")).toBeVisible();
    await expect(next.find(".prompt")).toHaveText(await one.find(".prompt").innerText());
  }
  await other.choose("Lesson", "lesson:barber");
  await page.reload();
  await expect(app.editor).toContainText("e(c,d).");
});

test("a tab that has missed a change writes only what it has changed itself", async ({ app, open, page }) => {
  await open();
  await page.evaluate(
    (draft) => localStorage.setItem("sltnf:draft:own", draft),
    read("tests/fixtures/draft-v1.json"),
  );
  const { program } = JSON.parse(read("tests/fixtures/draft-v1.json")).document;
  await app.choose("Method", "slg");
  await expect.poll(() => page.evaluate(() => localStorage.getItem("sltnf:draft:own"))).toContain("slg");
  await page.reload();
  await expect(app.editor).toHaveText(program.replaceAll("\n", ""));
  await expect(page.getByLabel("Method")).toHaveValue("slg");
});

test("Share and a reload stay in the same program or lesson, and the menu has an edited link", async ({
  app,
  open,
  page,
}) => {
  await open("lesson=win-game");
  await app.press("Step by node");
  await app.press("Next step");
  const fragment = await app.shared();
  await page.reload();
  await expect(page.getByLabel("Lesson")).toHaveValue("lesson:win-game");
  await expect(app.nodes).toHaveCount(2);
  await open(fragment);
  await expect(app.find(".lesson")).toContainText("a position is won");
  await append(app, "from_the_link.");
  await open();
  await page.getByLabel("Lesson").selectOption({ index: 1 });
  await expect(app.editor).toContainText("from_the_link.");
  await expect(app.find(".lesson")).toContainText("a position is won");
});

test("the drafts of earlier releases are in the list, also those of links", async ({ app, open, page }) => {
  await open();
  await page.evaluate(() => {
    const draft = (program: string) => JSON.stringify({ version: 1, document: { program, query: "p(X)" } });
    localStorage.setItem("sltnf:draft:link:0123456789abcdef", draft("p(hidden)."));
    localStorage.setItem("sltnf:replaced:draft:own", draft("p(replaced)."));
  });
  await showWork(app);
  await expect(versions(app)).toContainText("p(replaced).");
  await app.press("Open it");
  await expect(app.answers).toHaveText(["p(hidden)"]);
});

test("a file leaves no exercise behind, and discarding an exercise can be undone", async ({
  app,
  open,
  page,
}) => {
  await open();
  await app.menu("Embed");
  await app.press("Write an exercise");
  await page.getByLabel("Goals").fill("p(X)");
  await page.getByLabel("Solution").fill("p(secret).");
  await page.getByLabel("Data sets").fill("q(hidden).");
  await app.press("Discard my changes to it");
  await expect(page.getByLabel("Solution")).toHaveValue("");
  await app.press("Undo");
  await expect(page.getByRole("textbox", { name: "Solution" })).toHaveValue("p(secret).");
  await app.find("input[type=file]").setInputFiles(file("q(own).\n?- q(X)."));
  await expect(app.answers).toHaveText(["q(own)"]);
  await open(await app.shared());
  await expect(app.find(".exercise")).toHaveCount(0);
});

test("a saved file always has the query of the field", async ({ app, open }) => {
  await open(link("p(1). p(2).", "p(1) % the first"));
  const saved = String(await app.download("Save"));
  expect(saved).toBe("p(1). p(2).\n\n?- p(1). % the first\n");
  await app.find("input[type=file]").setInputFiles(file(saved));
  await expect(app.query).toHaveValue("");
  await app.query.fill("p(2)");
  expect(String(await app.download("Save"))).toBe("p(1). p(2).\n\n?- p(2).\n % the first\n");
});

// Firefox's driver sends a double click as two single clicks, so these two tests need Chromium.
test("Practice takes a double click as one, and keeps its progress through layout, edits and Start again @chromium", async ({
  app,
  open,
}) => {
  await open(`${link("p :- q. q :- r. r.", "p")}&practice`);
  const prompt = app.find(".prompt");
  const progress = () =>
    app.editor.page().evaluate(() => {
      const key = Object.keys(localStorage).find((key) => key.startsWith("sltnf:practice:")) ?? "";
      return JSON.parse(localStorage.getItem(key) ?? '{"answered":[]}').answered.length;
    });
  for (let count = 1; await app.button("Hint").isVisible(); count++) {
    await app.press("Hint");
    await app.button("Show the right reply").click({ clickCount: 2, delay: 120 });
    await expect.poll(progress).toBe(count);
    await app.settled();
  }
  const result = await prompt.innerText();
  expect(result).toMatch(/^Finished/);
  await append(app, "  % a comment");
  await app.settled();
  await expect(prompt).toHaveText(result);
  await app.press("Start again");
  await expect(app.find(".tip")).toContainText("Undo brings back");
  await app.press("Undo");
  await expect(prompt).toHaveText(result);
  await app.write("p :- s. s.");
  await expect(app.find(".tip")).toContainText("different from your last one");
  await app.press("Hint");
  await app.press("Show the right reply");
  await app.write("p :- q. q :- r. r.");
  await expect(prompt).toHaveText(result);
});

test("the second click of a double click does not reply to the next question @chromium", async ({
  app,
  open,
  page,
}) => {
  await open("lesson=paper-example&practice");
  await app.settled();
  const first = await app.find(".prompt").innerText();
  await app.press("Hint");
  await app.press("Show the right reply");
  await expect(app.find(".prompt")).not.toHaveText(first);
  await app.find("[data-choice]").first().hover();
  await page.mouse.down({ clickCount: 2 });
  await page.mouse.up({ clickCount: 2 });
  await app.settled();
  await expect(app.find("[data-feedback]")).toHaveAttribute("data-feedback", "shown");
});

test("a student's draft survives a corrected hint and a tracked address, and a corrected program arrives", async ({
  app,
  page,
  site,
}) => {
  const show = async (id: string, program: string, hint: string, search = "") => {
    const goal = `<sltnf-goal>p(a)</sltnf-goal><sltnf-hint>${hint}</sltnf-hint>`;
    site.pages.set(
      "/week.html",
      `${SCRIPT}<sltnf-playground ${id} query="p(X)">${program}${goal}</sltnf-playground>`,
    );
    await page.goto(`${site.origin}/week.html${search}`);
    await app.settled();
  };
  await show("", "p(b).", "Thnik.");
  await app.write("p(mine).");
  await show("", "p(b).", "Think.", "?utm_source=mail&highlight=p");
  await expect(app.editor).toHaveText("p(mine).");
  await show("", "p(b).", "Think.", "?id=7");
  await expect(app.editor).toHaveText("p(b).");

  await show('id="one"', "p(wrong).", "");
  await app.choose("Method", "live");
  await show('id="one"', "p(right).", "");
  await expect(app.editor).toHaveText("p(right).");
  await expect(page.getByLabel("Method")).toHaveValue("live");
  await append(app, " p(mine).");
  await show('id="one"', "p(better).", "");
  await expect(app.editor).toHaveText("p(right). p(mine).");
  await append(app, " ");
  await page.reload();
  await app.press("Show the new program");
  await expect(app.editor).toHaveText("p(better).");
  await showWork(app);
  await expect(versions(app)).toContainText("p(right). p(mine).");
});

test("the draft that an earlier release stored for an element opens", async ({ app, page, site }) => {
  site.pages.set(
    "/old.html",
    `${SCRIPT}<sltnf-playground query="p(X)">p(b). <sltnf-hint>Think.</sltnf-hint></sltnf-playground>`,
  );
  await page.goto(`${site.origin}/old.html?utm_source=mail`);
  await page.evaluate(() => {
    let hash = 0xcbf29ce484222325n;
    for (const byte of new TextEncoder().encode('/old.html?utm_source=mail[null,"p(X)","p(b). Think."]0'))
      hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
    const draft = { version: 1, document: { program: "p(old).", query: "p(X)" } };
    localStorage.setItem(`sltnf:draft:element:${hash.toString(16).padStart(16, "0")}`, JSON.stringify(draft));
  });
  await page.reload();
  await expect(app.editor).toHaveText("p(old).");
  await page.goto(`${site.origin}/old.html`);
  await expect(app.editor).toHaveText("p(old).");
});

test("earlier versions give way to a draft when the storage is full @chromium", async ({
  app,
  open,
  page,
}) => {
  await open();
  await page.evaluate(() => {
    for (let size = 1 << 22, list = ""; size > 0; ) {
      try {
        localStorage.setItem("sltnf:versions:lesson:barber", list + "x".repeat(size));
        list += "x".repeat(size);
      } catch {
        size >>= 1;
      }
    }
  });
  await app.write("p(kept).");
  await page.reload();
  await expect(app.editor).toHaveText("p(kept).");
});

/** A generator of numbers below a bound, which a seed fixes. */
function dice(seed: number) {
  let state = seed * 2654435761;
  return (bound: number) => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    return (state >>> 8) % bound;
  };
}

/** All text that can be reached from My work. */
async function reachable(app: Playground) {
  const page = app.editor.page();
  await showWork(app);
  for (let count = await app.button("Restore").count(); count > 0; count--) {
    await app.press("Restore");
    await expect(app.button("Restore")).toHaveCount(count - 1);
  }
  const slots = await app.find("[data-slot]").evaluateAll((all) => all.map((one) => one.dataset.slot));
  let text = "";
  for (const slot of [undefined, ...slots]) {
    if (slot) {
      await app.find(`[data-slot="${slot}"]`).getByRole("button", { name: "Open it" }).click();
      await expect(page.getByLabel("Lesson")).toHaveValue(slot);
    }
    await app.settled();
    await showWork(app);
    if (await app.find(".works .more").count()) await app.find(".works .more button").click();
    const shown = await app.find(".works pre, .console, .cm-content, .source > .problem").allTextContents();
    text += `${shown} ${await app.query.inputValue()}`;
  }
  return text;
}

for (let seed = 1; seed <= Number(process.env.SLTNF_WORK_SEEDS ?? 6); seed++) {
  test(`after random actions in two tabs, every typed text can be reached: seed ${seed} @chromium`, async ({
    context,
    home,
  }) => {
    test.setTimeout(300_000);
    const [roll, tabs] = [dice(seed), [await tab(context, home), await tab(context, home)]];
    const typed: string[] = [];
    const fresh = () => {
      typed.push(`t${typed.length}x`);
      return typed.at(-1) ?? "";
    };
    const pick = <T>(all: T[]) => all[roll(all.length)] as T;
    const pressIfShown = async (app: Playground, name: string) => {
      if (await app.button(name).first().isVisible()) await app.press(name);
    };
    const inWork = (name: string) => async (app: Playground) => {
      await showWork(app);
      const count = await app.button(name).count();
      if (count > 0) await app.button(name).nth(roll(count)).dispatchEvent("click");
    };
    const actions: Record<string, (app: Playground) => Promise<unknown>> = {
      append: (app) => append(app, `\np(${fresh()}).`),
      overwrite: (app) => app.write(`p(${fresh()}).`),
      clear: (app) => app.editor.press("Control+a").then(() => app.editor.press("Backspace")),
      query: (app) => app.query.fill(`p(${fresh()})`),
      ask: (app) => app.ask(`p(${fresh()})`),
      mode: (app) => app.press(pick(["Prolog", "Tabling"])),
      choose: (app) => app.choose("Lesson", pick(["own", "lesson:barber", "topic:cut"])),
      link: (app) => app.editor.page().goto(`${home}#${link(`q(${roll(2)}).`, "q(X)")}`),
      async history(app) {
        // The entry before the first one of the playground is the empty page of a new tab.
        const page = app.editor.page();
        await (roll(3) ? page.goBack() : page.goForward());
        if (!page.url().startsWith(home)) await page.goForward();
      },
      share: (app) => app.press("Share"),
      reload: (app) => app.editor.page().reload(),
      file: (app) => app.find("input[type=file]").setInputFiles(file(`p(${fresh()}).`)),
      reset: (app) => app.press("Reset"),
      problem: (app) => pressIfShown(app, "Another problem"),
      undo: async (app) =>
        (await app.find(".notice button").count()) && app.find(".notice button").first().click(),
      add: inWork("New program"),
      duplicate: inWork("Duplicate"),
      delete: inWork("Delete"),
      open: inWork("Open it"),
      back: inWork("Go back to this version"),
      async exercise(app) {
        await app.menu("Embed");
        await pressIfShown(app, "Write an exercise");
        if (await app.root.getByLabel("Task").isHidden()) return;
        await app.root.getByLabel("Task").fill(fresh());
        if (roll(2)) await app.press("Discard my changes to it");
      },
    };
    const [names, done] = [[...Object.keys(actions), "append", "append", "overwrite"], [] as string[]];
    for (let count = 0; count < 45; count++) {
      const [at, name] = [roll(2), pick(names)];
      const app = tabs[at] as Playground;
      done.push(`${at}:${name}`);
      await actions[name]?.(app);
      // A lesson or a problem takes a moment to open, and the editor is replaced then.
      await app.editor.page().waitForTimeout(50);
      await app.settled();
    }
    const text = await reachable(await tab(context, home));
    expect(
      typed.filter((word) => !text.includes(word)),
      done.join(" "),
    ).toEqual([]);
  });
}

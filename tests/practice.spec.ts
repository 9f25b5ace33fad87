import type { Page } from "@playwright/test";
import { expect, expectAccessible, link, type Playground, read, test } from "./support.ts";

const LOOP = "p(X) :- p(Y), e(Y,X).\np(a).\ne(a,b).";

const question = (app: Playground) => app.find("[data-question]");
const feedback = (app: Playground) => app.find("[data-feedback]");

/** Gives the verdict on a try. */
async function verdict(app: Playground, attempt: () => Promise<unknown>) {
  await attempt();
  await app.settled();
  return feedback(app).getAttribute("data-feedback");
}

const reply = (app: Playground, text: string) =>
  verdict(app, () => app.find("[data-choice]").filter({ hasText: text }).click());

/** Tries the choices of each question in turn, and gives what the event should say. */
async function guess(app: Playground, attempt: (index: number) => Promise<unknown>, until?: string) {
  const tally = { asked: 0, firstTry: 0 };
  while ((await question(app).count()) > 0 && !(until && (await question(app).innerText()).match(until))) {
    let index = 0;
    while ((await verdict(app, () => attempt(index))) === "wrong") index++;
    tally.asked++;
    tally.firstTry += Number(index === 0);
  }
  return tally;
}

const byMouse = (app: Playground) => (index: number) => app.find("[data-choice]").nth(index).click();

const listen = (page: Page) =>
  page.evaluate(() => {
    const heard: unknown[] = [];
    Object.assign(window, { heard });
    document.addEventListener("sltnf-practice", (event) => heard.push((event as CustomEvent).detail));
  });
const heard = (page: Page) => page.evaluate("heard");

test("a tree is built by presses on its literals and nodes, on clauses and on answers", async ({
  app,
  open,
  page,
}) => {
  await open(link(LOOP, "p(X)"));
  await listen(page);
  await app.press("Practice");
  await expect(question(app)).toHaveText("What happens to p(X) at N₀?");
  await expect(app.nodes).toHaveCount(1);
  expect(await reply(app, "It loops")).toBe("wrong");
  await expect(feedback(app)).toContainText("No ancestor of p(X)");
  await expectAccessible(page);
  await reply(app, "A clause resolves it");
  expect(await verdict(app, () => app.find(".cm-offered").last().click())).toBe("wrong");
  expect(await verdict(app, () => app.find(".cm-offered").first().click())).toBe("right");
  expect(await verdict(app, () => app.node(1).locator('[data-literal="1"]').click())).toBe("wrong");
  expect(await verdict(app, () => app.node(1).locator('[data-literal="0"]').click())).toBe("right");
  await reply(app, "It loops");
  expect(await verdict(app, () => app.node(1).click())).toBe("wrong");
  expect(await verdict(app, () => app.node(0).click())).toBe("right");
  await reply(app, "C₂");
  await guess(app, byMouse(app), "Which .*answer.* at N₀");
  await expect(app.find(".iterations")).toHaveText("Build iteration 1");
  await app.find(".table").getByRole("button", { name: "p(a)" }).click();
  await expect(feedback(app)).toContainText(/p\(a\).* used here already/);
  expect(await heard(page)).toEqual([]);
  await guess(app, byMouse(app));
  await expect(app.find(".tallies .failure").first()).toContainText(/: \d+ of \d+/);
  await expectAccessible(page);
  expect(await heard(page)).toHaveLength(1);
  const built = await app.nodes.allTextContents();
  await app.press("Practice");
  await app.press("Last iteration");
  await expect(app.nodes).toHaveText(built);
  await app.press("Practice");
  await app.settled();
  await app.press("Type the goals");
  await app.settled();
  expect(await heard(page)).toHaveLength(1);
});

for (const [method, program] of [
  ["sltnf", "p :- \\+ q.\nq :- \\+ p."],
  ["live", "p :- q.\np.\nq :- p."],
  ["prolog", "p :- q(X), !, X = b.\np.\nq(a). q(b)."],
] as const) {
  test(`a tree under ${method} is built by keyboard alone`, async ({ app, open, page }) => {
    await open(`${link(program, "p")}&method=${method}&theme=dark`);
    await listen(page);
    while (!(await app.button("Practice").evaluate((button) => button.matches(":focus"))))
      await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    await question(app).waitFor();
    await app.settled();
    await expectAccessible(page);
    const first = await guess(app, (index) => page.keyboard.press(String(index + 1)), "N₁");
    await expect(question(app)).toBeFocused();
    const rest = await guess(app, async (index) => {
      const choice = app.find("[data-choice]").nth(index);
      while (!(await choice.evaluate((button) => button.matches(":focus")))) await page.keyboard.press("Tab");
      await page.keyboard.press("Enter");
    });
    const [asked, firstTry] = [first.asked + rest.asked, first.firstTry + rest.firstTry];
    await expect(app.find(".prompt")).toHaveText(
      `Finished: ${firstTry} of ${asked} replies were right on the first try.`,
    );
    await expect(app.find(".prompt")).toBeFocused();
    expect(await heard(page)).toEqual([{ asked, firstTry }]);
  });
}

test("typed goals, the hint, Undo and skipping, none of which a reload loses", async ({
  app,
  open,
  page,
}) => {
  await open(link(LOOP, "p(X)"));
  await app.press("Practice");
  for (const setting of ["Type the goals", "Skip routine steps"]) {
    await app.press(setting);
    await expect(app.button(setting)).toHaveAttribute("aria-pressed", "true");
  }
  await reply(app, "A clause resolves it");
  const field = app.find(".desk input");
  await expect(field).toBeFocused();
  await expectAccessible(page);
  const type = (goal: string) => verdict(app, () => field.fill(goal).then(() => field.press("Enter")));
  expect(await type("p(A), e(B,A)")).toBe("wrong");
  expect(await type("<b>(")).toBe("wrong");
  expect(await type("p(A), e(A,B)")).toBe("wrong");
  await expect(feedback(app)).toContainText("that variable is X from N₀");
  expect(await type("p(A), e(A,X)")).toBe("right");
  await page.reload();
  await expect(question(app)).toHaveText("What happens to p(Y) at N₁?");
  await app.press("Hint");
  await expect(app.find(".tip")).toContainText("Is the goal a variant of an ancestor?");
  await expectAccessible(page);
  await app.press("Show the right reply");
  await expect(feedback(app)).toContainText("The right reply is It loops.");
  await expect(app.nodes).toHaveCount(3);
  await app.press("Undo");
  await expect(app.nodes).toHaveCount(2);
  await app.write(`${LOOP}\np(c).`);
  await expect(app.nodes).toHaveCount(1);
  await app.write(LOOP);
  await expect(app.nodes).toHaveCount(2);
  await app.press("Start again");
  await expect(app.nodes).toHaveCount(1);
});

test("progress of version 1 is resumed", async ({ app, open, page }) => {
  await open("lesson=paper-example");
  await page.evaluate((progress) => {
    localStorage.setItem("sltnf:practising:lesson:paper-example", "1");
    localStorage.setItem("sltnf:practice:lesson:paper-example:sltnf", progress);
  }, read("tests/fixtures/practice-v1.json"));
  await page.reload();
  await expect(question(app)).toHaveAttribute("data-question", "goal");
  await expect(app.nodes).toHaveCount(2);
});

test("another method offers those that can be practised, and an error asks nothing", async ({
  app,
  open,
}) => {
  await open(`${link("p(", "p")}&method=slg&practice`);
  await app.press("Live tables");
  await expect(app.find(".nothing")).toContainText("have no error");
  await app.write("p.");
  await expect(question(app)).toHaveText("What happens to p at N₀?");
});

test("a literal is chosen by a press, and a link keeps the choice", async ({ app, open, page }) => {
  await open(link("p(X) :- q(X), r(X).\nq(a). q(b). q(c).\nr(c).", "p(X)"));
  await expect(app.nodes).toHaveCount(6);
  await app.node(1).locator("[data-literal]").click();
  await expect(app.find(".inspector")).toContainText("Or select");
  await expect(app.nodes).toHaveCount(6);
  await app.node(1).locator(".name").click();
  await app.node(1).locator("[data-literal]").click();
  await expect(app.nodes).toHaveCount(4);
  await expect(app.node(1).locator(".selected")).toHaveText("r(X)");
  await expect(app.answers).toHaveText(["p(c)"]);
  await app.press("Share");
  await open((await page.getByRole("textbox", { name: "Link" }).inputValue()).split("#")[1]);
  await expect(app.nodes).toHaveCount(4);
  await app.node(1).click();
  await app.find(".inspector").getByRole("button", { name: "q(X)" }).click();
  await expect(app.nodes).toHaveCount(6);
  await app.press("Select automatically");
  await expect(app.find(".offer")).toHaveCount(0);
});

test("a fresh problem keeps its seed, gives way to another, and goes on a worksheet @chromium", async ({
  app,
  open,
  page,
}) => {
  await open("topic=negative-loop&seed=1");
  await expect(app.editor).toContainText("buy :- \\+ rent, season(winter).");
  await app.press("Another problem");
  await expect(app.editor).not.toContainText("seed 1buy");
  await page.route("**/engine-*", (route) => route.abort());
  await open();
  await app.choose("Lesson", "topic:cut");
  await expect(app.find(".notice")).toContainText("The problem could not be made");
  await page.unrouteAll();
  await app.press("Try again");
  await expect(app.editor).toContainText("% The cut, seed");
  await expect(question(app)).toBeVisible();
  await expect(app.verdict).toBeHidden();
  await app.press("Practice");
  await expect(app.find(".summary")).toHaveText("Prolog has tried every branch that was not pruned.");
  const drawn = await app.editor.textContent();
  await page.reload();
  await expect(app.editor).toHaveText(drawn ?? "");
  await app.write("mine.");
  await app.press("Another problem");
  await expect(app.editor).toContainText("% The cut, seed");
  await app.press("Undo");
  await expect(app.editor).toHaveText("mine.");
  await page.getByLabel("Seed").press("Control+a");
  await page.keyboard.type("12\n");
  await expect(app.editor).toContainText("% The cut, seed 12");
  await app.press("Worksheet");
  await expectAccessible(page);
  expect(String(await app.download("Save the worksheet")).match(/<article>/g)).toHaveLength(6);
  await page.getByLabel("Seeds").fill("9-1");
  await app.press("Save the solutions");
  await expect(app.find(".side [role=status]")).toContainText("9-1 is neither a seed nor a range");
});

test("an element draws a problem for its visitor, and starts in Practice", async ({ app, home, page }) => {
  const body = `<!doctype html><script type="module" src="embed.js"></script>
    <sltnf-playground topic="unfounded-set" practice></sltnf-playground>`;
  await page.route("**/exam.html", (route) => route.fulfill({ body, contentType: "text/html" }));
  await page.goto(`${home}exam.html`);
  await expect(app.editor).toContainText("% An unfounded set, seed");
  const drawn = await app.editor.textContent();
  await page.reload();
  await expect(app.editor).toHaveText(drawn ?? "");
  await page.locator("sltnf-playground").evaluate((element) => element.setAttribute("seed", "1"));
  await expect(app.editor).toContainText("solvent :- wages(paid)");
  await listen(page);
  await question(app).waitFor();
  await app.settled();
  expect([await guess(app, byMouse(app))]).toEqual(await heard(page));
});

test("a unifier is typed, and a wrong one is told why it is wrong", async ({ app, open, page }) => {
  await open(link("p(f(X),X,_).", "p(A,B,c)"));
  await app.press("Practice");
  await app.press("Type the unifiers");
  await app.settled();
  await reply(app, "A clause resolves it");
  await expect(question(app)).toHaveAttribute("data-question", "unifier");
  await expectAccessible(page);
  const field = app.find(".desk input");
  const type = (text: string) => verdict(app, () => field.fill(text).then(() => field.press("Enter")));
  expect(await type("A = f(B)")).toBe("wrong");
  await expect(feedback(app)).toContainText("not a unifier");
  expect(await type("A = f(a), B = a, X = a")).toBe("wrong");
  await expect(feedback(app)).toContainText("not a most general one");
  expect(await type("{A/f(X), B/X}")).toBe("right");
});

/** The parts of the question that are not wholly on the screen, or not wholly inside a part that clips them. */
const outOfView = (app: Playground) =>
  app.find(".derivation").evaluate((area) => {
    const clause = ".notes:not(:empty) code, [data-choice] code";
    const parts = [".prompt", ".canvas", clause, "[data-choice], .desk input"];
    if (area.querySelector(".canvas .current")) parts.push(".canvas .current");
    if (area.querySelector("[data-feedback]")) parts.push("[data-feedback]");
    return parts.filter((selector) => {
      const part = area.querySelector(selector);
      const box = part?.getBoundingClientRect();
      const frame = part?.closest(".canvas, .notes, .choices, .asking")?.getBoundingClientRect();
      if (!box?.height || !frame) return true;
      return box.top < Math.max(0, frame.top) - 1 || box.bottom > Math.min(innerHeight, frame.bottom) + 1;
    });
  });

for (const [width, height] of [
  [390, 800],
  [360, 640],
] as const) {
  test(`at ${width} x ${height}, each kind of question is in view with its node and its clauses @chromium`, async ({
    app,
    open,
    page,
  }) => {
    await page.setViewportSize({ width, height });
    await open(link("p(X) :- e(X), \\+ q.\nq :- e(Y), q.\ne(a).\ne(b).", "p(a)"));
    for (const button of ["Practice", "Type the goals", "Type the unifiers"]) {
      await app.press(button);
      await app.settled();
      await expect.poll(() => outOfView(app), button).toEqual([]);
    }
    const kinds = new Set<string | null>();
    while ((await question(app).count()) > 0) {
      kinds.add(await question(app).getAttribute("data-question"));
      await expect.poll(() => outOfView(app), await question(app).innerText()).toEqual([]);
      await app.press("Hint");
      await app.press("Show the right reply");
      await app.settled();
    }
    expect([...kinds].sort().join(" ")).toBe(
      "ancestor completion goal iteration literal resolvent return treatment unifier verdict",
    );
  });
}

import { readFileSync } from "node:fs";
import { expect, expectAccessible, link, Playground, read, test } from "./support.ts";

const PAPER = link(read("tests/cases/paper.pl"));
const GAME = link(read("tests/cases/small-game.pl"));
const FIBONACCI = "f(0,0). f(1,1). f(N,F) :- N > 1, A is N-1, B is N-2, f(A,X), f(B,Y), F is X+Y.";
const DRAW = link("p :- \\+ q.  q :- \\+ p.", "p");

test("the Method menu gives each method a name and a description", async ({ app, open }) => {
  await open();
  const options = app.root.getByRole("combobox", { name: "Method" }).getByRole("option");
  await expect(options).toHaveText(Array(8).fill(/^\w.+ — \w.+\.$/));
  const values = (selector: string) =>
    app.find(`.bar .face ${selector}`).evaluateAll((all) => all.map((one) => one.getAttribute("value")));
  expect(await values("select > option")).toEqual(["sltnf", "live", "slg"]);
  expect(await values('[label="For comparison"] option')).toHaveLength(5);
  await app.choose("Method", "slt");
  await expect(app.find(".bar .face")).toHaveAttribute("data-name", "Predecessor (SLT)");
  await expect(app.nodes).toHaveCount(19);
});

test("live tables are offered for a large or cut-off tree, and for no other", async ({ app, open }) => {
  const offer = app.find('[data-offer="live"]');
  await open();
  await expect(offer).toHaveCount(0);
  await open(link(read("tests/cases/lecture/nim.pl")));
  await expect(app.find(".offer")).toContainText("cut off at 10,000 nodes");
  await open(GAME);
  await expect(app.find(".offer")).toContainText(/needs 173 nodes.+Live tables need 67/);
  await offer.click();
  await expect(app.root.getByLabel("Method")).toHaveValue("live");
  await app.press("Show all");
  await expect(app.nodes).toHaveCount(42);
  await expect(offer).toHaveCount(0);
});

test("a live table is idle, open, done and complete as the steps go by", async ({ app, open }) => {
  const state = app.find(".table").filter({ hasText: /^w\(b\)/ });
  for (const [position, expected] of [
    ["step=2", "idle"],
    ["step=3", "open"],
    ["step=34", "done"],
    ["iteration=1&step=0", "idle"],
    ["iteration=1", "complete"],
  ] as const) {
    await open(`${GAME}&method=live&${position}`);
    await expect(state).toHaveAttribute("data-state", expected);
  }
});

test("a node that takes an answer leads to the node that found it", async ({ app, open }) => {
  await open(`${PAPER}&method=live&iteration=1`);
  await expect(app.node(9)).toHaveAttribute("data-detail", "repeat");
  await app.node(6).click();
  await expect(app.find(".link")).toHaveCount(1);
  await expect(app.find(".node.target")).toHaveAttribute("data-node", "5");
  await app.node(4).click();
  await app.press("N₁₀ in iteration 0");
  await expect(app.find(".iterations")).toContainText("Iteration 0");
  await expect(app.find(".node.current")).toHaveAttribute("data-node", "10");
});

test("a forest has a card for each tree, its links, and its residual program", async ({ app, open }) => {
  await open(`${PAPER}&method=slg`);
  await expect(app.find(".canvas .frame")).toHaveCount(3);
  for (const node of await app.nodes.all()) await expect(node).toBeInViewport({ ratio: 1 });
  await app.node(12).click();
  await expect(app.find(".link")).toHaveCount(2);
  await expect(app.find(".inspector")).toContainText(/Operationnegative return.*Used byN₁₃/);
  await app.press("s :- ¬s.");
  await expect(app.find(".node.current")).toHaveAttribute("data-leaf", "undefined");
  await app.press("Outline");
  await expect(app.root.getByRole("treeitem", { level: 1 })).toHaveText(Array(3).fill(/new subgoal/));
});

test("a forest is wrapped again when the view changes", async ({ app, open, page }) => {
  const tops = () =>
    app
      .find(".canvas .frame")
      .evaluateAll((cards) => new Set(cards.map((card) => card.getAttribute("y"))).size);
  await page.setViewportSize({ width: 1700, height: 700 });
  await open(`${DRAW}&method=slg`);
  expect(await tops()).toBe(1);
  await page.setViewportSize({ width: 340, height: 900 });
  await expect.poll(tops).toBe(2);
});

test("stepping through a forest jumps between its trees", async ({ app, open, page }) => {
  await open(`${DRAW}&method=slg&step=3`);
  await page.keyboard.press("ArrowRight");
  await expect(app.find(".sentence")).toContainText("Delaying");
  await expect(app.node(4)).not.toHaveAttribute("data-leaf");
  await expect(app.find(".residual")).toHaveCount(0);
  await app.root.getByRole("slider").press("End");
  await expect(app.node(4)).toHaveAttribute("data-leaf", "undefined");
  await expect(app.find(".residual button")).toHaveText(["q :- ¬p.", "p :- ¬q."]);
});

test("a forest is exported in every format, and printed", async ({ app, open, page }) => {
  await open(`${DRAW}&method=slg`);
  await app.menu("Export");
  expect(String(await app.download("SVG")).match(/data-detail="completed"/g)).toHaveLength(2);
  expect(String(await app.download("DOT")).match(/subgraph/g)).toHaveLength(2);
  expect(String(await app.download("TikZ"))).toContain("densely dashed");
  expect(String(await app.download("PNG")).slice(1, 4)).toBe("PNG");
  expect(JSON.parse(String(await app.download("JSON"))).iterations[0].residual).toHaveLength(2);
  await page.emulateMedia({ media: "print" });
  await expect(app.find(".handout")).toContainText("Residual programq :- ¬p.");
});

test("SLT says where the summary misses the model", async ({ app, open }) => {
  await open(`${link("q :- p, q.  q :- \\+ p, q.  p :- \\+ q.", "p")}&method=slt`);
  await expect(app.find(".departure")).toContainText("the fault is in that summary");
});

test("Compare tabulates all methods, and a link keeps that", async ({ app, open }) => {
  await open(GAME);
  await app.press("Compare");
  await app.choose("Compared with", "all");
  await expect(app.find(".scores tbody tr")).toHaveCount(8);
  await expect(app.find('[data-method="live"] td')).toHaveText(["true", "67", "2", "37", "6", "18"]);
  await expect(app.find('[data-method="sldnf"]')).toContainText("cut off");
  expect(await app.find(".scores").evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);
  await app.press("Forest (SLG)");
  await open(await app.shared());
  await expect(app.button("Forest (SLG)")).toHaveAttribute("aria-pressed", "true");
  await expect(app.find(".forest")).toBeVisible();
});

test("a tree that is cut off says what the whole search needs", async ({ app, open }) => {
  await open(link(FIBONACCI, "f(22,F)"));
  await expect(app.find(".offer")).toContainText("The whole search needs 200,595 nodes in 1 iteration.");
  await app.query.fill("f(20,F)");
  await expect(app.find(".offer")).toContainText("needs 76,618 nodes");
  await app.query.fill("f(3,F)");
  await expect(app.find(".offer")).toHaveCount(0);
  await open(`${link(FIBONACCI, "f(20,F)")}&evaluation=prolog`);
  await expect(app.find(".offer")).toHaveText("This tree is cut off. The whole search needs 76,618 nodes.");
});

test("the table counts past the limit of nodes, and says why a count is zero", async ({ app, open }) => {
  await open(`${link(`:- table f/2. ${FIBONACCI}`, "f(20,F)")}&compare=all`);
  await expect(app.find('[data-method="sltnf"]')).toContainText("76,618");
  await expect(app.find('[data-method="prolog"] td').nth(3)).toHaveText("0");
  await expect(app.find(".scores")).toContainText(
    "Prolog: A call of a predicate that is declared with :- table",
  );
});

test("the growth of the methods is plotted over a range, and a link keeps that", async ({
  app,
  open,
  page,
}) => {
  await open(`${link(FIBONACCI, "f(10,F)")}&compare=all`);
  const [range, legend] = [
    app.root.getByLabel("Growth with a parameter"),
    app.find('[data-series="sltnf"] text'),
  ];
  await app.press("10=1..10");
  await expect(legend).toHaveText("Tabled (SLTNF): 619 at n = 10");
  await expect(app.find(".plot [data-series]")).toHaveCount(8);
  await range.fill("<b>=1..3");
  await range.press("Enter");
  await expect(app.find(".growth .trouble")).toContainText("have no parameter <b>; name a variable");
  await range.fill("10=1..15");
  await app.press("Plot");
  await expect(legend).toHaveText("Tabled (SLTNF): 6,905 at n = 15");
  await expectAccessible(page);
  await app.choose("Count", "tabled_answers");
  await open(await app.shared());
  await expect(legend).toHaveText("Tabled (SLTNF): 16 at n = 15");
  await expect(range).toHaveValue("10=1..15");
  const [download] = await Promise.all([page.waitForEvent("download"), app.press("Save CSV")]);
  expect(readFileSync(await download.path(), "utf8")).toContain("\n15,live,true,,88,1,");
  await range.fill("");
  await app.press("Plot");
  await expect(app.find(".plot")).toHaveCount(0);
});

test("the fixpoint is stepped through, and a cell gives its reason", async ({ app, open, page }) => {
  await open(GAME);
  await app.button("Fixpoint").press("Enter");
  await expect(app.button("Fixpoint")).toBeFocused();
  await expect(app.find(".stages .verdict")).toHaveText(["true", "false", "true", "false", "true", "false"]);
  await app.press("First stage");
  await expect(app.find(".stages .verdict")).toHaveCount(0);
  await page.keyboard.press("ArrowRight");
  await app.press("w(d) is in stage 1");
  await expect(app.find(".cell-reason code")).toHaveText("w(d) ← m(d,e), ¬w(e)");
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  await expect(app.find(".sentence")).toContainText("So w(d) is false.");
  await expect(app.find(".cell-reason")).toContainText("w(e) is in stage 2");
  await app.press("Facts");
  await expect(app.find(".stages tbody tr")).toHaveCount(14);

  await app.menu("Export");
  expect(JSON.parse(String(await app.download("JSON"))).stages).toHaveLength(7);
  await open(await app.shared());
  await expect(app.find(".iterations")).toHaveText("Stage 3 of 0–6");
});

test("the fixpoint needs no goal, and says why a program has none", async ({ app, open }) => {
  await open(link("p :- \\+ p."));
  await app.press("Fixpoint");
  await expect(app.find(".stages .verdict")).toHaveText("undefined");
  await app.write("n(0).\nn(s(X)) :- n(X).");
  await expect(app.find(".nothing")).toContainText("the program is not function-free (line 2)");
});

test("an element takes the new methods and views as attributes", async ({ page, site }) => {
  const element = (id: string, attributes: string) =>
    `<sltnf-playground id="${id}" query="p" ${attributes}>p :- \\+ q. q :- \\+ p.</sltnf-playground>`;
  site.pages.set(
    "/methods.html",
    `<!doctype html><meta charset="utf-8"><script type="module" src="/some/folder/embed.js"></script>
     ${element("forest", 'method="slg" compare="all"')}${element("stages", "fixpoint")}
     <sltnf-playground id="growth" query="between(1,N,X)" vary="N=1..4" measure="depth"></sltnf-playground>`,
  );
  await page.goto(`${site.origin}/methods.html`);
  await expect(page.locator("#forest .forest .frame")).toHaveCount(2);
  await expect(page.locator("#forest .scores tbody tr")).toHaveCount(8);
  const stages = page.locator("#stages");
  await stages.scrollIntoViewIfNeeded();
  await expect(stages.locator(".iterations")).toHaveText("Stage 2 of 0–2");
  await stages.evaluate((element) => element.setAttribute("fixpoint", "1"));
  await expect(stages.locator(".iterations")).toHaveText("Stage 1 of 0–2");
  await new Playground(stages).press("Fixpoint");
  await expect(stages.locator("[data-node]").first()).toBeVisible();
  await page.locator("#growth").scrollIntoViewIfNeeded();
  await expect(page.locator("#growth .plot")).toHaveAttribute("aria-label", "Depth against N");
});

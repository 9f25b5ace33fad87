// The views of unification, terms, proofs and models.

import { unzipSync } from "fflate";
import { expect, expectAccessible, link, Playground, read, test } from "./support.ts";

const TELESCOPE = read("tests/pictures/telescope.pl");
const CLOSURE = "e(a,b). e(b,c). e(c,d).\np(X,Y) :- e(X,Y).\np(X,Y) :- p(X,Z), e(Z,Y).";
const CHOICE = "p :- \\+ q. q :- \\+ p. r :- p. r :- q.";

const sentence = (app: Playground) => app.find(".sentence");
const tab = (app: Playground, name: string) => app.find(".tabs").getByRole("button", { name }).click();

test("an equation is unified step by step, and a link keeps the step", async ({ app, open, page }) => {
  await open(link("", "f(X,b,X) = f(a,Y,Y)"));
  await app.press("Show the steps");
  await expect(sentence(app)).toContainText("Clash");
  await expect(app.find('.canvas [data-tone="failure"]')).toHaveText(["a", "b"]);
  await app.press("Step by step");
  await expect(app.nodes).toHaveText(["f", "X", "b", "X", "f", "a", "Y", "Y"]);
  for (let step = 1; step <= 3; step++) await page.keyboard.press("ArrowRight");
  await expect(app.nodes).toHaveText(["f", "a", "b", "a", "f", "a", "Y", "Y"]);
  await expectAccessible(page);
  const told = await sentence(app).innerText();
  await open(await app.shared());
  await expect(sentence(app)).toHaveText(told);

  await app.root.getByRole("textbox", { name: "Equation" }).fill("X = f(X)");
  await app.press("Show");
  await expect(sentence(app)).toContainText("SWI-Prolog");
  await app.query.fill("g(A) = g(1)");
  await expect(app.nodes).toHaveText(["g", "1", "g", "1"]);
});

test("a node lists the heads that do not unify, and an edge opens its unification", async ({
  app,
  open,
  page,
}) => {
  await open(link("len([],0).\nlen([H,T],N) :- len(T,M), N is M+1.\nmain(N) :- len([a,b,c],N).", "main(K)"));
  await app.node(1).click();
  await expect(app.find(".mismatches li")).toHaveText([/len\(\[\],0\)/, /len\(\[H,T\],N\)/]);
  await expectAccessible(page);
  await app.press("Unify step by step");
  await expect(app.find('[data-picture="edge"]')).toBeVisible();
  await expect(sentence(app)).toContainText("unifier");
  await tab(app, "Tree");
  await app.find(".mismatches li").last().getByRole("button").first().click();
  await expect(sentence(app)).toContainText("Clash");
});

test("two parses stand side by side, as terms and as parse trees", async ({ app, open }) => {
  await open(link(TELESCOPE));
  await tab(app, "Terms");
  await expect(app.find(".canvas .frame")).toHaveCount(2);
  for (const node of await app.nodes.all()) await expect(node).toBeInViewport({ ratio: 1 });
  await app.press("Table of answers");
  await app.find(".grids td button").last().click();
  await expect(app.find('[data-picture="draw"] .node').first()).toHaveText("s");
  await app.press("Parse tree");
  const words = "the man saw the dog with the telescope".split(" ");
  await expect(app.find('.canvas [data-tone="accent"]')).toHaveText([...words, ...words]);
  for (const node of await app.nodes.all()) await expect(node).toBeInViewport({ ratio: 1 });
  await app.node(1).click();
  await expect(sentence(app)).toContainText("np(np(det(the),n(man)))");
});

test("a search tree shows a grammar's goals as they were written", async ({ app, open }) => {
  await open(link("s --> np, [runs].\nnp --> [ann].", "phrase(s,[ann,runs])"));
  await expect(app.find(".canvas")).toContainText("np([ann,runs]");
  await app.press("As a grammar");
  await expect(app.find(".canvas")).toContainText("np, [runs]");
  await app.menu("Export");
  expect(String(await app.download("DOT"))).not.toContain("np(");
  await open(await app.shared());
  await expect(app.find(".canvas")).toContainText("np, [runs]");
});

test("`use_rendering` opens the boards, but not again after the reader has left them", async ({
  app,
  open,
  page,
}) => {
  await open(link(":- use_rendering(chess).\nq([2,4,1,3]). q([3,1,4,2]).", "q(Q)"));
  await expect(app.find('[data-grid="chess"] caption')).toHaveText(["Answer 1: Q", "Answer 2: Q"]);
  await expect(app.find("[data-grid] td").filter({ hasText: "♛" })).toHaveCount(8);
  await expectAccessible(page);
  await tab(app, "Tree");
  await app.ask("q(R)");
  await expect(app.find("[data-grid]")).toHaveCount(0);
  await app.press("Draw");
  await expect(app.find("[data-grid] caption").first()).toHaveText("Answer 1: R");
});

test("Why? leads to the proof tree, whose steps light their clauses, and which has every export", async ({
  app,
  open,
  page,
}) => {
  await open(link(CLOSURE, "p(a,Y)"));
  await app.press("Why? p(a,c)");
  await app.press("Draw it as a tree");
  await expect(app.nodes).toHaveText(["p(a,c)", "p(a,b)", "e(a,b)", "e(b,c)"]);
  await app.node(1).click();
  await expect(sentence(app)).toContainText("p(a,b) is true by the clause in line 2");
  await expect(app.find(".cm-lit")).toHaveText(["p(X,Y) :- e(X,Y)."]);
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  await expect(app.nodes).toHaveCount(2);

  await app.menu("Export");
  expect(String(await app.download("SVG")).match(/data-node=/g)).toHaveLength(2);
  expect((await app.download("PNG")).subarray(1, 4).toString()).toBe("PNG");
  expect(String(await app.download("TikZ"))).toContain("\\begin{tikzpicture}");
  expect(String(await app.download("DOT"))).toContain("n0 -> n1");
  expect(String(await app.download("Beamer"))).toContain("\\only<5>{}");
  expect(JSON.parse(String(await app.download("JSON"))).steps).toHaveLength(5);
  expect(Object.keys(unzipSync(await app.download("SVG steps")))).toHaveLength(5);
});

test("a program without negation grows round by round, also with function symbols", async ({
  app,
  open,
  page,
}) => {
  await open(link(CLOSURE));
  await tab(app, "Fixpoint");
  await expect(app.button("Rounds")).toHaveAttribute("aria-pressed", "true");
  await app.press("Step by step");
  for (let round = 1; round <= 3; round++) await app.press("Next step");
  await expect(app.find(".grids .new td:nth-child(2)")).toHaveText(["p(a,c)", "p(b,d)"]);
  await expect(app.find(".derivation")).not.toContainText("negat");
  await expect(app.result).toHaveText("There is no query. This view does not need one.");
  await expectAccessible(page);
  await open(`${link("nat(0). nat(s(X)) :- nat(X).")}&rounds=3`);
  await expect(app.find(".grids td:nth-child(2)")).toHaveText(["nat(0)", "nat(s(0))", "nat(s(s(0)))"]);
});

test("a stage opens into its rounds, and a guess is tested against its reduct", async ({
  app,
  open,
  page,
}) => {
  await open(`${link(CHOICE, "r")}&fixpoint=1&theme=dark`);
  await app.press("Show its rounds");
  await expect(sentence(app)).toContainText("Stage 1");
  await app.press("Stable models");
  await expect(sentence(app)).toContainText("r is undefined in the well-founded model, but true in both");
  await expectAccessible(page);
  await app.find(".grids").getByRole("button").first().click();
  await expect(sentence(app)).toContainText("is a stable model");
  await app.find(".grids table").first().getByRole("button", { name: /r$/ }).click();
  await expect(sentence(app)).toContainText("is not a stable model");
});

test("constraints are errors for a query, but not for the stable models", async ({ app, open }) => {
  await open(link(read("tests/models/queens.pl")));
  await expect(app.find(".cm-lintRange-error").first()).toBeVisible();
  await tab(app, "Fixpoint");
  await expect(sentence(app)).toContainText("There are 92 stable models");
  await expect(app.find(".cm-lintRange-error, .diagnostics .error")).toHaveCount(0);
  await app.write("{a; b}.");
  await expect(app.find(".causes .error").first()).toBeVisible();
});

test("a subject that cannot be read is said so, and an error in the program is too", async ({
  app,
  open,
}) => {
  await open(`${link("p.", "p")}&draw=f(a`);
  await expect(app.find(".causes")).toContainText("at character 2: this ( is never closed");
  await app.root.getByRole("textbox", { name: "Term" }).fill("'<b>'(x)");
  await app.press("Show");
  await expect(app.nodes).toHaveText(["'<b>'", "x"]);
  await tab(app, "Proof");
  await app.write("p :- (.");
  await expect(app.find(".causes")).toContainText("line 1");
});

test("an element takes each picture as an attribute, and Present steps through it", async ({
  page,
  site,
}) => {
  site.pages.set(
    "/pictures.html",
    `<!doctype html><meta charset="utf-8"><script type="module" src="/some/folder/embed.js"></script>
     <sltnf-playground id="unify" unify="f(X) = f(a)" step="0" panels="tree" present></sltnf-playground>
     <sltnf-playground id="stable" stable>${CHOICE}</sltnf-playground>`,
  );
  await page.goto(`${site.origin}/pictures.html`);
  const [unify, stable] = [new Playground(page.locator("#unify")), new Playground(page.locator("#stable"))];
  await expect(unify.nodes).toHaveText(["f", "X", "f", "a"]);
  await expect(unify.find(".app.bare")).toBeVisible();
  for (let step = 1; step <= 3; step++) await unify.find(".canvas").press("PageDown");
  await expect(unify.nodes).toHaveText(["f", "a", "f", "a"]);
  await page.locator("#stable").scrollIntoViewIfNeeded();
  await expect(sentence(stable)).toContainText("2 stable models");
  await page.locator("#stable").evaluate((element) => {
    element.removeAttribute("stable");
    element.setAttribute("guess", "q, r");
  });
  await expect(sentence(stable)).toContainText("is a stable model");
});

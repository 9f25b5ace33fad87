import { ENDLESS, expect, link, Playground, read, test } from "./support.ts";

const ASK = link("ask(X) :- write('Name? '), read(X), nl.", "ask(X)");

test("answers show as bindings, with their goals, their repeats and the reason for the evaluation", async ({
  app,
  open,
}) => {
  await open(link("p(a). p(b). p(a).", "p(X)"));
  await expect(app.bindings).toHaveText(["X = a", "X = b"]);
  await expect(app.answers).toHaveText(["p(a)", "p(b)"]);
  await expect(app.find(".evaluation p")).toContainText("The well-founded evaluation ran");
  await app.choose("Evaluation", "prolog");
  await expect(app.find(".answers li").first()).toContainText("found 2 times");
  await expect(app.find(".evaluation p")).toHaveText("Prolog's evaluation ran, because it was chosen.");
  await app.choose("Evaluation", "auto");
  await app.query.fill("findall(X,p(X),L)");
  await expect(app.bindings).toHaveText(["L = [a,b,a]"]);
  await expect(app.find(".evaluation p")).toContainText("reaches a procedural goal in the query");
  await app.choose("Evaluation", "well-founded");
  await expect(app.find(".diagnostics")).toContainText("is procedural");
});

test("output stays text, in its pane and in the tree", async ({ app, open }) => {
  await open(link("", "write('<b>1</b>'), nl, write(two)"));
  await expect(app.output).toHaveText("<b>1</b>\ntwo");
  await expect(app.find(".canvas .written").first()).toContainText("<b>1</b>");
  await expect(app.find(".app b")).toHaveCount(0);
  await app.query.fill("repeat, write(again), nl, fail");
  await expect(app.find(".diagnostics")).toContainText("limit");
  await expect(app.output).toContainText("again\nagain");
});

test("a program that reads has a box for input, which drafts, links and elements keep", async ({
  app,
  open,
  page,
  site,
}) => {
  await open(link("p.", "p"));
  await expect(app.input).toHaveCount(0);
  await open(ASK);
  await expect(app.bindings).toHaveText(["X = end_of_file"]);
  await app.input.fill("'A & \"B\"'.\n\n");
  await app.choose("Evaluation", "prolog");
  const check = async (one: Playground) => {
    await expect(one.bindings).toHaveText(["X = 'A & \"B\"'"]);
    await expect(one.find(".evaluation p")).toContainText("it was chosen");
  };
  await check(app);
  await page.reload();
  await check(app);
  await app.press("Embed");
  site.pages.set("/own.html", await page.getByRole("textbox", { name: "Element snippet" }).inputValue());
  await app.press("Share");
  await open(new URL(await page.getByRole("textbox", { name: "Link" }).inputValue()).hash.slice(1));
  await check(app);
  await page.goto(`${site.origin}/own.html`);
  await check(new Playground(page.locator("sltnf-playground")));
});

test("a draft with input opens", async ({ app, open, page }) => {
  const draft = read("tests/fixtures/draft-v1-input.json");
  await page.addInitScript(
    (text) => origin !== "null" && localStorage.setItem("sltnf:draft:own", text),
    draft,
  );
  await open();
  await expect(app.bindings).toHaveText(["X = größe(1)"]);
});

test("the first answers and the output show while the run goes on, and stay after Stop", async ({
  app,
  home,
  page,
}) => {
  await page.goto(`${home}#${link(`${ENDLESS} q(first) :- write(hello). q(last) :- p.`, "q(X)")}`);
  await expect(app.bindings).toHaveText(["X = first"]);
  await app.press("Stop");
  await expect(app.find(".headline")).toContainText("Stopped");
  await expect(app.bindings).toHaveText(["X = first"]);
  await expect(app.output).toHaveText("hello");
});

test("a run that flounders offers Prolog's evaluation", async ({ app, open }) => {
  await open(link("q(a). p(X) :- \\+ q(X).", "p(X)"));
  await expect(app.verdict).toHaveText("floundered");
  await app.find('[data-offer="prolog"]').click();
  await expect(app.verdict).toHaveText("false");
  await expect(app.find('[data-offer="prolog"]')).toHaveCount(0);
});

test("a cut's branches are drawn, inspected, explained and exported", async ({ app, open }) => {
  await open(link("q(a). q(b). p(X) :- q(X), !. p(c).", "p(X)"));
  await expect(app.find(".stand-in")).toContainText("Prolog's tree");
  const pruned = app.find('.canvas [data-node][data-detail="pruned"]');
  await expect(pruned).toHaveCount(2);
  await pruned.first().click();
  await expect(app.find(".inspector")).toContainText("Pruned at");
  await app.press("Export");
  expect(String(await app.download("SVG"))).toContain('data-detail="pruned"');
  await app.query.fill("p(X), X = c");
  await expect(app.verdict).toHaveText("false");
  await app.press("Why?");
  await expect(app.find(".reason.pruned").first()).toContainText("Never tried");
});

test("an endless branch of Prolog's says so, and no limit is offered", async ({ app, open }) => {
  await open("lesson=left-recursion&method=prolog&compare=all");
  await expect(app.find('.canvas [data-detail="endless"]')).toHaveCount(1);
  await expect(app.find('[data-method="prolog"]')).toContainText("never ends");
  await expect(app.find(".tables").getByRole("button", { name: "Raise the limits" })).toHaveCount(0);
});

test("the editor completes the library, and describes it on hover", async ({ app, open, page }) => {
  await open(link("p(L) :- msort([b,a],L).\nlast(a,b).\n", "p(L)"));
  // The first move of the pointer fetches the descriptions.
  await expect(async () => {
    for (const x of [80, 90])
      await app
        .find(".cm-line")
        .first()
        .hover({ position: { x, y: 10 } });
    await expect(app.find(".cm-library dt")).toHaveText("msort(List, Sorted)", { timeout: 1000 });
  }).toPass();
  await app.editor.press("Control+End");
  await page.keyboard.type("q :- las");
  await expect(page.getByRole("option", { name: "last" })).toHaveText(["last/2"]);
  await expect(app.find(".cm-completionInfo")).toHaveCount(0);
  await page.keyboard.type("t(_,_), sum_l");
  await expect(app.find(".cm-completionInfo")).toContainText("sum_list(");
  // A whole name has no offer, which Enter would accept.
  await page.keyboard.type("ist");
  await expect(app.find(".cm-tooltip-autocomplete")).toHaveCount(0);
});

test("one engine is fetched, once, for short and long jobs of every kind", async ({ app, open, page }) => {
  const modules: string[] = [];
  page.on("request", (request) => request.url().endsWith(".wasm") && modules.push(request.url()));
  await open(link("p.", "aggregate_all(count,(between(1,4000000,X), X mod 7 =:= 0),N)"));
  await expect(app.bindings).toHaveText(["N = 571428"]);
  await app.query.fill("p");
  await app.press("Why? p");
  await expect(app.find(".claim")).toHaveCount(1);
  await app.press("Fixpoint");
  await app.settled();
  expect(modules.map((address) => address.match(/(\w+)-\w+\.wasm$/)?.[1])).toEqual(["view", "engine"]);
});

const TESTED = "plus2(X, Y) :- var(Y), !, Y is X+2.";

test("Why? explains an answer of the query, and a typed goal as a run of its own", async ({
  app,
  open,
  page,
}) => {
  const root = app.find(".proof > li > .claim");
  for (const fragment of [link(`${TESTED}\n?- plus2(1, Y).`), link(TESTED, "plus2(1, Y)")]) {
    await open(fragment);
    await app.press("Why? plus2(1,3)");
    await expect(root).toHaveText(/plus2\(1,3\)\s*true/);
    await expect(app.find(".side")).toContainText("As an answer of plus2(1,Y)");
    await expect(page.getByRole("textbox", { name: "Goal to explain" })).toHaveValue("plus2(1,3)");
  }
  await app.query.fill("plus2(2, Y)");
  await expect(app.bindings).toHaveText(["Y = 4"]);
  await app.press("Explain");
  await expect(root).toHaveText(/plus2\(1,3\)\s*true/);
  await page.getByRole("textbox", { name: "Goal to explain" }).fill("plus2(2,4)");
  await app.press("Explain");
  await expect(root).toHaveText(/plus2\(2,4\)\s*false/);
});

test("Why? explains an extra answer in an exercise as an answer of its goal", async ({ app, open }) => {
  await open(`${link(TESTED, "true")}&goal=plus2(1,Y)&solution=plus2(1,2).`);
  await app.find(".exercise .extra button").click();
  await expect(app.find(".proof > li > .claim")).toHaveText(/plus2\(1,3\)\s*true/);
});

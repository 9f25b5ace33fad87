import { ENDLESS, expect, expectAccessible, link, Playground, read, test } from "./support.ts";

const ASK = link("ask(X) :- write('Name? '), read(X), nl.", "ask(X)");

test("the switch sets the answers and the tree, and a line says only when Prolog runs in Tabling", async ({
  app,
  open,
  page,
}) => {
  await open(link("p(a). p(b). p(a).", "p(X)"));
  await expect(app.bindings).toHaveText(["X = a", "X = b"]);
  await expect(app.find(".evaluation p, .answers .verdict")).toHaveCount(0);
  await expect(app.answers.first()).toBeHidden();
  await app.choose("Method", "slg");
  await app.button("Prolog").press("Enter");
  await expect(app.bindings).toHaveText(["X = a", "X = b", "X = a"]);
  await expect(app.button("Prolog")).toBeFocused();
  await expect(app.find(".canvas")).toHaveAttribute("aria-label", /The prolog tree/);
  await expect(app.find(".evaluation p, .settings select, .iterations, .table, .offer")).toHaveCount(0);
  await expect(app.find(".legend li")).toHaveText([/success/, /selected/, /clause/]);
  await expectAccessible(page);
  await app.press("Tabling");
  await expect(page.getByLabel("Method")).toHaveValue("slg");
  await app.query.fill("findall(X,p(X),L)");
  await expect(app.bindings).toHaveText(["L = [a,b,a]"]);
  await expect(app.find(".evaluation p")).toContainText("reaches a procedural goal in the query");
  await app.menu("Logic only");
  await expect(app.find(".diagnostics")).toContainText("is procedural");
});

test("Why? and an exercise's check follow the switch", async ({ app, open }) => {
  await open(`${link("q(a). p :- \\+ q(X), X = b.", "p")}&goal=true%20p`);
  await app.press("Prolog");
  await expect(app.find(".exercise .verdict")).toHaveText("false");
  await app.find(".tabs").getByRole("button", { name: "Why?" }).click();
  await expect(app.find(".proof > li > .claim")).toHaveText(/p\s*false/);
  await app.press("Tabling");
  await expect(app.find(".exercise .verdict")).not.toHaveText("false");
  await expect(app.find(".side .verdict").first()).not.toHaveText("false");
});

test("a link that mixes the two keeps its results, and says which part shows which", async ({
  app,
  open,
}) => {
  const loop = link("p :- p. p.", "p");
  await open(`${loop}&method=prolog`);
  await expect(app.verdict).toHaveText("true");
  await expect(app.find(".mixed")).toContainText("This is Prolog's tree, but the answers come from tabling.");
  await app.press("Switch to Prolog");
  await expect(app.verdict).toHaveText("unknown");
  await expect(app.find(".mixed")).toHaveCount(0);
  const twice = `${link("p(a). p(a).", "p(X)")}&evaluation=prolog`;
  await open(`${twice}&method=slg`);
  await expect(app.find(".mixed")).toContainText("but the answers come from Prolog");
  await expect(app.find(".forest")).toBeVisible();
  await open(twice);
  await expect(app.button("Prolog")).toHaveAttribute("aria-pressed", "true");
  await expect(app.find(".canvas")).toHaveAttribute("aria-label", /The prolog tree/);
});

test("the ports keep step with the tree, and lead to their nodes", async ({ app, open, page }) => {
  await open(`${link("q(a). q(b). p(X) :- q(X), X = b.", "p(X)")}&evaluation=prolog`);
  const lines = page.getByRole("listbox", { name: "Ports" }).getByRole("option");
  const ports = [
    "Call (1) p(X)",
    "Call (2) q(X)",
    "Exit (2) q(a)",
    "Call (2) a = b",
    "Fail (2) a = b",
    "Redo (2) q(X)",
  ];
  await expect(lines).toContainText([...ports, "Exit (1) p(b)"]);
  await lines.nth(1).click();
  await expect(app.node(1)).toHaveClass(/current/);
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("ArrowDown");
  await expect(lines.nth(3)).toBeFocused();
  await expect(app.node(2)).toHaveClass(/current/);
  await expectAccessible(page);
  await app.press("Step by node");
  await expect(lines).toHaveText(ports.slice(0, 1));
  await app.press("Next step");
  await expect(lines).toHaveText(ports.slice(0, 2));
  await expect(lines.last()).toHaveAttribute("aria-selected", "true");
});

test("the search finds what Prolog's tree shows, however it is spaced", async ({ app, open, page }) => {
  await open(`${link("move(a,b). move(b,c). win(X) :- move(X,Y), \\+ win(Y).", "win(X)")}&evaluation=prolog`);
  await app.press("Search and fold");
  for (const text of ["\\+win(b)", "\\+ win(b)", "X = b", "X=b", "move(X, Y)"]) {
    await page.getByRole("searchbox").fill(text);
    await expect(app.find(".lens [role=status]"), text).toHaveText(/^[1-9] found/);
  }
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

test("input that is given in advance has a box, which drafts, links and elements keep", async ({
  app,
  open,
  page,
  site,
}) => {
  await open(link("p.", "p"));
  await expect(app.input).toHaveCount(0);
  await open(`${ASK}&input=old.`);
  await expect(app.bindings).toHaveText(["X = old"]);
  await app.input.fill("'A & \"B\"'.\n\n");
  await app.press("Prolog");
  const check = async (one: Playground) => {
    await expect(one.bindings).toHaveText(["X = 'A & \"B\"'"]);
    await expect(one.button("Prolog")).toHaveAttribute("aria-pressed", "true");
  };
  await check(app);
  await page.reload();
  await check(app);
  await app.menu("Embed");
  site.pages.set("/own.html", await page.getByRole("textbox", { name: "Element snippet" }).inputValue());
  await open(await app.shared());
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
  await app.menu("Export");
  expect(String(await app.download("SVG"))).toContain('data-detail="pruned"');
  await app.query.fill("p(X), X = c");
  await expect(app.verdict).toHaveText("false");
  await app.press("Why?");
  await expect(app.find(".reason.pruned").first()).toContainText("This clause was never tried");
});

test("an endless branch of Prolog's says so, and no limit is offered", async ({ app, open }) => {
  await open("lesson=left-recursion&method=prolog&compare=all");
  await expect(app.find('.canvas [data-detail="endless"]')).toHaveCount(1);
  await expect(app.find('[data-method="prolog"]')).toContainText("never ends");
  await expect(app.find(".caption").getByRole("button", { name: "Raise the limits" })).toHaveCount(0);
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
    await expect(app.find(".side")).toContainText("This explains an answer to the query plus2(1,Y)");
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

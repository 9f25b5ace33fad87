// The top level of the page.

import { ENDLESS, expect, expectAccessible, link, Playground, read, test } from "./support.ts";

const NAT = "nat(0). nat(s(N)) :- nat(N).";
const prolog = (program: string, query = "") => `${link(program, query)}&evaluation=prolog`;
const GAME = `:- dynamic at/1. at(hall). door(hall, kitchen).
play :- at(P), format("You are in the ~w.~n", [P]), read(C), do(C).
do(quit) :- !.
do(go(Q)) :- at(P), door(P, Q), !, retract(at(P)), assertz(at(Q)), play.
do(_) :- writeln('No way.'), play.`;

const asked = (app: Playground) => app.find(".transcript .asked");
const reply = (app: Playground) => app.root.getByRole("textbox", { name: "Your input" });
const clauses = (app: Playground) => app.find(".dynamic li");

test("queries form a transcript, Up and Down recall them, and an entry shows its tree", async ({
  app,
  open,
  page,
}) => {
  await open(link("p(a). q(b). q(c)."));
  await app.ask("p(X)");
  await app.ask("q(X).");
  await expect(asked(app)).toHaveText(["?- p(X).", "?- q(X)."]);
  await expect(app.query).toHaveValue("");
  await expect(app.node(0)).toContainText("q(X)");
  await page.keyboard.type("half");
  for (const [key, text] of [
    ["ArrowUp", "q(X)."],
    ["ArrowUp", "p(X)"],
    ["ArrowUp", "p(X)"],
    ["ArrowDown", "q(X)."],
    ["ArrowDown", "half"],
  ] as const) {
    await page.keyboard.press(key);
    await expect(app.query).toHaveValue(text);
  }
  await app.query.fill("");
  await app.settled();
  await asked(app).first().click();
  await expect(app.node(0)).toContainText("p(X)");
  await asked(app).last().press("Enter");
  await expect(app.node(0)).toContainText("q(X)");
  await expectAccessible(page);
});

test("the queries of the file are offered", async ({ app, open }) => {
  await open(link("p(1). p(2).\n?- p(X).\n?- p(3).\n/** <examples>\n?- p(Y), Y > 1.\n*/"));
  const list = app.root.getByRole("combobox", { name: "Queries of the program" });
  await expect(list.getByRole("option")).toHaveText(["Examples…", "p(X)", "p(3)", /p\(Y\), Y ?> ?1/]);
  await list.selectOption({ index: 3 });
  await expect(app.bindings).toHaveText(["Y = 2"]);
});

for (const [mode, fragment, first] of [
  ["Prolog", prolog(NAT), 1],
  ["Tabling", link(NAT), 10],
] as const) {
  test(`endless answers come on demand in ${mode}`, async ({ app, open, page }) => {
    await open(fragment);
    await app.ask("nat(X)");
    await expect(app.bindings).toHaveCount(first);
    await expect(app.bindings.first()).toHaveText("X = 0");
    await page.keyboard.type(";");
    await expect(app.bindings).toHaveCount(first + 1);
    await expect(app.query).toHaveValue("");
    await app.press("Next");
    await expect(app.bindings).toHaveCount(first + 2);
    await app.button("Next 10").press("Enter");
    await expect(app.bindings).toHaveCount(first + 12);
    await expect(app.button("Next 10")).toBeFocused();
    await expect(app.button("Next 10")).toBeInViewport();
    await app.ask("nat(0)");
    await expect(app.find('[data-entry="0"] .counts')).toContainText("there may be more");
  });
}

test("output stands between the answers that it comes between", async ({ app, open }) => {
  await open(prolog(""));
  await app.ask("member(X, [a,b]), write(X)");
  await app.press("All");
  await expect(app.result.locator(".output, samp")).toHaveText(["a", "X = a", "b", "X = b"]);
  await expect(app.button("All")).toHaveCount(0);
});

test("the database, flags and operators last, and a preview changes nothing", async ({ app, open, page }) => {
  await open(prolog(":- dynamic n/1. n(0)."));
  await expect(clauses(app)).toHaveText(["n(0)."]);
  await app.query.fill("assertz(n(previewed))");
  await expect(app.verdict).toHaveText("true");
  await expect(clauses(app)).toHaveText(["n(0)."]);
  await app.ask("retract(n(0)), assertz(n(1)), op(700, xfx, likes), set_prolog_flag(double_quotes, codes)");
  await expect(clauses(app)).toHaveText(["n(0).removed", "n(1).added"]);
  await expectAccessible(page);
  await app.ask('findall(N, n(N), L), X = (ann likes "a")');
  await expect(app.bindings).toContainText(["L = [1]"]);
  await expect(app.bindings).toContainText(["ann likes [97]"]);
});

test("an edit or Restart begins afresh, says so, and can ask the queries again", async ({ app, open }) => {
  await open(prolog(":- dynamic n/1."));
  await app.ask("assertz(n(1))");
  await app.ask("n(X)");
  await app.write(":- dynamic n/1. % edited");
  await expect(app.find(".afresh")).toContainText("Restarted, because the program has changed.");
  await expect(app.query).toHaveValue("n(X)");
  await expect(app.verdict).toHaveText("false");
  await app.press("Ask them again");
  await expect(asked(app)).toHaveCount(2);
  await expect(app.bindings).toHaveText(["X = 1"]);
  await app.press("Restart");
  await expect(app.find(".afresh")).toContainText("Restarted.");
  await expect(app.verdict).toHaveText("false");
});

test("in Tabling a change is not kept, and the switch is offered", async ({ app, open }) => {
  await open(link(":- dynamic n/1."));
  await app.ask("assertz(n(1))");
  await app.press("Switch to Prolog");
  await expect(app.button("Prolog")).toHaveAttribute("aria-pressed", "true");
});

test("a text adventure is played by keyboard, and a reload, a link and an element repeat it", async ({
  app,
  open,
  page,
  site,
}) => {
  await open(prolog(GAME));
  await app.ask("play");
  await expect(reply(app)).toBeFocused();
  await expect(app.output).toHaveText("You are in the hall.");
  await expectAccessible(page);
  for (const line of ["go(cellar).", "go(kitchen)"]) {
    await page.keyboard.type(`${line}\n`);
    await expect(app.output).toContainText(line);
  }
  const check = async (one: Playground) => {
    await expect(one.output).toHaveText(
      /hall.\s+\|: go\(cellar\).\s+No way.\s+.*hall.\s+\|: go\(kitchen\).\s+.*kitchen.\s*$/,
    );
    await expect(reply(one)).toBeVisible();
    await expect(clauses(one)).toHaveText(["at(hall).removed", "at(kitchen).added"]);
  };
  await check(app);
  await page.reload();
  await check(app);
  await app.menu("Embed");
  site.pages.set("/own.html", await page.getByRole("textbox", { name: "Element snippet" }).inputValue());
  const fragment = await app.shared();
  await page.evaluate(() => localStorage.clear());
  await open(fragment);
  await check(app);
  await reply(app).fill("quit");
  await reply(app).press("Enter");
  await expect(app.verdict).toHaveText("true");
  await expect(app.query).toBeFocused();
  await page.goto(`${site.origin}/own.html`);
  await check(new Playground(page.locator("sltnf-playground")));
});

test("an expert system asks its questions from the preview on, and the input can be ended", async ({
  app,
  open,
}) => {
  await open(
    link(
      `animal(bird) :- yes(feathers). animal(fish) :- yes(fins).
      yes(Q) :- write(Q), write('? '), read(A), A == yes.`,
      "animal(A)",
    ),
  );
  await expect(app.output).toHaveText("feathers?");
  for (const answer of ["no", "yes"]) {
    await reply(app).fill(answer);
    await app.press("Send");
    await app.settled();
  }
  await expect(app.bindings).toHaveText(["A = fish"]);
  await app.ask("read(X)");
  await app.press("End the input");
  await expect(app.bindings).toHaveText(["X = end_of_file"]);
});

test("a conversation of version 1 opens, and a damaged one is named", async ({ app, open }) => {
  const script = read("tests/fixtures/conversation-v1.txt");
  await open(`${prolog(NAT)}&conversation=${encodeURIComponent(script)}`);
  await expect(asked(app)).toHaveCount(script.match(/^\?- /gm)?.length ?? -1);
  await open(`${prolog(NAT, "nat(0)")}&conversation=nonsense`);
  await expect(app.find(".notice")).toContainText("conversation");
  await expect(app.verdict).toHaveText("true");
});

test("the result and the tree of another query are marked until the new ones come", async ({
  app,
  open,
  page,
}) => {
  await open(link(NAT, "nat(a)"));
  await expect(app.verdict).toHaveText("false");
  await page.evaluate(() => {
    Worker.prototype.postMessage = () => {};
  });
  await app.query.fill("nat(X)");
  await expect(app.find(".working")).toBeVisible();
  await expect(app.verdict).toHaveCount(0);
  await expect(app.find(".staleness")).toContainText("Out of date");
  await expect(app.find(".content[data-stale], .caption[data-stale]")).toHaveCount(2);
});

test("a double click on Run does not stop, and the panels work after Stop", async ({ app, open }) => {
  await open(link(`${ENDLESS} q.`, "q"));
  await app.query.fill("p");
  await app.button("Run").dblclick();
  await expect(app.find(".progress")).toContainText("steps");
  await app.press("Stop");
  await expect(app.result).toContainText("Stopped");
  await app.press("At a glance");
  await expect(app.find(".side")).toContainText("Stratified");
  await app.press("Why?");
  await app.root.getByLabel("Goal to explain").fill("q");
  await app.press("Explain");
  await expect(app.find(".claim")).toHaveText(/q\s*true/);
  await app.press("Compare");
  await expect(app.find(".second .canvas")).toBeVisible();
});

test("another program forgets the goal of Why? and the iteration", async ({ app, open }) => {
  await open();
  await app.press("Last iteration");
  await app.press("Why? p(a,c)");
  await app.write("r(X) :- r(Y), e(Y,X). r(1). e(1,2). e(2,3).", "r(X)");
  await expect(app.find(".proof > li > .claim code").first()).toHaveText("r(1)");
  await expect(app.root.getByLabel("Goal to explain")).toHaveValue("");
  await expect(app.find(".iterations")).toContainText("Iteration 0");
});

test("a query that did not finish is not run again by the next visit", async ({ app, open, page }) => {
  await open();
  await app.write(ENDLESS, "p");
  await page.waitForFunction(() => localStorage.getItem("sltnf:unfinished"));
  await page.reload();
  await app.settled();
  await expect(app.result).toContainText("did not finish last time");
  await expect(app.nodes).toHaveCount(0);
  await app.press("Run it");
  await expect(app.find(".progress")).toContainText("steps");
});

test("a small device has a lower limit on memory @chromium", async ({ app, open, page }) => {
  await page.addInitScript(() => Object.defineProperty(navigator, "deviceMemory", { value: 2 }));
  await open(prolog("down(N) :- M is N+1, down(M), true, down(M).", "down(0)"));
  await expect(app.result).toContainText("128 MiB");
  await page.reload();
  await expect(app.result).toContainText("did not finish last time");
});

test("warnings leave the answer in view, and a long outline says that it goes on", async ({ app, open }) => {
  const unrelated = Array.from({ length: 30 }, (_, at) => `w${at}(Lonely).`).join("\n");
  await open(link(`${unrelated}\nq(_).`, "between(1,300,X), q(X)"));
  await expect(app.find(".warnings summary")).toHaveText("30 warnings about the program");
  await expect(app.bindings.first()).toBeInViewport({ ratio: 1 });
  await app.press("Outline");
  await app.press("401 later nodes…");
  await expect(app.find(".left-out")).toHaveText(["100 earlier nodes…", "301 later nodes…"]);
});

test("Why? on a typed goal follows the database, and the database follows the selected query", async ({
  app,
  open,
}) => {
  await open(prolog(":- dynamic seen/1."));
  await app.ask("assertz(seen(a))");
  await app.press("Why?");
  await app.root.getByLabel("Goal to explain").fill("seen(a)");
  await app.press("Explain");
  await expect(app.find(".claim")).toHaveText([/seen\(a\)\s*true/]);
  await app.ask("retract(seen(a))");
  await expect(app.find(".claim").first()).toHaveText(/seen\(a\)\s*false/);
  await app.press("Database");
  await expect(clauses(app)).toHaveText(["seen(a).removed"]);
  await asked(app).first().click();
  await expect(clauses(app)).toHaveText(["seen(a).added"]);
});

test("an undefined answer says so before all answers have come", async ({ app, open }) => {
  await open(prolog(":- table w/1. e(a,b). e(b,a). e(c,d). w(X) :- e(X,Y), tnot(w(Y))."));
  await app.ask("w(X), X \\== c");
  await expect(app.result.locator(".verdict")).toHaveText(["undefined"]);
  await expect(app.find(".canvas [data-edge]").first()).toHaveText("table X=a");
});

test("a question after Next gets the focus, and a slip in the reply can be taken back", async ({
  app,
  open,
  page,
}) => {
  await open(prolog("a(1). a(X) :- write('more? '), read(X)."));
  await app.ask("a(X)");
  await app.press("Next");
  await expect(reply(app)).toBeFocused();
  await page.keyboard.type("go north\n");
  await expect(app.result.locator(".error")).toBeVisible();
  await app.press("Take back my last input");
  await expect(reply(app)).toBeFocused();
  await page.keyboard.type("north\n");
  await expect(app.bindings).toHaveText(["X = 1", "X = north"]);
});

test("in Tabling, waiting for input is not called a limit", async ({ app, open }) => {
  await open(link("ask :- read(A), A == yes. animal(dog) :- ask.", "animal(X)"));
  await expect(app.find(".summary")).toHaveText("The tree ends where the program needs more input.");
  await expect(app.find('[data-offer="live"]')).toHaveCount(0);
});

test("the query field stays in view after a long answer", async ({ app, open, page }) => {
  for (const width of [1366, 360]) {
    await page.setViewportSize({ width, height: 640 });
    await open(prolog(""));
    await app.ask("findall(X, between(1,400,X), L)");
    await expect(app.query).toBeInViewport({ ratio: 0.99 });
  }
});

test("the queries from before a restart survive a reload", async ({ app, open, page }) => {
  await open(prolog("p(1)."));
  await app.ask("p(X)");
  await app.ask("p(2)");
  await app.press("Tabling");
  await app.settled();
  await page.reload();
  await app.press("Ask them again");
  await expect(asked(app)).toHaveText(["?- p(X).", "?- p(2)."]);
});

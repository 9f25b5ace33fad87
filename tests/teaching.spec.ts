import { readdirSync } from "node:fs";
import { expect, expectAccessible, link, path, read, test } from "./support.ts";

test("steps build the tree on a layout that does not move", async ({ app, open, page }) => {
  await open();
  await app.press("Step by node");
  await expect(app.nodes).toHaveCount(1);
  await app.press("Next step");
  await expect(app.find(".sentence")).toContainText("p(a,Z) is a variant of its ancestor at N₀");
  await expect(app.find(".cm-lit")).toHaveText("p(X,Y) :- p(X,Z), e(Z,Y).");
  const place = await app.node(0).locator("text").boundingBox();
  await page.getByRole("slider").fill("12");
  await expect(app.nodes).toHaveCount(13);
  await expect(app.find(".table li")).toHaveCount(0);
  await app.press("Next step");
  await expect(app.find(".table .lit")).toHaveText("p(a,b) new");
  expect(await app.node(0).locator("text").boundingBox()).toEqual(place);
  await app.press("Previous step");
  await expect(app.nodes).toHaveCount(13);
  await app.press("Play");
  await expect(app.find(".iterations")).toContainText("Iteration 1");
  await app.press("Pause");
  await expect(app.button("Play")).toBeVisible();
});

test("a node shows its unifier, its ancestors and its loop", async ({ app, open }) => {
  await open();
  await app.node(4).click();
  await expect(app.find(".inspector dd")).toHaveText(["¬r", "e(a,b)", "{Y = b}", "N₀ p(a,Y)"]);
  await app.node(12).click();
  await expect(app.find(".arc")).toHaveCount(1);
  await expect(app.node(5)).toHaveClass(/target/);
  await app.node(9).click();
  await expect(app.node(8)).toHaveClass(/target/);
});

test("a table gives its reason, an answer leads to its node, and new nodes stand out", async ({
  app,
  open,
}) => {
  await open();
  await app.press("Next iteration");
  await expect(app.find(".canvas .fresh")).toHaveCount(3);
  await app.find(".table summary").first().click();
  await expect(app.find(".table details[open]")).toContainText("which has a new answer");
  await app.find(".table").getByRole("button", { name: "p(a,b)" }).click();
  await expect(app.node(13)).toHaveClass(/current/);
});

test("Why? gives a cycle, a defeat, an unfounded set and a proof that folds", async ({ app, open, page }) => {
  await open(
    link(`${read("tests/cases/game.pl")} a :- b. b :- a. top :- l, r. l :- s. r :- s. s :- move(a,b).`),
  );
  const ask = async (goal: string) => {
    await page.getByLabel("Goal to explain").fill(goal);
    await app.press("Explain");
    await expect(app.find(".claim code").first()).toHaveText(goal);
  };
  await app.press("Why? win(e)");
  await expect(app.find(".chain code")).toHaveText(["win(e)", "win(a)", "win(a)", "win(b)", "win(a)"]);
  await ask("win(d)");
  await expect(app.find(".claim").nth(1)).toHaveText("move(d,Y)false");
  await ask("a");
  await expect(app.find(".set code")).toHaveText(["a", "b"]);
  await ask("top");
  await expect(app.find("button.claim code")).toHaveText(["top", "l", "s", "r"]);
  await app.press("see s");
  await expect(app.find("button.claim:focus")).toHaveAttribute("aria-expanded", "true");
  await app.find("button.claim").first().click();
  await expect(app.find(".claim")).toHaveCount(1);
});

test("two methods stand side by side, and a departure is named", async ({ app, open }) => {
  await open("lesson=repair-undefined-answers");
  await app.press("Compare");
  await expect(app.find(".second .score")).toContainText("never ends");
  await expect(app.find(".second .departure")).toContainText("Prolog");
  await app.choose("Compared with", "published");
  await expect(app.find(".pane > .strip .verdict")).toHaveText(["undefined", "true"]);
  await expect(app.find(".second .departure")).toContainText("repair 2");
  await app.choose("Method", "sls");
  await expect(app.find(".movement .iterations")).toHaveCount(0);
});

test("the program at a glance", async ({ app, open }) => {
  await open();
  await app.press("At a glance");
  await expect(app.find(".side")).toContainText("Not stratified");
  await expect(app.find(".graph svg")).toBeInViewport({ ratio: 1 });
  await expect(app.find(".dependency")).toHaveCount(6);
  await expect(app.find(".dependency.negative.cyclic")).toHaveCount(1);
  await expect(app.find(".predicates li").first()).toHaveText(
    "p/2: 2 clauses; tabled, because it is part of a cycle",
  );
  await expect(app.find(".model td:nth-child(2) li")).toHaveText(["s"]);
});

test("sub-trees and failed branches fold, and long goals shorten", async ({ app, open, page }) => {
  await open(link(`p :- q. p :- long([${"item,".repeat(20)}last]). q :- r. r :- fail. long(_).`, "p"));
  await expect(app.nodes).toHaveCount(6);
  await app.node(2).dblclick();
  await expect(app.node(2)).toContainText("+1");
  await page.keyboard.press("Enter");
  await expect(app.nodes).toHaveCount(6);
  await page.keyboard.press("Escape");
  await app.press("Search and fold");
  await app.press("Fold failed branches");
  await expect(app.nodes).toHaveCount(4);
  await expect(app.node(4)).toContainText("…");
  await app.press("Shorten long goals");
  await expect(app.node(4)).toContainText("last");
});

test("a large tree is drawn in part, searched and mapped", async ({ app, open, page }) => {
  await open(link("q(_).", "between(1,4000,X), q(X)"));
  expect(await app.nodes.count()).toBeLessThan(100);
  await app.press("Search and fold");
  await page.getByRole("searchbox").fill("q(3999)");
  await app.press("Next match");
  await expect(app.find(".node.current")).toContainText("q(3999)");
  await expect(app.find(".node.current")).toBeInViewport();
  await app.find(".map").click({ position: { x: 5, y: 17 } });
  await expect(app.find(".node.current")).toHaveCount(0);
  await app.press("Fit the tree");
  await expect(app.find(".canvas .sketch-nodes")).toHaveCount(1);
});

test("each lesson opens from the menu with its stated verdict", async ({ app, open }) => {
  await open();
  for (const file of readdirSync(path("static/lessons"))) {
    const stated = (key: string) => read(`static/lessons/${file}`).match(`% ${key}: (.*)`)?.[1] ?? "?";
    await app.choose("Lesson", `lesson:${file.slice(3, -3)}`);
    await expect(app.find(".lesson > summary")).toHaveText(stated("title"));
    await app.settled();
    await expect(app.verdict).toHaveText(stated("verdict"));
  }
});

test("the tree and its outline work by keyboard", async ({ app, open, page }) => {
  await open();
  await app.find(".canvas").press("ArrowDown");
  await page.keyboard.press("ArrowDown");
  await expect(app.find(".tree [role=status]")).toContainText("N1: Clause 1 of p");
  await app.button("Outline").press("Enter");
  await expect(page.getByRole("treeitem")).toHaveCount(14);
  for (const key of ["Tab", "Tab", "End", "ArrowLeft"]) await page.keyboard.press(key);
  await expect(page.getByRole("treeitem", { name: "N4 " })).toBeFocused();
  await expect(page.getByRole("treeitem", { name: "N5 " })).toHaveAttribute("aria-level", "4");
  await page.keyboard.press("Escape");
  await page.keyboard.press("Escape");
  await expect(app.button("Outline")).toBeFocused();
});

test("presentation has large type, and reduced motion has no animation", async ({ app, open, page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await open();
  await app.menu("Present");
  await expect(app.find(".summary")).toHaveCSS("font-size", "21px");
  await app.press("Step by node");
  await page.keyboard.press("PageDown");
  await expect(app.nodes).toHaveCount(2);
  await expect(app.node(1)).toHaveCSS("animation-name", "none");
});

for (const theme of ["light", "dark"]) {
  test(`no violation of WCAG 2.2 AA in the ${theme} theme`, async ({ app, open, page, home }) => {
    const check = () => expectAccessible(page);
    await open("lesson=win-game");
    await app.press("Menu");
    await app.choose("Theme", theme);
    await expectAccessible(page, ".bar");
    await page.keyboard.press("Escape");
    await expect(app.find(".app")).toHaveCSS("color-scheme", theme);
    await check();
    await app.node(11).click();
    for (const panel of ["Why?", "At a glance", "Outline", "Embed", "Export"]) {
      await (/Embed|Export/.test(panel) ? app.menu(panel) : app.press(panel));
      await expect(app.find(".panel :is(code, h3)").first()).toBeVisible();
      await check();
    }
    for (const tool of ["Close the panel", "Search and fold", "Compare", "Step by node"])
      await app.press(tool);
    await app.write("p(X) :- q(Y.\nr(Z).");
    await expect(app.find(".stale")).toHaveCount(2);
    await check();
    for (const view of [
      "method=live&step=9",
      "method=slg&compare=all&side=tables",
      "query=win(X),win(Y),win(Z)",
      "fixpoint",
    ]) {
      await open(`lesson=win-game&theme=${theme}&${view}`);
      await app
        .find(".stages td button, .canvas .node.current, .table summary")
        .locator("visible=true")
        .last()
        .click();
      await check();
    }
    await open(`lesson=red-cut&theme=${theme}&input=a.&query=larger(5,3,Z),read(X),write(X)`);
    await check();
    await page.emulateMedia({ colorScheme: theme === "dark" ? "dark" : "light" });
    await page.goto(`${home}course/#drinks`);
    await expect(app.find("#drinks .exercise .fail")).toHaveCount(3);
    await check();
  });
}

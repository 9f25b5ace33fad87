import { expect, expectAccessible, link, Playground, test } from "./support.ts";

const SCRIPT =
  '<!doctype html><html lang="en"><title>Course</title><meta charset="utf-8"><script type="module" src="/some/folder/embed.js"></script>';
const SOLUTION = "reach(X,Y) :- road(X,Y).\nreach(X,Y) :- reach(X,Z), road(Z,Y).";

test("answers are compared with the solution's on every data set, and each difference has its reason", async ({
  app,
  page,
  site,
}) => {
  site.pages.set(
    "/sheet.html",
    `${SCRIPT}<sltnf-playground query="reach(a,Y)">reach(a,b). reach(a,c).
      <sltnf-goal expect="solution">reach(a,Y)</sltnf-goal>
      <sltnf-data>road(a,b). road(b,c).</sltnf-data>
      <sltnf-data><script type="text/prolog">road(a,b). road(b,'<i>').</script></sltnf-data>
      <sltnf-solution hidden>${SOLUTION}</sltnf-solution>
    </sltnf-playground>`,
  );
  await page.addInitScript(() =>
    addEventListener("sltnf-result", (event) => Reflect.set(window, "outcome", event.detail)),
  );
  await page.goto(`${site.origin}/sheet.html`);
  await expect(app.find(".exercise .fail")).toContainText("wrong answers with data set 2");
  await expect(app.find(".missing code")).toHaveText(["reach(a,'<i>')"]);
  await expect(app.find(".extra code")).toHaveText(["reach(a,c)"]);
  await expect(app.root.getByText("Solution", { exact: true })).toBeHidden();
  await expectAccessible(page);
  expect(await page.evaluate("outcome")).toMatchObject({
    passed: false,
    goals: [
      {
        goal: "reach(a,Y)",
        expected: "solution",
        actual: "true",
        passed: false,
        extra: [{ goal: "reach(a,c)" }],
      },
    ],
  });
  await app.write("reach(X,Y) :- road(X,Y).\nreach(a,c).");
  await app.settled();
  await app.find(".missing").getByRole("button", { name: "Why?" }).click();
  await expect(app.find(".side")).toContainText("This explanation uses data set 2");
  await expect(app.find(".proof")).toContainText("road(a,'<i>') is false");
  await app.write("reach(X,Y) :- road(X,Y");
  await expect(app.find(".exercise .fail")).toContainText("an error in line 1");
  await app.write("reach(P,Q) :- road(P,R), reach(R,Q).\nreach(P,Q) :- road(P,Q).");
  await expect(app.find(".exercise")).toContainText("Solved");
  await expect(app.answers).toHaveCount(2);
  await page.goto(
    (await page.getByRole("link", { name: "Open in the playground" }).getAttribute("href")) ?? "",
  );
  await expect(app.find(".exercise")).toContainText("Solved");
  await app.menu("Embed");
  await expect(app.find(".side textarea")).toHaveCount(1);
});

test("a lecturer writes an exercise, sees it checked, and copies it", async ({ app, open, page, site }) => {
  await open(link("reach(X,Y) :- road(X,Y).", "reach(a,Y)"));
  await app.menu("Embed");
  await app.press("Write an exercise");
  await page.getByLabel("Goals").fill("reach(a,Y)\nfalse reach(a,c)\nraech(a,Y)");
  await page.getByLabel("Data sets").fill("road(a,b). road(b,c).\n---\nroad(a,a) :- 1 < 2.");
  await page.getByRole("textbox", { name: "Solution" }).fill(SOLUTION);
  await expect(app.find(".check li")).toHaveText([
    /passes/,
    /the goal is true but should be false/,
    /the solution has no answer, and raech\/2/,
  ]);
  await expectAccessible(page);
  await page.getByLabel("Goals").fill("reach(a,Y)\nfalse reach(c,a)");
  await page.getByLabel("Task").fill("Follow the roads.");
  await page.getByRole("textbox", { name: "Hint" }).fill("Use <recursion>.");
  await page.reload();
  await expect(app.find(".exercise")).toContainText("1 of 2 goals pass");
  await app.menu("Embed");
  for (const form of ["Element", "Iframe"])
    site.pages.set(`/${form}.html`, await page.getByLabel(`${form} snippet`).inputValue());
  for (const form of ["Element", "Iframe"]) {
    await page.goto(`${site.origin}/${form}.html`);
    const student = form === "Element" ? app : new Playground(page.frameLocator("iframe").locator("body"));
    await expect(student.find(".missing code")).toHaveText(["reach(a,c)"]);
    await expect(student.find(".exercise details").first()).toContainText("Use <recursion>.");
    await expect(student.find(".problem")).toHaveText("Follow the roads.");
    await student.write(SOLUTION);
    await expect(student.find(".exercise")).toContainText("Solved");
  }
});

test("an exercise can forbid a predicate, give points, count repeats and skip a broken clause", async ({
  app,
  page,
  site,
}) => {
  site.pages.set(
    "/sheet.html",
    `${SCRIPT}<sltnf-playground query="mem(X,[a,b])" forbid="member/2" lenient>mem(X,L) :- member(X,L).
      <sltnf-goal expect="solution" points="3" exactly>mem(X,[a,b])</sltnf-goal>
      <sltnf-goal expect="false">mem(c,[a])</sltnf-goal>
      <sltnf-solution hidden>mem(X,L) :- member(X,L).</sltnf-solution>
    </sltnf-playground>`,
  );
  await page.addInitScript(() =>
    addEventListener("sltnf-result", (event) => Reflect.set(window, "outcome", event.detail)),
  );
  await page.goto(`${site.origin}/sheet.html`);
  const forbidden = /line 1 calls the library's member\/2, which is forbidden/;
  await expect(app.find(".exercise .fail")).toHaveText([forbidden, forbidden]);
  const [first, rest] = ["mem(X,[X|_]).", "mem(X,[_|L]) :- mem(X,L)."];
  await app.write(`${rest}\n${first}`);
  await expect(app.find(".exercise .fail")).toHaveText([/\(3 points\).*wrong order/]);
  await expect(app.find(".exercise")).toContainText("1 of 2 goals pass. Points: 1 of 4.");
  await app.write(`${first}\n${rest}\nother(1)`);
  await expect(app.find(".exercise")).toContainText("Solved: every goal passes. Points: 4 of 4.");
  await expect(app.find(".exercise .warning")).toContainText("unreadable text in line 3 is skipped");
  await expect
    .poll(() => page.evaluate("outcome"))
    .toMatchObject({ passed: true, points: 4, max_points: 4, skipped: [{ line: 3 }] });
  await expectAccessible(page);
});

test("a fenced block becomes a playground, however its generator has marked it, and whenever it comes", async ({
  page,
  site,
}) => {
  const text =
    '% sltnf: method=live panels="editor result" onclick=x\np(a) :- 1 &lt; 2.\n\n?- <span>p</span>(X).\n';
  const blocks = [
    `<pre><code class="language-sltnf">${text}</code></pre>`,
    `<div class="highlight-sltnf"><div class="highlight"><pre>${text}</pre></div></div>`,
    `<div class="language-sltnf highlighter-rouge"><table><td><pre>1\n2</pre><td><pre><code>${text}</code></pre></table></div>`,
    `<pre class="sltnf"><button>Copy</button><code>${text}</code></pre>`,
  ];
  site.pages.set(
    "/notes.html",
    `${SCRIPT}${blocks.join("")}<pre><code class="language-prolog">q.</code></pre>`,
  );
  await page.goto(`${site.origin}/notes.html`);
  await page.evaluate((block) => document.body.insertAdjacentHTML("beforeend", block), blocks[0] ?? "");
  await expect(page.locator("sltnf-playground[method=live]:not([onclick])")).toHaveCount(5);
  for (const element of await page.locator("sltnf-playground").all()) {
    await element.scrollIntoViewIfNeeded();
    await expect(element.locator(".cm-line")).toHaveText(["p(a) :- 1 < 2.", "", "?- p(X)."]);
    await expect(element.locator(".answers code")).toHaveText(["p(a)"]);
  }
  await expect(page.locator("body > pre")).toHaveText(["q."]);
  await page.route("**/app.js*", (route) => route.abort());
  await page.reload();
  await expect(page.locator("sltnf-playground pre").first()).toContainText("p(a) :- 1 < 2.");
});

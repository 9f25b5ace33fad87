import { serve } from "../scripts/site/server.ts";
import { ENDLESS, expect, link, Playground, read, test } from "./support.ts";

const SCRIPT =
  '<!doctype html><meta charset="utf-8"><script type="module" src="/some/folder/embed.js"></script>';
/** The policy that the docs give. */
const POLICY = read("docs/embedding.md").match(/^default-src .*/m)?.[0] ?? "";

test("the course page has ten elements, which start in view and share the two wasm modules", async ({
  page,
  home,
}) => {
  const fetched: string[] = [];
  page.on("request", (request) => request.url().endsWith(".wasm") && fetched.push(request.url()));
  await page.goto(`${home}course/`);
  const elements = await page.locator("sltnf-playground").all();
  await expect(page.locator("#ancestors [data-node]").first()).toBeVisible();
  await expect(page.locator("#drinks .app")).toHaveCount(0);
  const verdicts = [];
  for (const element of elements) {
    await element.scrollIntoViewIfNeeded();
    await new Playground(element).settled();
    verdicts.push((await element.locator(".headline .verdict").allTextContents()).join());
  }
  expect(verdicts).toEqual(["true", "true", "true", "true", "", "true", "undefined", "true", "true", "true"]);
  await expect(page.locator("#figure [data-node]")).toHaveCount(9);
  await expect(page.locator("#game .cm-content")).toHaveText("win(X) :- move(X,Y), \\+ win(Y).");
  expect((await page.locator("#game").boundingBox())?.height).toBeLessThan(400);
  expect(fetched).toHaveLength(2);
});

test("an exercise goes from failing to passing, says so, and keeps its own draft", async ({ page, home }) => {
  await page.addInitScript(() =>
    addEventListener("sltnf-result", (event) => Reflect.set(window, event.target.id, event.detail)),
  );
  await page.goto(`${home}course/#reach`);
  const exercise = new Playground(page.locator("#reach"));
  const outcome = () => page.evaluate(() => Object.getOwnPropertyDescriptor(window, "reach")?.value);
  await expect.poll(outcome).toMatchObject({
    passed: false,
    goals: [{ passed: true }, { expected: "true", actual: "false" }, { passed: true }],
  });
  await exercise.find(".fail").getByRole("button").click();
  await expect(exercise.find(".proof")).toContainText("road(a,a) is false");
  await exercise.write("reach(X,Y) :- road(X,Y). reach(X,Y) :- road(X,Z), reach(Z,Y).");
  await expect.poll(outcome).toMatchObject({ passed: true });
  await page.reload();
  await expect(exercise.find(".exercise")).toContainText("Solved");
  await exercise.press("Reset");
  await expect(exercise.find(".exercise")).toContainText("2 of 3");
  await exercise.root.getByText("Solution", { exact: true }).click();
  await exercise.press("Use this solution");
  await expect(exercise.find(".exercise")).toContainText("Solved");
  await page.locator("#drinks").scrollIntoViewIfNeeded();
  await expect(page.locator("#drinks .cm-content")).toHaveText("tea :- \\+ coffee.");
});

test("an endless element stalls no neighbour, and removing elements ends their workers", async ({
  page,
  site,
}) => {
  const element = (id: string, text: string) =>
    `<sltnf-playground id="${id}" query="p" panels="editor result">${text}</sltnf-playground>`;
  site.pages.set(
    "/two.html",
    SCRIPT + element("slow", ENDLESS.replace("<", "&lt;")) + element("quick", "p."),
  );
  await page.goto(`${site.origin}/two.html`);
  const [slow, quick] = [new Playground(page.locator("#slow")), new Playground(page.locator("#quick"))];
  await expect(slow.find(".progress")).toBeVisible();
  await quick.write("p :- \\+ p.");
  await expect(quick.verdict).toHaveText("undefined");
  await expect(slow.button("Stop")).toBeVisible();
  await page.evaluate(() => document.body.replaceChildren());
  await expect.poll(() => page.workers().length).toBe(0);
});

test("styles, scrolling and keys stay on their own sides", async ({ page, site, app }) => {
  const style =
    "<style>* { color: red; letter-spacing: 9px } html { font-size: 40px } button { display: none }</style>";
  const element = '<sltnf-playground query="p(X)" theme="light">p(1). p(X) :- p(X).</sltnf-playground>';
  site.pages.set(
    "/host.html",
    `${SCRIPT}${style}<p class="tables">host</p><div style="width:300px;height:300vh">${element}</div>`,
  );
  await page.goto(`${site.origin}/host.html`);
  await expect(app.find(".summary")).toHaveCSS("letter-spacing", "normal");
  await expect(app.find(".summary")).toHaveCSS("color", "rgb(28, 34, 48)");
  await expect(page.getByText("host")).toHaveCSS("padding-left", "0px");
  expect(await app.find(".app").evaluate((root) => root.scrollWidth)).toBeLessThanOrEqual(300);
  await page.evaluate(() =>
    addEventListener("keydown", ({ key }) => {
      document.title += key;
    }),
  );
  await page.keyboard.press("ArrowRight");
  await expect(app.find(".iterations")).toContainText("Iteration 0");
  await app.find(".canvas").press("ArrowRight");
  await expect(app.find(".iterations")).toContainText("Iteration 1");
  await expect(page).toHaveTitle("ArrowRight");
  await app.find(".canvas").hover();
  const before = await page.evaluate(() => scrollY);
  await page.mouse.wheel(0, 200);
  await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(before);
});

test("it works from another origin, under the documented policy", async ({ page, site, home, app }) => {
  const course = await serve({});
  site.headers["Access-Control-Allow-Origin"] = course.origin;
  course.headers["Content-Security-Policy"] = POLICY.replaceAll("https://tools.example.edu", site.origin);
  expect(POLICY).toContain("default-src 'none'");
  course.pages.set(
    "/index.html",
    `<script type="module" src="${home}embed.js"></script><sltnf-playground query="p">p.</sltnf-playground>`,
  );
  await page.goto(course.origin);
  await app.write("p :- \\+ p. q(");
  await expect(app.find(".cm-lintRange-error")).toBeVisible();
  await app.write("p :- \\+ p.");
  await expect(app.verdict).toHaveText("undefined");
  await expect(app.find(".cm-scroller")).toHaveCSS("display", "flex");
  const [opened] = await Promise.all([
    page.waitForEvent("popup"),
    page.getByRole("link", { name: "Open in the playground" }).click(),
  ]);
  await expect(new Playground(opened).editor).toHaveText("p :- \\+ p.");
  course.close();
});

test("the full page works under that policy too", async ({ site, open, app }) => {
  site.headers["Content-Security-Policy"] = POLICY.replaceAll("https://tools.example.edu", "'self'");
  await open();
  await app.menu("Export");
  expect((await app.download("PNG")).length).toBeGreaterThan(10_000);
});

test("both snippets of the Embed button work, the iframe with storage blocked", async ({
  page,
  site,
  open,
  app,
}) => {
  const program = "p('</script>&amp;\"') :- 1<2.\n\np(b).";
  await open(link(program, "p(X)"));
  await app.menu("Embed");
  for (const form of ["Element", "Iframe"])
    site.pages.set(`/${form}.html`, await page.getByLabel(`${form} snippet`).inputValue());
  await page.goto(`${site.origin}/Element.html`);
  await expect(app.find(".cm-line")).toHaveText(program.split("\n"));
  await page.addInitScript(() =>
    Object.defineProperty(window, "localStorage", { get: () => decodeURI("%") }),
  );
  await page.goto(`${site.origin}/Iframe.html`);
  const framed = new Playground(page.frameLocator("iframe").locator("body"));
  await expect(framed.answers).toHaveCount(2);
  await expect(framed.button("Share")).toHaveCount(0);
  await framed.write("p(c).");
  await expect(framed.answers).toHaveText(["p(c)"]);
  await expect(framed.find(".notice")).toContainText("storage is blocked");
});

test.describe(() => {
  // Playwright blocks them with a script, which itself fails in such a frame.
  test.use({ serviceWorkers: "allow" });

  test("the iframe form works in a sandbox with no origin", async ({ page, site, home }) => {
    site.headers["Access-Control-Allow-Origin"] = "*";
    site.pages.set(
      "/box.html",
      `<iframe sandbox="allow-scripts" width="900" height="600" src="${home}#${link("p.", "p")}&embed"></iframe>`,
    );
    await page.goto(`${site.origin}/box.html`);
    await expect(page.frameLocator("iframe").locator(".answers code")).toHaveText(["p"]);
  });
});

test("a frame with the documented sandbox checks, saves and opens the playground, and its id keeps the draft", async ({
  context,
  home,
  page,
  site,
}) => {
  const sandbox = read("docs/embedding.md").match(/sandbox="[^"]*"/)?.[0];
  const course = await serve({});
  const app = new Playground(page.frameLocator("iframe").locator("body"));
  const show = async (program: string) => {
    const address = `${home}#${link(program, "p")}&practice&id=week-1&embed`;
    course.pages.set("/box.html", `<iframe ${sandbox} width="1200" height="700" src="${address}"></iframe>`);
    await page.goto(`${course.origin}/box.html`);
    await app.settled();
  };
  await show("p :- q. q.");
  await app.press("Type the goals");
  while (await app.button("Check").isHidden()) {
    await app.press("Hint");
    await app.press("Show the right reply");
    await app.settled();
  }
  await app.find(".desk input").fill("q");
  await app.press("Check");
  await expect(app.find("[data-feedback]")).toHaveAttribute("data-feedback", "right");
  await app.write("p :- mine. mine.");
  expect(String(await app.download("Save"))).toBe("p :- mine. mine.\n\n?- p.\n");
  await show("p :- r. r.");
  await expect(app.editor).toHaveText("p :- mine. mine.");
  const [opened] = await Promise.all([
    context.waitForEvent("page"),
    app.root.getByRole("link", { name: "Open in the playground" }).click(),
  ]);
  await expect(new Playground(opened).editor).toHaveText("p :- mine. mine.");
  expect(opened.url()).toContain(site.origin);
  course.close();
});

test("a snippet has an id and the step, and Copied is shown only for the text that was copied", async ({
  app,
  context,
  open,
  page,
}) => {
  await context.grantPermissions(["clipboard-write"]);
  await open("lesson=paper-example&step=3");
  await app.menu("Embed");
  const snippet = page.getByLabel("Element snippet");
  await expect(snippet).toHaveValue(/<sltnf-playground id="sltnf-\w{8}" .* step="3"/);
  await page.getByLabel("id", { exact: true }).fill("week-1");
  await expect(page.getByLabel("Iframe snippet")).toHaveValue(/&amp;id=week-1&amp;embed"/);
  await app.press("Copy the element");
  await expect(app.find(".side [role=status]")).toHaveText("Copied.");
  await app.press("Next step");
  await expect(app.find(".side [role=status]")).toHaveText("");
  await page.reload();
  await app.menu("Embed");
  await app.press("Use its id, week-1");
  await expect(snippet).toHaveValue(/id="week-1"/);
});

test("bad markup is named, and a changed attribute takes effect", async ({ page, site, app }) => {
  site.pages.set(
    "/bad.html",
    `${SCRIPT}<sltnf-playground src="gone.pl" method="magic" query="p" readonly>p. q :- fail.</sltnf-playground>`,
  );
  await page.goto(`${site.origin}/bad.html`);
  await expect(app.find(".notice")).toContainText(
    /gone\.pl could not be loaded.*magic is not a value of method/,
  );
  await expect(app.editor).toHaveAttribute("aria-readonly", "true");
  await page.locator("sltnf-playground").evaluate((element) => element.setAttribute("query", "q"));
  await expect(app.verdict).toHaveText("false");
});

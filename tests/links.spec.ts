import { expect, link, read, test } from "./support.ts";

test("a shared link goes there and back, with the view and non-ASCII text", async ({ app, open, page }) => {
  await open();
  const program = "größe(X) ← größe(X). größe('日本 & 😀%') ← ¬klein. klein :- fail.";
  await app.write(program, "größe(X)");
  await app.choose("Method", "published");
  await app.choose("Selection", "rightmost");
  await app.settled();
  await app.press("Step by node");
  await page.getByRole("slider").fill("2");
  await app.press("Share");
  const address = await page.getByRole("textbox", { name: "Link" }).inputValue();
  expect(address).toMatch(/index\.html#v1=[\w-]+$/);
  await page.evaluate(() => localStorage.clear());
  await open(address.split("#")[1]);
  await expect(app.editor).toHaveText(program);
  await expect(app.answers).toHaveText(["größe('日本 & 😀%')"]);
  await expect(page.getByLabel("Method")).toHaveValue("published");
  await expect(page.getByLabel("Selection")).toHaveValue("rightmost");
  await expect(app.nodes).toHaveCount(3);
});

test("a link restores the iteration", async ({ app, open, page }) => {
  await open();
  await app.press("Last iteration");
  await app.press("Share");
  await open((await page.getByRole("textbox", { name: "Link" }).inputValue()).split("#")[1]);
  await expect(app.nodes).toHaveCount(11);
});

test("a link never overwrites the draft, and edits to it are kept apart", async ({
  app,
  open,
  page,
  home,
}) => {
  await open();
  await app.write("mine.", "mine");
  await page.goto(`${home}#${link("theirs(1).", "theirs(X)")}`);
  await expect(app.answers).toHaveText(["theirs(1)"]);
  await app.write("theirs(2).");
  await page.reload();
  await expect(app.answers).toHaveText(["theirs(2)"]);
  await app.press("Show the original");
  await expect(app.answers).toHaveText(["theirs(1)"]);
  await open();
  await expect(app.editor).toHaveText("mine.");
});

test("a damaged link gets a message", async ({ app, open }) => {
  await open(read("tests/fixtures/link-v1.txt").slice(0, 60));
  await expect(app.find(".notice")).toContainText("This link is damaged");
  await expect(app.nodes).toHaveCount(14);
});

test("the version 1 link opens", async ({ app, open }) => {
  await open(read("tests/fixtures/link-v1.txt").trim());
  await expect(app.answers).toHaveText(["größe('a&b=100%')"]);
  await expect(app.nodes).toHaveCount(3);
});

test("the version 1 draft opens, on the page and in an element", async ({ app, open, page, site }) => {
  const slots = ["own", "element:36014ca87451c01d"];
  await page.addInitScript(
    ({ slots, draft }) => {
      for (const slot of location.protocol === "http:" ? slots : [])
        localStorage.setItem(`sltnf:draft:${slot}`, draft);
    },
    { slots, draft: read("tests/fixtures/draft-v1.json") },
  );
  site.pages.set(
    "/week1.html",
    '<script type="module" src="some/folder/embed.js"></script><sltnf-playground id="first"></sltnf-playground>',
  );
  for (const visit of [() => open(), () => page.goto(`${site.origin}/week1.html`)]) {
    await visit();
    await expect(app.answers).toHaveText(["größe(1)"]);
    await expect(page.getByLabel("Method")).toHaveValue("published");
    await expect(page.getByLabel("Selection")).toHaveValue("safe");
  }
});

test("a draft that cannot be read is kept aside", async ({ app, open, page }) => {
  await open();
  await page.evaluate(() => localStorage.setItem("sltnf:draft:own", '{"version":99}'));
  await page.reload();
  await expect(app.find(".notice")).toContainText("newer release");
  expect(await page.evaluate(() => localStorage.getItem("sltnf:unread:own"))).toBe('{"version":99}');
});

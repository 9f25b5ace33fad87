import { copyFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { serve } from "../scripts/site/server.ts";
import { copyKept, expect, expectAccessible, link, path, read, test } from "./support.ts";

test.use({ serviceWorkers: "allow" });

test("after one visit all of the page works with the server stopped", async ({ app, open, page, site }) => {
  await open();
  await app.write("mine(1).", "mine(X)");
  await copyKept(page);
  site.close();
  await open();
  await expect(app.answers).toHaveText(["mine(1)"]);
  await app.press("Why? mine(1)");
  await expect(app.find(".claim")).toHaveCount(1);
  await app.menu("Export");
  expect(String(await app.download("HTML"))).toContain('id="engine"');
  await open("lesson=win-game&practice");
  await expect(app.find("[data-question]")).toBeVisible();
  // Typing comes last. It starts workers, and Firefox reports an error if the page is left while one is loading.
  await app.write("p(");
  await expect(app.find(".cm-lintRange-error")).toBeVisible();
  await app.write("p :- appe");
  await app.editor.press("Control+Space");
  await expect(app.find(".cm-tooltip-autocomplete")).toContainText("append");
  await app.press("Help");
  await expect(page.getByRole("dialog")).toContainText("A guide to the page");
});

test("the sample course works with the server stopped", async ({ home, open, page, site }) => {
  await open();
  await copyKept(page);
  site.close();
  await page.goto(`${home}course/`);
  await expect(page.locator("#ancestors [data-node]").first()).toBeVisible();
});

test("the page can be installed, and no element or frame installs anything @chromium", async ({
  context,
  home,
  open,
  page,
  site,
}) => {
  site.pages.set(
    "/some/folder/framed.html",
    `<iframe src="${home}#${link("p.", "p")}&embed"></iframe>
    <script type="module" src="embed.js"></script><sltnf-playground query="p">p.</sltnf-playground>`,
  );
  await page.clock.install();
  await page.goto(`${home}framed.html`);
  await expect(page.frameLocator("iframe").locator(".answers code")).toHaveText(["p"]);
  await expect(page.locator(".answers code")).toHaveText(["p"]);
  await page.clock.runFor(60_000);
  expect(await page.evaluate(() => navigator.serviceWorker.getRegistrations())).toEqual([]);
  await open();
  await copyKept(page);
  const browser = await context.newCDPSession(page);
  const { installabilityErrors } = await browser.send("Page.getInstallabilityErrors");
  expect(installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito")).toEqual([]);
  expect((await browser.send("Page.getAppManifest")).manifest.icons).toHaveLength(2);
});

test("the single file works from file://, and saves itself with a program and an exercise", async ({
  app,
  page,
}, info) => {
  const [alone, saved] = [info.outputPath("sltnf.html"), info.outputPath("saved.html")];
  copyFileSync(path("dist/sltnf.html"), alone);
  const fetched: string[] = [];
  page.on("request", (request) => /^(blob|data):/.test(request.url()) || fetched.push(request.url()));
  await page.goto(pathToFileURL(alone).href);
  await expect(app.nodes).toHaveCount(14);
  await app.choose("Lesson", "lesson:barber");
  await app.press("Why? shaves(barber,barber)");
  await expect(app.find(".chain")).toBeVisible();
  await app.press("Help");
  await page.keyboard.press("Escape");
  await app.choose("Lesson", "own");
  await expect(app.nodes).toHaveCount(14);
  const program = "p('</script><!-- $& ü').";
  await app.write(program, "p(X)");
  await app.menu("Embed");
  await expect(app.find(".side .departure")).toContainText("a file on this computer");
  await app.press("Write an exercise");
  await page.getByLabel("Goals").fill("true p(b)");
  await app.menu("Export");
  writeFileSync(saved, await app.download("HTML"));
  await page.evaluate(() => localStorage.clear());
  await page.goto(pathToFileURL(saved).href);
  await expect(app.editor).toHaveText(program);
  await expect(app.find(".exercise")).toContainText("The goal does not pass");
  await app.write("p(b).");
  await expect(app.find(".exercise")).toContainText("Solved");
  await page.reload();
  await expect(app.editor).toHaveText("p(b).");
  const own = [alone, saved].map((file) => pathToFileURL(file).href);
  expect(fetched.filter((address) => !own.includes(address))).toEqual([]);
});

test("the styles and the README have one browser target", () => {
  const styles = read("dist/app.js");
  expect(styles).not.toContain("light-dark(");
  for (const prefixed of ["-webkit-user-select", "-webkit-print-color-adjust"])
    expect(styles).toContain(prefixed);
  for (const query of JSON.parse(read("package.json")).browserslist) {
    expect(read("README.md").toLowerCase()).toContain(query.replace(" >=", "").replace("ios_saf", "safari"));
  }
});

test("a long link is warned of, and the file is offered", async ({ app, open }) => {
  await open();
  await app.press("Share");
  await expect(app.find(".side .departure")).toHaveCount(0);
  const noise = (count: number) =>
    `% ${Buffer.from(Array.from({ length: count }, () => Math.random() * 256))
      .toString("base64")
      .replace(/.{76}/g, "$&\n% ")}`;
  await app.write(`p(a,b).\n${noise(2000)}`);
  await expect(app.find(".side .departure")).toContainText("Email programs and forums may cut off its end");
  await app
    .find('input[type="file"]')
    .setInputFiles({ name: "large.pl", mimeType: "text/plain", buffer: Buffer.from(noise(900_000)) });
  await expect(app.find(".side .departure")).toContainText("Firefox opens no link that is longer than 1 MiB");
  expect((await app.download("Save it as a file")).length).toBeGreaterThan(
    read("dist/sltnf.html").length + 1_000_000,
  );
});

test("all work goes into one file, and comes back from one of version 1 @chromium", async ({
  app,
  open,
  page,
}) => {
  const restore = async (text: string) => {
    const [picker] = await Promise.all([page.waitForEvent("filechooser"), app.press("Restore it")]);
    await picker.setFiles({ name: "work.json", mimeType: "application/json", buffer: Buffer.from(text) });
  };
  await open();
  await app.write("newer.", "newer");
  await app.menu("Export");
  await expect(app.find(".side")).toContainText("seven days");
  await expectAccessible(page);
  const mine = String(await app.download("Save all my work"));
  for (const [text, said] of [
    ["{", "damaged"],
    [mine.replace('"version": 1', '"version": 2'), "newer release"],
  ] as const) {
    await restore(text);
    await expect(app.find(".notice")).toContainText(said);
  }
  const [before] = await Promise.all([
    page.waitForEvent("download"),
    restore(read("tests/fixtures/work-v1.json")),
  ]);
  expect(before.suggestedFilename()).toBe("sltnf-work-before.json");
  await expect(app.answers).toHaveText(["kept(ü)"]);
  await expect(app.find("option").filter({ hasText: "✓" })).toHaveText(["9. Lists ✓"]);
  await app.choose("Lesson", "topic:cut");
  await expect(page.getByLabel("Seed")).toHaveValue("12");
  await expect(app.editor).toHaveText("mine.");
  const elsewhere = await serve({ "/": path("dist") });
  await page.goto(elsewhere.origin);
  await app.menu("Export");
  await restore(mine);
  await expect(app.answers).toHaveText(["newer"]);
  elsewhere.close();
});

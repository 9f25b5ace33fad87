// Two releases on one server. The second has none of the first one's hashed files.

import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import type { Page } from "@playwright/test";
import { copyKept, expect, path, read, test } from "./support.ts";

const FOLDER = "/some/folder/";
const NEXT = path("target/next-release");
const ELEMENT = `<!doctype html><script type="module" src="${FOLDER}embed.js"></script><sltnf-playground query="p(X)">p(a).</sltnf-playground>`;

const hashedIn = (folder: string) => readdirSync(folder).filter((name) => /-\w{8,}\.(js|wasm)$/.test(name));
const blockStorage = (page: Page) =>
  page.addInitScript(() => Object.defineProperty(window, "localStorage", { get: () => decodeURI("%") }));

test.beforeAll(() => {
  test.setTimeout(600_000);
  execFileSync("trunk", ["build", "--release", "--dist", NEXT], {
    cwd: path(""),
    // With the wrapper of `build_site`, Cargo has nothing to compile.
    env: {
      ...process.env,
      SLTNF_EDITION: "next",
      RUSTC_WORKSPACE_WRAPPER: path("scripts/lib/site-rustc.sh"),
    },
    stdio: "pipe",
  });
  expect(hashedIn(NEXT).filter((name) => hashedIn(path("dist")).includes(name))).toEqual([]);
});

/** Counts the releases whose files the page has been given from now on. */
function releasesServed(page: Page) {
  const folders = new Set<string>();
  page.on("response", (response) => {
    const name = new URL(response.url()).pathname.slice(FOLDER.length);
    for (const folder of [path("dist"), NEXT])
      if (response.ok() && hashedIn(folder).includes(name)) folders.add(folder);
  });
  return folders;
}

for (const [kind, address] of [
  ["page", FOLDER],
  ["element", "/course.html"],
]) {
  for (const storage of ["works", "is blocked"]) {
    test(`an open ${kind} moves to the next release with its text, if storage ${storage}`, async ({
      app,
      page,
      site,
    }) => {
      if (storage === "is blocked") await blockStorage(page);
      site.pages.set("/course.html", ELEMENT);
      await page.goto(site.origin + address);
      await app.write("p(typed).", "p(X)");
      await expect(app.answers).toHaveText(["p(typed)"]);
      await app.settled();
      site.folders[FOLDER] = NEXT;
      const served = releasesServed(page);
      // A new query ends the worker of an endless one, and the script of a new worker is no longer on the server.
      // The typing stops when the page asks for the release, since a later change could replace the notice.
      let [bound, isMoving] = [0, false];
      page.on("request", (request) => {
        isMoving ||= request.url().includes("release.json");
      });
      await expect(async () => {
        if (!isMoving) await app.query.fill(`between(1,inf,X), X < ${--bound}`);
        await expect.poll(() => isMoving, { timeout: 500 }).toBe(true);
      }).toPass({ intervals: [100] });
      await expect(app.find(".notice")).toContainText("has been updated");
      await expect(app.editor).toHaveText("p(typed).");
      await expect(app.query).toHaveValue(/^between/);
      await app.query.fill("p(X)");
      await app.press("Why? p(typed)");
      await expect(app.find(".claim")).toHaveCount(1);
      expect([...served]).toEqual([NEXT]);
    });
  }
}

test("a page whose engine has left the server moves to the next release", async ({
  app,
  home,
  page,
  site,
}) => {
  let release = () => {};
  const released = new Promise<void>((resolve) => {
    release = resolve;
  });
  await page.route("**/engine-*.wasm", (route) => released.then(() => route.continue()));
  await page.goto(home);
  await app.write("p(typed).", "p(X)");
  site.folders[FOLDER] = NEXT;
  release();
  await expect(app.find(".notice")).toContainText("has been updated");
  await expect(app.answers).toHaveText(["p(typed)"]);
});

test("a cached embed.js and app.js give way to the next release", async ({ app, page, site }) => {
  site.folders[FOLDER] = NEXT;
  site.pages.set("/course.html", ELEMENT);
  site.pages.set(`${FOLDER}embed.js`, read("dist/embed.js"));
  const stale = JSON.parse(read("dist/release.json")).app;
  await page.route(
    (url) => url.href.endsWith(stale),
    (route) => route.fulfill({ path: path("dist/app.js") }),
  );
  const served = releasesServed(page);
  await page.goto(`${site.origin}/course.html`);
  await expect(app.answers).toHaveText(["p(a)"]);
  expect([...served]).toEqual([NEXT]);
});

test.describe(() => {
  test.use({ serviceWorkers: "allow" });

  test("an installed copy goes on, takes the next release at a reload, and has that offline", async ({
    app,
    open,
    page,
    site,
  }) => {
    await open();
    await app.write("p(typed).", "p(X)");
    await copyKept(page);
    site.folders[FOLDER] = NEXT;
    await app.press("Why? p(typed)");
    await expect(app.find(".claim")).toHaveCount(1);
    await app.press("Help");
    await expect(page.getByRole("dialog")).toBeVisible();
    await expect(app.find(".notice")).toHaveCount(0);
    const served = releasesServed(page);
    await page.reload();
    await expect(app.answers).toHaveText(["p(typed)"]);
    await expect
      .poll(() => page.evaluate(async () => (await navigator.serviceWorker.ready).waiting?.state))
      .toBe("installed");
    site.close();
    await page.goto(`${site.origin}/away`).catch(() => {});
    // The next release takes over once no tab has the last one.
    await expect(async () => {
      await open();
      expect(await page.evaluate(() => caches.keys())).toHaveLength(1);
    }).toPass();
    served.clear();
    await open();
    await app.press("Why? p(typed)");
    await expect(app.find(".claim")).toHaveCount(1);
    expect([...served]).toEqual([NEXT]);
  });
});

for (const file of ["app.js*", "chunk-*.js", "view-*.wasm"]) {
  for (const [kind, address] of [
    ["page", FOLDER],
    ["element", "/course.html"],
  ]) {
    test(`the ${kind} says that ${file} has not come, and tries again`, async ({ app, page, site }) => {
      site.pages.set("/course.html", ELEMENT);
      await page.route(`**/${file}`, (route) => route.abort());
      await page.goto(site.origin + address);
      await expect(page.getByRole("alert")).toContainText("could not start");
      await page.unrouteAll();
      await app.press("Try again");
      await expect(app.verdict).toHaveText("true");
    });
  }
}

test("so it is with a worker, a lesson and the help", async ({ app, open, page }) => {
  await page.route(/(worker|lessons|help)-/, (route) => route.abort());
  await open("lesson=lists");
  await expect(app.find(".notice")).toContainText("The lesson could not be loaded");
  // A lesson without its file has no check that could count as passed.
  await expect(app.find(".lesson:not([data-done])")).toContainText("could not be loaded");
  await expect(app.button("Check yourself")).toHaveCount(0);
  await expect(app.find(".trouble").first()).toContainText("The engine could not be loaded");
  await app.press("Help");
  await expect(app.find(".help")).toContainText("Help could not be loaded");
  await page.unrouteAll();
  await app.press("Try again");
  await expect(app.answers).toHaveCount(3);
  await app.press("Help");
  await expect(page.getByRole("dialog")).toBeVisible();
});

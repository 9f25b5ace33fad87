// The main paths in WebKitGTK, which has Safari's engine. Playwright cannot drive it, so its WebDriver does.

import { type ChildProcess, spawn } from "node:child_process";
import { pathToFileURL } from "node:url";
import { expect, test } from "@playwright/test";
import { Builder, By, Key, type WebDriver } from "selenium-webdriver";
import { findFreePort } from "selenium-webdriver/net/portprober.js";
import { type Site, serve } from "../scripts/site/server.ts";
import { link, path, read } from "./support.ts";

let server: ChildProcess;
let driver: WebDriver;
let site: Site;

test.beforeAll(async () => {
  const port = await findFreePort();
  const screen = "--server-args=-screen 0 1400x900x24";
  server = spawn("xvfb-run", ["--auto-servernum", screen, "WebKitWebDriver", `--port=${port}`], {
    detached: true,
    stdio: "ignore",
  });
  await expect(() => fetch(`http://127.0.0.1:${port}/status`)).toPass();
  driver = await new Builder()
    .usingServer(`http://127.0.0.1:${port}`)
    .withCapabilities({ browserName: "MiniBrowser" })
    .build();
  await driver.manage().window().setRect({ width: 1366, height: 860 });
});

test.afterAll(async () => {
  await driver?.quit();
  if (server.pid) process.kill(-server.pid);
});

test.beforeEach(async () => {
  site = await serve({ "/": path("dist") });
});
test.afterEach(() => site.close());

/** All that match, in the page and in its shadow roots. */
const FIND = `const within = (root) => [root, ...[...root.querySelectorAll("*")].flatMap((one) => one.shadowRoot ? within(one.shadowRoot) : [])];
  const all = within(document).flatMap((root) => [...root.querySelectorAll(arguments[0])]);`;
const texts = (selector: string) =>
  expect.poll(() =>
    driver.executeScript<string[]>(`${FIND} return all.map((one) => one.textContent)`, selector),
  );

async function press(selector: string, text = "") {
  const script = `${FIND} return all.find((one) => one.textContent.includes(arguments[1]))`;
  await expect(async () => (await driver.executeScript(script, selector, text)).click()).toPass();
}

async function open(address: string) {
  await driver.get("about:blank");
  await driver.get(address.includes("://") ? address : `${site.origin}/${address}`);
  await texts(".app:not([data-busy])").toHaveLength(1);
}

async function write(program: string) {
  await press(".cm-content");
  await driver.actions().keyDown(Key.CONTROL).sendKeys("a").keyUp(Key.CONTROL).sendKeys(program).perform();
}

test("the first figure is drawn in colour, steps, and follows an edit that a reload keeps", async () => {
  await open("");
  await texts(".canvas [data-node]").toHaveLength(14);
  expect(await driver.findElement(By.css(".brand")).getCssValue("color")).toMatch(/59, 63, 182/);
  await press('[aria-label="Next iteration"]');
  await texts(".canvas [data-node]").toHaveLength(9);
  await write("p(a,typed).");
  await texts(".answers code").toEqual(["p(a,typed)"]);
  await open("");
  await texts(".answers code").toEqual(["p(a,typed)"]);
});

test("a link of version 1, a lesson, Why?, Practice and the help", async () => {
  await open(`#${read("tests/fixtures/link-v1.txt").trim()}`);
  await texts(".cm-line").toContain("klein :- 1+1 < 2.");
  await open("#lesson=barber");
  await press(".answers button");
  await texts(".claim").not.toHaveLength(0);
  await press("button", "Practice");
  await press("[data-choice]", "It loops");
  await texts('[data-feedback="wrong"]').toHaveLength(1);
  await press("[data-choice]", "A clause");
  await texts(".canvas [data-node]").toHaveLength(2);
  await press("button", "Help");
  await texts("dialog[open] h2").toEqual(["A guide to the page"]);
});

test("an element with an exercise, and a fenced block", async () => {
  site.pages.set(
    "/sheet.html",
    `<!doctype html><script type="module" src="embed.js"></script>
    <sltnf-playground query="p(X)" panels="editor">p(a).<sltnf-goal expect="solution">p(X)</sltnf-goal><sltnf-solution>p(b).</sltnf-solution></sltnf-playground>
    <pre><code class="language-sltnf">q(1).\n?- q(X).</code></pre>`,
  );
  await driver.get(`${site.origin}/sheet.html`);
  await texts(".missing code").toEqual(["p(b)"]);
  await texts(".answers code").toEqual(["q(1)"]);
  await write("p(b).");
  await texts(".exercise[data-passed]").toHaveLength(1);
});

test("the page works with the server stopped", async () => {
  await open("");
  await expect
    .poll(() => driver.executeScript("return navigator.serviceWorker.controller?.state"))
    .toBe("activated");
  site.close();
  await open("#lesson=win-game&fixpoint");
  await texts(".stages td").not.toHaveLength(0);
});

test("the single file works from file://", async () => {
  await open(`${pathToFileURL(path("dist/sltnf.html"))}#${link("p :- \\+ p.", "p")}`);
  await texts(".headline .verdict").toEqual(["undefined"]);
  await texts(".canvas [data-node]").toHaveLength(3);
});

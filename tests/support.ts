import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import AxeBuilder from "@axe-core/playwright";
import { test as base, expect, type Locator, type Page } from "@playwright/test";
import { type Site, serve } from "../scripts/site/server.ts";

export { expect };
export const path = (name: string) => fileURLToPath(new URL(`../${name}`, import.meta.url));
export const read = (name: string) => readFileSync(path(name), "utf8");

export const LESSONS = readdirSync(path("static/lessons")).map((file) => file.slice(3, -3));

/** Runs for many seconds, in little memory. */
export const ENDLESS = "p :- between(1,inf,X), X < 0.";

const isFirefox = () => base.info().project.name === "firefox";

/** The page, or one element of it. */
export class Playground {
  constructor(readonly root: Page | Locator) {}

  find = (selector: string) => this.root.locator(selector);
  button = (name: string) => this.root.getByRole("button", { name, exact: true });
  press = (name: string) => this.button(name).first().click();
  choose = (name: string, value: string) =>
    this.root.getByRole("combobox", { name, exact: true }).selectOption(value);
  /** Presses a button of the menu in the top bar. */
  menu = async (name: string) => {
    await this.press("Menu");
    await this.press(name);
  };
  node = (id: number) => this.find(`.canvas [data-node="${id}"]`);
  settled = () => expect(this.find(".app:not([data-busy])")).toBeVisible();

  get editor() {
    return this.root.getByRole("textbox", { name: "Program", exact: true });
  }
  get query() {
    return this.root.getByRole("textbox", { name: "Query", exact: true });
  }
  get nodes() {
    return this.find(".canvas [data-node]");
  }
  /** The entry whose tree is on show. */
  get result() {
    return this.find(".result.shown");
  }
  get verdict() {
    return this.result.locator(".headline .verdict");
  }
  get answers() {
    return this.result.locator(".answers code");
  }

  get bindings() {
    return this.result.locator(".answers samp");
  }
  get output() {
    return this.result.getByRole("group", { name: "Output", exact: true });
  }
  get input() {
    return this.root.getByRole("textbox", { name: "Input", exact: true });
  }

  async ask(query: string) {
    await this.query.fill(query);
    await this.query.press("Enter");
    await this.settled();
  }

  /** The fragment of the link that Share makes. */
  async shared() {
    await this.press("Share");
    return new URL(await this.root.getByRole("textbox", { name: "Link" }).inputValue()).hash.slice(1);
  }

  async write(program: string, query?: string) {
    await this.editor.press("Control+a");
    // Firefox's stand-in for inserted text does not replace a selection of several lines.
    if (isFirefox()) await this.editor.press("Backspace");
    await this.editor.page().keyboard.insertText(program);
    if (query !== undefined) await this.query.fill(query);
  }

  async download(button: string) {
    // Firefox does not tell its driver of a download from a blob, so the blob is read in its place.
    if (isFirefox()) {
      const page = this.editor.page();
      await page.evaluate(() => {
        const saved = new Promise((resolve) => {
          HTMLAnchorElement.prototype.click = async function () {
            resolve(await (await fetch(this.href)).text());
          };
        });
        Object.assign(window, { saved });
      });
      await this.press(button);
      return Buffer.from(await page.evaluate<string>("saved"));
    }
    const [download] = await Promise.all([this.editor.page().waitForEvent("download"), this.press(button)]);
    return readFileSync(await download.path());
  }
}

/** No violation of WCAG 2.2 AA. */
export async function expectAccessible(page: Page, part = "html") {
  const tags = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];
  const { violations } = await new AxeBuilder({ page }).include(part).withTags(tags).analyze();
  expect(
    violations.flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${id} ${html} ${failureSummary}`),
    ),
  ).toEqual([]);
}

/** Waits until the service worker has a whole release, and answers for the page. */
export const copyKept = (page: Page) =>
  expect.poll(() => page.evaluate(() => navigator.serviceWorker.controller?.state)).toBe("activated");

export const link = (program: string, query = "") =>
  `program=${encodeURIComponent(program)}&query=${encodeURIComponent(query)}`;

/** The site is always in a sub-folder. Any uncaught error, or request to another host, fails the test. */
export const test = base.extend<{
  site: Site;
  home: string;
  app: Playground;
  open: (fragment?: string) => Promise<void>;
  errors: string[];
}>({
  site: async ({ browserName: _ }, use) => {
    const site = await serve({ "/some/folder/": path("dist") });
    await use(site);
    site.close();
  },
  home: ({ site }, use) => use(`${site.origin}/some/folder/`),
  errors: [
    async ({ page }, use) => {
      const errors: string[] = [];
      page.on("pageerror", (error) => errors.push(error.message));
      page.on(
        "console",
        (message) => /Content.Security|panicked/.test(message.text()) && errors.push(message.text()),
      );
      page.on(
        "request",
        (request) =>
          /^(http:\/\/127\.0\.0\.1|blob|data|file):/.test(request.url()) || errors.push(request.url()),
      );
      await use(errors);
      expect(errors).toEqual([]);
    },
    { auto: true },
  ],
  app: ({ page }, use) => use(new Playground(page)),
  open: ({ page, home, app }, use) =>
    use(async (fragment) => {
      await page.goto("about:blank");
      await page.goto(fragment ? `${home}#${fragment}` : home);
      await app.settled();
    }),
});

// Opens the sites that `scripts/course-sites` has built.

import { spawn } from "node:child_process";
import { serve } from "../../scripts/site/server.ts";
import { expect, path, test } from "../support.ts";

const PAGES = {
  mkdocs: "mkdocs/site/week/games/",
  material: "mkdocs/material/week/games/",
  sphinx: "sphinx/site/",
  mdbook: "mdbook/book/week/games.html",
  reveal: "reveal/",
};

for (const [name, address] of Object.entries(PAGES)) {
  test(`a fenced block under ${name}`, async ({ app, page }) => {
    const site = await serve({ "/course/": path("target/sites") });
    await page.goto(`${site.origin}/course/${address}`);
    await expect(app.answers).toHaveText(["win(c)", "win(a)", "win(b)"]);
    await expect(app.root.getByLabel("Method")).toHaveValue("live");
    await expect(app.find(".cm-line").nth(3)).toHaveText("ranked(_X,N) :- 0 < N, N =< 3.");
    await app.node(1).click();
    await expect(app.node(1)).toHaveClass(/current/);
    await page.screenshot({ path: path(`target/sites/${name}.png`) });
    // These sites have shortcuts on the arrows and on letters.
    await app.editor.press("Control+End");
    await page.keyboard.type("\nmove(b,d). % snpf/?");
    await page.keyboard.press("ArrowRight");
    await expect(app.answers).toHaveCount(2);
    await expect(app.editor).toBeFocused();
    await expect(app.editor).toBeInViewport();
    site.close();
  });
}

test("the npm package in a build of Vite", async ({ page }) => {
  const site = await serve({ "/": path("target/sites/vite/dist") });
  await page.goto(site.origin);
  await expect(page.locator("body")).toHaveText("win(c),move(c,d)");
  site.close();
});

test("the npm package under Vite's server", async ({ page }) => {
  const server = spawn("node_modules/.bin/vite", ["--host", "127.0.0.1", "--port", "5187", "--strictPort"], {
    cwd: path("target/sites/vite"),
  });
  try {
    await expect(() => page.goto("http://127.0.0.1:5187")).toPass();
    await expect(page.locator("body")).toHaveText("win(c),move(c,d)");
  } finally {
    server.kill();
  }
});

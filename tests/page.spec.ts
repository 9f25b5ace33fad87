import { gzipSync } from "node:zlib";
import { ENDLESS, expect, link, read, test } from "./support.ts";

const ENGINE = "**/engine-*.wasm";

test("it opens on the first figure, whole and in view", async ({ app, open }) => {
  await open();
  await expect(app.nodes).toHaveCount(14);
  await expect(app.find('[data-edge="negative"]')).toHaveCount(2);
  await expect(app.find('[data-leaf="loop"]')).toHaveCount(2);
  await expect(app.find('[data-leaf="undefined"]')).toHaveCount(1);
  for (const node of await app.nodes.all()) await expect(node).toBeInViewport({ ratio: 1 });
  await expect(app.answers).toHaveText(["p(a,b)", "p(a,c)"]);
});

test("the editor is usable after 500 kB gzipped, and the first tree is drawn after 1,600 kB @chromium", async ({
  app,
  context,
  home,
  page,
}) => {
  const addresses = new Set<string>();
  context.on("requestfinished", (request) => addresses.add(request.url()));
  const loaded = async () => {
    let bytes = 0;
    for (const address of addresses)
      bytes += gzipSync(await (await context.request.get(address)).body()).length;
    return bytes;
  };
  let release = () => {};
  const released = new Promise<void>((resolve) => {
    release = resolve;
  });
  await page.route(ENGINE, (route) => released.then(() => route.continue()));
  await page.goto(home);
  await app.write("p(typed).", "p(X)");
  await expect(app.editor).toHaveText("p(typed).");
  await app.editor.pressSequentially(" % A comment is coloured before the engine is there.");
  await expect(app.find(".cm-line span")).toHaveCount(1);
  const editor = await loaded();

  release();
  await expect(app.answers).toHaveText(["p(typed)"]);
  await expect(app.nodes).toHaveCount(2);
  const tree = await loaded();
  console.log(`the editor: ${editor} bytes; the first tree: ${tree} bytes`);
  expect([...addresses].filter((address) => /\.wasm|worker/.test(address))).toHaveLength(3);
  expect(editor).toBeLessThanOrEqual(500_000);
  expect(tree).toBeLessThanOrEqual(1_600_000);
});

test("an engine that does not come is said so, and Run fetches it again", async ({ app, open, page }) => {
  await page.route(ENGINE, (route) => route.abort());
  await open(link("p(a).", "p(X)"));
  await expect(app.find(".trouble").first()).toContainText("The engine could not be loaded");
  await expect(app.editor).toHaveText("p(a).");
  await page.unroute(ENGINE);
  await app.press("Run");
  await expect(app.answers).toHaveText(["p(a)"]);
  await expect(app.nodes).toHaveCount(2);
  await expect(app.find(".trouble")).toHaveCount(0);
});

test("iterations step by buttons and arrow keys, with their tables", async ({ app, open, page }) => {
  await open();
  await expect(app.find(".table .new")).toHaveText(["p(a,b) new", "now complete"]);
  await app.press("Next iteration");
  await expect(app.nodes).toHaveCount(9);
  await expect(app.find(".table .new")).toHaveText(["p(a,c) new"]);
  await page.keyboard.press("ArrowRight");
  await expect(app.nodes).toHaveCount(11);
  await expect(app.find(".summary")).toContainText("is complete, so no further iteration is needed");
  await page.keyboard.press("ArrowLeft");
  await expect(app.nodes).toHaveCount(9);
  await app.press("First iteration");
  await expect(app.nodes).toHaveCount(14);
  await app.press("Last iteration");
  await expect(app.nodes).toHaveCount(11);
});

test("an edit is evaluated, and undefined is not shown as true", async ({ app, open }) => {
  await open();
  await app.write(read("tests/cases/game.pl"));
  await expect(app.find('.answers [data-truth="true"] code')).toHaveText(["win(c)", "win(f)"]);
  await expect(app.find('.answers [data-truth="undefined"] .verdict')).toHaveText(Array(3).fill("undefined"));
  await app.query.fill("win(d)");
  await expect(app.verdict).toHaveText("false");
});

test("a syntax error is marked in its place, and the last tree stays", async ({ app, open }) => {
  await open();
  await app.write("p('😀', a b).");
  await expect(app.find(".diagnostics .error")).toContainText("a comma or an operator is missing");
  await expect(app.find(".cm-lintRange-error")).toHaveText("b");
  await expect(app.find(".stale [data-node]")).toHaveCount(14);
  await app.write("p(a,b).");
  await expect(app.nodes).toHaveCount(2);
  await expect(app.find(".stale")).toHaveCount(0);
});

test("an endless program shows progress, leaves the page working, and stops", async ({ app, open }) => {
  await open();
  await app.write(ENDLESS, "p");
  await expect(app.find(".progress")).toContainText("steps");
  await app.press("Stop");
  await expect(app.find(".headline")).toContainText("Stopped");
  await app.press("Run");
  await expect(app.find(".progress")).toContainText("steps");
  await app.write("p.");
  await expect(app.verdict).toHaveText("true");
});

test("a limit is named, and is not false", async ({ app, open }) => {
  await open(link("d(X) :- d(f(X,X)).", "d(a)"));
  await expect(app.verdict).toHaveText("unknown");
  await expect(app.find(".diagnostics")).toContainText("stopped at the limit of");
  await expect(app.button("Raise the limits").first()).toBeVisible();
});

test("a reload restores the draft, and a lesson leaves it alone", async ({ app, open, page }) => {
  await open();
  await app.write("mine(1).", "mine(X)");
  await app.choose("Selection", "safe");
  await page.reload();
  await expect(app.answers).toHaveText(["mine(1)"]);
  await expect(page.getByLabel("Selection")).toHaveValue("safe");
  await app.choose("Lesson", "lesson:barber");
  await expect(app.editor).toContainText("shaves");
  await app.choose("Lesson", "own");
  await expect(app.editor).toHaveText("mine(1).");
  await app.press("Reset");
  await expect(app.nodes).toHaveCount(14);
  await app.press("Undo");
  await expect(app.editor).toHaveText("mine(1).");
});

test("a worker that has finished serves the next edit", async ({ app, open, page }) => {
  await page.addInitScript(() => {
    const terminate = Worker.prototype.terminate;
    Worker.prototype.terminate = function () {
      Reflect.set(window, "ended", Reflect.get(window, "ended") + 1);
      terminate.call(this);
    };
  });
  await open(link("p(1). p(2). p(3). p(4).", "p(X)"));
  await page.evaluate(() => Reflect.set(window, "ended", 0));
  for (const number of [1, 2, 3, 4]) {
    await app.query.fill(`p(${number})`);
    await expect(app.node(0)).toContainText(`p(${number})`);
    await app.settled();
  }
  expect(await page.evaluate("ended")).toBe(0);
});

test("a worker that dies is reported and replaced", async ({ app, open, page, errors }) => {
  await page.addInitScript(() => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message) {
      post.call(
        this,
        Reflect.get(window, "garble") && message instanceof Uint8Array ? new Uint8Array([99]) : message,
      );
    };
  });
  await open();
  await page.evaluate(() => Reflect.set(window, "garble", true));
  await app.write("kept.", "kept");
  await expect(app.find(".headline")).toContainText("The engine stopped unexpectedly");
  await app.settled();
  await page.evaluate(() => Reflect.set(window, "garble", false));
  await app.press("Run");
  await expect(app.answers).toHaveText(["kept"]);
  expect(errors.splice(0).filter((error) => !error.includes("not a request"))).toEqual([]);
});

test("500,000 answers are listed, a few at a time", async ({ app, open }) => {
  await open(link("", "between(1,500000,X)"));
  await expect(app.find(".counts")).toHaveText("10 answers so far");
  await app.press("All");
  await expect(app.find(".counts")).toHaveText("500,000 answers");
  await expect(app.answers).toHaveCount(8);
  await app.find(".long").evaluate((list) => list.scrollTo(0, list.scrollHeight));
  await expect(app.answers.last()).toHaveText("between(1,500000,500000)");
  await app.find(".long").scrollIntoViewIfNeeded();
  await expect(app.bindings.last()).toBeInViewport();
  await app.query.fill("between(1,400,X)");
  await app.settled();
  await app.press("All");
  await expect(app.bindings.first()).toHaveText("X = 1");
});

test("a chain of a million negations runs in the worker", async ({ app, open }) => {
  await open(link("even(0). even(N) :- N > 0, M is N-1, \\+ even(M).", "even(1000000)"));
  await expect(app.verdict).toHaveText("true");
});

test("the tree pans, zooms and fits by mouse, keys and touch @chromium", async ({ app, open, page }) => {
  await open();
  const box = async () => (await app.node(0).boundingBox()) ?? { x: 0, width: 0 };
  const start = await box();
  await page.mouse.move(500, 400);
  await page.mouse.down();
  await page.mouse.move(560, 400, { steps: 3 });
  await page.mouse.up();
  expect((await box()).x).toBeCloseTo(start.x + 60, 0);
  await page.keyboard.press("Shift+ArrowRight");
  expect((await box()).x).toBeCloseTo(start.x - 20, 0);
  await page.mouse.wheel(0, -200);
  await expect.poll(async () => (await box()).width).toBeGreaterThan(start.width * 1.2);
  await page.keyboard.press("0");
  expect(await box()).toEqual(start);
  const session = await page.context().newCDPSession(page);
  const fingers = (gap: number) => [-gap, gap].map((dx, id) => ({ x: 850 + dx, y: 200, id }));
  await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: fingers(50) });
  await session.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: fingers(100) });
  await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await expect.poll(async () => (await box()).width / start.width).toBeCloseTo(2, 0);
});

test("it fits 360 px", async ({ app, open, page }) => {
  await page.setViewportSize({ width: 360, height: 700 });
  await open("lesson=paper-example");
  await app.press("Why? p(a,b)");
  await app.press("Compare");
  await app.press("Step by node");
  await expect(app.find(".proof")).toBeVisible();
  expect(await app.find(".app").evaluate((root) => root.scrollWidth)).toBeLessThanOrEqual(360);
});

import { strFromU8, unzipSync } from "fflate";
import { expect, link, test } from "./support.ts";

const PROGRAM = "thé('le café').\r\n?- thé(X).";

test("files open in any encoding, by the button or by a drop", async ({ app, open, page }) => {
  await open();
  const forms = [
    Buffer.from(`\uFEFF${PROGRAM}`, "utf16le"),
    Buffer.from(PROGRAM, "latin1"),
    Buffer.from(PROGRAM.normalize("NFD")),
  ];
  for (const buffer of forms) {
    await app.find("input[type=file]").setInputFiles({ name: "a.pl", mimeType: "text/plain", buffer });
    await expect(app.answers).toHaveText(["thé('le café')"]);
    await app.press("Undo");
    await expect(app.answers).toHaveText(["p(a,b)", "p(a,c)"]);
  }
  const dataTransfer = await page.evaluateHandle(() => {
    const data = new DataTransfer();
    data.items.add(new File(["dropped.\n?- dropped."], "b.pl"));
    return data;
  });
  await app.editor.dispatchEvent("drop", { dataTransfer });
  await expect(app.answers).toHaveText(["dropped"]);
});

test("a file that is not text is refused, and the program stays", async ({ app, open }) => {
  await open();
  await app
    .find("input[type=file]")
    .setInputFiles({ name: "a.doc", mimeType: "text/plain", buffer: Buffer.from("some\0thing else") });
  await expect(app.find(".notice")).toContainText("not plain text");
  await expect(app.editor).toContainText("e(a,b).");
});

test("Save writes the program with its query", async ({ app, open }) => {
  await open(link("thé(1).", "thé(X)"));
  expect(String(await app.download("Save"))).toBe("thé(1).\n\n?- thé(X).\n");
});

test("the editor completes predicate names and matches brackets", async ({ app, open, page }) => {
  await open(link("ancestor(a,b).\n", "true"));
  await app.editor.press("Control+End");
  await expect(async () => {
    await page.keyboard.press("Shift+Home");
    await page.keyboard.type("anc");
    await expect(page.getByRole("option", { name: "ancestor" })).toBeVisible({ timeout: 1000 });
  }).toPass();
  await page.getByRole("option", { name: "ancestor" }).click();
  await page.keyboard.type("(c,d)");
  await expect(app.editor).toHaveText("ancestor(a,b).ancestor(c,d)");
  await expect(app.find(".cm-matchingBracket")).toHaveText(["(", ")"]);
});

test("the editor colours block comments, and pairs only the brackets of code", async ({
  app,
  open,
  page,
}) => {
  await open(link("p(X).\n\nq(Y). */ r(')', Z)", "true"));
  await expect(app.find(".cm-variable")).toHaveText(["X", "Y", "Z"]);
  await app.editor.press("Control+Home");
  await page.keyboard.type("/*");
  await expect(app.find(".cm-comment")).toHaveText(["/*p(X).", "q(Y). */"]);
  await expect(app.find(".cm-variable")).toHaveText(["Z"]);
  await page.keyboard.press("Control+End");
  await expect(app.find(".cm-matchingBracket")).toHaveText(["(", ")"]);
  await expect(app.find(".cm-string")).toHaveText(["')'"]);
  await page.keyboard.type("]");
  await expect(app.find(".cm-nonmatchingBracket")).toHaveText(["]"]);
});

test("the editor keeps the indentation of a line, and comments a line out", async ({ app, open, page }) => {
  await open(link("p :-\n    q,", "true"));
  const lines = () => app.find(".cm-line").allTextContents();
  await app.editor.press("Control+End");
  for (const key of ["Enter", "r", "Enter", "Backspace", "[", "]", "ArrowLeft", "Enter", "1", "Control+/"])
    await page.keyboard.press(key);
  await expect.poll(lines).toEqual(["p :-", "    q,", "    r", "  [", "  % 1", "  ]"]);
});

test("an iteration is exported in each format", async ({ app, open }) => {
  await open();
  await app.press("Next iteration");
  await app.menu("Export");
  expect(String(await app.download("SVG")).match(/data-node=/g)).toHaveLength(9);
  expect((await app.download("PNG")).subarray(1, 4).toString()).toBe("PNG");
  expect(String(await app.download("TikZ")).match(/\\path\[box\]/g)).toHaveLength(9);
  expect(String(await app.download("DOT")).match(/ -> /g)).toHaveLength(8);
  const { iterations } = JSON.parse(String(await app.download("JSON")));
  expect(iterations).toMatchObject([{ number: 1, nodes: { length: 9 } }]);
});

test("Export stops at the step on show, and makes a build-up with the nodes in fixed places", async ({
  app,
  open,
}) => {
  await open("lesson=paper-example&step=3");
  await app.menu("Export");
  const partial = String(await app.download("SVG"));
  expect(partial.match(/data-node=/g)).toHaveLength(4);
  expect(JSON.parse(String(await app.download("JSON"))).iterations[0].nodes).toHaveLength(4);
  const files = Object.entries(unzipSync(await app.download("SVG steps")));
  expect(files.map(([name]) => name)).toEqual(
    files.map((_, step) => `sltnf-iteration-0-step-${`${step}`.padStart(2, "0")}.svg`),
  );
  expect([files.length, strFromU8(files[3][1])]).toEqual([14, partial]);
  expect(Object.keys(unzipSync(await app.download("PNG steps")))).toHaveLength(14);
  expect(String(await app.download("Beamer"))).toContain("\\only<14->");
  await app.write("дом(я).", "дом(X)");
  await expect(app.node(0)).toContainText("дом(X)");
  await app.download("TikZ");
  await expect(app.find(".notice")).toContainText("LuaLaTeX");
});

test("printing gives every iteration with its tables", async ({ app, open, page }) => {
  await open();
  await page.emulateMedia({ media: "print" });
  await expect(app.find(".handout section h3")).toHaveText(["Iteration 0", "Iteration 1", "Iteration 2"]);
  await expect(app.find(".handout [data-node]")).toHaveCount(14 + 9 + 11);
  await expect(app.find(".handout tr")).toHaveCount(9);
  await expect(app.editor).toBeHidden();
});

test("atoms that look like markup stay text", async ({ app, open, page }) => {
  const atom = `'<img src=x onerror=alert(1)>&lt;"</text>'`;
  await open(link(`${atom}(X) :- \\+ ${atom}(X).`, `${atom}(a)`));
  await expect(app.answers).toHaveText([`${atom}(a)`]);
  await expect(app.node(0)).toContainText(atom);
  for (const panel of ["Why?", "At a glance", "Outline", "Export"]) {
    await (panel === "Export" ? app.menu(panel) : app.press(panel));
    await expect(app.find(".panel :is(code, h3)").first()).toBeVisible();
    await expect(app.find("img")).toHaveCount(0);
  }
  const svg = String(await app.download("SVG"));
  const title = await page.evaluate(
    (svg) => new DOMParser().parseFromString(svg, "image/svg+xml").querySelector("title")?.textContent,
    svg,
  );
  expect(title).toContain(atom);
});

const EXAMPLES = "small(1).\nsmall(2).\n/** <examples>\n?- small(N).\n?- small(3).\n*/\n";
const DECLARED = "?- dynamic(stock/2).\n?- op(200, xfy, of).\nstock(box of nails, 3).\n";

for (const how of ["opened", "pasted"]) {
  test(`a file that is ${how} gets the query that the command line would run`, async ({ app, open }) => {
    await open();
    for (const [text, answers] of [
      [EXAMPLES, ["small(1)", "small(2)"]],
      [`${DECLARED}?- stock(What, 3).`, ["stock(box of nails,3)"]],
      [`${DECLARED}?- stock(_, N),\n   N > 2. % on two lines`, ["stock(box of nails,3), 3>2"]],
      // These state no query, so the field keeps its own.
      [DECLARED, ["1<2"]],
      ["p.\n/*\n?- p.\n*/", ["1<2"]],
    ] as const) {
      await app.query.fill("1 < 2");
      await expect(app.answers).toHaveText(["1<2"]);
      const file = { name: "a.pl", mimeType: "text/plain", buffer: Buffer.from(text) };
      if (how === "opened") await app.find("input[type=file]").setInputFiles(file);
      else await app.write(text);
      await expect(app.editor).toHaveText(text.replaceAll("\n", ""));
      await app.settled();
      await expect(app.answers).toHaveText([...answers]);
    }
  });
}

test("the field keeps its query while the program's own stays the same", async ({ app, open }) => {
  await open(link("p(1).\n?- p(X).", "p(2)"));
  await app.write("p(1). p(2).\n?- p(X).");
  await app.settled();
  await expect(app.answers).toHaveText(["p(2)"]);
  expect(String(await app.download("Save"))).toBe("p(1). p(2).\n?- p(2).");
  await app.write(DECLARED, "stock(X, N)");
  await app.settled();
  expect(String(await app.download("Save"))).toBe(`${DECLARED}\n?- stock(X, N).\n`);
});

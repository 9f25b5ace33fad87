// A course's setting: the comment `% sltnf: evaluation=…`.

import { expect, link, Playground, test } from "./support.ts";

/** `p(X)` flounders under `auto`, and is false in Prolog. */
const PROGRAM = "q(a).\np(X) :- \\+ q(X).\n";
const PROLOG = "% sltnf: evaluation=prolog\n";
const VERDICTS = { auto: "floundered", prolog: "false" };

/** The switch and the result agree on the evaluation. */
async function expectRan(app: Playground, evaluation: keyof typeof VERDICTS) {
  await expect(app.button(evaluation === "auto" ? "Tabling" : "Prolog")).toHaveAttribute(
    "aria-pressed",
    "true",
  );
  await expect(app.verdict).toHaveText(VERDICTS[evaluation]);
}

test("the comment sets the evaluation while it is there", async ({ app, open }) => {
  await open(link(PROGRAM, "p(X)"));
  await expectRan(app, "auto");
  await app.write(PROLOG + PROGRAM);
  await expectRan(app, "prolog");
  await expect(app.find(".canvas")).toHaveAttribute("aria-label", /The prolog tree/);
  await app.write(`% sltnf: evaluation=swi\n${PROGRAM}`);
  await expectRan(app, "auto");
  await expect(app.find(".warnings")).toContainText("there is no evaluation swi");
  await expect(app.find(".cm-lintRange-warning").first()).toHaveText("evaluation=swi");
});

test("a choice of auto wins over the comment, also in a draft, a link and a snippet", async ({
  app,
  open,
  page,
  site,
}) => {
  await open(link(PROLOG + PROGRAM, "p(X)"));
  await app.button("Tabling").press("Enter");
  await expectRan(app, "auto");
  await expect(app.button("Tabling")).toBeFocused();
  await expect(app.find(".ahead > .evaluation")).toContainText(
    "evaluation=prolog is ignored, because Prolog or Tabling was chosen with the switch",
  );
  await page.reload();
  await expectRan(app, "auto");
  await app.menu("Embed");
  site.pages.set("/own.html", await page.getByRole("textbox", { name: "Element snippet" }).inputValue());
  await open(await app.shared());
  await expectRan(app, "auto");
  await page.goto(`${site.origin}/own.html`);
  await expectRan(new Playground(page.locator("sltnf-playground")), "auto");
});

test("the auto of an older draft is no choice", async ({ app, open, page }) => {
  const document = { program: PROGRAM, query: "p(X)", method: "sltnf", rule: "leftmost", evaluation: "auto" };
  await page.addInitScript(
    (text) => origin !== "null" && localStorage.setItem("sltnf:draft:own", text),
    JSON.stringify({ version: 1, document }),
  );
  await open();
  await expectRan(app, "auto");
  await app.write(PROLOG + PROGRAM);
  await expectRan(app, "prolog");
});

test("an element follows the comment of its file, and an exercise that of its solution", async ({
  app,
  home,
  page,
  site,
}) => {
  const show = async (element: string) => {
    site.pages.set("/course.html", `<script type="module" src="${home}embed.js"></script>${element}`);
    await page.goto(`${site.origin}/course.html`);
  };
  site.pages.set("/file.pl", PROLOG + PROGRAM);
  await show('<sltnf-playground src="file.pl" query="p(X)"></sltnf-playground>');
  await expectRan(app, "prolog");
  await show(`<sltnf-playground query="p(X)">q(a).<sltnf-goal expect="solution">p(X)</sltnf-goal>
    <sltnf-solution hidden>${PROLOG + PROGRAM}</sltnf-solution></sltnf-playground>`);
  await app.write(`% sltnf: evaluation=auto\n${PROGRAM}`);
  await expect(app.find(".ahead > .evaluation")).toContainText("because the exercise sets the evaluation");
  await expectRan(app, "prolog");
  await expect(app.find(".exercise")).toHaveAttribute("data-passed");
});

test("the author of an exercise is told of a bad comment in the solution", async ({ app, open, page }) => {
  await open(link(PROGRAM, "p(X)"));
  await app.menu("Embed");
  await app.press("Write an exercise");
  await page.getByRole("textbox", { name: "Goals" }).fill("p(X)");
  const solution = page.getByRole("textbox", { name: "Solution" });
  await solution.fill(`% sltnf: evaluation=swi\n${PROGRAM}`);
  await expect(app.find(".side")).toContainText("Line 1 of the solution: there is no evaluation swi");
  await solution.fill(PROLOG + PROGRAM);
  await expectRan(app, "prolog");
});

// Constraints in Prolog's tree.

import { expect, expectAccessible, link, test } from "./support.ts";

const PROGRAM = ":- use_module(library(clpfd)).";
const QUERY = "[X,Y,Z] ins 1..3, all_different([X,Y,Z]), X+Y #= 4, label([X,Y,Z])";

test("a tree shows domains, the choices of labeling, and the variable with no value left", async ({
  app,
  open,
  page,
}) => {
  await open(`${link(PROGRAM, QUERY)}&evaluation=prolog`);
  await expect(app.node(1).locator(".narrowed")).toHaveText(["X ∈ 1..3", "Y ∈ 1..3", "Z ∈ 1..3"]);
  await expect(app.find(".canvas .edge").filter({ hasText: "X = 1 → Y=3, Z=2" })).toHaveCount(1);
  await expect(app.node(5).locator(".removed")).toHaveText(["1", "3"]);
  await expect(app.node(6).locator(".emptied")).toHaveText("X ∈ ∅");
  await expect(app.find(".legend")).toContainText("removed values");

  await app.node(5).click();
  await expect(app.find(".inspector")).toContainText("X in 2..3 (removed 1)");
  await app.node(6).click();
  await expect(app.find(".inspector")).toContainText("No value is left for X");
  for (const colorScheme of ["light", "dark"] as const) {
    await page.emulateMedia({ colorScheme });
    await expectAccessible(page);
  }
});

test("saved answers keep the constraints that they rest on", async ({ app, open }) => {
  await open(link(PROGRAM, "between(1,150,N), X #> N"));
  await app.press("All");
  const lines = String(await app.download("Save all")).split("\n");
  expect(lines[149]).toBe("between(1,150,150), _A#>150 where _A in 151..sup");
});

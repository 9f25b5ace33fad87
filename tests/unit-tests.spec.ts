// The list of results that `run_tests` gives.

import { expect, expectAccessible, link, test } from "./support.ts";

const PROGRAM = `half(X, H) :- H is X // 2.
:- begin_tests(half).
test(even) :- half(8, 4).
test(odd, H == 4) :- half(7, H).
test(later, blocked(unwritten)) :- half(a, _).
:- end_tests(half).`;

test("each unit test is listed with its outcome, its place and its reason", async ({ app, open, page }) => {
  await open(link(PROGRAM, "run_tests"));
  const rows = app.result.getByRole("list", { name: "Tests" }).getByRole("listitem");
  await expect(app.verdict).toHaveText("false");
  await expect(rows.locator(".verdict")).toHaveText(["passed", "failed", "skipped"]);
  await expect(rows.nth(1).locator(".hint")).toHaveText("H==4 does not hold for H = 3");
  await expect(app.find(".counts")).toHaveText("1 of 3 tests failed");
  await expect(app.output).toBeHidden();
  await app.result.getByText("Output of the tests").click();
  await expect(app.output).toContainText("Tests: 1 passed, 1 failed, 1 skipped.");
  await expectAccessible(page);
  await rows.nth(1).getByRole("button", { name: "line 4" }).click();
  await page.keyboard.type("% ");
  await expect(app.find(".cm-line").nth(3)).toHaveText("% test(odd, H == 4) :- half(7, H).");
  await expect(rows.locator(".verdict")).toHaveText(["passed", "skipped"]);
});

test("Why? explains the goal of a unit test", async ({ app, open }) => {
  await open(link(PROGRAM, "run_tests"));
  await app.press("Why? half:odd");
  await expect(app.root.getByRole("textbox", { name: "Goal to explain" })).toHaveValue("half(7,H)");
  await expect(app.root.getByText("half(7,3)").first()).toBeVisible();
});

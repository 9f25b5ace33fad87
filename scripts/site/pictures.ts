// Takes the pictures in docs/pictures, and the icons of an installed copy.

import { readFileSync } from "node:fs";
import { chromium } from "@playwright/test";
import { launchOptions } from "./browser.ts";
import { serve } from "./server.ts";

const GAME = `:- dynamic at/1.
at(hall).
door(hall, kitchen).
play :- at(P), writeln(in(P)),
    read(C), do(C), play.
do(go(Q)) :- at(P), door(P, Q), !,
    retract(at(P)), assertz(at(Q)).
do(_) :- writeln('No way.').
`;

const site = await serve({ "/": "dist" });
const browser = await chromium.launch(launchOptions);
const page = await browser.newPage({ viewport: { width: 1366, height: 820 }, reducedMotion: "reduce" });
const press = (name: string): Promise<void> =>
  page.getByRole("button", { name, exact: true }).first().click();

async function picture(
  name: string,
  address: string,
  arrange: () => Promise<unknown> = async () => {},
): Promise<void> {
  await page.goto("about:blank");
  await page.goto(`${site.origin}/${address}`);
  await page.locator(".app:not([data-busy])").first().waitFor();
  await arrange();
  await page.mouse.move(0, 0);
  await page.waitForTimeout(1000);
  await page.screenshot({ path: `docs/pictures/${name}.png` });
}

await picture("first-screen", "");
await picture("lesson", "#lesson=backtracking", () => press("Continue"));
await picture("steps", "#lesson=left-recursion&iteration=1&step=4");
await picture("inspect", "#lesson=paper-example", () => page.locator('[data-node="12"]').click());
await picture("practice", "#lesson=left-recursion", async () => {
  await press("Practice");
  for (const reply of ["A clause", "C₁", "older", "It loops", "N₀", "C₂", "A clause", "C₂"]) {
    await page.locator("[data-choice]").filter({ hasText: reply }).first().click();
    await page.locator(".app:not([data-busy]) [data-feedback]").waitFor();
  }
});
await picture("cut", "#lesson=green-cut&query=grade(55,Grade),write(Grade)");
await picture("conversation", `#evaluation=prolog&program=${encodeURIComponent(GAME)}`, async () => {
  await page.getByRole("textbox", { name: "Query" }).click();
  for (const line of ["at(Where)", "play", "go(kitchen)", "go(cellar)"]) {
    await page.keyboard.type(`${line}\n`);
    await page.locator(".app:not([data-busy])").waitFor();
  }
});
await picture("forest", "#lesson=paper-example&method=slg", () => page.locator('[data-node="12"]').click());
await picture("fixpoint", "#lesson=alternating-fixpoint&fixpoint", () => press("win(b) is not in stage 3"));
const program = (text: string): string => `#program=${encodeURIComponent(text)}`;
await picture("unify", `${program("")}&query=${encodeURIComponent("p(X,g(X),b) = p(a,Y,Z)")}&unify&step=3`);
await picture("terms", `${program(readFileSync("tests/pictures/telescope.pl", "utf8"))}&render`);
await picture("proof", "#lesson=win-game&proof=win(a)");
await picture("rounds", "#lesson=left-recursion&rounds&step=3");
await picture("stable", `${program("p :- \\+ q.\nq :- \\+ p.\nr :- p.\nr :- q.\n?- r.")}&stable`);
await picture("why", "#lesson=barber", () => press("Why? shaves(barber,barber)"));
await picture("compare", "#lesson=repair-undefined-answers", async () => {
  await press("Compare");
  await page.getByLabel("Compared with").selectOption("published");
});
await picture("glance", "#theme=dark&lesson=paper-example", () => press("At a glance"));
await picture("large-tree", "#lesson=fibonacci&query=fib(11,F)", async () => {
  await press("Search and fold");
  await page.getByRole("searchbox").fill("fib(2,");
  await press("Next match");
});
await picture("present", "#lesson=paper-example&present&step=8");
await picture("my-work", "#lesson=lists", async () => {
  const editor = page.getByRole("textbox", { name: "Program", exact: true });
  await editor.fill("last([X], X).");
  await page.getByLabel("Lesson").selectOption("own");
  await page.locator(".lesson").waitFor({ state: "detached" });
  for (const program of [
    "likes(ann, tea).",
    "likes(ann, coffee).\nlikes(bob, tea).",
    "likes(_, water).\n?- likes(ann, X).",
  ])
    await editor.fill(program);
  await press("My work");
  await page.getByLabel("Name").fill("Week 1");
  await page.locator(".works summary").first().click();
});
await picture("exercise", "course/#reach", async () => {
  // Elements grow as they start, which moves the exercise.
  await page.locator("#drinks .app:not([data-busy])").waitFor();
  await page.locator("#reach").evaluate((element) => element.scrollIntoView({ block: "center" }));
});
for (const size of [192, 512]) {
  await page.setViewportSize({ width: size, height: size });
  await page.goto(`${site.origin}/icon.svg`);
  await page.screenshot({ path: `static/icon-${size}.png`, omitBackground: true });
}
await browser.close();
site.close();

import { defineConfig } from "@playwright/test";
import { launchOptions, onPath } from "../scripts/site/browser.ts";

export default defineConfig({
  outputDir: "../target/playwright",
  reporter: "list",
  forbidOnly: true,
  workers: 1,
  // Generous, since no test is about speed.
  timeout: 120_000,
  expect: { timeout: 30_000 },
  // A service worker would answer for the server, whose failures some tests stage. Its own tests allow it.
  use: { viewport: { width: 1366, height: 800 }, actionTimeout: 30_000, serviceWorkers: "block" },
  projects: [
    { name: "chromium", testIgnore: /(webkit|sites)\.spec/, use: { launchOptions } },
    {
      // The system's Firefox, over WebDriver BiDi. Later releases of Playwright need commands that its ESR lacks.
      name: "firefox",
      testMatch: /(page|conversation|links|practice|exercises|offline|work)\.spec/,
      grepInvert: /@chromium/,
      use: {
        browserName: "firefox",
        channel: "moz-firefox",
        launchOptions: { executablePath: onPath("firefox-esr") ?? onPath("firefox") },
      },
    },
    { name: "webkit", testMatch: "webkit.spec.ts" },
    ...(process.env.SLTNF_SITES
      ? [{ name: "sites", testMatch: "sites.spec.ts", use: { launchOptions } }]
      : []),
  ],
});

import { defineConfig } from "@playwright/test";
import { launchOptions } from "../scripts/site/browser.ts";

export default defineConfig({
  outputDir: "../target/playwright",
  reporter: "list",
  forbidOnly: true,
  workers: 1,
  // Generous, since no test is about speed.
  timeout: 120_000,
  expect: { timeout: 30_000 },
  // A service worker would answer for the server, whose failures some tests stage. Its own tests allow it.
  use: {
    launchOptions,
    viewport: { width: 1366, height: 800 },
    actionTimeout: 30_000,
    serviceWorkers: "block",
  },
});

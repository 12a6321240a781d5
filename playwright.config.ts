import { defineConfig } from "@playwright/test";
import { chromiumPath } from "./scripts/browsers.js";

export default defineConfig({
  testDir: "tests/browser",
  // The page itself uses every core.
  workers: 1,
  // The limits are generous, since tests wait for states and never measure time.
  timeout: 240_000,
  expect: { timeout: 90_000 },
  reporter: "list",
  use: {
    // Only the tests of offline use want requests answered from a cache.
    serviceWorkers: "block",
    viewport: { width: 1440, height: 900 },
    launchOptions: { executablePath: chromiumPath(), args: ["--disable-quic"] },
  },
});

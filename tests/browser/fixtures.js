import { test as base, expect } from "@playwright/test";
import { serveSite } from "../../scripts/server.js";

export { expect };

/** Every test also fails on a console error, an uncaught exception, or a request to another origin. */
export const test = base.extend({
  site: [
    async ({ browser: _ }, use) => {
      const site = await serveSite({ path: "/some/folder/" });
      await use(site.url);
      site.close();
    },
    { scope: "worker" },
  ],
  baseURL: ({ site }, use) => use(site),
  faults: [
    async ({ context, site }, use) => {
      const faults = [];
      context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
      context.on("weberror", (error) => faults.push(error.error().message));
      context.on("request", (request) => {
        if (request.url().startsWith("http") && !request.url().startsWith(site)) faults.push(request.url());
      });
      await use(faults);
      expect(faults).toEqual([]);
    },
    { auto: true },
  ],
});

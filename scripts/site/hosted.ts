// Finishes the site for a static host: its policy, and the service worker that keeps it for offline use.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { type Plugin, transformWithOxc } from "vite";
import { withPolicy } from "./policy.ts";

const SERVICE_WORKER = "www/offline/service-worker.ts";

/** This applies only to builds, since the development server injects styles inline. */
export const hosted: Plugin = {
  name: "hosted",
  apply: "build",
  enforce: "post",
  transformIndexHtml: (html) =>
    withPolicy(html, { script: "'self'", style: "'self'", worker: "'self' blob:", connect: "'self'" }),
  async generateBundle(_, bundle) {
    const assets = Object.keys(bundle)
      .filter((name) => name.startsWith("assets/"))
      .sort();
    const constants = {
      FILES: assets,
      VERSION: createHash("sha256").update(String(assets)).digest("hex").slice(0, 16),
    };
    const { code } = await transformWithOxc(readFileSync(SERVICE_WORKER, "utf8"), SERVICE_WORKER);
    const script = code.replace(/^export \{\};$/m, "");
    const source = `const { FILES, VERSION } = ${JSON.stringify(constants)};\n${script}`;
    this.emitFile({ type: "asset", fileName: "service-worker.js", source });
  },
};

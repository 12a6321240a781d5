// Under the development server, compiles the engine again when its source changes, and reloads the page.
import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Plugin } from "vite";

export const rebuildingRust: Plugin = {
  name: "rebuilding-rust",
  apply: "serve",
  configureServer({ watcher, ws, environments }) {
    let lastBuild = Promise.resolve();
    async function rebuild() {
      const build = spawn(process.execPath, ["scripts/tasks.js", "engine"], { stdio: "inherit" });
      const [status] = await once(build, "exit");
      if (status !== 0) return;
      // The bindings are not watched, or the page would reload while they are half written.
      environments.client.moduleGraph.invalidateAll();
      ws.send({ type: "full-reload" });
    }
    watcher.on("all", (_, file) => {
      if (/[\\/]src[\\/].*\.rs$/.test(file)) lastBuild = lastBuild.then(rebuild);
    });
  },
};

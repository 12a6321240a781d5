import { readFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { initSync, kernelErrors } from "../../www/pkg/poolcast.js";

test("the fast kernels match the plain ones in the WebAssembly build too", () => {
  initSync({ module: readFileSync(new URL("../../www/pkg/poolcast_bg.wasm", import.meta.url)) });
  const kernels = JSON.parse(kernelErrors());
  expect(kernels.length).toBeGreaterThan(3);
  for (const [name, error, allowed] of kernels) expect(error, name).toBeLessThanOrEqual(allowed);
});

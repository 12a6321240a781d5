// Finds or installs the browser that the tests drive.
import { existsSync } from "node:fs";
import { aptGet, stop, which } from "./shell.js";

const MAC_CHROME = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";

function installed() {
  const onPath = which("chromium", "chromium-browser", "google-chrome", "chrome");
  return process.env.CHROMIUM ?? onPath ?? [MAC_CHROME].find(existsSync);
}

export function chromiumPath() {
  if (!installed() && which("apt-get")) {
    aptGet("update");
    aptGet("install", "chromium", "fonts-liberation");
  }
  return installed() ?? stop("The browser tests need Chromium or Chrome. Install one, or set CHROMIUM to its path.");
}

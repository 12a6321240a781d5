// Finds the browsers that the tests drive, and installs Debian's where that is allowed.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { aptInstall, aptUpdate, say, stop, which } from "./shell.js";

const ON_PATH = ["chromium", "chromium-browser", "google-chrome", "chrome", "microsoft-edge", "msedge"];
const ON_WINDOWS = [
  "Google/Chrome/Application/chrome.exe",
  "Chromium/Application/chrome.exe",
  "Microsoft/Edge/Application/msedge.exe",
];
const ON_MACOS = ["Google Chrome", "Chromium", "Microsoft Edge"].map((name) => `${name}.app/Contents/MacOS/${name}`);

const isCi = !["", "0", "false"].includes(process.env.CI ?? "");

/**
 * Chrome, Chromium or Edge where the installers of Windows and macOS put them, for all users or for one.
 * @param {string} platform @param {Record<string, string | undefined>} env
 */
export function installedChromium(platform, env) {
  const isWindows = platform === "win32";
  const folders = isWindows
    ? [env.PROGRAMFILES, env["PROGRAMFILES(X86)"], env.LOCALAPPDATA]
    : [env.HOME && join(env.HOME, "Applications"), "/Applications"];
  const programs = isWindows ? ON_WINDOWS : ON_MACOS;
  const paths = programs.flatMap((program) => folders.flatMap((folder) => (folder ? [join(folder, program)] : [])));
  return paths.find(existsSync);
}

function findChromium() {
  return process.env.CHROMIUM || (which(...ON_PATH) ?? installedChromium(process.platform, process.env));
}

export function chromiumPath() {
  return findChromium() ?? stop("Chromium, Chrome or Edge is needed. Install one, or set CHROMIUM to its path.");
}

export function firefoxPath() {
  return which("firefox-esr", "firefox");
}

/** WebKitGTK has no headless mode, so it needs a virtual screen too. */
export function webKitDriverPath() {
  return which("xvfb-run") && which("WebKitWebDriver");
}

const OTHER_BROWSERS = [
  { name: "Firefox", find: firefoxPath, packages: ["firefox-esr"] },
  { name: "WebKit", find: webKitDriverPath, packages: ["webkit2gtk-driver", "xvfb", "xauth"] },
];

/** @param {string} reason @param {string[]} packages */
function install(reason, packages) {
  aptUpdate(`${reason}, so it will be installed from the packages ${packages.join(", ")}`);
  aptInstall(packages);
}

/** Ends the script if there is no such browser and none can be installed. */
export function setUpChromium() {
  if (!findChromium() && which("apt-get")) {
    say("to use a browser of your own instead, stop here and set CHROMIUM to the path of Chromium, Chrome or Edge");
    install("The page is tested in Chromium, which was not found", ["chromium", "fonts-liberation"]);
  }
  chromiumPath();
}

/** Only CI installs these browsers. On a person's computer their journeys are skipped instead. */
export function setUpOtherBrowsers() {
  for (const { name, find, packages } of OTHER_BROWSERS) {
    if (find()) continue;
    if (isCi && which("apt-get")) install(`CI also tests the page in ${name}, which was not found`, packages);
    else say(`${name} was not found, so its test will be skipped (Debian has it in ${packages.join(", ")})`);
  }
}

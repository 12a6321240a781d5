// Scores the methods on the real tables in ../shared/data, and prints Markdown tables.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root, stop } from "../scripts/shell.js";
import { COMMAND } from "./native.js";
import { fixed, printTable } from "./print.js";

const DATA = join(root, "../shared/data");
const RESULTS = join(root, "target/bench/skill");

/** @type {{ name: string, lead: number, window: number, poolWindow?: number }[]} */
const SETS = [
  { name: "wind-ireland", lead: 48, window: 60 },
  { name: "wind-virginia", lead: 42, window: 100 },
  { name: "precip-ireland", lead: 48, window: 70 },
  { name: "precip-east-africa", lead: 24, window: 55 },
  { name: "precip-uwme", lead: 48, window: 20 },
  { name: "temperature-uwme", lead: 48, window: 25, poolWindow: 15 },
];

/** Each scored forecast of a study. @param {(typeof SETS)[number]} set @param {string[]} flags */
function study({ name, lead, window }, ...flags) {
  const given = [`--lead-hours=${lead}`, `--window=${window}`, `--out=${RESULTS}`, ...flags];
  execFileSync(COMMAND, ["run", join(DATA, `${name}.csv`), ...given], { stdio: "pipe" });
  const rows = readFileSync(join(RESULTS, "forecasts.csv"), "utf8").trim().split("\n").slice(1);
  const scored = rows.map((row) => row.split(",")).filter((cells) => cells[4]);
  return scored.map(([date = "", , method = "", , crps]) => ({ date, method, crps: Number(crps) }));
}

/** @param {ReturnType<typeof study>} forecasts @param {string} method */
function mean(forecasts, method) {
  const own = forecasts.filter((forecast) => forecast.method === method);
  return own.reduce((sum, { crps }) => sum + crps, 0) / own.length;
}

/** The best of the paper's methods, and the share by which `auto` scores lower. @param {ReturnType<typeof study>} forecasts */
function autoGain(forecasts) {
  const papers = [...new Set(forecasts.map(({ method }) => method))].filter((method) => method !== "auto");
  const [best = ""] = papers.sort((a, b) => mean(forecasts, a) - mean(forecasts, b));
  return { best, gain: 1 - mean(forecasts, "auto") / mean(forecasts, best) };
}

const percent = (/** @type {number} */ share) => (Number.isFinite(share) ? `${fixed(100 * share, 1)}%` : "–");

if (!existsSync(DATA)) stop("The real tables are read from ../shared/data, which is absent.");
const METHODS = "raw normal tn ln csg gev mixture switching lp lp-pi slp blp bm bmc auto".split(" ");
const EXTRAS = { wind: ",mixture,switching", precip: ",mixture" };
const results = SETS.map((set) => {
  const extras = Object.entries(EXTRAS).find(([kind]) => set.name.startsWith(kind))?.[1];
  const forecasts = study(set, `--methods=${extras ? `lp,lp-pi,slp,blp,bm,bmc,auto${extras}` : "normal,auto"}`);
  const dates = [...new Set(forecasts.map(({ date }) => date))];
  const middle = dates[Math.ceil(dates.length / 2)] ?? "";
  const parts = [
    forecasts.filter(({ date }) => date < middle),
    forecasts.filter(({ date }) => date >= middle),
    forecasts,
  ];
  return { set, forecasts, gains: parts.map(autoGain) };
});

const scores = METHODS.map((method) => [
  `\`${method}\``,
  ...results.map(({ forecasts }) => fixed(mean(forecasts, method), 3)),
]);
printTable(["mean CRPS", ...SETS.map(({ name }) => name)], scores);

const average = [0, 1, 2].map(
  (part) => results.reduce((sum, { gains }) => sum + (gains[part]?.gain ?? 0), 0) / SETS.length,
);
printTable(
  ["gain of `auto` over the best other method", "earlier half", "later half", "all dates"],
  [
    ...results.map(({ set, gains }) => [set.name, ...gains.map(({ best, gain }) => `${percent(gain)} (\`${best}\`)`)]),
    ["mean", ...average.map(percent)],
  ],
);

const losses = SETS.map((set) => {
  const loss = (/** @type {string[]} */ ...flags) => {
    const forecasts = study({ ...set, window: set.poolWindow ?? set.window }, "--methods=lp,bmc", ...flags);
    return percent(mean(forecasts, "bmc") / mean(forecasts, "lp") - 1);
  };
  return [
    set.name,
    loss(),
    loss("--bmc-identity-share=0"),
    set.name.startsWith("precip") ? loss("--dry-days=stop-gap") : "–",
  ];
});
printTable(["CRPS of `bmc` above `lp`", "default", "wide prior alone", "stop-gap for dry days"], losses);

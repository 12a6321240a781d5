import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../scripts/shell.js";
import { done, open, QUICK, scores, show, status } from "./actions.js";
import { expect, test } from "./fixtures.js";

const SETTINGS = { "settings.json": JSON.stringify({ ...QUICK, window: 10 }) };
const SHARED = join(root, "../shared/inputs/grib");
const DAYS = 60;
const MEMBERS = [0, 1, 2, 3];

const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");
const dateOf = (day) => new Date(Date.UTC(2021, 2, 1 + day));

function section(number, ...parts) {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from([number]), ...parts]);
  bytes.writeUInt32BE(bytes.length);
  return bytes;
}

/** A member's temperature at 2 m after 24 hours, on 4 columns from 6 to 12 °E and 3 rows from 52 to 48 °N. */
function message(run, member, kelvinAbove256) {
  const date = Buffer.from([run.getUTCMonth() + 1, run.getUTCDate()]);
  const earth = `06 ${"ff".repeat(15)}`;
  const corners = "00000000 ffffffff 03197500 005b8d80 00 02dc6c00 00b71b00 ffffffff ffffffff 00";
  const values = Buffer.alloc(12);
  const pointOfFrankfurt = 5;
  values[pointOfFrankfurt] = kelvinAbove256;
  const bytes = Buffer.concat([
    hex("47524942 0000 00 02 0000000000000000"),
    section(1, hex("0007 0000 02 01 01 07e5"), date, hex("000000 00 01")),
    section(3, hex(`00 0000000c 00 00 0000 ${earth} 00000004 00000003 ${corners}`)),
    section(
      4,
      hex("0000 0001 00 00 000000000000 01 00000018 67 00 00000002 ffffffffffff 03"),
      Buffer.from([member, 4]),
    ),
    section(5, hex("0000000c 0000 43800000 0000 0000 08 00")),
    section(6, hex("ff")),
    section(7, values),
    Buffer.from("7777"),
  ]);
  bytes.writeBigUInt64BE(BigInt(bytes.length), 8);
  return bytes;
}

const cases = Array.from({ length: DAYS }, (_, day) => {
  const truth = 20 + Math.round(8 * Math.sin(day));
  const members = MEMBERS.map((member) => truth + Math.round(3 * Math.sin(7 * day + 2 * member)));
  return {
    run: dateOf(day),
    date: dateOf(day + 1)
      .toISOString()
      .slice(0, 10),
    observed: 256 + truth,
    members,
  };
});
const runs = Buffer.concat(
  cases.flatMap(({ run, members }) => members.map((own, member) => message(run, member, own))),
);
const observations = observationsOf(cases);

function observationsOf(days) {
  const rows = days.map(({ date, observed }) => `${date},Frankfurt,50.05,8.6,${observed}`);
  return ["date,station,latitude,longitude,t2m (K)", ...rows].join("\n");
}

/** The mean CRPS of an ensemble, by its definition. */
function crps(members, observed) {
  const meanDistance = (from) => members.reduce((sum, member) => sum + Math.abs(member - from), 0) / members.length;
  return meanDistance(observed) - members.reduce((sum, member) => sum + meanDistance(member), 0) / members.length / 2;
}

/** Drops files, given as { name: text or bytes }, on the window. */
async function dropBytes(page, files) {
  const encoded = Object.entries(files).map(([name, contents]) => [name, Buffer.from(contents).toString("base64")]);
  const dataTransfer = await page.evaluateHandle((encoded) => {
    const transfer = new DataTransfer();
    for (const [name, text] of encoded) {
      transfer.items.add(new File([Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))], name));
    }
    return transfer;
  }, encoded);
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

async function rawScore(page, files, name) {
  await dropBytes(page, { ...files, ...SETTINGS });
  await expect(page.locator(".in-use")).toContainText(name);
  await done(page);
  await show(page, "Scores");
  return (await scores(page)).raw;
}

test("a GRIB file scores as its clean table does", async ({ page }) => {
  const row = ({ date, observed, members }) => [date, "Frankfurt", observed, ...members.map((own) => 256 + own)].join();
  const clean = ["date,station,obs,m0,m1,m2,m3", ...cases.map(row)].join("\n");
  await open(page);
  const expected = await rawScore(page, { "clean.csv": clean }, "clean.csv");
  expect(await rawScore(page, { "runs.grib2": runs, "obs.csv": observations }, "runs.grib2")).toBeCloseTo(expected, 6);
});

test("a GRIB file that is cut short is refused with a message", async ({ page }) => {
  await open(page);
  await dropBytes(page, { "runs.grib2": runs.subarray(0, -10), "obs.csv": observations });
  await status(page, "error");
  await expect(page.getByRole("alert")).toContainText("GRIB file is damaged or cut short");
});

/** The first messages of a file of edition 2, each moved to another run. */
function movedTo(file, count, run) {
  const [lengthOffset, yearOffset, monthOffset] = [8, 28, 30];
  const messages = [];
  for (let start = 0; messages.length < count; start += messages.at(-1).length) {
    const copy = Buffer.from(file.subarray(start, start + Number(file.readBigUInt64BE(start + lengthOffset))));
    copy.writeUInt16BE(run.getUTCFullYear(), yearOffset);
    copy.set([run.getUTCMonth() + 1, run.getUTCDate(), 0], monthOffset);
    messages.push(copy);
  }
  return messages;
}

test("a real ensemble in JPEG 2000 gives the values of ecCodes", async ({ page }) => {
  test.skip(!existsSync(SHARED), "there is no folder ../shared");
  const listing = readFileSync(join(SHARED, "nearest.csv"), "utf8").trim().split(/\r?\n/);
  const fields = listing.filter((line) => line.startsWith("CMC_geps")).map((line) => line.split(","));
  const members = fields.slice(0, 3).map((field) => Number(field.at(-1)));
  // The file holds one run, which is too few to score, so it is repeated for other days.
  const original = readFileSync(join(SHARED, fields[0][0]));
  const days = cases.slice(0, 30);
  const geps = Buffer.concat(days.flatMap(({ run }) => movedTo(original, members.length, run)));
  const observed = 292;
  const files = { "geps.grib2": geps, "obs.csv": observationsOf(days.map((day) => ({ ...day, observed }))) };
  await open(page);
  expect(await rawScore(page, files, "geps.grib2")).toBeCloseTo(crps(members, observed), 3);
});

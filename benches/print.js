/** A dash stands for a figure that could not be measured. @param {number} value */
export function fixed(value, decimals = 0) {
  return Number.isFinite(value) ? value.toFixed(decimals) : "–";
}

/** @param {string[]} header @param {unknown[][]} rows */
export function printTable(header, rows) {
  for (const cells of [header, header.map(() => "---"), ...rows]) console.log(`| ${cells.join(" | ")} |`);
  console.log();
}

// Makes the scores of one study comparable between the command and the WebAssembly module.

/**
 * The cells of a scores.csv. Student's t may differ in its last digits between platforms, and so may the ends of an
 * interval.
 * @param {string} text
 */
export function withRoundedIntervals(text) {
  const lines = text.trim().split("\n");
  const [names = [], ...rows] = lines.map((line) => line.split(","));
  /** @param {string} cell @param {number} column */
  const rounded = (cell, column) =>
    /^crps_(low|high)$/.test(names[column] ?? "") ? Number(cell).toPrecision(9) : cell;
  return [names, ...rows.map((row) => row.map(rounded))];
}

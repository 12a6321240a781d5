// Numbers as the page writes them.

const NONE = "–";
const MOST_DECIMALS = 12;

export function fixed(value: number | undefined, decimals: number) {
  if (value === undefined || !Number.isFinite(value)) return NONE;
  const digits = Math.abs(value).toFixed(decimals);
  return value < 0 && Number(digits) > 0 ? `−${digits}` : digits;
}

export function percent(share: number | undefined) {
  return share !== undefined && Number.isFinite(share) ? `${fixed(100 * share, 1)}%` : NONE;
}

/** The decimals that give a number of this size so many significant digits. */
export function decimalsFor(size: number, digits: number) {
  return size > 0 ? Math.min(MOST_DECIMALS, Math.max(0, digits - 1 - Math.floor(Math.log10(size)))) : digits - 1;
}

export function count(number: number, noun: string) {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

export function inUnit(label: string, unit: string | undefined) {
  return unit ? `${label} (${unit})` : label;
}

/** A setting's word, such as `day-first`, as a label. */
export function spoken(word: string) {
  return word.charAt(0).toUpperCase() + word.slice(1).replaceAll("_", " ");
}

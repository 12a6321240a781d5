// Finding a chart's targets with a pointer or with keys.
import type { Target } from "../pkg/poolcast";

const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1, PageUp: -10, PageDown: 10, Home: -1e9, End: 1e9 };

export function middle({ left, right, top, bottom }: Target) {
  return { x: (left + right) / 2, y: (top + bottom) / 2 };
}

/** The number of the target nearest to the point, among those that `counts` accepts and within `reach`. */
export function nearest(targets: Target[], x: number, y: number, reach: number, counts = (_: Target) => true) {
  let best: number | undefined;
  let least = reach;
  targets.forEach((target, index) => {
    const across = Math.max(target.left - x, 0, x - target.right);
    const down = Math.max(target.top - y, 0, y - target.bottom);
    if (Math.hypot(across, down) < least && counts(target)) [best, least] = [index, Math.hypot(across, down)];
  });
  return best;
}

/** Where a key leads from a target; `undefined` if it is not a key that moves. */
export function afterKey(targets: Target[], from: number, key: string) {
  const step = STEPS[key];
  if (step) return Math.max(0, Math.min(targets.length - 1, from + step));
  const start = targets[from];
  if (!start || (key !== "ArrowUp" && key !== "ArrowDown")) return;
  const { x, y } = middle(start);
  const isThatWay = (target: Target) => (key === "ArrowUp" ? target.bottom < y : target.top > y);
  return nearest(targets, x, y, Infinity, isThatWay) ?? from;
}

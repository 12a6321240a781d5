import { hint } from "../parts/hints";
import { describeMethod, keyOf } from "../parts/terms";
import type { Method, Variable } from "../pkg/poolcast";
import { changeOrSay, settings } from "../state/inputs";
import { latest, report } from "../state/study";

const OFFERED: Record<Variable, { laws: Method[]; joint: Method[] }> = {
  wind: { laws: ["tn", "ln"], joint: ["mixture", "switching"] },
  precipitation: { laws: ["csg", "gev"], joint: ["mixture"] },
  temperature: { laws: ["normal"], joint: [] },
};
const POOLS: Method[] = ["lp", "lp-pi", "slp", "blp", "bm", "bmc"];

export function lawsFor(variable: Variable): string[] {
  return OFFERED[variable].laws;
}

export function variableInUse() {
  return report.value?.variable ?? latest.value?.overview.variable ?? "wind";
}

export function componentsInUse() {
  return settings.value.components ?? lawsFor(variableInUse());
}

export function Methods() {
  const effective = latest.value?.overview.settings;
  const chosen = settings.value.methods ?? effective?.methods ?? [];
  const hasPool = chosen.some((method) => POOLS.includes(method));
  const { laws, joint } = OFFERED[variableInUse()];
  const offered = [...new Set<Method>([...laws, ...joint, ...POOLS, "auto", ...chosen])];
  const toggle = (method: Method) =>
    changeOrSay({ methods: offered.filter((other) => chosen.includes(other) !== (other === method)) });
  return (
    <fieldset class="chips">
      <legend>Methods</legend>
      {offered
        .filter((method) => method !== "raw")
        .map((method) => {
          const isNeeded = hasPool && componentsInUse().includes(method);
          return (
            <button
              key={method}
              type="button"
              aria-pressed={isNeeded || chosen.includes(method)}
              aria-disabled={isNeeded}
              onClick={() => isNeeded || toggle(method)}
              {...hint(describeMethod(method) + (isNeeded ? " It stays on while a pool combines it." : ""))}
            >
              {keyOf(method).label}
            </button>
          );
        })}
    </fieldset>
  );
}

import { hint } from "../parts/hints";
import { describeMethod, keyOf } from "../parts/terms";
import type { Method, Variable } from "../pkg/poolcast";
import { EXAMPLES } from "../state/examples";
import { changeOrSay, settings, source } from "../state/inputs";
import { GIVEN, type MethodWord, methodWord, methodWords } from "../state/schema";
import { inUse, report } from "../state/study";

const isComponent = ({ role }: MethodWord) => role === "emos" || role === "model";

function offeredFor(variable: Variable) {
  const hasGiven = !!inUse.value?.given.length;
  return methodWords().filter((word) => word.suits.includes(variable) || (hasGiven && word.role === "given"));
}

/** The families and models that a pool can combine. */
export function familiesFor(variable: Variable): string[] {
  return offeredFor(variable)
    .filter(isComponent)
    .map((word) => word.const);
}

function defaultComponents(variable: Variable) {
  return methodWords()
    .filter((word) => isComponent(word) && word.defaultFor.includes(variable))
    .map((word) => word.const);
}

/** The variable that decides the methods. Unusual bounds can make it differ from the one that was read. */
export function variableInUse() {
  const [read, overview] = [report.value?.variable, inUse.value];
  if (overview && overview.variable === (read ?? overview.variable)) return overview.treatedAs;
  return read ?? (source.value.kind === "example" ? EXAMPLES[source.value.name].variable : "wind");
}

export function componentsInUse(): string[] {
  return settings.value.components ?? (inUse.value?.hasOnlyGiven ? [`${GIVEN}*`] : defaultComponents(variableInUse()));
}

export function Methods() {
  const variable = variableInUse();
  // Data that give no study have no defaults yet, but their pools must still be there to switch off.
  const chosen = settings.value.methods ?? inUse.value?.settings.methods ?? [...defaultComponents(variable), "lp"];
  const hasPool = chosen.some((method) => methodWord(method)?.role === "pool");
  const offered = [...new Set<Method>([...offeredFor(variable).map((word) => word.const), ...chosen])];
  const toggle = (method: Method) =>
    changeOrSay({
      methods: offered.filter((other) => other !== "raw" && chosen.includes(other) !== (other === method)),
    });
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

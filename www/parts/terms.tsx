// Abbreviations, and the components that explain them where they stand.
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import { type LegendEntry, methodKey } from "../pkg/poolcast";
import { isDark } from "../state/display";
import { GIVEN, methodWord, methodWords } from "../state/schema";
import { shown } from "../state/study";

const TERMS: Record<string, string> = {
  CRPS: "Continuous ranked probability score: the absolute error, generalised to a whole distribution. Lower is better.",
  PIT: "Probability integral transform: the forecast's chance of a value below the one observed.",
  EMOS: "Ensemble model output statistics: a distribution whose parameters follow from the members by regression.",
  CDF: "Cumulative distribution function: the chance of a value at or below each point.",
  MAE: "Mean absolute error of the forecast's median. Lower is better.",
  DM: "Diebold-Mariano statistic: the mean difference of two methods' scores, in units of its standard error.",
};

const keys = new Map<string, LegendEntry>();

export function keyOf(id: string): LegendEntry {
  const hue = shown.value?.overview.methods.find((method) => method.id === id)?.hue;
  const name = `${hue} ${id}`;
  const key = keys.get(name) ?? methodKey(id, hue);
  keys.set(name, key);
  return key;
}

/** The description of a method. A component such as `tn:local` has that of its family. */
export function describeMethod(id: string) {
  return id.startsWith(GIVEN) ? "A forecast as the files give it." : methodWord(id)?.description;
}

let glossary: Map<string, string> | undefined;

export function allTerms() {
  const isAbbreviation = ([term]: [string, string]) => term === term.toUpperCase();
  const ofMethods = () =>
    methodWords().map((word): [string, string] => [keyOf(word.const).label, word.description ?? ""]);
  glossary ??= new Map([...Object.entries(TERMS), ...ofMethods().filter(isAbbreviation)]);
  return glossary;
}

/** Text in which every known abbreviation has a hint. */
export function Glossed({ text }: { text: string }) {
  const parts = text.split(/\b([A-Z]{2,}(?:-PI)?)(?=s?\b)/);
  return (
    <>
      {parts.map((part) => {
        const meaning = allTerms().get(part);
        return meaning ? <abbr data-hint={meaning}>{part}</abbr> : part;
      })}
    </>
  );
}

export function Glossary() {
  return (
    <dl class="glossary">
      {[...allTerms()].map(([term, meaning]) => (
        <div key={term}>
          <dt>{term}</dt>
          <dd>{meaning}</dd>
        </div>
      ))}
    </dl>
  );
}

export function svgAddress(svg: string) {
  return `data:image/svg+xml,${encodeURIComponent(svg)}`;
}

/** True in the report, which is light whatever the user's theme. */
export const OnPaper = createContext(false);

export function Swatch({ of: { swatches } }: { of: LegendEntry }) {
  const [light, dark] = swatches;
  return <img class="swatch" src={svgAddress(!useContext(OnPaper) && isDark.value ? dark : light)} alt="" />;
}

export function MethodName({ id }: { id: string }) {
  return (
    <span class="method" data-hint={describeMethod(id)}>
      <Swatch of={keyOf(id)} />
      {keyOf(id).label}
    </span>
  );
}

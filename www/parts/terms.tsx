// Abbreviations, and the components that explain them where they stand.
import { glossaryJson, type LegendEntry, methodKey } from "../pkg/poolcast";
import { isDark } from "../state/display";
import { GIVEN, methodWord } from "../state/schema";
import { shown } from "../state/study";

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
  glossary ??= new Map<string, string>(JSON.parse(glossaryJson()));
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

function svgAddress(svg: string) {
  return `data:image/svg+xml,${encodeURIComponent(svg)}`;
}

export function Swatch({ of: { swatches } }: { of: LegendEntry }) {
  const [light, dark] = swatches;
  return <img class="swatch" src={svgAddress(isDark.value ? dark : light)} alt="" />;
}

export function MethodName({ id }: { id: string }) {
  return (
    <span class="method" data-hint={describeMethod(id)}>
      <Swatch of={keyOf(id)} />
      {keyOf(id).label}
    </span>
  );
}

// The models that the files hold, each with its form and a box that leaves it out.
import { count } from "../parts/format";
import type { ImportReport } from "../pkg/poolcast";
import { changeOrSay, settings } from "../state/inputs";

/** The engine takes a model's name in any case, with or without the prefix of its id as a method. */
function means(entry: string, name: string) {
  return [name, `given:${name}`].some((spelling) => spelling.toLowerCase() === entry.trim().toLowerCase());
}

export function Models({ report: { given, choices } }: { report: ImportReport }) {
  if (given.length === 0 && choices.models.length < 2) return null;
  const leftOut = settings.value.leave_out ?? [];
  const isRead = (name: string) => !leftOut.some((entry) => means(entry, name));
  const read = choices.models.filter(isRead);
  const toggle = (name: string) => {
    const entries = isRead(name) ? [...leftOut, name] : leftOut.filter((entry) => !means(entry, name));
    changeOrSay({ leave_out: entries.length > 0 ? entries : undefined });
  };
  const describe = (name: string) => {
    const own = given.find((forecast) => forecast.name === name);
    if (own) return `Given as ${own.form}, for ${count(own.cases, "case")}`;
    return isRead(name) ? "Members" : "Left out";
  };
  return (
    <article class="card" id="read-models">
      <header>
        <h2>{count(choices.models.length, "model")}</h2>
      </header>
      <dl class="glossary">
        {[...new Set(choices.models)].map((name) => (
          <div key={name}>
            <dt>
              <label class="check">
                <input
                  type="checkbox"
                  checked={isRead(name)}
                  disabled={isRead(name) && read.length === 1}
                  onChange={() => toggle(name)}
                />
                {name}
              </label>
            </dt>
            <dd>{describe(name)}</dd>
          </div>
        ))}
      </dl>
      <p class="caption">A model that is not ticked is read as if the files did not hold it.</p>
    </article>
  );
}

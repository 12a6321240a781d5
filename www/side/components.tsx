// Edits the pools' components, which the settings hold as FAMILY[:TIME][:SPACE][:adaptive][:members=A+B], or by a name.
import { spoken } from "../parts/format";
import { type Option, Select } from "../parts/select";
import { keyOf } from "../parts/terms";
import { changeOrSay } from "../state/inputs";
import { BY_MODEL, GIVEN, ruleOf } from "../state/schema";
import { inUse, report } from "../state/study";
import { componentsInUse, familiesFor, variableInUse } from "./methods";

const MEMBERS = ":members=";

type Parts = { family: string; time: string; space: string; isAdaptive: boolean; members: string };

function wordsOf(name: "training_time" | "training_space") {
  return ruleOf(name).oneOf?.map((word) => word.const) ?? [];
}

/** A given forecast, or the models as a whole, take no further choices. */
function isNamed(text: string) {
  return text === BY_MODEL || text.startsWith(GIVEN) || text.includes(":model=");
}

function namedOptions(): Option[] {
  const { given = [], models = [] } = inUse.value ?? {};
  const options = given.map((name): Option => [GIVEN + name, keyOf(GIVEN + name).label]);
  if (given.length > 1) options.unshift([`${GIVEN}*`, "All given forecasts"]);
  if (models.length > 1) options.unshift([BY_MODEL, "One for each model"]);
  return options;
}

function parse(text: string): Parts {
  if (isNamed(text)) return { family: text, time: "", space: "", isAdaptive: false, members: "" };
  const [head = "", ...members] = text.split(MEMBERS);
  const [family = "", ...words] = head.split(":").map((word) => word.trim().toLowerCase());
  const among = (known: string[]) => words.find((word) => known.includes(word)) ?? "";
  const [time, space] = [among(wordsOf("training_time")), among(wordsOf("training_space"))];
  return { family, time, space, isAdaptive: words.includes("adaptive"), members: members.join(MEMBERS) };
}

function write({ family, time, space, isAdaptive, members }: Parts) {
  if (isNamed(family)) return family;
  return [family, time, space, isAdaptive && "adaptive"].filter(Boolean).join(":") + (members && MEMBERS + members);
}

type Props = { number: number; parts: Parts; onChange: (parts: Parts) => void; onRemove?: () => void };

/** The choices of a fit to the members. */
function Training({ parts, onChange }: Pick<Props, "parts" | "onChange">) {
  const options = (words: string[]): Option[] => [
    ["", "As in the settings"],
    ...words.map((word): Option => [word, spoken(word)]),
  ];
  const set = (part: keyof Parts) => (value: string | boolean) => onChange({ ...parts, [part]: value });
  const groups = report.value?.groups.slice(0, 2).map((group) => group.name);
  return (
    <>
      <label class="control">
        Members
        <input
          type="text"
          value={parts.members}
          placeholder={groups?.length ? `All, or ${groups.join("+")}` : "All, or A+B"}
          onChange={(event) => set("members")(event.currentTarget.value.trim())}
        />
      </label>
      <Select label="Dates" value={parts.time} options={options(wordsOf("training_time"))} onChange={set("time")} />
      <Select
        label="Stations"
        value={parts.space}
        options={options(wordsOf("training_space"))}
        onChange={set("space")}
      />
      <label class="check" data-hint="Each station's own past joins the predictors.">
        <input
          type="checkbox"
          checked={parts.isAdaptive}
          onChange={(event) => set("isAdaptive")(event.currentTarget.checked)}
        />
        Adaptive
      </label>
    </>
  );
}

function Component({ number, parts, onChange, onRemove }: Props) {
  const fitted = familiesFor(variableInUse()).map((family): Option => [family, keyOf(family).label]);
  const families = [...fitted, ...namedOptions()];
  if (!families.some(([id]) => id === parts.family)) families.push([parts.family, keyOf(parts.family).label]);
  return (
    <fieldset class="component">
      <legend>Component {number}</legend>
      <Select
        label="Family"
        value={parts.family}
        options={families}
        onChange={(family) => onChange({ ...parts, family })}
      />
      {!isNamed(parts.family) && <Training parts={parts} onChange={onChange} />}
      {onRemove && (
        <button type="button" class="link" onClick={onRemove}>
          Remove
        </button>
      )}
    </fieldset>
  );
}

export function Components() {
  const list = componentsInUse();
  const set = (components: string[]) => changeOrSay({ components });
  const variants = familiesFor(variableInUse()).flatMap((family) =>
    ["", ":expanding", ":local", ":expanding:local", ":semi-local", ":adaptive"].map((end) => family + end),
  );
  const unused = variants.find((variant) => !list.includes(variant));
  return (
    <>
      <p class="help">
        What the pools combine. Each is a family of distributions, fitted to a training set and to some or all members,
        or a forecast that the files give.
      </p>
      {list.map((text, index) => (
        <Component
          key={index}
          number={index + 1}
          parts={parse(text)}
          onChange={(parts) => set(list.with(index, write(parts)))}
          onRemove={list.length > 1 ? () => set(list.toSpliced(index, 1)) : undefined}
        />
      ))}
      <button type="button" disabled={!unused} onClick={() => unused && set([...list, unused])}>
        Add a component
      </button>
    </>
  );
}

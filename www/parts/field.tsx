// The control for one setting. Its kind, bounds and help all come from the engine's schema.
import { useId, useLayoutEffect, useState } from "preact/hooks";
import { change, settings } from "../state/inputs";
import { type Rule, ruleOf, type SettingName } from "../state/schema";
import { inUse } from "../state/study";
import { spoken } from "./format";
import { hint } from "./hints";
import { type Option, Options } from "./select";
import { Glossed } from "./terms";

type Props = {
  name: SettingName;
  label: string;
  /** Shows the help as a hint only. */
  isTerse?: boolean;
  /** Offers these values in place of all that the schema allows. */
  choices?: (string | number)[];
  /** What applies while the setting is not set, if the backtest does not say. */
  guess?: string | number;
};

const LIST_SEPARATOR = "; ";

function isNumeric(rule: Rule) {
  return rule.type === "integer" || rule.type === "number";
}

/** Text that is no number stays text, so that the engine's refusal explains it. */
export function parse(text: string, rule: Rule): unknown {
  if (text.trim() === "") return undefined;
  const { items } = rule;
  if (items) {
    // Names may hold commas, but numbers do not.
    const parts = text.split(isNumeric(items) ? /[;,]/ : LIST_SEPARATOR.trim());
    return parts.flatMap((item) => parse(item.trim(), items) ?? []);
  }
  return isNumeric(rule) && Number.isFinite(Number(text)) ? Number(text) : text;
}

function write(value: unknown) {
  return Array.isArray(value) ? value.join(LIST_SEPARATOR) : String(value ?? "");
}

function helpFor(rule: Rule, value: string) {
  const word = rule.oneOf?.find((word) => word.const === value)?.description;
  const bounds = rule.maximum === undefined ? undefined : `From ${rule.minimum} to ${rule.maximum}.`;
  return [rule.description, word && `${spoken(value)}: ${word}`, bounds].filter(Boolean).join(" ");
}

function inputKind(name: SettingName, rule: Rule) {
  const step = rule.type === "integer" ? 1 : "any";
  if (isNumeric(rule)) return { type: "number", min: rule.minimum, max: rule.maximum, step } as const;
  return name === "from" || name === "to" ? ({ type: "date" } as const) : ({ type: "text" } as const);
}

export function Field(props: Props) {
  return ruleOf(props.name).type === "boolean" ? <Switch {...props} /> : <Entry {...props} />;
}

function Switch({ name, label, isTerse }: Props) {
  const help = ruleOf(name).description ?? "";
  return (
    <div class="field switch">
      <label class="check" {...(isTerse && hint(help))}>
        <input
          type="checkbox"
          checked={!!settings.value[name]}
          onChange={(event) => change({ [name]: event.currentTarget.checked })}
        />
        {label}
      </label>
      {!isTerse && <p class="help">{help}</p>}
    </div>
  );
}

function Entry({ name, label, isTerse, choices, guess }: Props) {
  const id = useId();
  const rule = ruleOf(name);
  const stored = write(settings.value[name]);
  const [draft, setDraft] = useState<{ text: string; fault?: string }>({ text: stored });
  // Follows changes from elsewhere, but leaves "1.50" or a typed default as it is being typed.
  useLayoutEffect(() => {
    const means = (text: string) => write(parse(text, rule) ?? rule.default);
    setDraft((draft) => (!draft.fault && means(draft.text) === means(stored) ? draft : { text: stored }));
  }, [stored, rule]);

  const effective = guess ?? rule.default ?? (stored ? undefined : inUse.value?.settings[name]);
  const fallback = write(typeof effective === "number" ? Number(effective.toPrecision(6)) : effective);
  const help = helpFor(rule, stored || fallback);
  const take = (text: string) => setDraft({ text, fault: change({ [name]: parse(text, rule) }) });
  const shared = {
    id,
    "aria-invalid": !!draft.fault,
    "aria-describedby": draft.fault ? `${id}-fault` : isTerse ? undefined : `${id}-help`,
    ...(isTerse && hint(help)),
  };

  const words = choices?.map(String) ?? rule.oneOf?.map((word) => word.const);
  const options = words?.map((word): Option => [word, rule.oneOf ? spoken(word) : word]);
  if (options && stored && !words?.includes(stored)) options.push([stored, stored]);
  if (options && rule.default == null) options.unshift(["", fallback && !stored ? `Default: ${fallback}` : "Default"]);
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {options ? (
        <select {...shared} value={stored || write(rule.default)} onChange={(event) => take(event.currentTarget.value)}>
          <Options options={options} />
        </select>
      ) : (
        <input
          {...shared}
          {...inputKind(name, rule)}
          value={draft.text}
          placeholder={fallback}
          onInput={({ currentTarget }) => currentTarget.validity.badInput || take(currentTarget.value)}
        />
      )}
      {draft.fault && (
        <p class="fault" id={`${id}-fault`} role="alert">
          {draft.fault}
        </p>
      )}
      {!isTerse && (
        <p class="help" id={`${id}-help`}>
          <Glossed text={help} />
        </p>
      )}
    </div>
  );
}

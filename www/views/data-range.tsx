// Corrects many columns or members at once.
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { type Option, Select } from "../parts/select";
import { changeOrSay, settings } from "../state/inputs";

/** Appends `TARGET=VALUE` rules to a setting, in place of earlier rules for the same targets. */
export function assign(name: "role" | "group", targets: string[], value: string) {
  const isReplaced = (rule: string) => targets.includes(rule.slice(0, rule.lastIndexOf("=")));
  const kept = (settings.value[name] ?? []).filter((rule) => !isReplaced(rule));
  changeOrSay({ [name]: [...kept, ...targets.map((target) => `${target}=${value}`)] });
}

type Props = {
  noun: string;
  names: string[];
  /** Where the range starts until the user says otherwise. */
  start?: number;
  action: string;
  onApply: (from: number, end: number) => void;
  children: ComponentChildren;
};

export function RangeForm({ noun, names, start = 0, action, onApply, children }: Props) {
  const [first, setFrom] = useState<number>();
  const [to, setTo] = useState<number>();
  const options = names.map((name, index): Option => [String(index), name]);
  const from = Math.min(first ?? start, names.length - 1);
  const last = Math.min(to ?? Infinity, names.length - 1);
  return (
    <div class="controls">
      <Select label={`From ${noun}`} value={String(from)} options={options} onChange={(at) => setFrom(Number(at))} />
      <Select label={`To ${noun}`} value={String(last)} options={options} onChange={(at) => setTo(Number(at))} />
      {children}
      <button type="button" onClick={() => onApply(Math.min(from, last), Math.max(from, last) + 1)}>
        {action}
      </button>
    </div>
  );
}

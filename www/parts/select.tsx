import { useId } from "preact/hooks";

export type Option = readonly [value: string, label: string];
type Props = { label: string; value: string; options: Option[]; onChange: (value: string) => void };

export function Options({ options }: { options: Option[] }) {
  return (
    <>
      {options.map(([value, label]) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </>
  );
}

export function Select({ label, value, options, onChange }: Props) {
  const id = useId();
  return (
    <div class="control">
      <label for={id}>{label}</label>
      <select id={id} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        <Options options={options} />
      </select>
    </div>
  );
}

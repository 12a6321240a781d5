// The roles that a column, a dimension or a variable can have, and the control that sets one.
import { Options } from "../parts/select";
import type { ColumnReport, ColumnRole } from "../pkg/poolcast";
import { assign } from "./data-range";

export const ROLES = Object.entries({
  date: "Valid date",
  "issue-date": "Issue date",
  year: "Year",
  month: "Month",
  day: "Day",
  hour: "Hour",
  lead: "Lead time",
  station: "Station",
  observation: "Observation",
  member: "Member",
  "member-name": "Member's name",
  value: "Member's value",
  "variable-name": "Variable's name",
  mean: "Ensemble mean",
  spread: "Ensemble spread",
  predictor: "Predictor",
  model: "Model's name",
  given: "Part of a distribution",
  property: "Name of that part",
  family: "Family of distributions",
  ignore: "Ignored",
} satisfies Record<ColumnRole, string>);

export function RolePicker({ of, name, roles = ROLES }: { of: ColumnReport; name: string; roles?: typeof ROLES }) {
  return (
    <select
      aria-label={`Role of ${name}`}
      value={of.role}
      onChange={(event) => assign("role", [of.selector], event.currentTarget.value)}
    >
      <Options options={roles} />
    </select>
  );
}

// The reader's options as the page names them.
import type { ReadOptions } from "../pkg/poolcast";

export const READ_LABELS = {
  lead_hours: "Lead time (hours)",
  leads: "Several lead times",
  valid_hour: "Hour of the day",
  variable: "Kind of variable",
  variable_name: "Variable to read",
  role: "Role",
  group: "Name of the group",
  missing: "Marks of missing values",
  date_order: "Order of dates",
  lead_unit: "Unit of lead times",
  delimiter: "Between cells",
  decimal_mark: "Decimal mark",
  encoding: "Encoding",
  header_row: "Row of names",
  sheet: "Sheet",
  bounds: "Bounds (low,high)",
  daily: "Daily values",
  accumulated: "Members are totals since the run began",
  forecast_unit: "Unit of forecasts",
  observation_unit: "Unit of observations",
  observation_shift: "Shift observations (hours)",
  day_start: "Days begin at (UTC)",
  running_mean: "Members are means since the run began",
  bucket_hours: "Totals start anew every (hours)",
  observation_period: "Period of observed amounts (hours)",
  lagged_runs: "Older runs as further members",
  leave_out: "Models to leave out",
} satisfies Record<keyof ReadOptions, string>;

const labels = new Map(Object.entries(READ_LABELS));

/** The engine's messages name the command's flags; on the page the remedy is a control. */
export function inPageWords(message: string) {
  return message
    .replace(/ \(--[a-z-]+\)/g, "")
    .replace(/--role\b( '[^']*')?/g, "the role menus under Data")
    .replace(/--([a-z-]+)( (?:days|\w+-first)\b)?/g, (flag, name: string, value?: string) => {
      const label = labels.get(name.replaceAll("-", "_"));
      return label ? `“${label}”${value ? ` set to${value}` : ""}` : flag;
    })
    .replace(/set (“[^”]+”) set to/g, "set $1 to");
}

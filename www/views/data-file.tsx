// One file's format, first rows and column roles.
import { useState } from "preact/hooks";
import { Field } from "../parts/field";
import { count } from "../parts/format";
import { READ_LABELS } from "../parts/reading";
import { Select } from "../parts/select";
import { Scroller } from "../parts/table";
import type { FileKind, FileReport } from "../pkg/poolcast";
import { Arrays } from "./data-arrays";
import { assign, RangeForm } from "./data-range";
import { ROLES, RolePicker } from "./data-role";

const COLUMNS_PER_STEP = 60;

const KINDS = {
  forecasts: "Forecasts",
  observations: "Observations",
  both: "Forecasts and observations",
} satisfies Record<FileKind, string>;

function describe({ format, rows, columns, producer, in_names }: FileReport) {
  const facts = [
    format,
    rows > 0 && count(rows, "row"),
    columns.length > 0 && count(columns.length, "column"),
    producer && `format of ${producer}`,
    ...in_names.map((key) => `the ${key} in the file's name`),
  ];
  return facts.filter(Boolean).join(", ");
}

/** Its columns follow from the roles of its dimensions and variables, and have none to set. */
function holdsArrays(file: FileReport) {
  return /^(NetCDF|GRIB)/.test(file.format ?? "");
}

function Preview({ file }: { file: FileReport }) {
  const [limit, setLimit] = useState(COLUMNS_PER_STEP);
  const columns = file.columns.slice(0, limit);
  return (
    <>
      <Scroller label={`First rows of ${file.name}`}>
        <table class="preview">
          <thead>
            <tr>
              {columns.map((column, index) => (
                <th key={index} scope="col" data-role={column.role}>
                  {column.name || "(no name)"}
                  {!holdsArrays(file) && <RolePicker of={column} name={column.name || `column ${index + 1}`} />}
                  {column.legend && <span class="remark">{column.legend}</span>}
                  {column.remark && <span class="remark">{column.remark}</span>}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {file.first_rows.map((cells, row) => (
              <tr key={row}>
                {cells.slice(0, limit).map((cell, column) => (
                  <td key={column} class={columns[column]?.role === "ignore" ? "soft" : undefined}>
                    {cell}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
      {file.columns.length > limit && (
        <button type="button" class="quiet" onClick={() => setLimit(4 * limit)}>
          Show more of the other {count(file.columns.length - limit, "column")}
        </button>
      )}
    </>
  );
}

function TextControls({ file }: { file: FileReport }) {
  return (
    <div class="controls">
      {file.sheets.length > 0 ? (
        <Field name="sheet" label={READ_LABELS.sheet} choices={file.sheets} guess={file.sheets_read[0]} isTerse />
      ) : (
        <>
          <Field name="encoding" label={READ_LABELS.encoding} guess={file.encoding} isTerse />
          <Field name="delimiter" label={READ_LABELS.delimiter} guess={file.delimiter} isTerse />
        </>
      )}
      <Field name="decimal_mark" label={READ_LABELS.decimal_mark} guess={file.decimal_mark} isTerse />
      <Field name="header_row" label={READ_LABELS.header_row} guess={file.header_row} isTerse />
    </div>
  );
}

export function FileCard({ file }: { file: FileReport }) {
  const [role, setRole] = useState("member");
  const selectors = file.columns.map((column) => column.selector);
  return (
    <article class="card">
      <header>
        <h2>
          {file.kind && <span class="kind">{KINDS[file.kind]}</span>} {file.name}
        </h2>
        <span class="caption">{describe(file)}</span>
      </header>
      {!file.format && <TextControls file={file} />}
      {file.arrays.length > 0 && <Arrays file={file} />}
      {(file.columns.length > 0 || !file.format) && <Preview file={file} />}
      {selectors.length > 0 && !holdsArrays(file) && (
        <RangeForm
          noun="column"
          names={file.columns.map((column, index) => column.name || `column ${index + 1}`)}
          start={Math.max(
            0,
            file.columns.findIndex(({ role }) => role === "member"),
          )}
          action="Set their role"
          onApply={(from, end) => assign("role", selectors.slice(from, end), role)}
        >
          <Select label="New role" value={role} options={ROLES} onChange={setRole} />
        </RangeForm>
      )}
    </article>
  );
}

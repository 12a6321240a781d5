// How the files were read, with a way to correct every guess.
import { useMemo } from "preact/hooks";
import { Answers, remarkText } from "../parts/answers";
import { Field } from "../parts/field";
import { FigureCard } from "../parts/figure";
import { count } from "../parts/format";
import { READ_LABELS } from "../parts/reading";
import {
  type Agreement,
  agreementFigure,
  type ImportReport,
  type ImportSummary,
  readOptionNames,
  unitLabels,
} from "../pkg/poolcast";
import { pick } from "../side/folders";
import { addFiles, changeOrSay, givenName, givenNames, keepFiles, settings, source } from "../state/inputs";
import { report } from "../state/study";
import { isInFolder } from "../worker/protocol";
import { Example } from "./data-example";
import { FileCard } from "./data-file";
import { Groups } from "./data-groups";
import { Models } from "./data-models";

const MOST_LISTED_FILES = 24;

function Summary({ summary }: { summary: ImportSummary }) {
  const facts = [
    ["Cases", summary.cases],
    ["Stations", summary.stations],
    ["Dates", summary.dates],
    ["Days missing", summary.missing_dates],
    ["Without observation", summary.without_observation],
    ["Lacking members", summary.incomplete_cases],
  ] as const;
  const gaps = summary.gaps.map(({ first, last, days }) => (days > 1 ? `${first} to ${last} (${days} days)` : first));
  return (
    <>
      <dl class="facts">
        {facts.map(([name, number]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{number.toLocaleString("en")}</dd>
          </div>
        ))}
      </dl>
      <p>
        From {summary.first_date} to {summary.last_date}.{gaps.length > 0 && ` Longest gaps: ${gaps.join(", ")}.`}
        {summary.missing_values > 0 && ` Among the members, ${count(summary.missing_values, "value")} missing.`}
        {summary.filled_in_cases > 0 &&
          ` In ${count(summary.filled_in_cases, "case")} the mean of the other members stands in for a whole group.`}
      </p>
      {summary.left_out.map(({ reason, rows, examples }) => (
        <p key={reason} class="warning">
          Left out, {count(rows, "row")}: {reason}.<span class="caption">{examples.join("; ")}</span>
        </p>
      ))}
    </>
  );
}

function Choices({ report: { choices, variable, bounds, lead_hours } }: { report: ImportReport }) {
  const set = settings.value;
  const units = useMemo(unitLabels, []);
  const some = <T,>(values: T[]) => (values.length > 0 ? values : undefined);
  return (
    <div class="controls">
      <Field name="variable" label={READ_LABELS.variable} guess={variable} isTerse />
      <Field name="bounds" label={READ_LABELS.bounds} guess={bounds.join(",").replace(/^,$/, "none")} isTerse />
      {(choices.variable_names.length > 0 || set.variable_name) && (
        <Field name="variable_name" label={READ_LABELS.variable_name} choices={choices.variable_names} isTerse />
      )}
      {choices.lead_hours.length > 1 && (
        <Field
          name="lead_hours"
          label="Lead time to read (hours)"
          choices={choices.lead_hours}
          guess={lead_hours.length > 1 ? "several" : lead_hours[0]}
          isTerse
        />
      )}
      {(choices.lead_hours.length > 1 || set.leads) && (
        <Field name="leads" label={READ_LABELS.leads} guess="all, or 24,48" isTerse />
      )}
      {(choices.valid_hours.length > 1 || set.valid_hour !== undefined) && (
        <Field name="valid_hour" label={READ_LABELS.valid_hour} choices={some(choices.valid_hours)} isTerse />
      )}
      <Field name="daily" label={READ_LABELS.daily} guess="off" isTerse />
      {(set.daily || set.day_start !== undefined) && (
        <Field name="day_start" label={READ_LABELS.day_start} guess={0} isTerse />
      )}
      <Field name="forecast_unit" label={READ_LABELS.forecast_unit} choices={units} guess="as stated" isTerse />
      <Field name="observation_unit" label={READ_LABELS.observation_unit} choices={units} guess="as stated" isTerse />
      <Field name="observation_shift" label={READ_LABELS.observation_shift} guess={0} isTerse />
      <Field name="date_order" label={READ_LABELS.date_order} choices={some(choices.date_orders)} isTerse />
      <Field name="lead_unit" label={READ_LABELS.lead_unit} isTerse />
      <Field name="missing" label={READ_LABELS.missing} guess="such as -99; -88" isTerse />
      <Field name="observation_period" label={READ_LABELS.observation_period} guess="as stated" isTerse />
      <Field name="bucket_hours" label={READ_LABELS.bucket_hours} guess="never" isTerse />
      <Field name="lagged_runs" label={READ_LABELS.lagged_runs} guess={0} isTerse />
      {(choices.models.length > 1 || set.leave_out) && (
        <Field name="leave_out" label={READ_LABELS.leave_out} guess="none" isTerse />
      )}
      <Field name="accumulated" label={READ_LABELS.accumulated} isTerse />
      <Field name="running_mean" label={READ_LABELS.running_mean} isTerse />
    </div>
  );
}

/** A folder is one entry, as it was given. */
function GivenFiles({ files }: { files: File[] }) {
  const names = givenNames(files);
  return (
    <ul class="files">
      {names.slice(0, MOST_LISTED_FILES).map((name, index) => (
        <li key={index}>
          {name}
          {names.length > 1 && (
            <button
              type="button"
              class="quiet"
              aria-label={`Remove ${name}`}
              onClick={() => keepFiles(withoutEntry(files, names, index))}
            >
              ×
            </button>
          )}
        </li>
      ))}
      {names.length > MOST_LISTED_FILES && <li>and {count(names.length - MOST_LISTED_FILES, "other file")}</li>}
    </ul>
  );
}

/** Two files may have one name. */
function withoutEntry(files: File[], names: string[], index: number) {
  const namesakes = files.filter((file) => givenName(file) === names[index]);
  const earlier = names.slice(0, index).filter((name) => name === names[index]).length;
  const removed = new Set(namesakes.some(isInFolder) ? namesakes : [namesakes[earlier]]);
  return files.filter((file) => !removed.has(file));
}

/** Warnings stand above every view. */
function Remarks({ report: { remarks, question } }: { report: ImportReport }) {
  return (
    <>
      {remarks
        .filter((remark) => question || !remark.is_warning)
        .map((remark) => (
          <div key={remark.text} class="warning answerable">
            <p>{remarkText(remark)}</p>
            <Answers of={remark} />
          </div>
        ))}
    </>
  );
}

function AgreementPlot({ agreement }: { agreement: Agreement }) {
  return <FigureCard figure={useMemo(() => agreementFigure(agreement), [agreement])} />;
}

function Import({ files }: { files: File[] }) {
  const corrections = readOptionNames().filter((name) => name in settings.value);
  const undo = () => changeOrSay(Object.fromEntries(corrections.map((name) => [name, undefined])));
  const read = report.value;
  return (
    <>
      <article class="card" id="import">
        <header>
          <h2>What was read</h2>
          <div class="tools">
            <button type="button" class="quiet" onClick={() => pick("files", addFiles)}>
              Add files
            </button>
            <button type="button" class="quiet" onClick={() => pick("folder", addFiles)}>
              Add a folder
            </button>
            <button type="button" class="quiet" disabled={corrections.length === 0} onClick={undo}>
              Undo all corrections
            </button>
          </div>
        </header>
        <GivenFiles files={files} />
        {read?.summary && <Summary summary={read.summary} />}
        {read && <Remarks report={read} />}
        {read && <Choices report={read} />}
      </article>
      {read?.agreement && <AgreementPlot agreement={read.agreement} />}
      {read?.files.slice(0, MOST_LISTED_FILES).map((file, index) => (
        <FileCard key={`${index} ${file.name}`} file={file} />
      ))}
      {read && <Models report={read} />}
      {read && read.groups.length > 0 && <Groups groups={read.groups} />}
    </>
  );
}

export function ImportView() {
  return source.value.kind === "example" ? <Example {...source.value} /> : <Import files={source.value.files} />;
}

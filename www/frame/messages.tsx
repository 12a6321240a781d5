// What the user must know before reading any result.
import { spoken } from "../parts/format";
import { inPageWords } from "../parts/reading";
import type { ImportReport } from "../pkg/poolcast";
import { viewId } from "../state/display";
import { awaited, changeOrSay, setInputs, source } from "../state/inputs";
import { dismiss, notices } from "../state/notices";
import { ruleOf } from "../state/schema";
import { failure, inUse, latest, report } from "../state/study";

/** One button for each answer to the reader's question. */
function Answers({ report: { question, choices, files } }: { report: ImportReport }) {
  if (!question) return null;
  const words = ruleOf(question).oneOf?.map((word) => word.const) ?? [];
  const answers: (string | number)[] = {
    lead_hours: choices.lead_hours,
    valid_hour: choices.valid_hours,
    variable_name: choices.variable_names,
    date_order: choices.date_orders,
    sheet: [...new Set(files.flatMap((file) => file.sheets))],
    variable: words,
    decimal_mark: words,
  }[question];
  const label = (answer: string | number) => {
    if (typeof answer === "string") return words.length > 0 ? spoken(answer) : answer;
    return question === "lead_hours" ? `${answer} h` : `${answer} UTC`;
  };
  return (
    <>
      {answers.slice(0, 400).map((answer) => (
        <button key={answer} type="button" class="primary" onClick={() => changeOrSay({ [question]: answer })}>
          {label(answer)}
        </button>
      ))}
    </>
  );
}

function Failure() {
  const good = latest.value;
  return (
    <div class={report.value?.question ? "banner" : "banner failure"} role="alert">
      <p>{inPageWords(failure.value ?? "")}</p>
      <div class="buttons">
        {report.value && <Answers report={report.value} />}
        {source.value.kind === "files" && viewId.value !== "data" && (
          <button type="button" onClick={() => (viewId.value = "data")}>
            Correct the import
          </button>
        )}
        {good && (
          <button type="button" onClick={() => setInputs({ source: good.source, settings: { ...good.settings } })}>
            Back to the last result
          </button>
        )}
      </div>
    </div>
  );
}

export function Messages() {
  const overview = inUse.value;
  return (
    <>
      {failure.value && <Failure />}
      {!!awaited.value?.names.length && (
        <div class="banner" role="status">
          <p>
            This link was made with {awaited.value.names.join(", ")}, and files are never in a link. Drop the data here
            to run its settings on them. Until then, a simulated example is shown.
          </p>
          <button type="button" onClick={() => (awaited.value = undefined)}>
            Stay with the example
          </button>
        </div>
      )}
      {overview?.leadIsAssumed && viewId.value !== "learn" && (
        <p class="banner caution" role="status">
          The data state no lead time, so {overview.settings.lead_hours} hours is assumed. If it is longer, set it, or
          the fits will train on the future.
        </p>
      )}
    </>
  );
}

export function Notices() {
  return (
    <section class="notices" aria-label="Messages" aria-live="polite">
      {notices.value.map((text) => (
        <div key={text}>
          <p>{text}</p>
          <button type="button" aria-label="Dismiss" onClick={() => dismiss(text)}>
            ×
          </button>
        </div>
      ))}
    </section>
  );
}

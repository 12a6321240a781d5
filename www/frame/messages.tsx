// What the user must know before reading any result.
import { Answers, remarkText } from "../parts/answers";
import { inPageWords } from "../parts/reading";
import { pick } from "../side/folders";
import { viewId } from "../state/display";
import { addFiles, awaited, setInputs, source } from "../state/inputs";
import { dismiss, notices } from "../state/notices";
import { failure, inUse, latest, report } from "../state/study";

function Failure() {
  const good = latest.value;
  const { question, files = [] } = report.value ?? {};
  const kinds = new Set(files.map((file) => file.kind));
  const lacksOneSide = kinds.size === 1 && (kinds.has("forecasts") || kinds.has("observations"));
  return (
    <div class={question ? "banner" : "banner failure"} role="alert">
      <p>{question ? remarkText(question) : inPageWords(failure.value ?? "")}</p>
      <div class="buttons">
        {lacksOneSide && (
          <button type="button" class="primary" onClick={() => pick("files", addFiles)}>
            Add {kinds.has("forecasts") ? "a station's file" : "forecasts"}
          </button>
        )}
        {question && <Answers of={question} isPrimary={!lacksOneSide} />}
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

/** What makes the reader doubt the whole table, such as another unit or a shifted clock. */
function Doubts() {
  const doubts = report.value?.remarks.filter((remark) => remark.is_warning) ?? [];
  return (
    <>
      {doubts.map((doubt) => (
        <div key={doubt.text} class="banner caution doubt" role="status">
          <p>
            <strong>Warning:</strong> {remarkText(doubt)}
          </p>
          <div class="buttons">
            <Answers of={doubt} isPrimary />
            {viewId.value !== "data" && (
              <button type="button" onClick={() => (viewId.value = "data")}>
                See the plot
              </button>
            )}
          </div>
        </div>
      ))}
    </>
  );
}

export function Messages() {
  const overview = inUse.value;
  return (
    <>
      {failure.value && <Failure />}
      {!report.value?.question && viewId.value !== "learn" && <Doubts />}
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

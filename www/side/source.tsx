// Which data are in use, and the way to other data.
import { count, spoken } from "../parts/format";
import { hint } from "../parts/hints";
import { type Example, freshSeed } from "../pkg/poolcast";
import { viewId } from "../state/display";
import { EXAMPLES } from "../state/examples";
import { chooseExample, describeFiles, describeSource, source } from "../state/inputs";
import { kept, reopenKept } from "../state/keeping";
import { report } from "../state/study";
import { FilePicker } from "./drop";

function Files() {
  const { summary, variable, remarks = [] } = report.value ?? {};
  const leftOut = summary?.left_out.reduce((sum, { rows }) => sum + rows, 0);
  const facts = [
    variable && spoken(variable),
    summary && count(summary.cases, "case"),
    leftOut && `${count(leftOut, "row")} left out`,
    remarks.length && count(remarks.length, "remark"),
  ];
  return (
    <div class="in-use">
      <strong>{describeSource(source.value)}</strong>
      <span>{facts.filter(Boolean).join(" · ")}</span>
      <button type="button" class="link" onClick={() => (viewId.value = "data")}>
        See how it was read
      </button>
    </div>
  );
}

export function SourcePanel() {
  const example = source.value.kind === "example" ? source.value : undefined;
  const redraw = (name: Example) => chooseExample(name, freshSeed());
  return (
    <section class="source" aria-label="Data">
      <FilePicker />
      {example ? (
        <button type="button" class="link no-file" onClick={() => (viewId.value = "data")}>
          No file yet? A template, and where to get data
        </button>
      ) : (
        <Files />
      )}
      {example && kept.value.files.length > 0 && (
        <button type="button" class="link reopen" onClick={reopenKept}>
          Back to {describeFiles(kept.value.files)}
        </button>
      )}
      <div class="heading">
        <span id="examples">{example ? "Simulated example" : "Or a simulated example"}</span>
        {example && (
          <button
            type="button"
            class="link"
            onClick={() => redraw(example.name)}
            {...hint(`Now drawn from seed ${example.seed}.`)}
          >
            Draw another
          </button>
        )}
      </div>
      <fieldset class="examples" aria-labelledby="examples">
        {Object.entries(EXAMPLES).map(([name, { label }]) => (
          <button
            key={name}
            type="button"
            aria-pressed={example?.name === name}
            onClick={() => chooseExample(name as Example, example?.seed ?? 1)}
          >
            {label}
          </button>
        ))}
      </fieldset>
    </section>
  );
}

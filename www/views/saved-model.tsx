// A saved model and its forecast of a new run.
import { signal } from "@preact/signals";
import { useId, useState } from "preact/hooks";
import { save } from "../export/save";
import { parse } from "../parts/field";
import { FigureCard } from "../parts/figure";
import { Fold } from "../parts/fold";
import { Select } from "../parts/select";
import { type Prediction, settingsFault } from "../pkg/poolcast";
import { pick } from "../side/folders";
import { describeFiles, receive } from "../state/inputs";
import { asked, closeModel, isPredicting, modelFile, prediction, runFiles } from "../state/model";
import { ruleOf } from "../state/schema";
import { type Backtest, shown } from "../state/study";
import { ChosenMethod, useMethod } from "./method";
import { SaveModel } from "./save-model";

const station = signal("");

function OfStudy({ backtest }: { backtest: Backtest }) {
  const id = useMethod(backtest);
  return (
    <div class="controls">
      <ChosenMethod backtest={backtest} id={id} />
      <SaveModel id={id} />
    </div>
  );
}

function Introduction() {
  return (
    <div class="card">
      <p>
        A model is one method, fitted to all the data of your study. It forecasts new runs without that history. Save
        one, and drop it on this page each morning together with the newest run.
      </p>
      {shown.value && <OfStudy backtest={shown.value} />}
      <p>
        <button type="button" onClick={() => pick("files", receive)}>
          Open a model and a run
        </button>
      </p>
    </div>
  );
}

function NumbersField({ name, label, guess }: { name: "quantiles" | "thresholds"; label: string; guess: string }) {
  const id = useId();
  const [fault, setFault] = useState<string>();
  const take = (text: string) => {
    const next = { ...asked.value, [name]: parse(text, ruleOf(name)) };
    const cause = settingsFault(JSON.stringify(next));
    setFault(cause);
    if (!cause) asked.value = next;
  };
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input
        id={id}
        type="text"
        defaultValue={asked.peek()[name]?.join(", ")}
        placeholder={guess}
        aria-invalid={!!fault}
        onChange={({ currentTarget }) => take(currentTarget.value)}
      />
      {fault && (
        <p class="fault" role="alert">
          {fault}
        </p>
      )}
    </div>
  );
}

function Forecast({ meteograms, csv }: Pick<Prediction, "meteograms" | "csv">) {
  const [name, figure] = meteograms.find(([name]) => name === station.value) ?? meteograms[0] ?? [];
  if (!figure) return null;
  const stations = meteograms.map(([name]): [string, string] => [name, name]);
  return (
    <FigureCard figure={figure}>
      {stations.length > 1 && (
        <Select label="Station" value={name ?? ""} options={stations} onChange={(name) => (station.value = name)} />
      )}
      <NumbersField name="thresholds" label="Thresholds" guess="none" />
      <NumbersField name="quantiles" label="Quantiles in the download" guess="the usual five" />
      <button type="button" onClick={() => save("poolcast-forecast.csv", () => new Blob([csv], { type: "text/csv" }))}>
        Download the forecast
      </button>
    </FigureCard>
  );
}

export function SavedModelView() {
  const [file, run] = [modelFile.value, runFiles.value];
  if (!file) return <Introduction />;
  const { description, fault, notes = [], warnings = [], meteograms = [], csv = "" } = prediction.value ?? {};
  return (
    <div class={isPredicting.value ? "view stale" : "view"} aria-busy={isPredicting.value}>
      <div class="card">
        <p>
          <strong>{file.name}</strong> {description}
        </p>
        <p>{run.length > 0 ? `The run: ${describeFiles(run)}.` : "Now drop a new run, and any newer observations."}</p>
        <div class="controls">
          <button type="button" onClick={() => pick("files", receive)}>
            Choose a run
          </button>
          <button type="button" onClick={closeModel}>
            Close the model
          </button>
        </div>
      </div>
      {fault && (
        <p class="banner failure" role="alert">
          {fault}
        </p>
      )}
      {warnings.map((warning) => (
        <p key={warning} class="banner caution" role="status">
          <span>
            <strong>Warning:</strong> {warning}
          </span>
        </p>
      ))}
      <Forecast meteograms={meteograms} csv={csv} />
      {notes.length > 0 && (
        <Fold title="Notes" note={String(notes.length)}>
          {notes.map((note) => (
            <p key={note}>{note}</p>
          ))}
        </Fold>
      )}
    </div>
  );
}

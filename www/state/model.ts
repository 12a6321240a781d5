// A saved model that the user has opened, the run that it is to forecast, and its forecast.
import { batch, effect, signal } from "@preact/signals";
import { runErrand } from "../engine/errand";
import { modelSignature, type Prediction, type Settings } from "../pkg/poolcast";
import { messageOf } from "./notices";

export const MODEL_VIEW = "model";
/** The engine refuses a model of more than 256 MB, so more than a little over that need not be read. */
const MOST_MODEL_BYTES = 2 ** 28 + 100;

export const modelFile = signal<File | undefined>(undefined);
export const runFiles = signal<File[]>([]);
/** The quantiles, thresholds and scenarios that are asked of the model. */
export const asked = signal<Settings>({});
export const prediction = signal<Partial<Prediction> | undefined>(undefined);
export const isPredicting = signal(false);

/** A model is known by its first line, whatever its name. */
export async function isModel(file: File) {
  const signature = modelSignature();
  const start = await file
    .slice(0, signature.length)
    .text()
    .catch(() => "");
  return start === signature || file.name.endsWith(".poolcast");
}

/** A new model keeps the run, and a new run keeps the model. */
export function openForModel(model: File | undefined, run: File[]) {
  batch(() => {
    modelFile.value = model ?? modelFile.value;
    if (run.length > 0) runFiles.value = run;
  });
}

export function closeModel() {
  batch(() => {
    modelFile.value = prediction.value = undefined;
    runFiles.value = [];
  });
}

async function predict(module: WebAssembly.Module, file: File, files: File[], settings: string, unwanted: AbortSignal) {
  const model = new Uint8Array(await file.slice(0, MOST_MODEL_BYTES).arrayBuffer());
  return runErrand(module, { role: "predictor", model, files, settings }, unwanted);
}

export function startPredicting(module: WebAssembly.Module) {
  effect(() => {
    const [file, request] = [modelFile.value, new AbortController()];
    isPredicting.value = !!file;
    if (!file) return;
    const show = (answer: Partial<Prediction>) => {
      if (request.signal.aborted) return;
      prediction.value = answer;
      isPredicting.value = false;
    };
    predict(module, file, runFiles.value, JSON.stringify(asked.value), request.signal).then(show, (error) =>
      show({ fault: messageOf(error) }),
    );
    return () => request.abort();
  });
}

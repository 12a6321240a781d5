// One script serves every kind of worker. Errors are left uncaught: that is how the page learns of them.
import { expose } from "comlink";
import { Assignment, initSync, predict, Reader } from "../pkg/poolcast";
import { Coordinator } from "./coordinator";
import { buffersOf, handOver, piecesOf } from "./pieces";
import { type Answers, type Briefing, type Errand, isInFolder, NEEDS_BYTES } from "./protocol";
import { canRead, sizeOf, sliceOf } from "./slices";

function compute(jobs: MessagePort) {
  jobs.onmessage = ({ data: pieces }: MessageEvent<Uint8Array[]>) => {
    const assignment = new Assignment();
    handOver(pieces, assignment);
    const output = assignment.run();
    jobs.postMessage(output, [output.buffer]);
  };
}

/** The reader takes the parts of each file that it needs, and so never holds all of a large one. */
function readerOf(files: Errand["files"]) {
  const reader = new Reader();
  for (const file of files) {
    reader.addUnread(file.name, sizeOf(file), isInFolder(file), (start, end) => sliceOf(file, start, end));
  }
  return reader;
}

function runErrand(errand: Errand) {
  const { files, settings } = errand;
  if (files[0] && !canRead(files[0])) return postMessage(NEEDS_BYTES);
  const reader = readerOf(files);
  if (errand.role === "predictor") return postMessage(predict(errand.model, reader, settings));
  const reading = reader.read(settings);
  const answer: Answers["reader"] = reading.fault ? reading : { ...reading, table: piecesOf(reader) };
  postMessage(answer, { transfer: buffersOf(answer.table) });
}

function begin({ data: briefing }: MessageEvent<Briefing>) {
  initSync({ module: briefing.module });
  if (briefing.role === "coordinator") expose(new Coordinator((event) => postMessage(event)));
  else if (briefing.role === "compute") compute(briefing.jobs);
  else runErrand(briefing);
}

addEventListener("message", begin, { once: true });

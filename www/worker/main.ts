// One script serves every kind of worker. Errors are left uncaught: that is how the page learns of them.
import { expose } from "comlink";
import { Assignment, initSync, Reader } from "../pkg/poolcast";
import { Coordinator } from "./coordinator";
import { buffersOf, handOver, piecesOf } from "./pieces";
import { type Briefing, isInFolder, type Loaded, type Read } from "./protocol";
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
function read(files: (File | Loaded)[], settings: string): Read {
  if (files[0] && !canRead(files[0])) return { needsBytes: true };
  const reader = new Reader();
  for (const file of files) {
    reader.addUnread(file.name, sizeOf(file), isInFolder(file), (start, end) => sliceOf(file, start, end));
  }
  const reading = reader.read(settings);
  return reading.fault ? reading : { ...reading, table: piecesOf(reader) };
}

function begin({ data: briefing }: MessageEvent<Briefing>) {
  initSync({ module: briefing.module });
  if (briefing.role === "coordinator") expose(new Coordinator((event) => postMessage(event)));
  if (briefing.role === "compute") compute(briefing.jobs);
  if (briefing.role === "reader") {
    const result = read(briefing.files, briefing.settings);
    postMessage(result, { transfer: buffersOf(result.table) });
  }
}

addEventListener("message", begin, { once: true });

// Reads parts of a file while the reader waits, which only a worker may do.
import { discard } from "./discard";
import type { Loaded } from "./protocol";

/** The page's types are those of a window. */
declare class FileReaderSync {
  readAsArrayBuffer(blob: Blob): ArrayBuffer;
}

/** A read takes milliseconds however short it is, so one that goes on from the last takes up to this much at once. */
const MOST_BYTES_AHEAD = 32 << 20;

let last: { file: File; start: number; end: number; buffer: ArrayBuffer } | undefined;

/** The bytes last until the next call, or the whole file would pile up. */
export function sliceOf(file: File | Loaded, start: number, end: number) {
  if (!(file instanceof File)) return new Uint8Array(file.bytes).subarray(start, end);
  if (last?.file !== file || start < last.start || end > last.end) {
    const ahead =
      last?.file === file && start === last.end ? Math.min(2 * (last.end - last.start), MOST_BYTES_AHEAD) : 0;
    if (last) discard(last.buffer);
    // If the read throws, the discarded buffer must not serve a later call.
    last = undefined;
    const buffer = new FileReaderSync().readAsArrayBuffer(file.slice(start, Math.max(end, start + ahead)));
    last = { file, start, end: start + buffer.byteLength, buffer };
  }
  return new Uint8Array(last.buffer).subarray(start - last.start, end - last.start);
}

export function canRead(file: File | Loaded) {
  try {
    return sliceOf(file, 0, 1).length === Math.min(sizeOf(file), 1);
  } catch {
    return false;
  }
}

export function sizeOf(file: File | Loaded) {
  return file instanceof File ? file.size : file.bytes.byteLength;
}

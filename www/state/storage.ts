// The browser's own storage, format version 1. `links` is { version, last, ofFiles } and `files` is { version, files }.
// Each of the files is a File, or { name, bytes } where the browser cannot store one.
import { clear, createStore, getMany, set } from "idb-keyval";
import { type Loaded, load, totalSize } from "../worker/protocol";

const VERSION = 1;
/** Only NetCDF files can be larger and still be read. A copy of one would take longer than reading it. */
const MOST_BYTES = 256e6;

let opened: ReturnType<typeof createStore> | undefined;

function store() {
  opened ??= createStore("poolcast", "kept");
  return opened;
}

/** The last link of all, and the last one that was made with the stored files. */
export type Links = { last?: string; ofFiles?: string };
export type Stored = Links & { files: File[] };

function isLink(value: unknown): value is string | undefined {
  return value === undefined || typeof value === "string";
}

function isFile(value: File | Partial<Loaded> | null): value is File | Loaded {
  return value instanceof File || (typeof value?.name === "string" && value.bytes instanceof ArrayBuffer);
}

function asFile(file: File | Loaded) {
  return file instanceof File ? file : new File([file.bytes], file.name);
}

/** Throws if what is stored is damaged. A browser that allows no storage simply has nothing. */
export async function loadStored(): Promise<Stored> {
  const read = async () => getMany<Record<string, unknown> | undefined>(["links", "files"], store());
  const records = await read().catch(() => []);
  if (records.some((record) => record !== undefined && record?.version !== VERSION)) {
    throw new Error(`It is not of format version ${VERSION}.`);
  }
  const [{ last, ofFiles } = {}, { files = [] } = {}] = records;
  const areFiles = Array.isArray(files) && files.every(isFile);
  if (!areFiles || !isLink(last) || !isLink(ofFiles)) throw new Error("A part of it cannot be read.");
  return { last, ofFiles, files: files.map(asFile) };
}

let lastWrite: Promise<unknown> = Promise.resolve();

/** Queues a write, so that a slow copy cannot land after the store was cleared. */
function inTurn(write: () => Promise<void>) {
  const written = lastWrite.then(write);
  lastWrite = written.catch(() => {});
  return written;
}

export function storeLinks(links: Links) {
  return inTurn(() => set("links", { version: VERSION, ...links }, store()));
}

/** Stores copies, since a browser may keep a picked file as a mere path, which breaks when the file changes. */
export function storeFiles(files: File[]) {
  const copy = async (file: File) => new File([await new Response(file.stream()).blob()], file.name);
  const put = (kept: (File | Loaded)[]) => set("files", { version: VERSION, files: kept }, store());
  const putAs = async (form: (file: File) => Promise<File | Loaded>) => put(await Promise.all(files.map(form)));
  return inTurn(async () => {
    if (totalSize(files) > MOST_BYTES) {
      await put([]);
      throw new Error("The files are too large to keep.");
    }
    // WebKit's private mode stores bytes, but no files.
    await putAs(copy).catch(() => putAs(load));
  });
}

export function clearStored() {
  return inTurn(() => clear(store()));
}

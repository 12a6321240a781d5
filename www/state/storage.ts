// The browser's own storage, format version 1. `links` is { version, last, ofFiles } and `files` is { version, files }.
import { clear, createStore, getMany, set } from "idb-keyval";

const VERSION = 1;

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

/** Throws if what is stored is damaged. A browser that allows no storage simply has nothing. */
export async function loadStored(): Promise<Stored> {
  const read = async () => getMany<Record<string, unknown> | undefined>(["links", "files"], store());
  const records = await read().catch(() => []);
  if (records.some((record) => record !== undefined && record?.version !== VERSION)) {
    throw new Error(`It is not of format version ${VERSION}.`);
  }
  const [{ last, ofFiles } = {}, { files = [] } = {}] = records;
  const areFiles = Array.isArray(files) && files.every((file) => file instanceof File);
  if (!areFiles || !isLink(last) || !isLink(ofFiles)) throw new Error("A part of it cannot be read.");
  return { last, ofFiles, files };
}

export async function storeLinks(links: Links) {
  await set("links", { version: VERSION, ...links }, store());
}

export async function storeFiles(files: File[]) {
  await set("files", { version: VERSION, files }, store());
}

export async function clearStored() {
  await clear(store());
}

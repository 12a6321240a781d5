// The browser's own storage, format version 1: `link` is { version, link } and `files` is { version, files }.
import { clear, createStore, getMany, set } from "idb-keyval";

const VERSION = 1;

let opened: ReturnType<typeof createStore> | undefined;

function store() {
  opened ??= createStore("poolcast", "kept");
  return opened;
}

type Stored = { link?: string; files: File[] };

/** Throws if what is stored is damaged. A browser that allows no storage simply has nothing. */
export async function loadStored(): Promise<Stored> {
  const read = async () => getMany<Record<string, unknown> | undefined>(["link", "files"], store());
  const records = await read().catch(() => []);
  if (records.some((record) => record !== undefined && record?.version !== VERSION)) {
    throw new Error(`It is not of format version ${VERSION}.`);
  }
  const [link, files] = [records[0]?.link, records[1]?.files ?? []];
  const areFiles = Array.isArray(files) && files.every((file) => file instanceof File);
  if (!areFiles || !(link === undefined || typeof link === "string")) throw new Error("A part of it is missing.");
  return { link, files };
}

export async function storeLink(link: string) {
  await set("link", { version: VERSION, link }, store());
}

export async function storeFiles(files: File[]) {
  await set("files", { version: VERSION, files }, store());
}

export async function clearStored() {
  await clear(store());
}

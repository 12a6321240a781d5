// Folders, dropped or picked. Each of their files is named by its path, which is how the reader knows them.

/** Hidden files such as .DS_Store are left out. A .zgroup stays, since it tells the reader that this is a Zarr store. */
function isHidden(path: string) {
  return path.split("/").some((part) => part.startsWith(".") && part !== ".zgroup");
}

function underPaths(files: [path: string, file: File][]) {
  const shown = files.filter(([path]) => !isHidden(path)).sort(([a], [b]) => (a < b ? -1 : 1));
  return shown.map(([path, file]) => new File([file], path));
}

/** A reader hands over a hundred entries or so at a time, and none once it is through. */
async function entriesOf(folder: FileSystemDirectoryEntry) {
  const [reader, entries] = [folder.createReader(), [] as FileSystemEntry[]];
  for (;;) {
    const some = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (some.length === 0) return entries;
    entries.push(...some);
  }
}

async function filesUnder(entry: FileSystemEntry): Promise<[string, File][]> {
  if (entry.isDirectory) {
    const entries = await entriesOf(entry as FileSystemDirectoryEntry);
    return (await Promise.all(entries.map(filesUnder))).flat();
  }
  const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
  return [[entry.fullPath.slice(1), file]];
}

/** The items are taken at once, since the browser empties them when the event is over. */
export async function droppedFiles({ items }: DataTransfer) {
  const expand = async (item: DataTransferItem) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    if (!entry?.isDirectory) return file ?? [];
    const files = underPaths(await filesUnder(entry));
    if (files.length === 0) throw new Error(`The folder ${entry.name} holds no files.`);
    return files;
  };
  return (await Promise.all([...items].map(expand))).flat();
}

/** Opens the browser's own dialogue, and calls `take` if anything is picked. */
export function pick(what: "files" | "folder", take: (files: File[]) => void) {
  const webkitdirectory = what === "folder";
  const input = Object.assign(document.createElement("input"), { type: "file", multiple: true, webkitdirectory });
  input.onchange = () => {
    const files = [...(input.files ?? [])];
    take(webkitdirectory ? underPaths(files.map((file) => [file.webkitRelativePath, file])) : files);
  };
  input.click();
}

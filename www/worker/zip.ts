import { Zip, ZipDeflate } from "fflate";

type Take = (name: string, piece: Uint8Array) => void;

/** A zip file of whatever `write` passes on: the pieces of one file after another. */
export function zipped(write: (take: Take) => void) {
  const parts: BlobPart[] = [];
  const zip = new Zip((error, part) => {
    if (error) throw error;
    parts.push(part);
  });
  let file: ZipDeflate | undefined;
  const closeFile = () => file?.push(new Uint8Array(), true);
  write((name, piece) => {
    if (file?.filename !== name) {
      closeFile();
      // Digits hardly shrink further at slower levels.
      file = new ZipDeflate(name, { level: 1 });
      zip.add(file);
    }
    file.push(piece);
  });
  closeFile();
  zip.end();
  return new Blob(parts, { type: "application/zip" });
}

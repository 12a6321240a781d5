// The ways in which files arrive: picking, dropping anywhere, and pasting.
import { useLayoutEffect, useState } from "preact/hooks";
import { receive } from "../state/inputs";
import { messageOf, notify } from "../state/notices";
import { track } from "../state/status";
import { droppedFiles } from "./folders";

function take(files: FileList | File[] | null | undefined) {
  if (files?.length) track(receive([...files]));
}

function takeDropped(transfer: DataTransfer) {
  track(
    droppedFiles(transfer).then(receive, (error) => notify(`What was dropped cannot be opened. ${messageOf(error)}`)),
  );
}

function onPaste({ target, clipboardData }: ClipboardEvent) {
  if (target instanceof HTMLInputElement && target.type !== "file" && target.type !== "checkbox") return;
  // Spreadsheets put a picture of the cells beside their text.
  const text = clipboardData?.getData("text/plain").trim() ?? "";
  if (text.startsWith("{")) take([new File([text], "pasted.json")]);
  else if (text.includes("\n")) take([new File([clipboardData?.getData("text/plain") ?? ""], "pasted cells")]);
  else take(clipboardData?.files);
}

export function FilePicker() {
  return (
    <label class="drop">
      <input
        type="file"
        multiple
        onChange={({ currentTarget }) => {
          take(currentTarget.files);
          // Otherwise picking the same file again, after editing it, would do nothing.
          currentTarget.value = "";
        }}
      />
      <strong>
        Drop your forecasts here, or <u>browse</u>
      </strong>
      <span>CSV, Excel, NetCDF, Parquet, GRIB, zip or folders. Nothing leaves your computer.</span>
    </label>
  );
}

/** Makes the whole window a target for dropping and pasting. */
export function DropVeil() {
  const [isDragging, setDragging] = useState(false);
  useLayoutEffect(() => {
    const listening = new AbortController();
    const options = { signal: listening.signal };
    const onDrag = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setDragging(event.type === "dragover");
      if (event.type === "drop") takeDropped(event.dataTransfer);
    };
    addEventListener("dragover", onDrag, options);
    addEventListener("drop", onDrag, options);
    addEventListener("dragleave", ({ relatedTarget }) => relatedTarget || setDragging(false), options);
    document.addEventListener("paste", onPaste, options);
    return () => listening.abort();
  }, []);
  return isDragging ? <div class="veil">Drop tables, folders, a model or a settings.json</div> : null;
}

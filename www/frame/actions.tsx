// Sharing and downloading.
import { useState } from "preact/hooks";
import { makeReport } from "../export/report";
import { save } from "../export/save";
import { hint } from "../parts/hints";
import { notify } from "../state/notices";
import { isStudyDone } from "../state/query";
import { ask, type Backtest, isStale, latest } from "../state/study";

/** `holds` is a sentence on what the link carries. */
export async function copyLink(holds: string) {
  try {
    await navigator.clipboard.writeText(location.href);
    notify(`The link was copied. ${holds}`);
  } catch {
    notify(`Copy the link from the address bar. ${holds}`);
  }
}

function share() {
  copyLink(
    latest.value?.source.kind === "files"
      ? "It holds the settings and your files' names, but not the files: send those separately."
      : "It holds the settings and the example's seed.",
  );
}

type Props = { label: string; about: string; name: string; make: (backtest: Backtest) => Promise<Blob> };

function Download({ label, about, name, make }: Props) {
  const [isBusy, setBusy] = useState(false);
  const backtest = latest.value;
  const isReady = !!backtest && !isStale.value && isStudyDone(backtest);
  const download = async () => {
    if (!isReady || isBusy) return;
    setBusy(true);
    await save(name, () => make(backtest));
    setBusy(false);
  };
  return (
    <button
      type="button"
      aria-disabled={!isReady || isBusy}
      onClick={download}
      {...hint(isReady ? about : `${about} It needs a finished study.`)}
    >
      {isBusy ? "Preparing…" : label}
    </button>
  );
}

export function Actions() {
  return (
    <div class="actions">
      <button type="button" onClick={share}>
        Copy link
      </button>
      <Download
        label="Save report"
        about="One HTML file with the verdict, tables and figures."
        name="poolcast-report.html"
        make={makeReport}
      />
      <Download
        label="Download results"
        about="A zip file with scores, forecasts, parameters, comparisons, settings.json and any scenarios."
        name="poolcast-results.zip"
        make={(backtest) => ask((coordinator) => coordinator.archive(backtest.study.id))}
      />
    </div>
  );
}

// Sharing and downloading.
import { makeReport } from "../export/report";
import { Download } from "../parts/download";
import { notify } from "../state/notices";
import { ask, latest } from "../state/study";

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

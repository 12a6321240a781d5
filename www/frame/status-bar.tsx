// How far the work is, and the controls that cancel or pin a study.
import { hint } from "../parts/hints";
import { source } from "../state/inputs";
import {
  cancelReading,
  failure,
  hasWork,
  inUse,
  isCancelled,
  isPreparing,
  isStale,
  latest,
  pinned,
  progress,
  setCancelled,
} from "../state/study";

function isReading() {
  return isPreparing.value && source.value.kind === "files" && !inUse.value;
}

function describe(share: number) {
  if (isPreparing.value) return isReading() ? "Reading…" : "Starting…";
  if (failure.value) return latest.value ? "Showing the last good result" : "";
  if (!hasWork.value) return "";
  return `${isCancelled.value ? "Cancelled at" : "Computing,"} ${Math.floor(100 * share)}%`;
}

export function StatusBar() {
  const shares = [...progress.value].filter(
    ([id]) => id >= (latest.value?.study.id ?? 0) || !progress.value.get(id)?.isDone,
  );
  const share = shares.reduce((sum, [, { share }]) => sum + share, 0) / Math.max(1, shares.length);
  const isWorking = hasWork.value && !failure.value;
  const canPin = !isStale.value && !hasWork.value;
  const pin = () => {
    if (pinned.value || canPin) pinned.value = pinned.value ? undefined : latest.value;
  };
  return (
    <div class="status-bar">
      <span class="state">{describe(share)}</span>
      {isReading() && (
        <button type="button" onClick={cancelReading}>
          Cancel
        </button>
      )}
      {isWorking && !isReading() && (
        <button type="button" onClick={() => setCancelled(!isCancelled.value)}>
          {isCancelled.value ? "Resume" : "Cancel"}
        </button>
      )}
      <button
        type="button"
        aria-disabled={!pinned.value && !canPin}
        onClick={pin}
        {...hint("Scores compares later studies with a pinned one.")}
      >
        {pinned.value ? "Unpin" : "Pin this study"}
      </button>
      {(isWorking || isPreparing.value) && <progress aria-label="Progress" value={isPreparing.value ? 0 : share} />}
    </div>
  );
}

// A button that makes a file from the finished study.
import { useState } from "preact/hooks";
import { save } from "../export/save";
import { isStudyDone } from "../state/query";
import { type Backtest, isStale, latest } from "../state/study";
import { hint } from "./hints";

type Props = { label: string; about: string; name: string; make: (backtest: Backtest) => Promise<Blob> };

export function Download({ label, about, name, make }: Props) {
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

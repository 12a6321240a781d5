// The comparison of the models in the files: the offer, the answer, and what to do about a model with many gaps.
import { FigureCards, useFigures } from "../parts/figure";
import type { PatchyModels } from "../pkg/poolcast";
import { changeOrSay, settings } from "../state/inputs";
import { resultsOf } from "../state/query";
import { BY_MODEL } from "../state/schema";
import type { Backtest } from "../state/study";

export function CompareButton({ backtest: { overview } }: { backtest: Backtest }) {
  if (overview.models.length < 2 || overview.comparesModels) return null;
  return (
    <button type="button" onClick={() => changeOrSay({ components: [BY_MODEL] })}>
      Compare the models
    </button>
  );
}

export function ModelComparison({ backtest }: { backtest: Backtest }) {
  const figures = useFigures(backtest, { kind: "models" });
  if (figures?.length || resultsOf(backtest).isDone) return <FigureCards figures={figures} />;
  return (
    <p class="card aside">
      The pool is being fitted without each of the {backtest.overview.models.length} models in turn.
    </p>
  );
}

export function PatchyOffer({ patchy: { text, names } }: { patchy: PatchyModels }) {
  const leaveOut = () => changeOrSay({ leave_out: [...(settings.value.leave_out ?? []), ...names] });
  return (
    <div class="banner" role="status">
      <p>{text}</p>
      <button type="button" onClick={leaveOut}>
        Leave {names.length > 1 ? "them" : "it"} out
      </button>
    </div>
  );
}

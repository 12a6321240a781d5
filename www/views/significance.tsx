import { signal } from "@preact/signals";
import { Field } from "../parts/field";
import { FigureCard, useFigures } from "../parts/figure";
import type { Backtest } from "../state/study";

const pair = signal<[string, string] | undefined>(undefined);

export function SignificanceView({ backtest }: { backtest: Backtest }) {
  const figures = useFigures(backtest, { kind: "significance", pair: pair.value });
  const [tests, bootstrap, differences] = figures ?? [];
  const onPick = ([first = "", second = ""]: string[]) => {
    pair.value = [first, second];
    document.querySelector("[data-figure=differences]")?.scrollIntoView({ block: "nearest" });
  };
  if (!tests || !bootstrap) return figures ? <p class="card aside">A comparison needs two finished methods.</p> : null;
  return (
    <>
      <div class="side-by-side">
        <FigureCard figure={tests} onPick={onPick}>
          <Field name="dm" label="Test" isTerse />
        </FigureCard>
        <FigureCard figure={bootstrap} onPick={onPick}>
          <Field name="block_length" label="Block length (dates)" isTerse />
        </FigureCard>
      </div>
      {differences && <FigureCard figure={differences} />}
    </>
  );
}

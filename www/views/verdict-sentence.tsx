// The verdict's sentence. It is withheld while a warning stands, since scores of a misread table can look excellent.
import { useContext } from "preact/hooks";
import { remarkText } from "../parts/answers";
import { Glossed, OnPaper } from "../parts/terms";
import type { Study } from "../state/study";

type Props = { study: Study; verdict: string; isPartial: boolean };

export function VerdictSentence({ study: { warnings }, verdict, isPartial }: Props) {
  // On the page the warnings stand above every view, but a report has no such place.
  const repeated = useContext(OnPaper) ? warnings.map(remarkText) : [];
  const text = (
    <>
      {isPartial && <span class="tag">So far</span>} <Glossed text={verdict} />
    </>
  );
  if (warnings.length === 0) {
    return (
      <p class="sentence" aria-live="polite">
        {text}
      </p>
    );
  }
  return (
    <>
      {repeated.map((warning) => (
        <p key={warning} class="warning">
          {warning}
        </p>
      ))}
      <p class="sentence">
        No verdict yet: the files may have been misread. See the {warnings.length > 1 ? "warnings" : "warning"} above.
      </p>
      <details class="caption">
        <summary>What the scores would say</summary>
        <p>{text}</p>
      </details>
    </>
  );
}

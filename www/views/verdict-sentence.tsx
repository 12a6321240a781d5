// The verdict's sentence. It is withheld while a warning stands, since scores of a misread table can look excellent.

import { Glossed } from "../parts/terms";
import type { Study } from "../state/study";

type Props = { study: Study; verdict: string; isPartial: boolean };

export function VerdictSentence({ study: { warnings }, verdict, isPartial }: Props) {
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

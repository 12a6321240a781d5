import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";

type Props = { title: string; note?: string; children: ComponentChildren };

/** Its contents are rendered only while it is open. */
export function Fold({ title, note, children }: Props) {
  const [isOpen, setOpen] = useState(false);
  return (
    <details class="fold" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        {title}
        {note && <span class="note">{note}</span>}
      </summary>
      {isOpen && <div class="folded">{children}</div>}
    </details>
  );
}

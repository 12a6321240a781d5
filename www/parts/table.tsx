import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { FigureTable } from "../pkg/poolcast";
import { Glossed } from "./terms";

const ROWS_AT_FIRST = 60;
const ROWS_PER_STEP = 300;

/** Lets a wide or long table scroll by itself. */
export function Scroller({ label, children }: { label: string; children: ComponentChildren }) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: without focus, a keyboard cannot scroll it
    <section class="scroller" aria-label={label} tabIndex={0}>
      {children}
    </section>
  );
}

export function NumberTable({ table, label, isWhole }: { table: FigureTable; label: string; isWhole?: boolean }) {
  const [limit, setLimit] = useState(isWhole ? table.rows.length : ROWS_AT_FIRST);
  const rest = table.rows.length - limit;
  return (
    <Scroller label={`Table: ${label}`}>
      <table class="numbers">
        <thead>
          <tr>
            {table.columns.map((name, column) => (
              <th key={column} scope="col" class={column < table.heads ? "text" : undefined}>
                <Glossed text={name} />
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {table.rows.slice(0, limit).map((cells, row) => (
            <tr key={row}>
              {cells.map((cell, column) =>
                column < table.heads ? (
                  <th key={column} scope="row">
                    <Glossed text={cell} />
                  </th>
                ) : (
                  <td key={column}>{cell}</td>
                ),
              )}
            </tr>
          ))}
        </tbody>
      </table>
      {rest > 0 && (
        <button type="button" class="quiet" onClick={() => setLimit(limit + ROWS_PER_STEP)}>
          Show more of the other {rest} rows
        </button>
      )}
    </Scroller>
  );
}

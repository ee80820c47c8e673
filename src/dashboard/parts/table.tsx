import type { ComponentChildren } from "preact";

export interface Column<Row> {
  readonly heading: string;
  readonly cell: (row: Row) => ComponentChildren;
  /** The cells' CSS classes: `number` aligns them right, and `text` lets them wrap. */
  readonly look?: string;
}

interface TableProps<Row> {
  readonly label: string;
  readonly columns: readonly Column<Row>[];
  readonly rows: readonly Row[];
  readonly keyOf: (row: Row) => string | number;
  /** On a narrow screen, each row becomes a block with its own labels. */
  readonly folds?: boolean;
  readonly isSelected?: (row: Row) => boolean;
  /** For the keyboard, each row must then hold a button, whose click comes here too. */
  readonly onSelect?: (row: Row) => void;
}

export function Table<Row>({ label, columns, rows, keyOf, folds, isSelected, onSelect }: TableProps<Row>) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys scroll it
    <section class="scroller" aria-label={label} tabIndex={0}>
      <table class={folds ? "folding" : undefined}>
        <thead>
          <tr>
            {columns.map(({ heading, look }, index) => (
              <th key={index} scope="col" class={look}>
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={keyOf(row)} class={isSelected?.(row) ? "selected" : undefined} onClick={() => onSelect?.(row)}>
              {columns.map(({ heading, cell, look }, index) => (
                <td key={index} class={look} data-label={heading}>
                  {cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

interface PagerProps {
  readonly place: string;
  readonly onBack: (() => void) | undefined;
  readonly onNext: (() => void) | undefined;
}

export function Pager({ place, onBack, onNext }: PagerProps) {
  if (onBack === undefined && onNext === undefined) return null;
  return (
    <div class="pager">
      <button type="button" disabled={onBack === undefined} onClick={onBack}>
        Previous
      </button>
      <span>{place}</span>
      <button type="button" disabled={onNext === undefined} onClick={onNext}>
        Next
      </button>
    </div>
  );
}

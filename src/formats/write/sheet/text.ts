import stringWidth from "string-width";
import type { DriverSheet } from "./sheet.js";

const GAP = "  ";
const LONGEST_TEXT = 32;

/** Control characters would let a cell move the cursor or recolour the terminal. */
const printable = (text: string) => text.replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]+/gu, " ");

function shortened(text: string): string {
  const signs = [...printable(text.slice(0, 4 * LONGEST_TEXT))];
  return signs.length > LONGEST_TEXT ? `${signs.slice(0, LONGEST_TEXT - 1).join("")}…` : signs.join("");
}

/** The sheet for a terminal that is `width` cells wide. The user's own columns are shown as far as they fit. */
export function writeTable({ facts, alert, columns, rows }: DriverSheet, width: number): string {
  const all = columns.flatMap(({ heading, kind }, index) => {
    const texts = [heading, ...rows.map(({ cells }) => cells[index]!.text)].map(
      kind === "remarks" ? printable : shortened,
    );
    // Remarks come last, and are few, so only they may run over.
    return kind === "link"
      ? []
      : { kind, texts, width: kind === "remarks" ? 0 : Math.max(...texts.map((text) => stringWidth(text))) };
  });
  const widthOf = (shown: typeof all) => shown.reduce((sum, column) => sum + column.width + GAP.length, 0);
  let room = width - widthOf(all.filter(({ kind }) => kind !== "own"));
  const shown = all.filter((column) => {
    if (column.kind === "own") room -= widthOf([column]);
    return column.kind !== "own" || room >= 0;
  });
  const lines = Array.from({ length: rows.length + 1 }, (_, line) => {
    const cells = shown.map(({ kind, texts, width }) => {
      const padding = " ".repeat(Math.max(0, width - stringWidth(texts[line]!)));
      return kind === "figure" ? padding + texts[line] : texts[line] + padding;
    });
    return cells.join(GAP).trimEnd();
  });
  const summary = facts.map(([label, text]) => `${label}: ${text}`).join("  ·  ");
  return ["", ...lines, "", summary, ...(alert === undefined ? [] : [alert]), ""].join("\n");
}

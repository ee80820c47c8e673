import { createHash } from "node:crypto";
import { xmlText } from "../xml.js";
import type { Cell } from "./figures.js";
import type { DriverSheet, SheetColumn, SheetRow } from "./sheet.js";

const STYLE = `
@page { size: landscape; margin: 10mm 10mm 12mm; @bottom-right { content: counter(page) " / " counter(pages); font: 8pt sans-serif } }
body { font: 10pt/1.25 system-ui, sans-serif; color: #111; background: #fff; margin: 16px }
h1 { font-size: 16pt; margin: 0 0 4px; overflow-wrap: anywhere }
h2 { font-size: 12pt; margin: 16px 0 4px; break-after: avoid }
dl { display: flex; flex-wrap: wrap; gap: 2px 24px; margin: 0 0 10px }
dt { font-size: 8pt; color: #444 }
dd { margin: 0; font-weight: 600 }
table { border-collapse: collapse; width: 100% }
th, td { padding: 3px 6px; text-align: left; vertical-align: top; border-bottom: 1px solid #bbb }
th { font-size: 8pt; vertical-align: bottom; border-bottom: 2px solid #111 }
tr { break-inside: avoid }
td.name { width: 100%; min-width: 14em; white-space: pre-line; overflow-wrap: anywhere }
td.name > * { margin-right: 8px }
td.name span { display: inline-block }
small { font-size: 7pt; color: #444 }
.figure { text-align: right }
td.figure, td.link { white-space: nowrap; font-variant-numeric: tabular-nums }
td.link { font-size: 7pt; white-space: normal }
td.done::before { content: ""; display: block; width: 11px; height: 11px; margin-top: 2px; border: 1px solid #111 }
.break td { background: #eee; print-color-adjust: exact }
.alert, .broken em { color: #b00020; font-weight: 700 }
a { color: #0645ad }
@media print { body { margin: 0; font-size: 9pt } a { color: inherit; text-decoration: none } }
`;

/** The page runs nothing and fetches nothing. */
export const PAGE_POLICY = `default-src 'none'; style-src 'sha256-${createHash("sha256").update(STYLE).digest("base64")}'`;

/** The sheet as a page of its own, to print or to open on a phone. */
export function writePage({ title, facts, alert, columns, rows }: DriverSheet): string {
  const leftOut = rows.filter(({ kind }) => kind === "leftOut");
  return [
    "<!doctype html>",
    '<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="${PAGE_POLICY}"><meta name="referrer" content="no-referrer">`,
    `<title>${xmlText(title)}</title><style>${STYLE}</style></head><body><main>`,
    `<h1>${xmlText(title)}</h1>`,
    `<dl>${facts.map(([label, text]) => `<div><dt>${xmlText(label)}</dt><dd>${xmlText(text)}</dd></div>`).join("")}</dl>`,
    ...(alert === undefined ? [] : [`<p class="alert">${xmlText(alert)}</p>`]),
    tableOf(
      columns,
      rows.filter(({ kind }) => kind !== "leftOut"),
      true,
    ),
    ...(leftOut.length === 0 ? [] : ["<h2>Left out</h2>", tableOf(columns, leftOut, false)]),
    "</main></body></html>\n",
  ].join("\n");
}

/**
 * Leaves out the columns that these rows do not fill. The user's columns and the remarks stand in the stop's own cell,
 * since side by side they would squeeze each other. The route's table has numbers, and a box to tick.
 */
function tableOf(columns: readonly SheetColumn[], rows: readonly SheetRow[], isRoute: boolean): string {
  const isInStopCell = ({ kind }: SheetColumn) => kind === "own" || kind === "remarks";
  const shown = [...columns.entries()].filter(
    ([index, column]) =>
      (isRoute || index > 0) && !isInStopCell(column) && rows.some(({ cells }) => cells[index]!.text),
  );
  const notesOf = ({ cells }: SheetRow) =>
    columns.flatMap((column, index) => {
      const text = xmlText(cells[index]!.text);
      if (text === "" || !isInStopCell(column)) return [];
      return column.kind === "own"
        ? ` <span><small>${xmlText(column.heading)}</small>&nbsp;${text}</span>`
        : ` <em>${text}</em>`;
    });
  const head = shown.map(([, { heading, kind }]) => `<th scope="col" class="${kind}">${xmlText(heading)}</th>`);
  const body = rows.map((row) => {
    const cells = shown.map(([index, { kind }]) => {
      const content = contentOf(row.cells[index]!);
      return `<td class="${kind}">${kind === "name" ? `<b>${content}</b>${notesOf(row).join("")}` : content}</td>`;
    });
    const box = isRoute ? `<td${row.kind === "stop" ? ' class="done"' : ""}></td>` : "";
    return `<tr class="${row.kind}${row.isBroken ? " broken" : ""}">${cells.join("")}${box}</tr>`;
  });
  const header = `<thead><tr>${head.join("")}${isRoute ? '<th scope="col">Done</th>' : ""}</tr></thead>`;
  return [`<table>${header}<tbody>`, ...body, "</tbody></table>"].join("\n");
}

const contentOf = ({ text, link }: Cell) =>
  link === undefined ? xmlText(text) : `<a href="${xmlText(link)}">${xmlText(text)}</a>`;

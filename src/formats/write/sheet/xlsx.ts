import writeWorkbook, { type CellObject, type Feature, type Image } from "write-excel-file/node";
import {
  getCellAddress,
  getOrderOfSiblings,
  insertElementMarkupAccordingToOrderOfSiblings,
} from "write-excel-file/utility";
import { xmlText } from "../xml.js";
import type { Cell } from "./figures.js";
import type { DriverSheet, SheetColumn, SheetRow } from "./sheet.js";

const SHEET_NAME = "Route";
const LONGEST_CELL = 32_767;
const WIDEST_COLUMN = 28;
const POINTS_PER_LINE = 15;
const TALLEST_ROW = 409;
const TINTS: Partial<Record<SheetRow["kind"], string>> = { break: "#EEEEEE", leftOut: "#FDF0D5" };
const RED = "#B00020";
const HYPERLINK = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/hyperlink";

/** The format "@" keeps a cell text when it is edited, too. A literal _x0041_ would be read as an escape. */
function textCell(text: string): CellObject {
  const value = text.slice(0, LONGEST_CELL).replace(/_(?=x[\da-f]{4}_)/gi, "_x005F_");
  return { value: value.slice(0, LONGEST_CELL), type: String, format: "@" };
}

export async function writeXlsx({ title, facts, alert, columns, rows }: DriverSheet): Promise<Uint8Array> {
  const summary = facts.map(([label, text]) => `${label}: ${text}`).join("   ·   ");
  const widths = columns.map(({ heading }, index) => {
    const longestWord = Math.max(...heading.split(" ", 50).map(({ length }) => length));
    return (
      2 +
      Math.min(
        WIDEST_COLUMN,
        rows.reduce((most, { cells }) => Math.max(most, cells[index]!.text.length), longestWord),
      )
    );
  });
  const headerHeight = heightFor(
    columns.map(({ heading }) => heading),
    widths,
  );
  const top: CellObject[][] = [
    [{ ...textCell(title), fontSize: 14, fontWeight: "bold" }],
    [textCell(summary)],
    ...(alert === undefined ? [] : [[{ ...textCell(alert), textColor: RED, fontWeight: "bold" as const }]]),
    columns.map(({ heading, kind }) => ({
      ...textCell(heading),
      ...alignmentOf(kind),
      fontWeight: "bold",
      wrap: true,
      bottomBorderStyle: "medium",
      height: headerHeight,
    })),
  ];
  const body = rows.map((row) => {
    const height = heightFor(
      row.cells.map(({ text }) => text),
      widths,
    );
    return row.cells.map((cell, index) => ({ ...bodyCell(cell, columns[index]!, row), height }));
  });
  const links = rows.flatMap(({ cells }, row) =>
    cells.flatMap(({ link }, column) =>
      link === undefined ? [] : { address: getCellAddress(top.length + row, column), link },
    ),
  );
  const options = {
    sheet: SHEET_NAME,
    columns: widths.map((width) => ({ width })),
    orientation: "landscape",
    stickyRowsCount: top.length,
  } as const;
  const features = [hyperlinks(links), printedAcrossOnePage(top.length)];
  return writeWorkbook([...top, ...body], options, { features, fontFamily: "Calibri", fontSize: 11 }).toBuffer();
}

/** Not every program makes a row taller for text that wraps. */
function heightFor(texts: readonly string[], widths: readonly number[]): number {
  const linesIn = (text: string, index: number) =>
    text.split("\n").reduce((sum, { length }) => sum + Math.max(1, Math.ceil(length / (widths[index]! - 2))), 0);
  return Math.min(TALLEST_ROW, 2 + POINTS_PER_LINE * Math.max(...texts.map(linesIn)));
}

const alignmentOf = (kind: SheetColumn["kind"]) =>
  ({ align: kind === "figure" ? "center" : "left", alignVertical: "top" }) as const;

function bodyCell({ text, value, format, link }: Cell, { kind }: SheetColumn, row: SheetRow): CellObject {
  const backgroundColor = TINTS[row.kind];
  return {
    ...(value === undefined ? text !== "" && textCell(text) : { value, type: Number, ...(format && { format }) }),
    ...alignmentOf(kind),
    ...(backgroundColor && { backgroundColor }),
    ...(link && { textColor: "#0645AD" }),
    ...(kind === "remarks" && row.isBroken && { textColor: RED }),
    ...(kind === "name" && { fontWeight: "bold" as const }),
    wrap: true,
    bottomBorderStyle: "thin",
    bottomBorderColor: "#BBBBBB",
  };
}

type Extension = Feature<Image["content"]>;

const inserted = (xml: string, markup: string, file: Parameters<typeof getOrderOfSiblings>[0], root: string) =>
  insertElementMarkupAccordingToOrderOfSiblings(xml, markup, getOrderOfSiblings(file, root)!, root);

/** Real links. A HYPERLINK formula would show nothing in viewers that calculate none, as on phones. */
function hyperlinks(links: readonly { address: string; link: string }[]): Extension {
  if (links.length === 0) return {};
  const anchors = links.map(({ address }, index) => `<hyperlink ref="${address}" r:id="link${index}"/>`);
  const targets = links.map(
    ({ link }, index) =>
      `<Relationship Id="link${index}" Type="${HYPERLINK}" Target="${xmlText(link)}" TargetMode="External"/>`,
  );
  return {
    files: {
      transform: {
        "xl/worksheets/sheet{id}.xml": {
          transform: (xml) =>
            inserted(xml, `<hyperlinks>${anchors.join("")}</hyperlinks>`, "xl/worksheets/sheet{id}.xml", "worksheet"),
        },
        "xl/worksheets/_rels/sheet{id}.xml.rels": { insert: () => targets.join("") },
      },
    },
  };
}

/** Fits the columns to the paper's width, and repeats the header on each page. */
function printedAcrossOnePage(headerRow: number): Extension {
  const titles = `<definedName name="_xlnm.Print_Titles" localSheetId="0">${SHEET_NAME}!$${headerRow}:$${headerRow}</definedName>`;
  const fitted = (xml: string) =>
    inserted(xml, '<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>', "xl/worksheets/sheet{id}.xml", "worksheet")
      .replace("<pageSetup ", '<pageSetup fitToHeight="0" ')
      .replace('<pageMargins left="0.7" right="0.7"', '<pageMargins left="0.3" right="0.3"');
  const titled = (xml: string) =>
    inserted(
      xml.replace("<definedNames/>", ""),
      `<definedNames>${titles}</definedNames>`,
      "xl/workbook.xml",
      "workbook",
    );
  return {
    files: {
      transform: { "xl/worksheets/sheet{id}.xml": { transform: fitted }, "xl/workbook.xml": { transform: titled } },
    },
  };
}

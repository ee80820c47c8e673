import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { faultOf, problemIn, refusalOf } from "../../support/in-thread.js";
import { detailsIn, hoursIn, placesIn } from "../../support/tables.js";
import { partsOf, rowsOf, styled, workbookOf, zipOf } from "../../support/workbooks.js";

const TIMED = "speed=10&startTime=07:00";
const HEADER = ["id", "lat", "lon"];
const stops = (name, id = name) => ({ name, rows: [HEADER, [id, 50, 8]] });
const withCells = (headings, cells, options = {}) =>
  workbookOf(
    [
      {
        rows: [
          [...HEADER, ...headings],
          ["A", 50, 8, ...cells],
        ],
      },
    ],
    options,
  );

test("a workbook that LibreOffice saved has its stops on its second sheet, with dates, formulas and merged cells", () => {
  const problem = problemIn(readFileSync(new URL("../../cases/libreoffice.xlsx", import.meta.url)), TIMED);
  expect([problem.ids, placesIn(problem)]).toEqual([
    ["Depot", "Café", "Mühle"],
    [
      [50.1, 8.6],
      [50.16, 8.62],
      [50.18, 8.72],
    ],
  ]);
  expect([hoursIn(problem), [...problem.timing.services]]).toEqual([
    [[], [9, 10.5], [9, 26]],
    [0, 300, 600],
  ]);
  expect(detailsIn(problem)).toEqual({
    Postcode: ["01067", "01069", "01069"],
    Note: ["", "=ring twice", "side\ndoor"],
  });
  expect(problem.warnings[0]).toBe('the sheet "Monday" was read; for "About", add sheet=About');
});

describe("a cell's format tells", () => {
  test.each([
    ["times", [styled("time", 1 / 3), styled("time", 0.5)], [8, 12]],
    ["times past midnight", [styled("time", 23 / 24), styled("elapsed", 26 / 24)], [23, 26]],
    ["dates with times", [styled("datetime", 46_095.375), styled("datetime", 46_096.25)], [9, 30]],
    ["dates that show only their time", [styled("time", 46_095.375), styled("time", 46_095.5)], [9, 12]],
    ["dates alone", [styled("date", 46_095), styled("date", 46_095)], [0, 24]],
    [
      "ISO dates",
      [{ xml: '<c t="d"><v>2026-03-14T09:00:00</v></c>' }, { xml: '<c t="d"><v>2026-03-14T10:00:00</v></c>' }],
      [9, 10],
    ],
    ["whole hours", [9, 17], [9, 17]],
  ])("%s", (_, cells, hours) => {
    expect(hoursIn(problemIn(withCells(["from", "to"], cells), TIMED))).toEqual([hours]);
  });

  test("the date, counted from 1900 or from 1904", () => {
    const dateIn = (options) =>
      problemIn(withCells(["from"], [styled("datetime", 46_095.5)], options), TIMED).timing.calendar.date;
    expect([dateIn({}), dateIn({ properties: '<workbookPr date1904="1"/>' })]).toEqual(["2026-03-14", "2030-03-15"]);
  });

  test("how a cell rides along, but never rounds a coordinate", () => {
    const rows = [
      [...HEADER, "zip", "day", "paid", "note"],
      [
        17,
        styled("rounded", 50.123),
        "8,5",
        styled("postcode", 1067),
        styled("date", 46_095),
        { xml: '<c t="b"><v>1</v></c>' },
        { xml: '<c t="s"><v>0</v></c>' },
      ],
    ];
    const strings = "<si><r><t>two</t></r><r><t>_x000D_\nlines</t></r><rPh><t>ignored</t></rPh></si>";
    const problem = problemIn(workbookOf([{ rows }], { strings }));
    expect([problem.ids, placesIn(problem)]).toEqual([["17"], [[50.123, 8.5]]]);
    expect(detailsIn(problem)).toEqual({ zip: ["01067"], day: ["2026-03-14"], paid: ["TRUE"], note: ["two\nlines"] });
  });
});

describe("the sheet that is read", () => {
  const notes = {
    name: "Notes",
    rows: [
      ["Name", "Remark"],
      ["Ann", "Leaves early"],
    ],
  };
  const idIn = (sheets, query = "", options = {}) => problemIn(workbookOf(sheets, options), query).ids[0];

  test("is the first with stops that is not hidden, or the one in front, or the one that is named", () => {
    const sheets = [{ name: "Empty" }, notes, { ...stops("Old"), state: "hidden" }, stops("Mon"), stops("Tue")];
    expect(idIn(sheets)).toBe("Mon");
    expect(idIn(sheets, "", { properties: '<bookViews><workbookView activeTab="4"/></bookViews>' })).toBe("Tue");
    expect(idIn(sheets, "sheet=old")).toBe("Old");
  });

  test("may hold a matrix", () => {
    const matrix = {
      rows: [
        [null, "A", "B"],
        ["A", 0, 1.234],
        ["B", 2, 0],
      ],
    };
    expect([...problemIn(workbookOf([notes, matrix])).costs.cells]).toEqual([0, 1.234, 2, 0]);
  });

  test("has its hidden rows read too, with a warning", () => {
    const xml = rowsOf([HEADER, ["A", 50, 8]]) + rowsOf([["B", 51, 8]]).replace("<row>", '<row r="9" hidden="1">');
    expect(problemIn(workbookOf([{ xml }]))).toMatchObject({
      size: 2,
      warnings: [expect.stringContaining("from row 9 on, are hidden")],
    });
  });
});

test.each([
  [
    workbookOf([{ name: "Mon", rows: [HEADER, ["A", 50, 8], ["B", { xml: '<c t="e"><v>#N/A</v></c>' }, 8]] }]),
    "",
    /sheet "Mon": row 3: column "lat" has "#N\/A"/,
  ],
  [workbookOf([{ rows: [HEADER, ["A", { xml: "<c><f>B9+1</f></c>" }, 8]] }]), "", /"=B9\+1 \(never calculated\)"/],
  [workbookOf([stops("Mon")]), "sheet=Tue", /no sheet "Tue"; the workbook has "Mon"/],
  [workbookOf([{ name: "Mon" }]), "", /sheets are empty/],
  [workbookOf([stops("Mon")]).subarray(0, 500), "", /is damaged .* --data-binary/],
  [
    zipOf({ ...partsOf(workbookOf([stops("Mon")])), "xl/sheet0.xml": "<worksheet>" }),
    "",
    /part "\/xl\/sheet0.xml", line 1: the XML is broken/,
  ],
])("refusal %#", (file, query, message) => {
  expect(refusalOf(file, query)).toMatch(message);
});

describe("a file that is made to exhaust a reader is refused within a heap of 32 MiB", () => {
  const swollen = () => zipOf({ "doc.kml": Buffer.alloc(20 * 2 ** 20, " ") });
  const lying = () => {
    const bytes = swollen();
    bytes.writeUInt32LE(100, bytes.indexOf("PK\x01\x02") + 24);
    return bytes;
  };
  const many = (count, write) => Array.from({ length: count }, (_, at) => write(at + 1)).join("");
  const fillOneColumn = (count) => many(count, () => '<row><c t="s"><v>0</v></c></row>');

  test.each([
    ["a part that unzips a thousandfold", swollen, /unzips to more than 8 MiB/],
    ["one that lies about its size", lying, /not of the size that it declares/],
    [
      "countless parts",
      () => zipOf(Object.fromEntries(Array.from({ length: 2001 }, (_, at) => [`${at}`, ""]))),
      /more than 2000 files/,
    ],
    ["a path of countless folders", () => zipOf({ [`${"a/".repeat(400)}b`]: "" }), /a path that is too long/],
    [
      "cells in the last column",
      () => workbookOf([{ xml: many(9000, (row) => `<row><c r="XFD${row}"><v>1</v></c></row>`) }]),
      /a worker's heap is 32 MiB/,
    ],
    [
      "one long text in every row",
      () => workbookOf([{ xml: fillOneColumn(9000) }], { strings: `<si><t>${"x".repeat(32_000)}</t></si>` }),
      /unzips to more than/,
    ],
    [
      "merges over and over",
      () => workbookOf([{ rows: Array(5000).fill([1]), after: many(5000, () => '<mergeCell ref="A1:A5000"/>') }]),
      /a worker's heap is 32 MiB/,
    ],
  ])("%s", (_, make, message) => {
    expect(faultOf(() => problemIn(make(), "", { heapBytes: 32 * 2 ** 20 })).message).toMatch(message);
  });
});

import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { driverSheetOf } from "../../src/formats/write/sheet/sheet.js";
import { writeTable } from "../../src/formats/write/sheet/text.js";
import { toTour } from "../../src/formats/write/tour-message.js";
import { priceTour } from "../../src/problem/price.js";
import { explainSkipped } from "../../src/problem/skipped.js";
import { fileHere, problemIn } from "../support/in-thread.js";
import { detailsIn, placesIn } from "../support/tables.js";
import { partsOf } from "../support/workbooks.js";

// A hundredth of a degree is 1,112 m, which takes 100 s at this speed.
const QUERY = "speed=11.1195&startTime=08:00&serviceTime=10min&capacity=50&skipIfNeeded&break=30min@09:30-10:00";
const NOTE = '=HYPERLINK("x")<script>&\u001b[2J_x0041_';
const DAY = `id;lat;lon;Time slot;kg;Distance;@Note
Depot;50;8;;;;
Ash;50.06;8;09:00-09:15;20;far;"${NOTE.replaceAll('"', '""')}"
Elm;50.12;8;10:30-11:00;25;;+49 30 1
Oak;50.18;8;;90;;Piano`;

function sheetOf(file, query, order) {
  const problem = problemIn(file, query);
  const priced = priceTour(problem, Int32Array.from(order));
  return driverSheetOf(
    problem,
    toTour(
      priced,
      problem.ids,
      undefined,
      explainSkipped(problem, priced, () => {}),
    ),
  );
}

const columnsIn = ({ columns, rows }) =>
  Object.fromEntries(columns.map(({ heading }, at) => [heading, rows.map(({ cells }) => cells[at].text)]));

describe("a driver's sheet", () => {
  test("has the day line by line", () => {
    const sheet = sheetOf(DAY, QUERY, [0, 1, 2]);
    expect(columnsIn(sheet)).toEqual({
      "#": ["1", "2", "", "3", "End", "Left out"],
      Stop: ["Depot", "Ash", "Break", "Elm", "Depot", "Oak"],
      Distance: ["", "far", "", "", "", ""],
      "@Note": ["", NOTE, "", "+49 30 1", "", "Piano"],
      Window: ["", "09:00–09:15", "", "10:30–11:00", "", ""],
      Arrive: ["", "08:10", "09:30", "09:20", "11:00", ""],
      "Wait (min)": ["", "50", "", "40", "", ""],
      Leave: ["08:00", "09:10", "10:00", "10:40", "", ""],
      "Deliver: kg": ["", "20", "", "25", "", "90"],
      "Aboard: kg": ["45", "25", "", "0", "", ""],
      "Drive (km)": ["", "6.7", "", "6.7", "13.3", ""],
      Navigate: ["50, 8", "50.06, 8", "", "50.12, 8", "50, 8", "50.18, 8"],
      Remarks: ["", "", "While waiting at the next stop", "", "", "Its load does not fit in the vehicle"],
    });
    expect(Object.fromEntries(sheet.facts)).toEqual({
      Stops: "3, and 1 left out",
      Start: "08:00",
      Finish: "11:00",
      Duration: "3 h 0 min",
      Driving: "40 min",
      Distance: "26.7 km, in straight lines",
    });
  });

  test("says where a rule is broken", () => {
    const sheet = sheetOf(DAY, QUERY, [0, 2, 1]);
    expect([sheet.alert, columnsIn(sheet).Remarks[3]]).toEqual([
      expect.stringContaining("breaks its rules"),
      "Late by 1 h 35 min",
    ]);
  });

  test("shows the local time on the night when the clocks go forward", () => {
    const file = "id,lat,lon,from\nDepot,50,8,2026-03-28T23:00+01:00\nAsh,50.06,8,2026-03-29T03:30+02:00";
    const sheet = sheetOf(file, "speed=11.1195&startTime=23:00&timeZone=Europe/Vienna", [0, 1]);
    expect([columnsIn(sheet).Leave, sheet.facts[0]]).toEqual([
      ["23:00", "03:30 +1", ""],
      ["Date", "2026-03-28, Europe/Vienna"],
    ]);
  });

  test("claims no unit that it does not know", () => {
    expect(columnsIn(sheetOf("x,y\n0,0\n3,4", "speed=2", [0, 1]))).toMatchObject({
      Arrive: ["", "2.5", "5"],
      Cost: ["", "5", "5"],
    });
    expect(
      columnsIn(
        sheetOf(
          {
            durations: [
              [0, 600],
              [120, 0],
            ],
          },
          "",
          [0, 1],
        ),
      )["Drive (min)"],
    ).toEqual(["", "10", "2"]);
  });

  test("for a terminal has no control characters, and drops the user's columns where they do not fit", () => {
    const sheet = sheetOf(DAY, QUERY, [0, 1, 2]);
    expect(writeTable(sheet, 200)).toMatch(
      /^ +2 {2}Ash +far +=HYPERLINK\("x"\)<script>& \[2J_x0… {2}09:00–09:15 +08:10 +50 {2}09:10/m,
    );
    expect(writeTable(sheet, 100)).toMatch(/^ +2 {2}Ash +09:00–09:15/m);
  });
});

describe("the user's own columns ride along as text", () => {
  const textOf = async (format) => (await fileHere(format, DAY, QUERY)).toString();
  const printable = NOTE.replace("\u001b", " ");

  test("to CSV, after ours, with a prefix where they clash", async () => {
    const [header, , ash] = parse(await textOf("csv"));
    expect(header.slice(-3)).toEqual(["kg", "input_Distance", "'@Note"]);
    expect(ash.slice(-3)).toEqual(["20", "far", `'${NOTE}`]);
  });

  test("to CSV, where clock times that only the start brings come after the columns that were there before", async () => {
    const csv = await fileHere("csv", "x,y,to,note\n0,0,,a\n3,4,100,b", "speed=1&startTime=08:00");
    const [header, first] = parse(csv);
    expect(header.slice(8)).toEqual([
      "finish_time",
      "violations",
      "arrival_clock",
      "service_start_clock",
      "departure_clock",
      "finish_time_clock",
      "note",
    ]);
    expect(first[10]).toBe("08:00:00");
  });

  test("to GeoJSON", async () => {
    expect(JSON.parse(await textOf("geojson")).features[2].properties).toMatchObject({
      id: "Ash",
      input_Distance: "far",
      "@Note": NOTE,
    });
  });

  test("to KML and GPX, which can be read again", async () => {
    const [kml, gpx] = [problemIn(await textOf("kml")), problemIn(await textOf("gpx"))];
    for (const { ids } of [kml, gpx]) expect(ids).toEqual(["Depot", "Ash", "Elm", "Oak"]);
    expect([placesIn(kml)[1], detailsIn(kml)["@Note"][1]]).toEqual([[50.06, 8], printable]);
    expect(detailsIn(gpx).description[1]).toBe(`kg: 20\nDistance: far\n@Note: ${printable}`);
  });

  test.each(["svg", "html"])("to %s, escaped", async (format) => {
    const text = await textOf(format);
    expect(text).toContain("=HYPERLINK(&quot;x&quot;)&lt;script&gt;&amp; [2J");
    expect(text).not.toContain("<script");
  });

  test("to xlsx, which has links and no formula, and can be read again", async () => {
    const workbook = await fileHere("xlsx", DAY, QUERY.replace(/&break.*/, ""));
    const parts = partsOf(workbook);
    expect(parts["xl/worksheets/sheet1.xml"].toString()).not.toMatch(/<f[ >]/);
    expect(parts["xl/worksheets/_rels/sheet1.xml.rels"].toString()).toContain("api=1&amp;destination=50.06%2C8");
    const again = problemIn(workbook, "speed=10&startTime=08:00&columns=place:Navigate");
    expect(again.ids).toEqual(["Depot", "Ash", "Elm", "Depot", "Oak"]);
    expect(detailsIn(again)).toMatchObject({
      Arrive: ["", "08:10", "09:20", "11:00", ""],
      "@Note": ["", NOTE.replace("\u001b", ""), "+49 30 1", "", "Piano"],
    });
  });

  test("from the details of stops in JSON", async () => {
    const stops = [
      { x: 0, y: 0, details: { Address: "1 High St", Floor: 3 } },
      { x: 1, y: 1 },
    ];
    expect(parse(await fileHere("csv", { instance: { stops } })).map((row) => row.slice(-2))).toEqual([
      ["Address", "Floor"],
      ["1 High St", "3"],
      ["", ""],
    ]);
  });
});

test("a tour that is sent again does not have its results taken for rules", async () => {
  const csv = (
    await fileHere("csv", "id,lat,lon,load\nDepot,50,8,\nAsh,50.06,8,5", "speed=10&startTime=08:00")
  ).toString();
  const { day, timing, warnings } = problemIn(csv, "speed=10&startTime=08:00");
  expect([day, timing.windows.opens.length]).toEqual([undefined, 0]);
  expect(warnings.filter((warning) => warning.includes("like a rule"))).toEqual([
    expect.stringContaining("input_load"),
  ]);
});

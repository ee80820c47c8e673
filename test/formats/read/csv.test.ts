import { describe, expect, test } from "vitest";
import { problemIn, refusalOf, solveHere } from "../../support/in-thread.js";

describe("a table of stops", () => {
  const clean = "id,lat,lon\nDepot,48.41,15.61\nCafé,48.4031,-15.5\n";
  const stopsIn = (text) => {
    const { ids, places } = problemIn(text);
    return { ids, metric: places.metric, coordinates: [...places.coordinates] };
  };

  test("has its ids and places", () => {
    expect(stopsIn(clean)).toEqual({
      ids: ["Depot", "Café"],
      metric: "sphere",
      coordinates: [48.41, 15.61, 0, 48.4031, -15.5, 0],
    });
    expect(problemIn(clean).warnings).toEqual([]);
  });

  test.each([
    ["a mark and CRLF", `\ufeff${clean.replaceAll("\n", "\r\n")}`],
    ["CR alone", clean.replaceAll("\n", "\r")],
    ["UTF-16", Buffer.from(`\ufeff${clean}`, "utf16le")],
    ["Windows-1252", Buffer.from(clean, "latin1"), /Windows-1252/],
    [
      "tabs, quotes and an empty cell",
      'note\tid\tlat\tlon\n\t"Depot"\t"48.41"\t15.61\n\tCafé\t48.4031\t"-15.5"\n',
      /"note"/,
    ],
    ["semicolons and decimal commas", clean.replaceAll(",", ";").replaceAll(".", ","), /decimal comma/],
    ["quoted decimal commas", 'id,lat,lon\nDepot,"48,410","15,61"\nCafé,"48,4031","−15,5"', /decimal comma/],
    ["a line that names the delimiter", `sep=|\n${clean.replaceAll(",", "|")}`],
    ["other headings", clean.replace("id,lat,lon", " Stop Name , LATITUDE (°),Lng")],
    ["stray spaces and empty rows", clean.replaceAll(",", " ,\u00a0").replaceAll("\n", "\n\n,,\n")],
    ["a title", `Type: Monday, north; final\n\n${clean}`, /line 1 is unused/],
    ["a margin, and a delimiter at each line's end", clean.replace(/^.+$/gm, ",$&,")],
    [
      "spare columns",
      'name,id,lat,lon,note\nA,Depot,48.41,15.61,"two\nlines"\nB,Café,48.4031,-15.5,5" pipe',
      /"name", "note"/,
    ],
  ])("is the same with %s", (_, text, warning?) => {
    expect(stopsIn(text)).toEqual(stopsIn(clean));
    expect(problemIn(text).warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
  });

  test.each([
    ["x;y\n1.234;0,5\n7;8", [1234, 0.5]],
    ['x,y\n"1,234",0.5\n7,8', [1234, 0.5]],
    ["x;y\n1,234;0,5\n7;8", [1.234, 0.5]],
    ["x;y\n1 234,5;1'000\n7;8", [1234.5, 1000]],
    ["x,y\n１２．５,3\n7,8", [12.5, 3]],
    ["x,y\n1.234,870\n7,8", [1.234, 870]],
  ])("lets other numbers settle a doubtful one: %j", (text, first) => {
    expect(stopsIn(text).coordinates.slice(0, 2)).toEqual(first);
  });

  test.each([
    ["x;y\n870;12\n1.234;8", /line 3: column "x" has "1.234", .* write 1234 or 1.2340/],
    ['x,y\n1,2\n"1,234",8', /line 3: column "x" has "1,234"/],
    ["id,lat,lon\nA,48,41,15,61", /line 2 has 5 cells, but the header in line 1 has 3/],
    ["id,lat,lon,note,memo\nA,48,41,15,61,,", /line 2 has 7 cells/],
    ['id,lat,lon\n"A,1,2\nB",3,4\nC,5,6', /line 2: a quote is not closed until line 3/],
    ['id,lat,lon\nA,1,2\n"B,3,4\nC,5,6', /line 3: a cell opens with a quote/],
    ['id,lat,lon,note\r\nA,1,2,"x\r\ny"\r\n\r\nB,north,4,', /line 5: column "lat" has "north", which is not a number/],
    ["id,lat,lon\nA,1,2\nTotal,,", /line 3 \("Total"\) has no coordinates/],
    ["id,x,y\nA,1,2\nB,3,4\nTotal,4,6", /line 4 is a total/],
    ["id,lat,lon\nA,148,2", /line 2 \("A"\) has lat 148.*swapped/],
    ["id,lat,size\nA,1,2", /line 1: there is a column "lat", but none for lon/],
    ["lat,lon,Latitude\n1,2,3", /"lat" and "Latitude" mean the same/],
    ["A,1,2\nid,lat,lon\nB,3,4", /line 1 looks like a stop/],
    ["id,lat,lon\n", /no stops below it/],
    ["48.41,15.61\n48.40,15.58", /line 1: the diagonal has "48.41".*headings/],
    ["A,48.41,15.61\nB,48.40,15.58\nC,48.42,15.62", /headings such as id, lat and lon/],
  ])("refuses %j", (text, message) => {
    expect(refusalOf(text)).toMatch(message);
  });

  test("takes a route and a matrix beside it, and then needs no coordinates", () => {
    const matrix = [
      [0, 1, 9],
      [9, 0, 1],
      [1, 9, 0],
    ];
    const tour = solveHere({ instance: { file: "name,window end\nA,\nB,50\nC,", matrix }, route: { start: 2 } });
    expect(tour).toMatchObject({ order: [2, 0, 1], cost: 3, finishTime: 3 });
  });
});

describe("times in a table", () => {
  const tableOf = (headings, cells) => `id,x,y,${headings}\nA,0,0,${cells}`;
  const timesIn = (headings, cells) => {
    const { services, windows } = problemIn(tableOf(headings, cells), "speed=1").timing;
    return [services[0], ...[...windows.opens].flatMap((opens, at) => [opens, Math.round(windows.closes[at])])];
  };

  test.each([
    ["service,earliest,latest", "90,100,200", [90, 100, 200]],
    ["Service Time (min),Window Start,Window End", "1.5,08:00,9:30:15", [90, 28_800, 34_215]],
    ["service_hours,tw_start,tw_end", "0.5,12:15 AM,1 pm", [1800, 900, 46_800]],
    ["serviceMinutes,ready time [h],due (h)", "2,8,9.5", [120, 28_800, 34_200]],
    ["dwell,from,to", "5 min,,26:00", [300, -Infinity, 93_600]],
    ["service,opening hours", '0:05,"08:00-09:00, 14:00 – 15:00"', [300, 28_800, 32_400, 50_400, 54_000]],
    ["start 2,end 2,start 1,end 1", "30,40,10,20", [0, 10, 20, 30, 40]],
  ])("%s: %s", (headings, cells, times) => {
    expect(timesIn(headings, cells)).toEqual(times);
  });

  test("come with what was assumed", () => {
    expect(problemIn(tableOf("service,from,to", "5,08:00,09:00"), "speed=1").warnings).toEqual(
      [/seconds since midnight/, /service times .* read as seconds/, /starts at 00:00/].map((text) =>
        expect.stringMatching(text),
      ),
    );
    expect(problemIn(tableOf("from", "08:00"), "speed=1&startTime=7:30").startTime).toBe(27_000);
  });

  test.each([
    ["from,to", "8,12:00", /line 2: column "from" has the bare number 8/],
    ["from,to", "0830,1200", /"0830", which is neither/],
    ["from,to", "20,10", /"10", so that a window closes before it opens/],
    ["from", "8:61", /"8:61"/],
    ["service (min)", "5:30", /may or may not begin with hours/],
    ["service (weeks)", "5", /the unit "weeks"/],
    ["window", "morning", /not a window such as/],
  ])("%s: %s is refused", (headings, cells, message) => {
    expect(refusalOf(tableOf(headings, cells))).toMatch(message);
  });
});

describe("a matrix", () => {
  const ABC = ["A", "B", "C"];
  const oneWay = [0, 3, 8.5, 9, 0, 2, 5, Infinity, 0];
  const bothWays = [0, 3, 8, 3, 0, 2, 8, 2, 0];

  test.each([
    ["no labels", "0,3,8.5\n9,0,2\n5,inf,0", [], oneWay],
    ["no labels and an empty diagonal", ",3,8.5\n9,,2\n5,null,", [], oneWay],
    ["a large diagonal", "999,3,8.5\n9,999,2\n5,inf,999", [], oneWay],
    ["labels on top", "A,B,C\n0,3,8.5\n9,0,2\n5,inf,0", ABC, oneWay],
    ["labels on the left", "A,0,3,8.5\nB,9,0,2\nC,5,inf,0", ABC, oneWay],
    ["a title, semicolons and a corner", "Minutes;;;\n\nid;A;B;C\nA;-;3;8,5\nB;9;-;2\nC;5;∞;-", ABC, oneWay],
    ["no corner cell", "A,B,C\nA,0,3,8.5\nB,9,0,2\nC,5,inf,0", ABC, oneWay],
    ["columns in another order", ",c,a,b\nA,8.5,0,3\nB,2,9,0\nC,0,5,inf", ABC, oneWay],
    ["labels last, and remarks", "A,note,B,C,\n0,hub,3,8.5,A\n9,,0,2,B\n5,,inf,0,C", ABC, oneWay],
    ["labels last and none on top", "0,3,8.5,A\n9,0,2,B\n5,inf,0,C", ABC, oneWay],
    [
      "labels that could be guessed at",
      "Load,GPS,Parking\n0,3,8.5\n9,0,2\n5,inf,0",
      ["Load", "GPS", "Parking"],
      oneWay,
    ],
    ["numbers as labels", ",0,1,2\n0,0,3,8.5\n1,9,0,2\n2,5,inf,0", ["0", "1", "2"], oneWay],
    ["numbers as labels on top", "0,1,2\n0,3,8.5\n9,0,2\n5,inf,0", ["0", "1", "2"], oneWay],
    ["labels that could be headings", ",x,y,end\nx,0,3,8.5\ny,9,0,2\nend,5,inf,0", ["x", "y", "end"], oneWay],
    ["a heading among labels on the left", "Start,0,3,8.5\nB,9,0,2\nC,5,inf,0", ["Start", "B", "C"], oneWay],
    ["only its lower triangle", "0\n3,0\n8,2,0", [], bothWays],
    ["only its upper triangle", ",A,B,C\nA,,3,8\nB,,,2\nC,,,", ABC, bothWays],
  ])("with %s", (_, text, ids, cells) => {
    const problem = problemIn(text);
    expect([problem.ids, [...problem.costs.cells]]).toEqual([ids, cells]);
  });

  test.each([
    [",A,B,C\nA,0,3,8\nB,9,0,\nC,5,1,0", /line 3: column 4 \("C"\) is empty; .* inf to forbid/],
    [",A,B,C\nA,0,3,8\nD,9,0,2\nC,5,1,0", /line 3: the row "D" has no column/],
    [",A,B,C\nA,0,3,8\nB,9,0,2", /2 rows of 3 costs/],
    [",A,B,C\nA,0,3,8\nB,9,0,2,5\nC,5,1,0", /line 3 has 5 cells/],
    ["0,3,8\n9,0,2", /line 1: the diagonal has "3"/],
    ["0,3,8\n9,0,2x\n5,1,0", /line 2: column 3 has "2x"/],
    [",3,8\n3,,2\n8,2,", /may be labels or costs/],
  ])("refuses %j", (text, message) => {
    expect(refusalOf(text)).toMatch(message);
  });

  test("takes stops beside it, whose ids must be its labels", () => {
    const file = ",A,B\nA,0,3\nB,9,0";
    expect(solveHere({ instance: { file, stops: [{}, { serviceTime: 4 }] } }).finishTime).toBe(16);
    expect(refusalOf({ instance: { file, stops: [{ id: "B" }, { id: "A" }] } })).toMatch(
      /stops\[0\].id is "B", but .* "A"/,
    );
  });
});

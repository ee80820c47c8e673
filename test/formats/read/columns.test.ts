import { describe, expect, test } from "vitest";
import { problemIn, refusalOf, solveHere } from "../../support/in-thread.js";
import { detailsIn, hoursIn, placesIn, tableOf } from "../../support/tables.js";

const read = (table, query = "") => problemIn(table, `speed=1&startTime=07:00&${query}`);
const hintsIn = ({ warnings }) => warnings.filter((warning) => warning.includes("looks like a rule"));

describe("headings as people write them", () => {
  test.each([
    ["Delivery from;Deliver by", "08:00;09:00"],
    ["Earliest delivery;Latest delivery", "08:00;09:00"],
    ["Arrive after;No later than", "08:00;09:00"],
    ["timeSlotStart;TIME_SLOT_END", "08:00;09:00"],
    ["Lieferung ab;Zeitfenster Ende", "08:00;09:00"],
    ["opens;delivery_deadline", "08:00;09:00"],
    ["Time slot", "08:00-09:00"],
    ["Requested delivery time", "8-9"],
    ["Deliver to;Delivery hours", "1 High St;08:00-09:00"],
  ])("%s are windows", (headings, cells) => {
    expect(hoursIn(read(tableOf(headings, cells)))).toEqual([[8, 9]]);
  });

  test("yield to a standard heading for the same role", () => {
    const problem = read(tableOf("Deliver by;latest", "08:00;09:00"));
    expect(hoursIn(problem)).toEqual([[-Infinity, 9]]);
    expect(hintsIn(problem)).toEqual([expect.stringContaining("columns=latest:Deliver by would use it")]);
    expect(hoursIn(read(tableOf("Deliver by;latest", "08:00;09:00"), "columns=latest:deliver  BY"))).toEqual([
      [-Infinity, 8],
    ]);
  });

  test("ride along if a cell cannot be read, with the other half of their window, and a warning that names the cell", () => {
    const table = tableOf("Delivery from;Deliver by", "08:00;09:00", "10:00;ASAP");
    const problem = read(table);
    expect([hoursIn(problem), detailsIn(problem)]).toEqual([
      [[], []],
      { "Delivery from": ["08:00", "10:00"], "Deliver by": ["09:00", "ASAP"] },
    ]);
    expect(hintsIn(problem)[1]).toMatch(/"Deliver by" .* line 3 has "ASAP".* columns=latest:Deliver by/);
    expect(refusalOf(table, "speed=1&columns=latest:Deliver by")).toMatch(/line 3: column "Deliver by" has "ASAP"/);
  });

  test.each([
    ["Store open date", ["2001-05-03", "2021-05-01"]],
    ["Load #", ["4711", "4712"]],
    ["Gewicht", ["1.200", "800"]],
    ["Type;Shipment", ["delivery;1", "pickup;1"]],
  ])("%s sets no rule with %j", (headings, rows) => {
    const { day, timing } = read(tableOf(headings, ...rows).replace(";1;0;", ";1.5;0;"));
    expect([day, timing.windows.opens.length]).toEqual([undefined, 0]);
  });

  test("ride along if legs have no times, so that a request that worked is not refused", () => {
    const problem = problemIn(tableOf("Time slot", "08:00-09:00"));
    expect([problem.timing, hintsIn(problem)]).toEqual([
      undefined,
      [expect.stringContaining("give a speed, or roads")],
    ]);
  });

  test.each([
    ["Wann", "08:00-09:00", ["window:Wann"]],
    ["T1;T2", "08:00;09:00", ["earliest:T1", "latest:T2"]],
    ["penaltyCost", "100", ["skipCost:penaltyCost"]],
    ["Aufenthalt (Min.)", "5", ["service:Aufenthalt (Min.)"]],
    ["Halt", "5 min", ["service:Halt"]],
    ["Net weight of goods", "5", ["load:Net weight of goods"]],
    ["Priority", "high", ["priority:Priority"]],
    ["Address;Phone;Postcode;Amount;Type;Order date;Shipment", "1 High St;0171-555;12345;9.99;shop;2026-03-01;S1", []],
  ])("%s gets the hints that it needs", (headings, cells, ways) => {
    const hints = hintsIn(read(tableOf(headings, cells)));
    expect(hints.map((hint) => /columns=(.*) would use it/.exec(hint)[1])).toEqual(ways);
  });
});

describe("columns=", () => {
  test("names headings that hold commas, gives units, and takes a role away", () => {
    const table = "Plan\nWho, exactly;N;E;Dauer;from\nA;50;8;5;Vienna";
    const problem = read(table, "columns=id:Who, exactly,lat:N,lng:E,service(min):Dauer,none:from");
    expect([problem.ids, placesIn(problem), problem.timing.services[0], detailsIn(problem)]).toEqual([
      ["A"],
      [[50, 8]],
      300,
      { from: ["Vienna"] },
    ]);
  });

  test("lists the roles of a file with no header, or passes over one that it has", () => {
    for (const header of ["", "who,what,east,north\n"]) {
      const problem = problemIn(`${header}A,box,8,50\nB,bag,9,51`, "columns=id,,lon,lat");
      expect([problem.ids, placesIn(problem), Object.values(detailsIn(problem))]).toEqual([
        ["A", "B"],
        [
          [50, 8],
          [51, 9],
        ],
        [["box", "bag"]],
      ]);
    }
  });

  test.each([
    ["a,b\n1,2", "lat:a,lon:c", /names the heading "c", but the file has "a", "b"/],
    ["a,b\n1,2", "lat:a,lomg:b", /no role "lomg"/],
    ["a,b\n1,2", "lat:a,lat:b", /another column has that role/],
    ["a,b\n1,2", "lat:a", /none for lon/],
    ["1,2\n3,4", "id,lat,lon", /"lon" for column 3, but the file has 2/],
    ["50,8\n50,1,8,2", "lat,lon", /line 2 has 4 cells, but line 1 has 2/],
    ["name,street\nA,High St", "", /no coordinates among "name", "street".*columns=lat:/],
    ['{"durations": [[0]]}', "lat,lon", /columns is for a table/],
  ])("%j with %s is refused", (file, columns, message) => {
    expect(refusalOf(file, `columns=${columns}`)).toMatch(message);
  });
});

describe("a place", () => {
  test.each([
    "50.1, -8.6",
    "50.1 -8.6",
    "(50.1,-8.6)",
    "50,1 / -8,6",
    "POINT (-8.6 50.1)",
    "50°06'00\"N 8°36'W",
    "N 50.1, W 8.6",
    "https://www.google.com/maps/place/X/@1.5,2.5,17z/data=!3d50.1!4d-8.6",
    "https://maps.google.com/?q=50.1,-8.6",
  ])("may be one cell under any heading: %s", (cell) => {
    expect(placesIn(problemIn(`Kunde\tWo\nA\t${cell}`))).toEqual([[50.1, -8.6]]);
  });

  test("has lon first if its heading or its range says so", () => {
    expect(placesIn(problemIn("id;lng_lat\nA;8.6, 50.1"))).toEqual([[50.1, 8.6]]);
    expect(placesIn(problemIn("id;where\nA;151.2, -33.8"))).toEqual([[-33.8, 151.2]]);
  });

  test("may have a compass point in a column of its own, which must be the right one", () => {
    expect(placesIn(problemIn("lat;lon\n50°6′S;8.6 E"))).toEqual([[-50.1, 8.6]]);
    expect(refusalOf("lat;lon\n8.6 E;50.1 N")).toMatch(/"8.6 E", which is no lat/);
  });

  test("that cannot be read is refused by its line", () => {
    expect(refusalOf("id;GPS\nA;50.1, 8.6\nB;50.2, 8.6\nC;unknown")).toMatch(/line 4: column "GPS" has "unknown"/);
  });
});

describe("the rules of a day", () => {
  const rulesIn = (table, query = "") => read(table, query).day;

  test("have their columns, and each column of loads is a measure", () => {
    const headings = "Weight (kg);Pallets;Pickup weight;Pickup pallets;Parking time (min);Priority;Skip cost";
    const { stops } = rulesIn(tableOf(headings, ";;;;;;", "12,5;1;3 kg;;2;4;900"), "capacity=800,12");
    expect(stops).toEqual([
      { delivery: [0, 0], pickup: [0, 0], setupTime: 0, priority: 0, skipCost: undefined },
      { delivery: [12.5, 1], pickup: [3, 0], setupTime: 120, priority: 4, skipCost: 900 },
    ]);
  });

  test("make a stop optional under no heading but skip cost", () => {
    const orderWith = (heading) => solveHere(tableOf(heading, "", "0.5")).order;
    expect(["skip_cost", "penalty", "optional", "priority"].map(orderWith)).toEqual([[0], [0, 1], [0, 1], [0, 1]]);
  });

  test("bind no search where they only have figures to report", () => {
    const rows = Array.from({ length: 25 }, (_, at) => `${(at * 37) % 101},${(at * 53) % 97}`);
    const query = "algorithm=LK&seed=1&evaluations=50";
    const plain = solveHere(`x,y\n${rows.join("\n")}`, { query });
    expect(solveHere(`x,y,demand,priority\n${rows.map((row) => `${row},3,1`).join("\n")}`, { query }).order).toEqual(
      plain.order,
    );
  });

  test.each([
    ["Pair;Type;Load", ["", "7;drop-off;", "7;Pickup;4"], [2, 1]],
    ["Pair;Load", ["", "7;4", "7;-4"], [1, 2]],
    ["Shipment ID;Stop type;Load", ["", "S;D;4", "S;P;4"], [2, 1]],
    ["Pickup ID;Load", ["", "C;4", ""], [2, 1]],
    ["Dropoff ID;Pickup", ["", "C;4", ""], [1, 2]],
  ])("pair a pickup and its drop-off by %s", (headings, rows, [pickup, dropoff]) => {
    const { shipments, stops } = rulesIn(tableOf(headings, ...rows));
    expect(shipments).toEqual([{ pickup, dropoff, load: [4] }]);
    expect(stops.flatMap(({ delivery, pickup }) => [...delivery, ...pickup]).filter(Boolean)).toEqual([]);
  });

  test("make two stops of a row that has two places", () => {
    const table = `order id,pickup_lat,pickup_lng,dropoff_lat,dropoff_lng,pickup window,deliver by,kg
Base,,,50,8,,,
17,50.1,8.1,50.2,8.2,08:00-09:00,12:00,4`;
    const problem = read(table);
    expect([problem.ids, placesIn(problem)]).toEqual([
      ["Base", "17 (pickup)", "17"],
      [
        [50, 8],
        [50.1, 8.1],
        [50.2, 8.2],
      ],
    ]);
    expect([hoursIn(problem), problem.day.shipments]).toEqual([
      [[], [8, 9], [-Infinity, 12]],
      [{ pickup: 1, dropoff: 2, load: [4] }],
    ]);
    const asBefore = read(table.replaceAll("dropoff_", "delivery_"));
    expect([asBefore.size, hintsIn(asBefore).join()]).toEqual([
      2,
      expect.stringContaining("columns=pickupLat:pickup_lat"),
    ]);
  });

  test("collect the load of a row whose type is pickup", () => {
    const { stops } = rulesIn(tableOf("Type;Qty", "delivery;2", "collection;3"));
    expect(stops.map(({ delivery, pickup }) => [...delivery, ...pickup])).toEqual([
      [2, 0],
      [0, 3],
    ]);
  });

  test("say so if a capacity has nothing to limit, or the wrong number of measures", () => {
    expect(read(tableOf("Stuff", "5"), "capacity=9").warnings.join()).toContain("the capacity limits nothing");
    const table = tableOf("Weight;Volume", "5;1");
    expect(refusalOf(table, "capacity=9")).toMatch(/has 2: "Weight", "Volume"; .* columns=load:Weight/);
    expect(rulesIn(table, "capacity=9&columns=load:Volume").stops[0].delivery).toEqual([1]);
  });

  test.each([
    ["Pair", ["1", "1", "1"], "pair", /line 4: column "Pair" has "1", which is in 3 of the rows/],
    ["Kg", ["5 kg", "2 t"], "load", /line 3: .* other cells are in "kg"/],
    ["Kg", ["-5"], "load", /line 2: .* a load must be 0 or more/],
    ["From", ["Z"], "pickupId", /"Z", which is not the id of one stop/],
  ])("%s: %j is refused when it is named", (heading, rows, role, message) => {
    expect(refusalOf(tableOf(heading, ...rows), `columns=${role}:${heading}`)).toMatch(message);
  });
});

describe("the query", () => {
  const table = "no,customer,lat,lon,service\n10,Depot,50,8,\n11,Ash,50.1,8,0\n12,Elm,50.2,8,\n13,Fir,50.3,8,60";

  test("names the start and the end by id", () => {
    expect(problemIn(table, "speed=9&startId=12&endId=10")).toMatchObject({ start: 2, end: 0 });
    expect(problemIn(table, "speed=9&start=elm&columns=id:customer").start).toBe(2);
  });

  test("gives a service time to the stops that have none, but for the start and the end", () => {
    const servicesWith = (query) => [...problemIn(table, `speed=9&serviceTime=3min&${query}`).timing.services];
    expect(["", "start=2", "open=true", "start=0&end=2"].map(servicesWith)).toEqual([
      [0, 0, 180, 60],
      [180, 0, 0, 60],
      [180, 0, 180, 60],
      [0, 0, 0, 60],
    ]);
  });

  test("takes a speed with its unit", () => {
    const speeds = ["36km/h", "36 kph", "25mph", "10m/s", "10"].map(
      (speed) => problemIn(table, `speed=${speed}`).timing.speed,
    );
    expect(speeds.map((speed) => Number(speed.toFixed(3)))).toEqual([10, 10, 11.176, 10, 10]);
  });

  test.each([
    ["speed=9&start=Depot", /no stop has the id "Depot".* add columns=id:customer/],
    ["speed=9&start=12", /numbered 0 to 3; for the stop with that id, write startId=12/],
    ["speed=9&start=1&startId=12", /start or startId, not both/],
    ["speed=9knots", /km\/h, mph or m\/s, not "knots"/],
    ["speed=9&sheet=One", /sheet is for a workbook/],
  ])("%s is refused", (query, message) => {
    expect(refusalOf(table, query)).toMatch(message);
  });

  test("names the way out for a file that curl -d has stripped of its line ends", () => {
    for (const file of [table, "NAME: a\nDIMENSION: 1\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 2 3", "0,1\n2,0"]) {
      expect(refusalOf(file.replaceAll("\n", ""))).toMatch(/curl -d strips them; use --data-binary/);
    }
  });
});

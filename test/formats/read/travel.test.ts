import { describe, expect, test } from "vitest";
import { problemIn, refusalOf, solveHere } from "../../support/in-thread.js";

const TIMES = [
  [0, 30, 80],
  [90, 0, 20],
  [50, null, 0],
];
const METRES = [
  [0, 3000, 8000],
  [9000, 0, 2000],
  [5000, null, 0],
];
const flat = (rows) => rows.flat().map((cell) => cell ?? Infinity);
const mapLegs = (write) =>
  TIMES.map((row, from) => row.map((time, to) => write({ from, to, time, metres: METRES[from][to] })));
const inUnit = (metres) => mapLegs((leg) => leg.metres && leg.metres / metres);
const matricesIn = ({ costs, distances }) =>
  [costs, distances].map((matrix) => matrix && [...matrix.cells].map(Math.round));

const google = {
  origin_addresses: ["A", "B", "C"],
  destination_addresses: ["A", "B", "C"],
  rows: mapLegs(({ time, metres }) =>
    time === null
      ? { status: "ZERO_RESULTS" }
      : { status: "OK", duration: { value: time }, distance: { value: metres } },
  ).map((elements) => ({ elements })),
};
const verbose = mapLegs(({ from, to, time, metres }) => ({
  from_index: from,
  to_index: to,
  time,
  distance: metres && metres / 1000,
}));
const routeMatrix = mapLegs(({ from, to, time, metres }) => ({
  originIndex: from || undefined,
  destinationIndex: to || undefined,
  ...(time === null ? { condition: "ROUTE_NOT_FOUND" } : { duration: `${time}s`, distanceMeters: metres || undefined }),
})).flat();
const legRows = (write) =>
  mapLegs(({ from, to, time, metres }) => write("ABC"[from], "ABC"[to], time, metres))
    .flat()
    .join("\n");

describe("a saved matrix with times and lengths", () => {
  test.each([
    ["OSRM", { code: "Ok", durations: TIMES, distances: METRES }],
    ["openrouteservice", { durations: TIMES, distances: inUnit(1000), metadata: { query: { units: "km" } } }],
    ["GraphHopper", { distances: METRES, times: TIMES, weights: METRES }],
    ["GraphHopper's batch", { status: "finished", solution: { distances: METRES, times: TIMES } }],
    ["Valhalla", { sources_to_targets: verbose, units: "kilometers" }],
    ["Valhalla, concise", { sources_to_targets: { durations: TIMES, distances: inUnit(1609.344) }, units: "miles" }],
    ["Google's Distance Matrix", google],
    ["Google's Routes API, in any order", routeMatrix.toReversed()],
    [
      "rows of legs",
      `Origin;Destination;Distance (km);Time (min)\n${legRows((from, to, time, metres) => `${from};${to};${metres === null ? "inf" : metres / 1000};${time === null ? "inf" : time / 60}`)}`,
    ],
  ])("from %s is costed by its seconds, and has its metres as distances", (_, file) => {
    const problem = problemIn(file);
    expect(matricesIn(problem)).toEqual([flat(TIMES), flat(METRES)]);
    expect(problem.units).toMatchObject({ hasSeconds: true, metresPerLength: 1 });
    expect(solveHere(file, { query: "startTime=08:00" })).toMatchObject({
      cost: 100,
      finishTime: 28_900,
      travel: { distance: 10_000 },
    });
  });

  test("keeps its times whatever the speed, but for a bare one on OSRM's", () => {
    const finishOf = (file, query) => solveHere(file, { query }).finishTime;
    expect(finishOf({ times: TIMES, distances: METRES }, "speed=10")).toBe(100);
    expect(["speed=36km/h", "speed=2"].map((query) => finishOf({ durations: TIMES }, query))).toEqual([100, 50]);
  });

  test.each([[[[0, 1]]], [METRES.with(0, [0, null, 1])], ["none"]])(
    "is not refused for faulty distances: %j",
    (distances) => {
      const problem = problemIn({ durations: TIMES, distances });
      expect([matricesIn(problem), problem.warnings]).toEqual([
        [flat(TIMES), undefined],
        [expect.stringContaining("unused")],
      ]);
    },
  );
});

describe("one with lengths alone", () => {
  test.each([
    [{ code: "Ok", distances: METRES }, 10_000],
    [{ distances: inUnit(1000), metadata: { query: { units: "km" } } }, 10],
    ["from,to,km\nA,B,3\nB,C,2\nC,A,5", 10],
  ])("never has them taken for times: %j", (file, cost) => {
    expect(solveHere(file).cost).toBe(cost);
    expect(refusalOf(file, "startTime=08:00")).toMatch(/lengths, so a schedule needs a speed/);
    expect(solveHere(file, { query: "speed=36km/h" }).finishTime).toBeCloseTo(1000);
  });
});

test("a saved reply warns of stops that were moved over 200 m, by either name", () => {
  const sources = [{ distance: 200 }, { distance: 201 }, { snapped_distance: 9000 }];
  expect(problemIn({ durations: TIMES, sources }).warnings).toEqual([
    expect.stringContaining("moved stop 1 by 201 m, stop 2 by 9000 m;"),
  ]);
});

describe("rows of from, to and cost", () => {
  test.each([
    ["from,to,cost\nA,B,3\nA,C,8\nB,C,2\nA,A,0", ""],
    ["InputID\tTargetID\tFare\nA\tB\t3\nC\tA\t8\nB\tC\t2", ""],
    ["A,B,3\nA,C,8\nB,C,2", ""],
    ["3;A;B\n8;A;C\n2;B;C", "columns=cost,from,to"],
    ["Van,Naar,Prijs,Note\nA,B,3,\nA,C,8,\nB,C,2,x", "columns=from:Van,to:Naar,cost:Prijs"],
  ])("hold both ways if no pair is given twice: %j", (file, query) => {
    const problem = problemIn(file, query);
    expect([problem.ids, matricesIn(problem)[0]]).toEqual([
      ["A", "B", "C"],
      [0, 3, 8, 3, 0, 2, 8, 2, 0],
    ]);
  });

  test.each(["Fahrzeit Minuten\nA,B,10", "time\nA,B,0:10"])("have their times in seconds: %j", (rest) => {
    expect(solveHere(`from,to,${rest}`).cost).toBe(1200);
  });

  test("with a cost and a time are costed by the one and timed by the other", () => {
    expect(solveHere("from,to,cost,duration\nA,B,3,40")).toMatchObject({ cost: 6, finishTime: 80 });
  });
});

describe("the TSP with time windows", () => {
  const plain = "# three stops\n3\n0 1 2.5\n1 0 2\n2 1 0\n0 50\n20 30\n0 9\n";
  const tsplib = (lines) =>
    `TYPE: TSPTW\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\n${lines}\nNODE_COORD_SECTION\n1 0 0\n2 3 0\n3 3 4\nTIME_WINDOW_SECTION\n1 0 99\n2 20 30\n3 0 9\n`;

  test("is read as a bare matrix with windows below it", () => {
    for (const file of [plain, plain.replaceAll(" ", "\t").replaceAll("\n", "\r\n")]) {
      expect(solveHere(file)).toMatchObject({ order: [0, 2, 1], cost: 4.5, finishTime: 21 });
    }
  });

  test("is read in TSPLIB's form, with service times and a depot", () => {
    expect(solveHere(tsplib(""))).toMatchObject({ order: [0, 2, 1], cost: 12, finishTime: 23 });
    expect(solveHere(tsplib("SERVICE_TIME: 2")).finishTime).toBe(25);
    expect(solveHere(tsplib("SERVICE_TIME_SECTION\n1 0\n2 7\n3 1")).finishTime).toBe(30);
    expect(problemIn(tsplib("DEPOT_SECTION\n3\n-1")).start).toBe(2);
  });

  test.each([
    [plain.replace("0 9\n", "0"), /3 stops need 6 ends of windows after the matrix, but only 5/],
    [`${plain}7`, /line 9: there is more than/],
    [plain.replace("20 30", "30 20"), /node 2 has a window from 30 to 20/],
    [tsplib("DEPOT_SECTION\n4\n-1"), /the depot is node 4, which does not exist/],
    [tsplib("").replace(/TIME_W.*/s, ""), /needs a TIME_WINDOW_SECTION/],
  ])("is refused with its fault: %#", (file, message) => {
    expect(refusalOf(file)).toMatch(message);
  });
});

test.each([
  [
    "from,to,cost\nA,B,3\nB,A,4\nA,C,8\nB,C,2",
    /no row gives the leg from "C" to "A", though other pairs are given both ways/,
  ],
  ["from\tto\tcost\nA\tB\t870\nB\tA\t1.234", /line 3: .* either of two numbers/],
  [{ rows: [{ elements: [{ status: "NOT_FOUND" }] }] }, /elements\[0\] is no leg: its status is the text "NOT_FOUND"/],
  ["from,to,cost\nA,B,3\nA,C,8", /no row gives the leg from "B" to "C"/],
  ["from,to,cost\nA,B,3\nA,B,4", /line 3: column "cost" has "4", but line 2 has 3 for the same leg/],
  [
    { ...google, destination_addresses: ["A", "C", "B"] },
    /origin_addresses\[1\] and destination_addresses\[1\] differ/,
  ],
  [{ ...google, rows: google.rows.slice(1) }, /rows\[0\].elements has 3 legs, but there are 2 rows/],
  [{ origin_addresses: [], rows: [], status: "REQUEST_DENIED" }, /"REQUEST_DENIED"/],
  [routeMatrix.slice(1), /8 legs, but a tour needs a table/],
  [routeMatrix.with(1, routeMatrix[2]), /\[2\] repeats a leg/],
  [{ sources_to_targets: verbose.with(1, [{}, ...verbose[1].slice(1)]) }, /sources_to_targets\[1\]\[0\] has no time/],
  [{ error_code: 171, error: "No suitable edges near location" }, /an error that a service gave.*No suitable edges/],
])("a faulty matrix is refused: %#", (file, message) => {
  expect(refusalOf(file)).toMatch(message);
});

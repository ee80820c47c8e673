import { readFileSync } from "node:fs";
import { join } from "node:path";
import codec from "@googlemaps/polyline-codec";
import { describe, expect, test } from "vitest";
import { parseKeys } from "../../../src/access/keys.js";
import { parseProfiles } from "../../../src/roads/entries.js";
import { ROOT } from "../../support/command.js";
import { legOf, snapOf, startEngine, townStops } from "../../support/engines.js";
import { permutations, range } from "../../support/instances.js";
import { dataDir, hasData, hasValhalla } from "../../support/needs.js";
import { newFolder, startService } from "../../support/service.js";

const engine = await startEngine("osrm");
const { rest } = await startService({ roads: engine.roads, dropInTimeMs: 300 });

async function get(path, client = rest) {
  const response = await client.send("GET", path);
  return { status: response.status, ...(await response.json()) };
}

const pathOf = (stops, query = "") =>
  `/trip/v1/driving/${stops.map(({ lat, lon }) => `${lon},${lat}`).join(";")}?${query}`;
/** For each position in the trip, the index of its place. */
const orderOf = ({ waypoints }) =>
  range(waypoints.length).map((at) => waypoints.findIndex(({ waypoint_index }) => waypoint_index === at));
const stops = townStops(6);
const secondsOf = (path) => path.slice(1).map((to, i) => legOf(stops[path[i]], stops[to]).seconds);
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

test.each([
  ["", 0, undefined],
  ["source=first", 0, undefined],
  ["destination=last", 5, undefined],
  ["source=first&destination=last", 0, 5],
  ["roundtrip=false&source=first", 0, undefined],
  ["roundtrip=false&destination=last", undefined, 5],
  ["roundtrip=false&source=first&destination=last", 0, 5],
])("with %j, the trip is the best of all, and its legs follow the waypoints' indexes", async (query, first, last) => {
  const driven = (order) => (query.includes("false") ? order : [...order, order[0]]);
  const allowed = [...permutations(range(6))].filter(
    (order) => (first ?? order[0]) === order[0] && (last ?? order[5]) === order[5],
  );
  const reply = await get(pathOf(stops, query));
  const order = orderOf(reply);
  expect(allowed).toContainEqual(order);
  expect(reply.trips[0].legs.map(({ duration }) => duration)).toEqual(secondsOf(driven(order)));
  expect(reply.trips[0].duration).toBe(Math.min(...allowed.map((other) => sum(secondsOf(driven(other))))));
  expect(reply.waypoints.map(({ location }) => location)).toEqual(stops.map(snapOf).map(({ lat, lon }) => [lon, lat]));
});

test("waypoint_index is the inverse of the order, not the order", async () => {
  const line = [0, 2, 3, 1].map((step) => ({ lat: 48.3, lon: 15.5 + 0.01 * step }));
  const reply = await get(pathOf(line, "roundtrip=false&source=first"));
  const { tour } = await rest.solve({ instance: { stops: line, roads: {} }, route: { start: 0, open: true } });
  expect([tour.order, reply.waypoints.map(({ waypoint_index }) => waypoint_index)]).toEqual([
    [0, 3, 1, 2],
    [0, 2, 3, 1],
  ]);
});

test("takes 900 places, whose route comes in pieces and whose URL passes 16 kB", async () => {
  const many = townStops(900);
  const reply = await get(pathOf(many));
  const [{ legs, duration, geometry }] = reply.trips;
  const order = orderOf(reply);
  expect(legs.map((leg) => leg.duration)).toEqual(
    order.map((stop, i) => legOf(many[stop], many[order[(i + 1) % 900]]).seconds),
  );
  expect(duration).toBe(sum(legs.map((leg) => leg.duration)));
  const line = codec.decode(geometry, 5);
  expect([line.length > 1800, line.at(-1)]).toEqual([true, line[0]]);
});

test("passes the options of snapping and output on to the engine", async () => {
  const query =
    "bearings=90,20;&approaches=;curb&exclude=toll&snapping=any&hints=;AA&radiuses=unlimited;50&steps=true&annotations=nodes";
  expect((await get(pathOf(stops.slice(0, 2), query))).code).toBe("Ok");
  const [table, route] = engine.calls.slice(-2).map(({ url }) => url);
  for (const url of [table, route])
    expect(url).toMatch(/approaches=;curb.*&bearings=90,20;.*&snapping=any&exclude=toll/);
  expect(route).toContain("steps=true&annotations=nodes");
});

test.each([5, 6])("reads a polyline with %i decimals, also with a question mark in it", async (decimals) => {
  const points = [
    [48.3, 15.5],
    [48.3, 15.51],
    [48.31, 15.51],
  ];
  const encoded = encodeURIComponent(codec.encode(points, decimals));
  for (const query of ["", "?overview=false"]) {
    const { waypoints } = await get(`/trip/v1/car/polyline${decimals === 6 ? 6 : ""}(${encoded})${query}`);
    expect([encoded.includes("%3F"), waypoints.map(({ location }) => location.toReversed())]).toEqual([true, points]);
  }
});

test("each call to OSRM has a connection of its own, on which its reply is not held back", async () => {
  await get(pathOf(townStops(3, 9)));
  expect(engine.calls.slice(-3).map(({ headers }) => headers.connection)).toEqual(["close", "close", "close"]);
});

test("a very long number is refused, and holds nothing up", async () => {
  const digits = "1".repeat(60_000);
  for (const rest of [`${digits},${digits}x;0,0`, `0,0;1,1?radiuses=${digits}x;`])
    expect(await get(`/trip/v1/car/${rest}`)).toMatchObject({ status: 400, code: "InvalidQuery" });
});

test("a place on an island has no trip", async () => {
  expect(await get(pathOf([...stops, { lat: 48.49, lon: 15.5 }]))).toMatchObject({ status: 400, code: "NoTrips" });
});

test("needs a key where the service has some, and says so in OSRM's form", async () => {
  const guarded = await startService({ roads: engine.roads, apiKeys: parseKeys("north:hush") });
  expect(await get(pathOf(stops), guarded.rest)).toEqual({ status: 401, code: "NO_KEY", message: expect.any(String) });
  expect((await get(pathOf(stops), guarded.withKey("hush").rest)).code).toBe("Ok");
});

test.runIf(hasData)("gives the codes and shapes that OSRM gave", async () => {
  const shapeOf = (value) => {
    if (Array.isArray(value)) return value.map(shapeOf);
    if (typeof value !== "object") return typeof value;
    return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, shapeOf(field)]));
  };
  const exchanges = readFileSync(join(dataDir, "engines/osrm.jsonl"), "utf8").trim().split("\n").map(JSON.parse);
  // The others need a particular street, or have the limit of 100 places.
  const used = exchanges.filter(({ name }) => /^monaco: trip/.test(name) && !/steps|too big/.test(name));
  expect(used.length).toBeGreaterThan(15);
  for (const { name, request, status, reply } of used) {
    const { status: ownStatus, ...own } = await get(request.path);
    expect([ownStatus, own.code, shapeOf(own)], name).toEqual([status, reply.code, shapeOf(reply)]);
  }
});

test.runIf(hasData)("hands on the steps and annotations of a real route whole", async () => {
  const exchanges = readFileSync(join(dataDir, "engines/osrm.jsonl"), "utf8").trim().split("\n").map(JSON.parse);
  const { request, reply } = exchanges.find(({ name }) => name.includes("trip with steps"));
  const replaying = await startEngine("osrm");
  replaying.meddle = (call) => {
    if (call.isRoute)
      call.reply = {
        code: "Ok",
        routes: reply.trips,
        waypoints: reply.waypoints.map(({ distance, name, location }) => ({ distance, name, location })),
      };
  };
  const service = await startService({ roads: replaying.roads });
  expect(await get(request.path, service.rest)).toEqual({ status: 200, ...reply });
});

describe.runIf(hasValhalla)("on the embedded engine", async () => {
  const roads = parseProfiles(join(ROOT, "examples/town/town.osm.pbf"));
  const town = hasValhalla ? await startService({ roads, tilesDir: newFolder() }) : {};
  const places = [
    [45.00009, -29.99873],
    [45.01187, -29.98741],
    [45.00468, -29.9897],
  ].map(([lat, lon]) => ({ lat, lon }));

  test("has OSRM's keys, and steps where they are asked for", async () => {
    const plain = await get(pathOf(places), town.rest);
    expect(Object.keys(plain.trips[0]).sort()).toEqual([
      "distance",
      "duration",
      "geometry",
      "legs",
      "weight",
      "weight_name",
    ]);
    expect(plain.trips[0].legs.map(({ steps }) => steps)).toEqual([[], [], []]);
    expect(codec.decode(plain.trips[0].geometry, 5)[0][0]).toBeCloseTo(45, 2);
    const { trips } = await get(pathOf(places, "steps=true&geometries=geojson"), town.rest);
    const { steps } = trips[0].legs[0];
    expect([trips[0].geometry.type, steps[0].maneuver.type, steps.at(-1).maneuver.type]).toEqual([
      "LineString",
      "depart",
      "arrive",
    ]);
  });

  test("answers the two calls of the manual", async () => {
    const manual = readFileSync(join(ROOT, "docs/switching.md"), "utf8");
    expect((await get(/localhost:8080(\/trip[^']+)/.exec(manual)[1], town.rest)).trips[0].legs).toHaveLength(3);
    const { summary } = await town.rest.call("POST", "/", readFileSync(join(ROOT, /@(\S+) localhost/.exec(manual)[1])));
    expect(summary).toMatchObject({ routes: 1, unassigned: 0, delivery: [350] });
  });

  test("says that it has no annotations", async () => {
    expect(await get(pathOf(places, "annotations=true"), town.rest)).toMatchObject({
      status: 400,
      code: "NotImplemented",
    });
  });
});
